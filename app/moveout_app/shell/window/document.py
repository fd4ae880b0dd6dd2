"""The project that the work belongs to: whether it is saved, and saving it."""

import os
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from moveout.base import MoveoutError
from moveout.session import SUFFIX, Project, Work, has_changed, save_keeping_old
from moveout_app.shell.dialogs.questions import CANCEL, ask, choose_output
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window.autosave import Autosave
from moveout_app.shell.window.home import Home

_SAVE_AS, _REPLACE = "Save mine as…", "Replace, and keep theirs"


class Document(QObject):
    changed = Signal()

    def __init__(self, window: QWidget, context: Context, home: Home) -> None:
        super().__init__(window)
        self.path: Path | None = None
        self.seen = ""  # The fingerprint of that file when this window last read or wrote it.
        self._window, self._store, self._home = window, context.store, home
        self._tasks = context.tasks
        self._saved: Work | None = None
        self.autosave = Autosave(
            self, home.recovery, context.workers.autosave, self._unsaved, self._store.refused.emit
        )
        self._store.changed.connect(self.changed)
        self.changed.connect(self.autosave.schedule)

    @property
    def is_modified(self) -> bool:
        return self._store.has_line and self._store.state.whole.work != self._saved

    @property
    def is_changed_on_disk(self) -> bool:
        return self.path is not None and has_changed(self.path, self.seen)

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

    def begin(self, path: Path | None, is_modified: bool, seen: str = "") -> None:
        """Take the store's present work as that of the project at `path`."""
        self.path, self._saved = path, None if is_modified else self._store.state.whole.work
        self.seen = seen
        self.changed.emit()

    def save(self) -> bool:
        return self._save_to(self.path) if self.path else self.save_as()

    def save_as(self) -> bool:
        path = choose_output(self._window, "Save project", self.stem, {"Moveout project": SUFFIX})
        return path is not None and self._save_to(path)

    def may_stop_exports(self) -> bool:
        """True if no export is under way, or the user gives it up."""
        if not (names := ", ".join(self._tasks.outputs)):
            return True
        question = f"Moveout is still writing {names}. Going on now abandons that export."
        return ask(self._window, "Export under way", question, "Abandon it", CANCEL) != CANCEL

    def may_close(self) -> bool:
        """Ask about exports and unsaved work. False if the user stays, or the save fails."""
        if not self.may_stop_exports():
            return False
        if not self.is_modified:
            return True
        question = f"The work on {self._store.state.survey.name} is not saved."
        answer = ask(self._window, "Unsaved work", question, "Save", "Discard", CANCEL)
        return answer == "Discard" or (answer == "Save" and self.save())

    def _save_to(self, path: Path) -> bool:
        is_own = self.path is not None and os.path.realpath(path) == os.path.realpath(self.path)
        if is_own and self.is_changed_on_disk:
            question = (
                f"{path.name} has changed since this window read or saved it. Save your work under "
                "another name, or replace the file and keep their version beside it."
            )
            answer = ask(self._window, "Project changed", question, _SAVE_AS, _REPLACE, CANCEL)
            if answer != _REPLACE:
                return answer == _SAVE_AS and self.save_as()
        try:
            seen, kept = save_keeping_old(path, self.project, self.seen if is_own else "")
        except MoveoutError as error:
            self._store.refused.emit(str(error))
            return False
        self.begin(path, is_modified=False, seen=seen)
        self._home.remember((path,))
        beside = f" The file that was there is kept as {kept.name}." if kept else ""
        self._store.said.emit(f"Saved {path.name}.{beside}")
        return True

    def _unsaved(self) -> tuple[Project, Path | None, str] | None:
        return (self.project, self.path, self.seen) if self.is_modified else None
