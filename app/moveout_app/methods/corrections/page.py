"""Proving a model on the data, and residual statics."""

from functools import partial

from moveout.base import counted
from moveout.earth import STATIC_KINDS, Statics
from moveout.files import read_statics
from moveout.methods.corrections import DYNAMIC, STATIC
from moveout_app.methods.corrections import jobs as correction_recipes
from moveout_app.methods.corrections.choices import Choices, set_statics
from moveout_app.methods.corrections.comparison import (
    AnalysisComparisonPane,
    OffsetComparisonPane,
    StackComparisonPane,
)
from moveout_app.methods.corrections.settings import CorrectionSettingsPane
from moveout_app.methods.corrections.statics import StaticsPane
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window import copying as commands
from moveout_app.shell.window.actions import with_horizons
from moveout_app.shell.window.files import CSV, SEGY, Files
from moveout_app.shell.window.workspace import Workspace


class CorrectWorkspace(Workspace):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.choices = choices = Choices(context)
        self.corrections = CorrectionSettingsPane(context, choices)
        self.offset_sections = OffsetComparisonPane(context, choices)
        self.stacks = StackComparisonPane(context, choices)
        self.analyses = AnalysisComparisonPane(context, choices)
        self.statics = StaticsPane(context, choices)
        row = (self.offset_sections, 1), (self.stacks, -1), (self.analyses, -1), (self.statics, -1)
        self.arrange([self.corrections], row)
        self.copies(commands.corrected_sections, self.offset_sections)
        self.copies(commands.corrected_stacks, self.stacks)
        self.copies(commands.corrected_analyses, self.analyses)
        self.copies(commands.statics, self.statics)
        self.views = {
            pane: self.view(pane.title, tip, pane)
            for pane, tip in (
                (self.offset_sections, "One offset along the line, before and after correction"),
                (self.stacks, "The stack, before and after correction"),
                (self.analyses, "A horizon picked again, before and after correction"),
                (self.statics, "The delay of each shot and receiver"),
            )
        }
        self.corrections.find_button.clicked.connect(self.views[self.statics].trigger)
        self.tools.append(None)
        self.export_dynamic, self.export_static = (
            self.tool(
                f"Export line, {version.lower()}…",
                partial(self._export, version),
                f"Write the prestack data with {version.lower()} corrections, as SEG-Y",
                with_horizons,
            )
            for version in (DYNAMIC, STATIC)
        )
        self.tools.append(None)
        self.import_statics = self.tool(
            "Import statics…", self._import_statics, "Remove the residual statics of a file"
        )
        self.export_statics = self.tool(
            "Export statics…",
            self._export_statics,
            "Write the residual statics found, as CSV",
            lambda _: choices.found,
        )
        choices.changed.connect(self.conditions.refresh)

    def _export(self, version: str) -> None:
        data = correction_recipes.version(self.store.state, version, self.choices.above)
        write = correction_recipes.corrected_file
        self.files.write(f"{version.lower()} corrected", SEGY, write, data, self.files.inputs)

    def _import_statics(self) -> None:
        def adopt(statics: Statics, notes: tuple[str, ...]) -> None:
            shots, receivers = map(
                counted, map(len, (statics.shots, statics.receivers)), STATIC_KINDS
            )
            if self.files.confirm("statics", f"Statics of {shots} and {receivers}.", *notes):
                set_statics(self.context, "Import statics", statics)

        self.files.read("Import statics", adopt, read_statics, self.store.state.survey)

    def _export_statics(self) -> None:
        given = self.store.state.survey, self.choices.found, self.files.inputs
        self.files.write("statics", CSV, correction_recipes.statics_file, *given)
