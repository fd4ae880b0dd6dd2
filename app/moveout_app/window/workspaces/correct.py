"""Proving a model on the data, and residual statics."""

from collections.abc import Callable
from itertools import pairwise
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction

from moveout.inversion.proof import DYNAMIC, STATIC
from moveout_app.panes.comparison import (
    AnalysisComparisonPane,
    OffsetComparisonPane,
    StackComparisonPane,
)
from moveout_app.panes.context import Context
from moveout_app.panes.correction_choices import Choices
from moveout_app.panes.statics import CorrectionSettingsPane, StaticsPane
from moveout_app.window.workspaces.workspace import SIDEBAR_WIDTH, Export, Workspace

if TYPE_CHECKING:
    from moveout_app.window.main_window import MainWindow


class CorrectWorkspace(Workspace):
    def __init__(self, context: Context, export: Export) -> None:
        self.choices = choices = Choices(context)
        self.corrections = CorrectionSettingsPane(context, choices)
        self.offset_sections = OffsetComparisonPane(context, choices)
        self.stacks = StackComparisonPane(context, choices)
        self.analyses = AnalysisComparisonPane(context, choices)
        self.statics = StaticsPane(context, choices)
        tabs = self.offset_sections, self.stacks, self.analyses, self.statics
        super().__init__("Correct", context, export, [self.corrections], [(tab, 1) for tab in tabs])
        for first, second in pairwise(tabs):
            self.tabifyDockWidget(self.docks[first], self.docks[second])
            second.set_in_front(False)  # Qt says so only after the pane has begun its work.
        self.docks[self.offset_sections].raise_()
        self.corrections.find_button.clicked.connect(self.docks[self.statics].show)
        self.corrections.find_button.clicked.connect(self.docks[self.statics].raise_)
        self.export_dynamic = self._tool(
            "Export with dynamic corrections…", lambda: self._export(DYNAMIC)
        )
        self.export_static = self._tool("With static ones…", lambda: self._export(STATIC))
        self.tools.append(None)
        self.import_statics = self._tool("Import statics…", lambda: self._main.importer.statics())
        self.export_statics = self._tool("Export statics…", self._export_statics)
        context.store.changed.connect(self._enable_tools)
        choices.changed.connect(self._enable_tools)

    def _share_out(self) -> None:
        """Tabs lie on one another, so the one in front takes all the room beside the sidebar."""
        shown = [dock for pane, dock in self.docks.items() if pane.is_showing][:2]
        widths = [SIDEBAR_WIDTH, self.width() - SIDEBAR_WIDTH]
        if shown[1:] and self.corrections.is_showing:
            self.resizeDocks(shown, widths, Qt.Orientation.Horizontal)

    @property
    def _main(self) -> "MainWindow":
        return cast("MainWindow", self.window())

    def _tool(self, text: str, run: Callable[[], None]) -> QAction:
        action = QAction(text, self, enabled=False)
        action.triggered.connect(lambda: run())
        self.tools.append(action)
        return action

    def _enable_tools(self) -> None:
        store = self.context.store
        for action in (self.export_dynamic, self.export_static):
            action.setEnabled(store.has_cmps and bool(store.state.work.horizons))
        self.import_statics.setEnabled(store.has_cmps)
        self.export_statics.setEnabled(self.choices.found is not None)

    def _export(self, version: str) -> None:
        self._main.exporter.corrected(version, self.choices.above)

    def _export_statics(self) -> None:
        if found := self.choices.found:
            self._main.exporter.statics(found)
