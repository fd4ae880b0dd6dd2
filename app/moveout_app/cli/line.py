"""The line that a command works on. Flags come first, then the project, then the data."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from moveout import (
    ImportOptions,
    InversionSettings,
    MoveoutError,
    Picks,
    Processing,
    Project,
    Scan,
    Work,
    load_project,
    open_survey,
    read_velocities,
)
from moveout.base import Job, Quantity, Settings, require, silent
from moveout.files import read_statics
from moveout.methods.conditioning import describe_processing, read_mutes
from moveout.methods.depth_model import describe_stray_picks
from moveout.methods.picking import stacking_picks, suggest_processing, suggest_scan
from moveout.session import Session, is_project, line_of, project_among, save_keeping_old
from moveout_app.cli.flags import Flags
from moveout_app.cli.outputs import require_outputs
from moveout_app.cli.setting_flags import given, import_options, laid_over
from moveout_app.cli.terminal import Remarks, progress_bar
from moveout_app.shell.state.state import State, View

_Settings = TypeVar("_Settings", bound=Settings)
_Result = TypeVar("_Result")
_FILE_FLAGS = (
    "geometry", "mutes", "undo_nmo_file", "statics_file", "picks", "guide", "horizons", "model",
)  # fmt: skip
_MODEL_FLAGS = "velocity", "start_model"


def model_file(text: object) -> Path | None:
    """The file that a MODEL names, if it is not a number or a word."""
    return Path(text) if isinstance(text, str) and Path(text).is_file() else None


def project_with_picks(path: Path) -> Project:
    project = load_project(path)
    require(project.work.picks, f"{path.name} holds no picks. Pick some, or choose another file.")
    return project


class Line:
    """Opens the files in `flags`, once it is sure that `outputs` can be written."""

    def __init__(self, flags: Flags, outputs: Sequence[Path | None] = ()) -> None:
        self.flags, self.remarks = flags, Remarks()
        if flags.get("times") and flags.get("horizons"):
            raise MoveoutError("Give --time or --horizons, not both.")
        files: tuple[Path, ...] = flags["files"]
        stored = project_among(files)
        self.project = project = load_project(stored) if stored else None
        named = [
            *map(flags.get, _FILE_FLAGS),
            *(model_file(flags.get(one)) for one in _MODEL_FLAGS),
        ]
        require_outputs([*filter(None, outputs)], [*files, *filter(None, named)])
        options = import_options(project.options if project else ImportOptions(), flags)
        with progress_bar("Reading the headers") as progress:
            if project:
                self.survey, work = line_of(project, options, progress)
                self.project = replace(project, work=work)
            else:
                self.survey = open_survey(files, options, progress=progress)
        if outputs:  # Nothing can be made of a file with no geometry, whatever else is wrong.
            self.survey.geometry  # noqa: B018
        self.unit = self.survey.unit
        self.remarks.warn(self.survey.warnings)

    @cached_property
    def processing(self) -> Processing:
        start = self.project.work.processing if self.project else suggest_processing(self.survey)
        low, high = self.flags["low_cut"], self.flags["high_cut"]
        if not self.project:  # A suggested end of the band gives way to a flag that crosses it.
            if low and low >= start.high_cut:
                start = replace(start, high_cut=0)
            if high and high <= start.low_cut:
                start = replace(start, low_cut=0)
        if self.flags["supergather"] is not None:  # A width that was asked for is not widened.
            start = replace(start, steady=False)
        processing = laid_over(start, self.flags, self.unit)
        if path := self.flags["mutes"]:
            processing, notes = read_mutes(path, processing, self.unit, self.flags["time_unit"])
            self.note_on(path, notes)
        if path := self.flags["undo_nmo_file"]:
            processing = replace(processing, undo_nmo=self.read_picks(path))
        if path := self.flags["statics_file"]:
            statics, notes = read_statics(path, self.survey, self.flags["time_unit"])
            processing = replace(processing, statics=statics)
            self.note_on(path, notes)
        if steps := describe_processing(processing, self.survey):
            self.remarks.note(f"Processing: {steps}.")
        return processing

    @cached_property
    def scan(self) -> Scan:
        if self.project:
            start = self.project.work.scan
        else:
            processing = self.processing
            with progress_bar("Choosing the velocities") as progress:
                start = suggest_scan(self.survey, processing, progress)
        try:
            scan = laid_over(start, self.flags, self.unit)
        except MoveoutError as error:
            raise MoveoutError(
                f"{error} Without flags, {self.survey.name} is scanned {self._describe(start)}."
            ) from None
        if not given(Scan, self.flags, self.unit).keys() >= {"vmin", "vmax", "window"}:
            self.remarks.note(f"Velocities were scanned {self._describe(scan)}.")
        return scan

    def _describe(self, scan: Scan) -> str:
        low, high = (self.unit.show(end, Quantity.VELOCITY) for end in (scan.vmin, scan.vmax))
        return f"from {low} to {high}, in a window of {scan.window:g} s"

    @cached_property
    def picks(self) -> Picks:
        """Those of --picks, or else the project's. There may be none."""
        if path := self.flags.get("picks"):
            return self.read_picks(path)
        return self.project.work.picks if self.project else Picks()

    @property
    def stacking_picks(self) -> Picks:
        return self.run("Picking velocities", stacking_picks(self.session))

    def stored(self, kind: type[_Settings]) -> _Settings:
        """The project's settings of this kind, or else the defaults."""
        parts = vars(self.project.work).values() if self.project else ()
        return next((one for one in parts if isinstance(one, kind)), None) or kind()

    def settings(self, kind: type[_Settings]) -> _Settings:
        """Those under the flags."""
        return laid_over(self.stored(kind), self.flags, self.unit)

    @cached_property
    def inversion(self) -> InversionSettings:
        return self.settings(InversionSettings)

    @cached_property
    def cmp(self) -> int:
        """That of --cmp, or else a well-covered one mid-line."""
        cmp: int | None = self.flags.get("cmp")
        if cmp is None:
            return self.survey.middle_cmp
        self.survey.members(cmp)
        return cmp

    @cached_property
    def offset(self) -> float | None:
        """That of --offset, in metres."""
        if self.flags["offset"] is None:
            return None
        offset: float = self.flags["offset"] * self.unit.metres
        require(
            abs(offset) <= 1.05 * self.survey.cable,
            f"{self.survey.name} has offsets of up to {self.length(self.survey.cable)}. Give "
            "--offset within them.",
        )
        return offset

    def slope(self, value: float) -> str:
        """As a flag takes it."""
        return f"{value * self.unit.metres:.3g} s/{self.unit}"

    def length(self, metres: float) -> str:
        return self.unit.show(metres, Quantity.LENGTH)

    @cached_property
    def session(self) -> Session:
        """The line with the flags applied. A command asks this for its results."""
        picks, processing, scan = self.picks, self.processing, self.scan
        start = self.project.work if self.project else Work(processing, scan)
        work = replace(start, processing=processing, scan=scan, picks=picks)
        # A command's own settings: each class of them takes only the flags that it declared.
        own: dict[str, Any] = {
            name: laid_over(group, self.flags, self.unit)
            for name, group in vars(work).items()
            if isinstance(group, Settings) and name not in ("processing", "scan")
        }
        return Session(self.survey, replace(work, **own))

    @contextmanager
    def working(self, title: str) -> Iterator[Session]:
        """The session, with a progress bar. Whatever it assumes is noted."""
        session = self.session
        with progress_bar(title) as session.progress:
            yield session
        session.progress = silent
        for note in session.notes:
            self.remarks.note(note)

    def run(self, title: str, task: Job[_Result]) -> _Result:
        with self.working(title) as session:
            return session.run(task)

    @property
    def work(self) -> Work:
        return self.session.work

    @property
    def state(self) -> State:
        """As the window would hold it, with no gain for display."""
        cmp = self.cmp
        return State(self.survey, self.work, cmp, View(level=False))

    def read_picks(self, path: Path) -> Picks:
        """The velocities in a velocity file or a project, for use on this line."""
        if is_project(path):
            picks = project_with_picks(path).work.picks
        else:
            found = read_velocities(path, self.unit, self.flags["time_unit"])
            picks = found.picks
            # A lone function serves the whole line, so the CMP that it was put at is no news.
            self.note_on(path, [note for note in found.notes if "`cmp`" not in note])
        self.remarks.warn([describe_stray_picks(path, picks, self.survey)])
        return picks

    def note_on(self, path: Path, notes: Sequence[str]) -> None:
        for note in notes:
            self.remarks.note(f"{path.name}: {note}")

    def save(self, path: Path, work: Work) -> None:
        project = Project.of(self.survey, work, self.project.cmp if self.project else None)
        _, kept = save_keeping_old(path, project)
        if kept:
            self.remarks.note(f"The {path.name} that was there before is kept as {kept}.")
