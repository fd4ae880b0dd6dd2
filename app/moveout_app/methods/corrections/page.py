"""The Correct page: the data without a model's delays, and residual statics."""

from functools import partial
from pathlib import Path

import numpy as np

from moveout.base import Array, Job, Progress, job
from moveout.files import Survey, write_statics
from moveout.methods.conditioning import Processing
from moveout.methods.corrections import (
    CorrectedSurvey,
    Correction,
    anomaly_correction,
    write_corrected,
)
from moveout_app.methods.corrections.comparison import (
    AnalysisComparisonPane,
    OffsetComparisonPane,
    StackComparisonPane,
)
from moveout_app.methods.corrections.settings import CorrectionSettingsPane
from moveout_app.methods.statics.delays import StaticsPane
from moveout_app.methods.statics.search import StaticsSearch, remove_statics
from moveout_app.methods.statics.stacks import StaticsStacksPane
from moveout_app.shell.dialogs.table_kinds import STATICS_TABLE
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window.actions import with_horizons
from moveout_app.shell.window.files import CSV, SEGY, Files
from moveout_app.shell.window.workspace import Workspace


class CorrectWorkspace(Workspace):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.search = search = StaticsSearch(context)
        self.corrections = settings = CorrectionSettingsPane(context, search)
        self.offset_sections = OffsetComparisonPane(context, settings)
        self.stacks = StackComparisonPane(context, settings)
        self.analyses = AnalysisComparisonPane(context, settings)
        self.statics = StaticsPane(context, search, self._vertical_delay)
        self.statics_stacks = StaticsStacksPane(context, search)
        settings.layers_chosen.connect(self.statics.refresh)
        tabs = self.stacks, self.analyses, self.statics, self.statics_stacks
        self.arrange([self.corrections], [(self.offset_sections, 1), *((one, -1) for one in tabs)])
        self.views = {
            pane: self.view(pane.title, tip, pane)
            for pane, tip in (
                (self.offset_sections, "One offset along the line, before and after correction"),
                (self.stacks, "The stack, before and after correction"),
                (self.analyses, "A horizon picked again, before and after correction"),
                (self.statics, "The delay of each shot and receiver"),
                (self.statics_stacks, "The stack, without and with residual statics"),
            )
        }
        settings.statics.find_button.clicked.connect(self.views[self.statics].trigger)
        self.tools.append(None)
        self.export_dynamic, self.export_static = (
            self.tool(
                f"Export line, {kind}…",
                partial(self._export, kind),
                f"Write the prestack data with {kind} corrections, as SEG-Y",
                with_horizons,
            )
            for kind in ("dynamic", "static")
        )
        self.tools.append(None)
        self.import_statics = self.tool(
            "Import statics…", self._import_statics, "Remove the residual statics of a file"
        )
        self.export_statics = self.tool(
            "Export statics…",
            self._export_statics,
            "Write the residual statics found, as CSV",
            lambda _: search.found,
        )
        search.changed.connect(self.conditions.refresh)

    def _correction(self, is_static: bool = False) -> Job[Correction]:
        line = self.store.state.session
        return anomaly_correction(line, self.corrections.above, static=is_static)

    def _vertical_delay(self) -> Job:
        return job(_at_cmps, self._correction().part("vertical_delay"), self.store.state.survey)

    def _export(self, kind: str) -> None:
        state = self.store.state
        given = state.survey, self._correction(kind == "static"), state.work.processing
        self.files.write(f"{kind} corrected", SEGY, _write_line, *given, self.files.inputs)

    def _import_statics(self) -> None:
        if (statics := self.files.read_table("Import statics", STATICS_TABLE)) is not None:
            remove_statics(self.context, "Import statics", statics)

    def _export_statics(self) -> None:
        if found := self.search.found:
            given = self.store.state.survey, found.total, found.short, self.files.inputs
            self.files.write("statics", CSV, write_statics, *given)


def _at_cmps(curve: tuple[Array, Array], survey: Survey) -> tuple[Array, Array]:
    return survey.positions, np.interp(survey.positions, *curve)


def _write_line(
    path: Path,
    survey: Survey,
    correction: Correction,
    processing: Processing,
    inputs: tuple[Path, ...],
    progress: Progress,
) -> None:
    line = CorrectedSurvey(survey, correction, processing)
    write_corrected(path, line, inputs, progress=progress)
