"""Importing and exporting velocities, horizons, mutes, sections, models and the report."""

from dataclasses import replace
from pathlib import Path

from moveout.base import Cache, Progress, counted
from moveout.earth import Horizon, Picks
from moveout.files import VELOCITY_FORMATS, read_horizons, write_horizons, write_velocities
from moveout.methods.conditioning import Processing, read_mutes, write_mutes
from moveout.methods.stacking import write_nmo_gathers, write_section
from moveout_app.shell.dialogs.questions import CANCEL, ask
from moveout_app.shell.dialogs.velocity_preview import VelocityPreview
from moveout_app.shell.panes.context import Context
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import State
from moveout_app.shell.window.files import CSV, DEPTH, SEGY, Files

_WITH_IMAGE, _SLOW_TO_MIGRATE = "Include it", 100_000


class Importer:
    """Each import shows what it read before it replaces anything, and is one undo step."""

    def __init__(self, context: Context, files: Files) -> None:
        self._context, self._store, self._files = context, context.store, files

    def picks(self) -> None:
        verb = "Replace the picks" if self._store.state.work.picks else "Import"
        if picks := self._velocities("Import picks", verb):
            self._store.edit("Import picks", replace(self._store.state.work, picks=picks))

    def guide(self) -> None:
        if picks := self._velocities("Guide function", "Use as guide"):
            self._store.update(guide=picks)

    def undo_nmo(self) -> None:
        if picks := self._velocities("The velocities that the file was corrected with", "Undo NMO"):
            edits.set_setting(self._store, "processing", "undo_nmo", picks)

    def horizons(self) -> None:
        def adopt(horizons: tuple[Horizon, ...], notes: tuple[str, ...]) -> None:
            found = (f"{h.name} at {h.time:.3f} s, {counted(h.cmps.size, 'CMP')}" for h in horizons)
            if self._files.confirm("horizons", *found, *notes):
                edits.set_horizons(self._store, "Import horizons", horizons)

        self._files.read("Import horizons", adopt, read_horizons, self._store.state.unit)

    def mutes(self) -> None:
        def adopt(read: Processing, notes: tuple[str, ...]) -> None:
            top, bottom, work = read.top_mute, read.bottom_mute, self._store.state.work
            found = f"Top mutes at {counted(len(top), 'CMP')}, bottom mutes at {len(bottom)}."
            if self._files.confirm("mutes", found, *notes):
                processing = replace(work.processing, top_mute=top, bottom_mute=bottom)
                self._store.edit("Import mutes", replace(work, processing=processing))

        state = self._store.state
        self._files.read("Import mutes", adopt, read_mutes, state.work.processing, state.unit)

    def _velocities(self, title: str, verb: str) -> Picks | None:
        if path := self._files.choose(title):
            worker, state = self._context.workers.task, self._store.state
            dialog = VelocityPreview(self._files.window, worker, state, path, verb)
            picks = dialog.picks if dialog.exec() else None
            dialog.deleteLater()
            return picks
        return None


class Exporter:
    def __init__(self, context: Context, files: Files) -> None:
        self._context, self._store, self._files = context, context.store, files

    def picks(self) -> None:
        state, kinds = (
            self._store.state,
            {one.title: one.suffixes[0] for one in VELOCITY_FORMATS.values()},
        )
        given = state.work.picks, state.unit, None, self._files.inputs
        self._files.write("picks", kinds, write_velocities, *given)

    def horizons(self) -> None:
        state = self._store.state
        self._files.write(
            "horizons", CSV, write_horizons, state.work.horizons, state.unit, self._files.inputs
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
        state, answer = self._store.state, _WITH_IMAGE
        if (traces := len(state.survey.traces)) > _SLOW_TO_MIGRATE:
            question = f"The depth image of {traces:,} traces may take a long time to make."
            answer = ask(
                self._files.window, "Report", question, _WITH_IMAGE, "Leave it out", CANCEL
            )
        if answer != CANCEL:
            skipped = () if answer == _WITH_IMAGE else ("image",)
            given = state, self._context.workers.line.results, skipped, self._files.inputs
            self._files.write("report", {"HTML": ".html"}, _write_report, *given)


def _write_report(
    path: Path,
    state: State,
    results: Cache,
    skipped: tuple[str, ...],
    inputs: tuple[Path, ...],
    progress: Progress,
) -> None:
    # Slow to import, so not on the GUI thread.
    from moveout_app.report.draft import Draft
    from moveout_app.report.writing import write_report

    write_report(path, Draft(state.session, state.cmp, results), skipped, inputs, progress)
