"""The line that a command works on. Flags come first, then the project, then the data."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property, wraps
from pathlib import Path
from typing import Any, TypeVar, cast

from moveout import (
    ImportOptions,
    MoveoutError,
    Picks,
    Processing,
    Project,
    Scan,
    Survey,
    Unit,
    Work,
    load_project,
    open_survey,
)
from moveout.base import Job, Quantity, Settings, is_bin, require, silent
from moveout.base.plots import Figure, Plot
from moveout.earth import Datum
from moveout.files import ModelOptions, write_archive
from moveout.methods.conditioning import describe_processing
from moveout.methods.datum import changed_datum, line_warnings, with_datum
from moveout.methods.demultiple import demultiple_warnings
from moveout.methods.depth_model import describe_stray_picks
from moveout.methods.field_statics import field_statics, read_line_picks
from moveout.methods.picking import suggest_processing, suggest_scan
from moveout.session import (
    Session,
    is_project,
    line_of,
    project_among,
    project_picks,
    save_keeping_old,
)
from moveout_app.cli.flags import Flag, Flags, Runner
from moveout_app.cli.kept_fields import fields_by_path, named_fields
from moveout_app.cli.outputs import Output, kind_of, require_outputs
from moveout_app.cli.processing_flags import with_files_and_kills
from moveout_app.cli.setting_flags import (
    flags_of,
    given,
    import_options,
    laid_over,
    require_plausible_flags,
)
from moveout_app.cli.shared_flags import LINE, SETTINGS
from moveout_app.cli.table_flags import named_columns, table_choices
from moveout_app.cli.terminal import Remarks, progress_bar

_Result = TypeVar("_Result")
_MODEL_FILE = flags_of(ModelOptions, heading="Model file (in place of what it says)")


def model_file(text: object) -> Path | None:
    """The file that a MODEL names, if it is not a number or a word."""
    return Path(text) if isinstance(text, str) and Path(text).is_file() else None


def line_command(*own: Flag) -> Callable[[Callable[["Line"], str]], Runner]:
    """Make a function a command on FILE..., with these flags and every setting of a line.

    The function returns its summary, which is printed after the notes and warnings.
    """

    def command(function: Callable[[Line], str]) -> Runner:
        @wraps(function)
        def run(flags: Flags) -> None:
            line = Line(flags)
            line.finish(function(line))

        takes_model = any(flag.metavar == "MODEL" for flag in own)
        return Runner(run, [LINE, *own, *_MODEL_FILE * takes_model, *SETTINGS])

    return command


class Line(Remarks):
    """One run of a command: its `flags`, its `output` of some `kind`, and the line in its files.

    Nothing is read until it is needed, so that a mistake in the flags is answered at once.
    """

    def __init__(self, flags: Flags) -> None:
        super().__init__()
        self.flags, self.output = flags, cast(Path, flags.get("output"))
        self._outputs = {
            key: flag.kinds
            for key, flag in flags.declared.items()
            if isinstance(flag, Output) and flags[key]
        }
        kinds = {key: kind_of(flags[key], *own) for key, own in self._outputs.items() if own}
        self.kind = kinds.get("output")
        self.open_files: Callable[..., Survey] = open_survey
        """A command that takes other files than a prestack line's puts its own reader here."""
        if flags.get("times") and flags.get("horizons"):
            raise MoveoutError("Give --time or --horizons, not both.")

    @cached_property
    def _opened(self) -> tuple[Survey, Project | None]:
        """The line and its project, once it is sure that the outputs can be written."""
        flags, stored = self.flags, project_among(self.flags["files"])
        project = load_project(stored) if stored else None
        named = (
            model_file(flags[key]) if flag.metavar == "MODEL" else flags[key]
            for key, flag in flags.declared.items()
            if key in flags and key not in self._outputs
        )
        kept = named_fields(flags, project.work) if project else set()
        paths = (one for one in named if isinstance(one, Path) and one not in kept)
        inputs = [*flags["files"], *paths]
        require_outputs([flags[key] for key in self._outputs], inputs)
        named_columns(flags)  # It refuses names that are for no table.
        options = import_options(project.options if project else ImportOptions(), flags)
        with progress_bar("Reading the headers") as progress:
            if project:
                survey, work = line_of(project, options, progress)
                cmp = project.cmp
                if cmp and is_bin(cmp):
                    cmp = survey.cmp_of_bin(cmp)
                project = replace(project, work=work, cmp=cmp)
            else:
                survey = self.open_files(flags["files"], options, progress=progress)
        if self._outputs:  # Nothing can be made of a file with no geometry, whatever else is wrong.
            survey.geometry  # noqa: B018
        require_plausible_flags(flags, survey)
        self.warn(*survey.warnings)
        return survey, project

    @property
    def survey(self) -> Survey:
        return self._opened[0]

    @property
    def project(self) -> Project | None:
        return self._opened[1]

    @property
    def unit(self) -> Unit:
        return self.survey.unit

    def in_si(self, key: str) -> Any:
        """A flag's lengths in metres, or its slopes in s/m if its placeholder is SLOPE."""
        is_slope, metres = self.flags.declared[key].metavar == "SLOPE", self.unit.metres

        def converted(value: Any) -> Any:
            if isinstance(value, tuple):
                return tuple(map(converted, value))
            return value and (value / metres if is_slope else value * metres)

        return converted(self.flags[key])

    @cached_property
    def processing(self) -> Processing:
        stored = self._stored_work
        start = stored.processing if stored else suggest_processing(self.survey)
        low, high = self.flags["low_cut"], self.flags["high_cut"]
        if not self.project:  # A suggested end of the band gives way to a flag that crosses it.
            if low and low >= start.high_cut:
                start = replace(start, high_cut=0)
            if high and high <= start.low_cut:
                start = replace(start, low_cut=0)
        if self.flags["supergather"] is not None:  # A width that was asked for is not widened.
            start = replace(start, steady=False)
        processing = replace(laid_over(start, self.flags, self.unit), datum=start.datum)
        if changes := given(Datum, self.flags, self.unit):
            processing = replace(
                processing, datum=changed_datum(self.survey, start.datum, **changes)
            )
        processing = with_files_and_kills(self, processing)
        self.warn(*line_warnings(self.survey, processing))
        self.warn(*demultiple_warnings(self.survey, processing))
        if steps := describe_processing(processing, self.survey):
            self.note(f"Processing: {steps}.")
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
            self.note(f"Velocities were scanned {self._describe(scan)}.")
        return scan

    def _describe(self, scan: Scan) -> str:
        low, high = (self.unit.show(end, Quantity.VELOCITY) for end in (scan.vmin, scan.vmax))
        return f"from {low} to {high}, in a window of {scan.window:g} s"

    @cached_property
    def picks(self) -> Picks:
        """Those of --picks, or else the project's. There may be none."""
        if path := self.flags.get("picks"):
            return self.read_picks(path)
        return self._stored_work.picks if self._stored_work else Picks()

    @cached_property
    def _stored_work(self) -> Work | None:
        """The project's, with its picks and horizons moved to any datum that the flags give."""
        if self.project and (changes := given(Datum, self.flags, self.unit)):
            return with_datum(self.survey, self.project.work, **changes)
        return self.project.work if self.project else None

    @cached_property
    def cmp(self) -> int:
        """That of --cmp, or else a well-covered one mid-line."""
        cmp: int | None = self.flags.get("cmp")
        return self.survey.middle_cmp if cmp is None else self.checked_cmp(cmp)

    def checked_cmp(self, cmp: int) -> int:
        """A flag's CMP, which must have traces. A line of a 3-D survey takes its own bins too."""
        if is_bin(cmp) and self.survey.bin_of(own := self.survey.cmp_of_bin(cmp)) == cmp:
            cmp = own
        self.survey.members(cmp)
        return cmp

    @cached_property
    def offset(self) -> float | None:
        """That of --offset, in metres."""
        offset: float | None = self.in_si("offset")
        require(
            offset is None or abs(offset) <= 1.05 * self.survey.cable,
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
        start = self._stored_work or Work(processing, scan)
        work = replace(start, processing=processing, scan=scan, picks=picks)
        # A command's own settings: each class of them takes only the flags that it declared.
        own: dict[str, Any] = {
            name: laid_over(group, self.flags, self.unit)
            for name, group in vars(work).items()
            if isinstance(group, Settings) and name not in ("processing", "scan")
        }
        return Session(self.survey, replace(work, **own))

    @cached_property
    def drawn(self) -> Session:
        """The session that sections are drawn from: in a whole 3-D survey, its middle inline."""
        if not self.survey.grid.is_area:
            return self.session
        session, line = self.session.copy(), self.survey.grid.line_through(self.cmp, "inline")
        session.choose_line(inline=line.number)
        self.note(f"The figure shows {line}. --inline or --crossline draws another.")
        return session

    @contextmanager
    def working(self, title: str) -> Iterator[Session]:
        """The session, with a progress bar. Whatever it assumes is noted."""
        session = self.session
        with progress_bar(title) as session.progress:
            yield session
        session.progress = silent
        self.note(*session.notes)

    def run(self, title: str, task: Job[_Result]) -> _Result:
        with self.working(title) as session:
            return session.run(task)

    @property
    def work(self) -> Work:
        return self.session.work

    def read_picks(self, path: Path, processing: Processing | None = None) -> Picks:
        """A PICKS, at the line's datum: a field in the catalogue, a velocity file or a project."""
        if self._stored_work and path in (kept := fields_by_path(self._stored_work)):
            return kept[path]
        datum = (processing or self.processing).datum
        if is_project(path):
            picks, notes = project_picks(path, self.survey, datum)
        else:
            statics = field_statics(self.survey, datum)
            found = read_line_picks(path, statics, **table_choices(self.flags, path))
            # A lone function serves the whole line, so the CMP that it was put at is no news.
            picks, notes = found.picks, [note for note in found.notes if "`cmp`" not in note]
        self.note_on(path, notes)
        self.warn(describe_stray_picks(path, picks, self.survey))
        return picks

    def write(self, **arrays: Any) -> None:
        """Write the output as an .npz."""
        write_archive(self.output, arrays, ())

    def draw(self, drawn: Plot | Figure, subject: str = "", path: Path | None = None) -> None:
        """Write the output, or `path`, as a figure whose title is the line's name and `subject`."""
        shown = vars(self).get("drawn", self).survey  # The middle inline's, if that was asked for.
        if shown.line and isinstance(drawn, Plot) and drawn.across.name == "CMP":
            name = "Crossline" if shown.line.kind == "inline" else "Inline"
            drawn = replace(drawn, across=replace(drawn.across, name=name))
        figure = self.figure([drawn]) if isinstance(drawn, Plot) else drawn
        title = ", ".join(filter(None, [shown.name, subject]))
        replace(figure, title=title).save(path or self.output)

    def figure(self, *rows: Sequence[Plot], **layout: Any) -> Figure:
        return Figure("", self.unit, rows, **layout)

    def save(self, work: Work) -> None:
        """Write the output as a project."""
        project = Project.of(self.survey, work, self.project.cmp if self.project else None)
        _, kept = save_keeping_old(self.output, project)
        if kept:
            self.note(f"The {self.output.name} that was there before is kept as {kept}.")
