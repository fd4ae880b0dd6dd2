"""Importing and exporting velocities, horizons, mutes, statics, sections and figures."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QWidget

from moveout.data.errors import MoveoutError, NeedsInput, counted
from moveout.data.horizon import Horizon
from moveout.data.settings import Processing
from moveout.data.statics import KINDS, Statics
from moveout.data.velocity import Picks
from moveout.inversion.model_files import write_model
from moveout.io.files import require_writable
from moveout.io.horizon_files import read_horizons, write_horizons
from moveout.io.mute_files import read_mutes, write_mutes
from moveout.io.statics_files import read_statics
from moveout.io.survey import Survey
from moveout.io.velocity_files import FORMATS, write_velocities
from moveout.processing.export import write_nmo_gathers, write_section
from moveout.processing.stack import Stack, velocity_section
from moveout.processing.statics import ResidualStatics
from moveout_app.dialogs.questions import CANCEL, ask, choose_files, choose_output
from moveout_app.dialogs.velocity_preview import VelocityPreview
from moveout_app.panes.context import Context
from moveout_app.panes.correction_choices import set_statics
from moveout_app.panes.pane import Pane
from moveout_app.plots.figure import SUFFIXES, save_figure
from moveout_app.state import edits
from moveout_app.window.document import Document
from moveout_app.workers import correction_recipes, recipes
from moveout_app.workers.jobs import job

_CSV, _SEGY = {"CSV": ".csv"}, {"SEG-Y": ".sgy"}
_TIME_UNITS = {"Seconds": "s", "Milliseconds": "ms"}


class Importer:
    """Each import shows what it read before it replaces anything, and is one undo step."""

    def __init__(self, window: QWidget, context: Context, document: Document) -> None:
        self._window, self._context, self._document = window, context, document
        self._store = context.store

    def picks(self) -> None:
        verb = "Replace the picks" if self._store.state.work.picks else "Import"
        if picks := self._velocities("Import velocities", verb):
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
            if self._confirm("horizons", *found, *notes):
                edits.set_horizons(self._store, "Import horizons", horizons)

        self._read("Import horizons", adopt, read_horizons, self._store.state.unit)

    def mutes(self) -> None:
        def adopt(read: Processing, notes: tuple[str, ...]) -> None:
            top, bottom, work = read.top_mute, read.bottom_mute, self._store.state.work
            found = f"Top mutes at {counted(len(top), 'CMP')}, bottom mutes at {len(bottom)}."
            if self._confirm("mutes", found, *notes):
                processing = replace(work.processing, top_mute=top, bottom_mute=bottom)
                self._store.edit("Import mutes", replace(work, processing=processing))

        state = self._store.state
        self._read("Import mutes", adopt, read_mutes, state.work.processing, state.unit)

    def statics(self) -> None:
        def adopt(statics: Statics, notes: tuple[str, ...]) -> None:
            shots, receivers = map(counted, map(len, (statics.shots, statics.receivers)), KINDS)
            if self._confirm("statics", f"Statics of {shots} and {receivers}.", *notes):
                set_statics(self._context, "Import statics", statics)

        self._read("Import statics", adopt, read_statics, self._store.state.survey)

    def _velocities(self, title: str, verb: str) -> Picks | None:
        for path in choose_files(self._window, title, self._document.stem.parent):
            lane, state = self._context.lanes.task, self._store.state
            dialog = VelocityPreview(self._window, lane, state, path, verb)
            picks = dialog.picks if dialog.exec() else None
            dialog.deleteLater()
            return picks
        return None

    def _read(
        self, title: str, adopt: Callable[..., None], read: Callable[..., Any], *given: Hashable
    ) -> None:
        def start(path: Path, time_unit: str | None) -> None:
            def failed(error: MoveoutError) -> None:
                if not (isinstance(error, NeedsInput) and error.option == "time_unit"):
                    self._store.refused.emit(str(error))
                    return
                answer = ask(self._window, title, str(error), *_TIME_UNITS, CANCEL)
                if answer != CANCEL:
                    start(path, _TIME_UNITS[answer])

            reading = job(read, path, *given, time_unit)
            self._context.tasks.start(title, lambda: reading, lambda found: adopt(*found), failed)

        for path in choose_files(self._window, title, self._document.stem.parent):
            start(path, None)

    def _confirm(self, what: str, *lines: str) -> bool:
        text = "\n".join(["The file holds:", *lines[:24], "", f"Use these as the line's {what}?"])
        return ask(self._window, f"Import {what}", text, "Import", CANCEL) != CANCEL


class Exporter:
    def __init__(self, window: QWidget, context: Context, document: Document) -> None:
        self._window, self._context, self._document = window, context, document
        self._store = context.store

    def picks(self) -> None:
        state, kinds = self._store.state, {one.title: one.suffixes[0] for one in FORMATS.values()}
        given = state.work.picks, state.unit, None, self._document.inputs
        self._write("picks", kinds, write_velocities, *given)

    def horizons(self) -> None:
        state = self._store.state
        self._write(
            "horizons", _CSV, write_horizons, state.work.horizons, state.unit, self._document.inputs
        )

    def mutes(self) -> None:
        state = self._store.state
        self._write(
            "mutes", _CSV, write_mutes, state.work.processing, state.unit, self._document.inputs
        )

    def stack(self) -> None:
        self._write("stack", _SEGY, _write_stack, recipes.stack(self._store.state))

    def gathers(self) -> None:
        state = self._store.state
        given = state.survey, state.work.picks, state.work.processing
        self._write("NMO gathers", _SEGY, write_nmo_gathers, *given)

    def velocities(self, interval: bool) -> None:
        state, kind = self._store.state, "interval" if interval else "stacking"
        given = state.survey, state.work.picks, interval
        self._write(f"{kind} velocity", _SEGY, _write_velocity_section, *given)

    def model(self) -> None:
        state, kinds = self._store.state, {"NumPy arrays": ".npz", "SEG-Y in depth": ".sgy"}
        given = recipes.inversion(state), self._document.inputs, state.survey
        self._write("model", kinds, write_model, *given)

    def corrected(self, version: str, above: str = "") -> None:
        """The prestack data, less the delays of the layers `above` a horizon, or of all."""
        given = correction_recipes.version(self._store.state, version, above), self._document.inputs
        self._write(
            f"{version.lower()} corrected", _SEGY, correction_recipes.corrected_file, *given
        )

    def statics(self, found: ResidualStatics) -> None:
        given = self._store.state.survey, found, self._document.inputs
        self._write("statics", _CSV, correction_recipes.statics_file, *given)

    def figure(self, pane: Pane) -> None:
        if path := self._choose(pane.title, {suffix[1:].upper(): suffix for suffix in SUFFIXES}):
            try:
                save_figure(pane.body, path, self._document.inputs)
            except MoveoutError as error:
                self._store.refused.emit(str(error))
            else:
                self._store.said.emit(f"Wrote {path}.")

    def _choose(self, what: str, kinds: Mapping[str, str]) -> Path | None:
        stem = self._document.stem
        named = stem.with_name(f"{stem.name}-{what.lower().replace(' ', '-')}")
        return choose_output(self._window, f"Export {what}", named, kinds)

    def _write(
        self, what: str, kinds: Mapping[str, str], write: Callable[..., None], *given: Hashable
    ) -> None:
        if not (path := self._choose(what, kinds)):
            return
        try:
            require_writable(path, self._document.inputs)
        except MoveoutError as error:
            self._store.refused.emit(str(error))
            return
        self._context.tasks.start(
            f"Writing {path.name}",
            lambda: job(write, path, *given),
            lambda _: self._store.said.emit(f"Wrote {path}."),
        )


def _write_stack(path: Path, stack: Stack) -> None:
    write_section(path, stack.survey, stack.section)


def _write_velocity_section(path: Path, survey: Survey, picks: Picks, interval: bool) -> None:
    write_section(path, survey, velocity_section(survey, picks, interval))
