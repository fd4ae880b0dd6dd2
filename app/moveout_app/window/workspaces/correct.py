"""Proving a model on the data, and residual statics."""

from functools import partial

from moveout.data.errors import counted
from moveout.data.statics import KINDS, Statics
from moveout.inversion.proof import DYNAMIC, STATIC
from moveout.io.statics_files import read_statics
from moveout_app.panes.comparison import (
    AnalysisComparisonPane,
    OffsetComparisonPane,
    StackComparisonPane,
)
from moveout_app.panes.context import Context
from moveout_app.panes.correction_choices import Choices, set_statics
from moveout_app.panes.statics import CorrectionSettingsPane, StaticsPane
from moveout_app.window.actions import with_horizons
from moveout_app.window.files import CSV, SEGY, Files
from moveout_app.window.workspaces import commands
from moveout_app.window.workspaces.workspace import Workspace
from moveout_app.workers import correction_recipes


class CorrectWorkspace(Workspace):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.choices = choices = Choices(context)
        self.corrections = CorrectionSettingsPane(context, choices)
        self.offset_sections = OffsetComparisonPane(context, choices)
        self.stacks = StackComparisonPane(context, choices)
        self.analyses = AnalysisComparisonPane(context, choices)
        self.statics = StaticsPane(context, choices)
        tabs = self.offset_sections, self.stacks, self.analyses, self.statics
        self.arrange([self.corrections], [(tabs, 1)])
        self.copies(commands.corrected_sections, self.offset_sections)
        self.copies(commands.corrected_stacks, self.stacks)
        self.copies(commands.corrected_analyses, self.analyses)
        self.copies(commands.statics, self.statics)
        self.corrections.find_button.clicked.connect(lambda: self.bring_up(self.statics))
        self.export_dynamic = self.tool(
            "Export with dynamic corrections…", partial(self._export, DYNAMIC), when=with_horizons
        )
        self.export_static = self.tool(
            "With static ones…", partial(self._export, STATIC), when=with_horizons
        )
        self.tools.append(None)
        self.import_statics = self.tool("Import statics…", self._import_statics)
        self.export_statics = self.tool(
            "Export statics…", self._export_statics, when=lambda _: choices.found
        )
        choices.changed.connect(self.conditions.refresh)

    def _export(self, version: str) -> None:
        data = correction_recipes.version(self.store.state, version, self.choices.above)
        write = correction_recipes.corrected_file
        self.files.write(f"{version.lower()} corrected", SEGY, write, data, self.files.inputs)

    def _import_statics(self) -> None:
        def adopt(statics: Statics, notes: tuple[str, ...]) -> None:
            shots, receivers = map(counted, map(len, (statics.shots, statics.receivers)), KINDS)
            if self.files.confirm("statics", f"Statics of {shots} and {receivers}.", *notes):
                set_statics(self.context, "Import statics", statics)

        self.files.read("Import statics", adopt, read_statics, self.store.state.survey)

    def _export_statics(self) -> None:
        given = self.store.state.survey, self.choices.found, self.files.inputs
        self.files.write("statics", CSV, correction_recipes.statics_file, *given)
