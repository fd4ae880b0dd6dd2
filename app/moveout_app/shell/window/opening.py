"""Opening lines and projects. The window keeps what it has until the new one is ready."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QLockFile
from PySide6.QtWidgets import QInputDialog, QWidget

from moveout.base import MoveoutError, NeedsInput, Progress, job
from moveout.files import ImportOptions, Survey, open_survey
from moveout.methods.conditioning import Processing, describe_processing
from moveout.methods.datum import line_warnings
from moveout.methods.semblance import Scan
from moveout.session import (
    Project,
    Work,
    carry_work,
    fingerprint,
    has_changed,
    is_project,
    load_project,
    suggest_work,
)
from moveout_app.shell.dialogs.importing import ImportDialog
from moveout_app.shell.dialogs.questions import CANCEL, ask, choose_files
from moveout_app.shell.panes.context import Context
from moveout_app.shell.state.lines import toggle_line
from moveout_app.shell.state.state import State
from moveout_app.shell.window.autosave import Recovery, abandoned
from moveout_app.shell.window.document import Document
from moveout_app.shell.window.home import Home
from moveout_app.shell.window.messages import Banner

if TYPE_CHECKING:
    from moveout.laboratory.experiment import Experiment

_WORK_WITHOUT_GEOMETRY = Work(Processing(balance=True), Scan(1200, 6000, 0.044))


class _Opened(NamedTuple):
    """All that is read on a worker before the window takes up a survey."""

    survey: Survey
    work: Work
    notes: tuple[str, ...]


class Opener:
    def __init__(
        self, window: QWidget, context: Context, document: Document, home: Home, banner: Banner
    ) -> None:
        self._window, self._document, self._home, self._banner = window, document, home, banner
        self._store, self._workers, self._tasks = context.store, context.workers, context.tasks
        context.links.shot_asked.connect(self._shoot)
        self._store.asked.connect(self.ask_for)
        self._store.opened.connect(self._tasks.keep_only_outputs)

    def choose(self) -> None:
        folder = next((entry[0].parent for entry in self._home.recent), Path.cwd())
        if paths := choose_files(self._window, "Open a line or a project", folder, several=True):
            self.open(paths)

    def open(self, paths: Sequence[Path], options: ImportOptions | None = None) -> None:
        files, given = tuple(path.absolute() for path in paths), options or ImportOptions()

        def opened(found: Survey | tuple[Project, str]) -> None:
            if isinstance(found, tuple) and given != ImportOptions():
                self._banner.fail(
                    f"{files[0].name} keeps its own import options. Open it without those flags, "
                    "and change them under File ▸ Import options."
                )
            elif isinstance(found, tuple):
                self._open_project(*found, files[0])
            elif found.problem and not isinstance(found.problem, NeedsInput):
                self._banner.fail(f"{found.name}: {found.problem}")
            elif found.ambiguous:
                self._import(files, given, getattr(found.problem, "option", ""), self._start_line)
            else:
                self._start_line(found)

        def failed(error: MoveoutError) -> None:
            if isinstance(error, NeedsInput):
                self._import(files, given, error.option, self._start_line)
            else:
                self._banner.fail(str(error))

        reading = job(_read, files, given, self._home.demo)
        self._tasks.start(f"Opening {files[0].name}", lambda: reading, opened, failed)

    def open_demo(self, is_3d: bool = False) -> None:
        def adopt(opened: _Opened) -> None:
            if self._document.may_close():
                self._adopt(opened)

        title = f"Modelling the demo {'survey' if is_3d else 'line'}"
        self._tasks.start(title, lambda: job(_open_demo, self._home.demo, is_3d), adopt)

    def close(self) -> None:
        if self._document.may_close():
            self._tasks.clear()
            self._workers.forget()
            self._store.close()
            self._document.begin(None, is_modified=True)
            self._banner.hide()

    def change_options(self, wanted: str = "") -> None:
        survey = self._store.state.survey
        self._import(survey.paths, survey.options, wanted, self._swap_survey)

    def ask_for(self, option: str) -> None:
        if option == "inline" and self._store.state.is_area:
            toggle_line(self._store, self._tasks)
            return
        if option != "cmp_spacing":
            self.change_options(option)
            return
        survey = self._store.state.survey
        prompt = f"The distance between neighbouring CMPs, in {survey.unit.plural}:"
        spacing, is_given = QInputDialog.getDouble(
            self._window, "CMP spacing", prompt, 0, 0, 1e6, 3
        )
        if is_given and spacing > 0:
            options = replace(survey.options, cmp_spacing=spacing)
            reopen = job(open_survey, survey.paths, options)
            self._tasks.start(f"Opening {survey.name}", lambda: reopen, self._swap_survey)

    def offer_recovery(self) -> bool:
        """Ask about the work that crashed windows left. True if some is being recovered."""
        for copy, lock in abandoned(self._home.recovery):
            try:
                project = load_project(copy.path)
            except MoveoutError as error:
                self._banner.fail(f"The unsaved work in {copy.path} cannot be recovered. {error}")
                continue
            question = (
                f"Moveout stopped with unsaved work on {project.paths[0].name}, last kept on "
                f"{datetime.fromtimestamp(copy.path.stat().st_mtime):%d %B at %H:%M}."
            )
            answer = ask(self._window, "Recover work", question, "Recover", "Discard", "Later")
            if answer == "Recover":
                self._open_project(project, copy.seen, copy.origin, (copy, lock))
                return True
            if answer == "Discard":
                copy.discard()
        return False

    def _import(
        self,
        paths: tuple[Path, ...],
        options: ImportOptions,
        wanted: str,
        then: Callable[[Survey], None],
    ) -> None:
        dialog = ImportDialog(self._window, self._workers.task, paths, options, wanted)
        survey = dialog.survey if dialog.exec() else None
        dialog.deleteLater()
        if survey:
            then(survey)

    def _shoot(self, experiment: "Experiment", name: str) -> None:
        """Open the line over a laboratory's earth."""
        shot = job(_open_shot, experiment, name, self._home.demo)
        self._tasks.start(f"Shooting {name}", lambda: shot, self._start_line)

    def _start_line(self, survey: Survey) -> None:
        def adopt(opened: _Opened) -> None:
            if self._document.may_close():
                self._adopt(opened)
                self._home.remember(survey.paths)

        self._tasks.start("Choosing settings", lambda: job(_first_work, survey), adopt)

    def _swap_survey(self, survey: Survey) -> None:
        """Keep the work, if there is any, on the same files read another way."""
        if not self._document.may_stop_exports():
            return
        before, path, seen = self._store.state, self._document.path, self._document.seen
        has_own_settings = (path or self._document.is_modified) and not before.survey.problem
        keeps_work = bool(before.work.picks or has_own_settings)
        carrying = job(_carried, before.work, before.survey, survey)
        task = carrying if keeps_work else job(_first_work, survey)

        def adopt(opened: _Opened) -> None:
            state = self._store.state
            if state.work != before.work:  # The user went on picking meanwhile.
                self._swap_survey(survey)
            elif self._document.may_stop_exports():
                cmp = _same_place(state, survey) if keeps_work else None
                self._adopt(opened, cmp, path, seen, is_modified=True)

        self._tasks.clear()
        self._tasks.start(f"Opening {survey.name}", lambda: task, adopt)

    def _open_project(
        self,
        saved: Project,
        seen: str,
        path: Path | None,
        recovered: tuple[Recovery, QLockFile] | None = None,
    ) -> None:
        project = self._locate_data(saved)
        if project is None:
            return

        def adopt(opened: _Opened) -> None:
            if not self._document.may_close():
                return
            if path and not recovered and has_changed(path, seen):  # Saved since it was read.
                self.open([path])
            else:
                is_modified = project != saved or recovered is not None
                self._adopt(opened, project.cmp, path, seen, is_modified)
                if recovered:
                    self._document.autosave.take_over(*recovered)
                if path:
                    self._home.remember((path,))

        reopen = job(_open_checked, project)
        self._tasks.start(f"Opening {project.paths[0].name}", lambda: reopen, adopt)

    def _locate_data(self, project: Project) -> Project | None:
        while project.missing:
            lost = project.missing[0]
            question = f"The project's file {lost} has moved or is gone."
            if ask(self._window, "Locate data", question, "Locate…", CANCEL) == CANCEL:
                return None
            if found := choose_files(self._window, f"Locate {lost.name}", lost.parent):
                project = project.relocated(lost, found[0])
        return project

    def _adopt(
        self,
        opened: _Opened,
        cmp: int | None = None,
        path: Path | None = None,
        seen: str = "",
        is_modified: bool = False,
    ) -> None:
        self._tasks.clear()
        self._workers.forget()
        self._store.open(opened.survey, opened.work, cmp)
        self._document.begin(path, is_modified, seen)
        self._banner.warn(" ".join(opened.notes), ("Import options…", self.change_options))


def _read(
    paths: tuple[Path, ...], options: ImportOptions, shots: Path, progress: Progress
) -> Survey | tuple[Project, str]:
    if len(paths) == 1 and is_project(paths[0]):
        seen = fingerprint(paths[0])  # First, so that a save in between counts as a change.
        return load_project(paths[0]), seen
    from moveout import laboratory  # Its modelling is slow to import.

    if len(paths) == 1 and laboratory.holds_experiment(paths[0]):
        return _open_shot(laboratory.read_experiment(paths[0]), paths[0].stem, shots, progress)
    return open_survey(paths, options, progress=progress)


def _open_shot(experiment: "Experiment", name: str, folder: Path, progress: Progress) -> Survey:
    from moveout import laboratory

    return laboratory.open_shot(experiment, name, folder, progress)


def _open_demo(folder: Path, is_3d: bool, progress: Progress) -> _Opened:
    from moveout import synthetic  # Its modelling is slow to import.

    line = (synthetic.open_demo_survey if is_3d else synthetic.open_demo)(folder, progress)
    return _checked(line.survey, line.work)


def _first_work(survey: Survey, progress: Progress) -> _Opened:
    if survey.problem:
        return _checked(survey, _WORK_WITHOUT_GEOMETRY)
    work = suggest_work(survey, progress=progress)
    if not (chosen := describe_processing(work.processing, survey)):
        return _checked(survey, work)
    where = "under Settings" + ", or under Browse ▸ Datum" * bool(work.processing.datum)
    return _checked(survey, work, f"Chosen from the data, and open to change {where}: {chosen}.")


def _open_checked(project: Project, progress: Progress) -> _Opened:
    return _checked(project.open_survey(progress), project.work)


def _carried(work: Work, old: Survey, new: Survey) -> _Opened:
    carried = carry_work(work, old, new)
    return _checked(new, carried.value, *carried.notes)


def _same_place(state: State, survey: Survey) -> int | None:
    """The current CMP in another reading of the files, unless only one of the two is 3-D."""
    if survey.problem or state.survey.problem or state.is_3d != survey.whole.grid.is_area:
        return None
    return int(survey.cmp_of_bin(state.bin))


def _checked(survey: Survey, work: Work, *notes: str) -> _Opened:
    return _Opened(survey, work, (*line_warnings(survey, work.processing), *notes))
