"""Panes as docks, arranged for one stage of the work."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from PySide6.QtCore import QByteArray, Qt, QTimer
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QMenu, QTabWidget, QToolButton

from moveout_app.panes.context import Context
from moveout_app.panes.pane import Pane
from moveout_app.state import edits

SIDEBAR_WIDTH = 236
_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical

Row = Sequence[tuple[Pane, int]]
"""Panes side by side, each with its share of the width. A negative share starts hidden."""
Export = Callable[[Pane], None]


class Workspace(QMainWindow):
    """`tools` fill the toolbar while it is in view; None is a separator."""

    needs_line = True
    has_navigator = True

    def __init__(
        self,
        name: str,
        context: Context,
        export: Export,
        sidebar: Sequence[Pane],
        *rows: Row,
        heights: Sequence[float] = (1,),
    ) -> None:
        super().__init__()
        self.name, self.context = name, context
        self.tools: list[QAction | None] = []
        self.setWindowFlags(Qt.WindowType.Widget)
        self.setDockOptions(self.DockOption.AllowNestedDocks | self.DockOption.AllowTabbedDocks)
        self.setTabPosition(Qt.DockWidgetArea.AllDockWidgetAreas, QTabWidget.TabPosition.South)
        self._sidebar, self._rows, self._heights = sidebar, rows, heights
        panes = [*sidebar, *(pane for row in rows for pane, _ in row)]
        self.docks = {pane: self._dock(pane, export) for pane in panes}
        for pane in sidebar:
            self.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, self.docks[pane])
        for first, second in pairwise(sidebar):
            self.tabifyDockWidget(self.docks[first], self.docks[second])
        for row in rows:
            self.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.docks[row[0][0]], _DOWN)
        for row in rows:
            for (first, _), (second, _) in pairwise(row):
                self.splitDockWidget(self.docks[first], self.docks[second], _ACROSS)
            for pane, share in row:
                self.docks[pane].setVisible(share > 0)
                self.docks[pane].toggleViewAction().triggered.connect(self._share_out_soon)
        self._standard: QByteArray | None = None

    def step(self, direction: int) -> None:
        """What ← and → do here."""
        if self.context.store.has_cmps:
            edits.step(self.context.store, direction)

    def reset_layout(self) -> None:
        if self._standard:
            self.restoreState(self._standard)
            self._share_out_soon()

    def showEvent(self, event: QShowEvent) -> None:
        if self._standard is None:
            self._standard = self.saveState()
            if self._sidebar:
                self.docks[self._sidebar[0]].raise_()
            self._share_out()
            self._share_out_soon()

    def _share_out_soon(self) -> None:
        QTimer.singleShot(0, self, self._share_out)

    def _share_out(self) -> None:
        room = self.width() - SIDEBAR_WIDTH * bool(self._sidebar)
        sizes = {self.docks[pane]: SIDEBAR_WIDTH for pane in self._sidebar}
        heights: dict[QDockWidget, int] = {}
        for row, height in zip(self._rows, self._heights, strict=True):
            shown = {self.docks[p]: abs(share) for p, share in row if not self.docks[p].isHidden()}
            sizes |= {dock: room * share // sum(shown.values()) for dock, share in shown.items()}
            heights |= dict.fromkeys(list(shown)[:1], round(height * self.height()))
        self.resizeDocks(list(sizes), list(sizes.values()), _ACROSS)
        self.resizeDocks(list(heights), list(heights.values()), _DOWN)

    def _dock(self, pane: Pane, export: Export) -> QDockWidget:
        dock = QDockWidget(pane.title, self)
        dock.setObjectName(pane.title)
        dock.setWidget(pane)
        dock.setTitleBarWidget(pane.header)
        dock.visibilityChanged.connect(pane.set_in_front)
        button = QToolButton(autoRaise=True)
        button.setText("⋯")
        button.setToolTip("Export, float or close this pane")
        menu = QMenu(button)
        if pane.has_figure:
            menu.addAction("Export as PNG, PDF or SVG…", lambda: export(pane))
        menu.addAction("Float or dock", lambda: dock.setFloating(not dock.isFloating()))
        menu.addAction("Close", dock.close)
        button.clicked.connect(lambda: menu.popup(button.mapToGlobal(button.rect().bottomLeft())))
        pane.controls.addWidget(button)
        return dock
