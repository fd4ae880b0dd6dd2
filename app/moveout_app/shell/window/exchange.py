"""Importing and exporting velocities, horizons, mutes, sections, models and the report."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from moveout.base import Cache, Progress, job
from moveout.earth import Picks
from moveout.files import VELOCITY_FORMATS, write_velocities
from moveout.methods.conditioning import write_mutes
from moveout.methods.field_statics import (
    FieldStatics,
    TimesFrom,
    field_statics,
    picks_from,
    write_line_horizons,
)
from moveout.methods.horizons import imported_horizons
from moveout.methods.stacking import write_nmo_gathers, write_section
from moveout.session import SUFFIX, field_in_project, imported_field
from moveout_app.report.blocks import Check
from moveout_app.shell.dialogs.catalogue import keep
from moveout_app.shell.dialogs.questions import CANCEL, ask
from moveout_app.shell.dialogs.report import ReportDialog
from moveout_app.shell.dialogs.table_kinds import HORIZONS_TABLE, MUTES_TABLE, PICKS_TABLE
from moveout_app.shell.panes.context import Context
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import State
from moveout_app.shell.window.files import CSV, DEPTH, SEGY, Files

_FLOATING = "Floating datum"
_DATUMS = {_FLOATING: "floating", "Flat datum": "flat"}


class Importer:
    """Each import shows what it read before it replaces anything, and is one undo step."""

    def __init__(self, context: Context, files: Files) -> None:
        self._context, self._store, self._files = context, context.store, files

    def picks(self) -> None:
        verb = "Replace the picks" if self._store.state.work.picks else "Import"
        if picks := self._files.read_table("Import picks", PICKS_TABLE, verb):
            self._store.edit("Import picks", replace(self._store.state.work, picks=picks))

    def guide(self) -> None:
        if picks := self._files.read_table("Guide function", PICKS_TABLE, "Use as guide"):
            with self._store.editing("Guide by a file") as line:
                line.guide_by(picks)

    def field(self) -> None:
        """Keep the picks of a velocity file, or of another project, in the catalogue."""
        if not (path := self._files.choose("Import a velocity field")):
            return

        def adopt(picks: Picks, notes: Sequence[str] = ()) -> None:
            version = imported_field(self._store.state.session, picks, path)
            keep(self._files.window, self._context, version, "Imported")
            if notes:
                self._store.warned.emit(" ".join(notes))

        if path.suffix.lower() == SUFFIX:
            task = field_in_project(self._store.state.session, path)
            self._context.tasks.start(
                f"Reading {path.name}", lambda: task, lambda found: adopt(found.value, found.notes)
            )
        elif picks := self._files.preview(path, PICKS_TABLE, "Keep in the catalogue"):
            adopt(picks)

    def undo_nmo(self) -> None:
        if picks := self._files.read_table(
            "The velocities that the file was corrected with", PICKS_TABLE, "Undo NMO"
        ):
            edits.set_setting(self._store, "processing", "undo_nmo", picks)

    def horizons(self) -> None:
        store = self._store
        if read := self._files.read_table("Import horizons", HORIZONS_TABLE):
            self._context.tasks.start(
                "Importing the horizons",
                lambda: imported_horizons(store.state.session, read),
                lambda horizons: edits.set_horizons(store, "Import horizons", horizons),
            )

    def mutes(self) -> None:
        if mutes := self._files.read_table("Import mutes", MUTES_TABLE):
            (top, bottom), work = mutes, self._store.state.work
            processing = replace(work.processing, top_mute=top, bottom_mute=bottom)
            self._store.edit("Import mutes", replace(work, processing=processing))


class Exporter:
    def __init__(self, context: Context, files: Files) -> None:
        self._context, self._store, self._files = context, context.store, files
        self._check = Check()
        self._store.opened.connect(self._forget_check)

    def picks(self) -> None:
        kinds = {one.title: one.suffixes[0] for one in VELOCITY_FORMATS.values()}
        self._write_times("picks", kinds, _write_picks, self._store.state.work.picks)

    def horizons(self) -> None:
        self._write_times("horizons", CSV, write_line_horizons, self._store.state.work.horizons)

    def _write_times(
        self, what: str, kinds: Mapping[str, str], write: Callable[..., object], value: Hashable
    ) -> None:
        """On a line with field statics, ask which datum the times are to count from."""
        state, answer = self._store.state, _FLOATING
        if datum := state.work.processing.datum:
            question = (
                f"Count the times of the {what} from the floating datum, as they were picked, or "
                "from the flat datum of the stack?"
            )
            answer = ask(self._files.window, f"Export {what}", question, *_DATUMS, CANCEL)
        if answer != CANCEL:
            statics = job(field_statics, state.survey, datum)
            self._files.write(
                what, kinds, write, value, statics, _DATUMS[answer], self._files.inputs
            )

    def mutes(self) -> None:
        state = self._store.state
        self._files.write(
            "mutes", CSV, write_mutes, state.work.processing, state.unit, self._files.inputs
        )

    def stack(self) -> None:
        state = self._store.state
        self._files.write("stack", SEGY, write_section, state.survey, state.session.stack.job())

    def gathers(self) -> None:
        state = self._store.state
        given = state.survey, state.work.picks, state.work.processing
        self._files.write("NMO gathers", SEGY, write_nmo_gathers, *given)

    def velocities(self, interval: bool) -> None:
        state, kind = self._store.state, "interval" if interval else "stacking"
        given = state.survey, state.session.velocity_section.job(interval)
        self._files.write(f"{kind} velocity", SEGY, write_section, *given)

    def model(self) -> None:
        from moveout.methods.inversion import write_anomaly

        state = self._store.state
        given = state.session.invert.job(), self._files.inputs, state.survey
        self._files.write("model", DEPTH, write_anomaly, *given)

    def depths(self) -> None:
        from moveout.methods.inversion import write_horizon_depths

        given = self._store.state.session.invert.job(), self._files.inputs
        self._files.write("horizon depths", CSV, write_horizon_depths, *given)

    def report(self) -> None:
        state = self._store.state
        dialog = ReportDialog(self._files.window, self._check, len(state.survey.traces))
        is_accepted, self._check = dialog.exec(), dialog.check
        skipped = () if dialog.image.isChecked() else ("image",)
        dialog.deleteLater()
        if is_accepted:
            results = self._context.workers.line.results
            given = state, results, skipped, self._check, self._files.inputs
            self._files.write("report", {"HTML": ".html"}, _write_report, *given)

    def _forget_check(self) -> None:
        self._check = Check()


def _write_picks(
    path: Path, picks: Picks, statics: FieldStatics, times_from: TimesFrom, inputs: tuple[Path, ...]
) -> tuple[str, ...]:
    picks, datum, warnings = picks_from(picks, statics, times_from)
    survey = statics.survey
    losses = write_velocities(path, picks, survey.unit, None, inputs, datum=datum, survey=survey)
    return *warnings, *losses


def _write_report(
    path: Path,
    state: State,
    results: Cache,
    skipped: tuple[str, ...],
    check: Check,
    inputs: tuple[Path, ...],
    progress: Progress,
) -> None:
    # Slow to import, so not on the GUI thread.
    from moveout_app.report.draft import Draft
    from moveout_app.report.writing import write_report

    draft = Draft(state.session, state.cmp, results)
    draft.check = check
    write_report(path, draft, skipped, inputs, progress)
