"""The project that the work belongs to: whether it is saved, and saving it."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from moveout.data.errors import MoveoutError
from moveout.data.work import Work
from moveout.io.project import SUFFIX, Project, save_project
from moveout_app.dialogs.questions import CANCEL, ask, choose_output
from moveout_app.panes.context import Context
from moveout_app.window.autosave import Autosave
from moveout_app.window.home import Home


class Document(QObject):
    changed = Signal()

    def __init__(self, window: QWidget, context: Context, home: Home) -> None:
        super().__init__(window)
        self.path: Path | None = None
        self._window, self._store, self._home = window, context.store, home
        self._saved: Work | None = None
        self.autosave = Autosave(
            self, home.recovery, context.lanes.autosave, self._unsaved, self._store.refused.emit
        )
        self._store.changed.connect(self.changed)
        self.changed.connect(self.autosave.schedule)

    @property
    def is_modified(self) -> bool:
        return self._store.has_line and self._store.state.work != self._saved

    @property
    def project(self) -> Project:
        state = self._store.state
        return Project.of(state.survey, state.work, state.cmp)

    @property
    def stem(self) -> Path:
        """Where files that belong to this work go by default, without a suffix."""
        if not self._store.has_line:
            return Path.cwd() / "moveout"
        source = self.path or self._store.state.survey.paths[0]
        folder = Path.cwd() if self._home.demo in source.parents else source.parent
        return folder / source.stem

    @property
    def inputs(self) -> tuple[Path, ...]:
        """The files that no export may replace."""
        read = self.project.inputs if self._store.has_line else ()
        return (*read, self.path) if self.path else read

    def begin(self, path: Path | None, is_modified: bool) -> None:
        """Take the store's present work as that of the project at `path`."""
        self.path, self._saved = path, None if is_modified else self._store.state.work
        self.changed.emit()

    def save(self) -> bool:
        return self._save_to(self.path) if self.path else self.save_as()

    def save_as(self) -> bool:
        path = choose_output(self._window, "Save project", self.stem, {"Moveout project": SUFFIX})
        return path is not None and self._save_to(path)

    def may_close(self) -> bool:
        """Offer to save unsaved work. False if the user stays, or the save fails."""
        if not self.is_modified:
            return True
        question = f"The work on {self._store.state.survey.name} is not saved."
        answer = ask(self._window, "Unsaved work", question, "Save", "Discard", CANCEL)
        return answer == "Discard" or (answer == "Save" and self.save())

    def _save_to(self, path: Path) -> bool:
        try:
            save_project(path, self.project)
        except MoveoutError as error:
            self._store.refused.emit(str(error))
            return False
        self.begin(path, is_modified=False)
        self._home.remember((path,))
        self._store.said.emit(f"Saved {path.name}.")
        return True

    def _unsaved(self) -> tuple[Project, Path | None] | None:
        return (self.project, self.path) if self.is_modified else None
