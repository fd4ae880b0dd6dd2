"""Panes as docks, arranged for one stage of the work."""

import zlib
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QByteArray, Qt, QTimer
from PySide6.QtGui import QAction, QCursor, QGuiApplication, QHideEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QMenu, QTabWidget, QToolButton

from moveout.base import MoveoutError, require
from moveout.session import Keepable
from moveout_app.shell.dialogs.catalogue import keep
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state import edits
from moveout_app.shell.window.actions import Actions, Condition, with_cmps
from moveout_app.shell.window.files import Files

SIDEBAR_WIDTH = 236
_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical

Row = Sequence[tuple[Pane | Sequence[Pane], int]]
"""Panes side by side, each with its share of the width. A negative share starts hidden.

Several panes with one share are tabs.
"""


class Workspace(QMainWindow):
    """A subclass makes its panes, and then calls `arrange`.

    `tools` fill the toolbar and the Tools menu while it is in view; None is a separator. Views come
    first, then commands, then files.
    """

    has_navigator = True

    def __init__(self, context: Context, files: Files) -> None:
        super().__init__()
        self.context, self.store, self.files = context, context.store, files
        self.tools: list[QAction | None] = []
        self.docks: dict[Pane, QDockWidget] = {}
        self.menus: dict[Pane, QMenu] = {}
        self.conditions = Actions(context.store)
        self.setWindowFlags(Qt.WindowType.Widget)
        self.setDockOptions(self.DockOption.AllowNestedDocks | self.DockOption.AllowTabbedDocks)
        self.setTabPosition(Qt.DockWidgetArea.AllDockWidgetAreas, QTabWidget.TabPosition.South)
        self._switched: list[Pane] = []
        self._standard: QByteArray | None = None
        self._remembered = QByteArray()
        self._put_away: list[QDockWidget] = []

    def arrange(
        self,
        sidebar: Sequence[Pane],
        *rows: Row,
        heights: Sequence[float] = (1,),
        main: Sequence[Pane] = (),
    ) -> None:
        """The panes of `sidebar` are tabs at the left; `heights` are the rows' shares.

        The page's main result is the first in view of `main`, or else of those with a command.
        """
        self._sidebar, self._heights, self._main = sidebar, heights, main
        self._rows = [
            [([cell] if isinstance(cell, Pane) else cell, share) for cell, share in row]
            for row in rows
        ]
        cells = [(sidebar, 1), *(cell for row in self._rows for cell in row)]
        self.docks = {pane: self._dock(pane) for tabs, _ in cells for pane in tabs}
        for pane in sidebar[:1]:
            self.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, self.docks[pane])
        fronts = [[self.docks[tabs[0]] for tabs, _ in row] for row in self._rows]
        for docks in fronts:
            self.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, docks[0], _DOWN)
        for docks in fronts:
            for left, right in pairwise(docks):
                self.splitDockWidget(left, right, _ACROSS)
        for tabs, share in cells:
            for first, second in pairwise(tabs):
                self.tabifyDockWidget(self.docks[first], self.docks[second])
                second.set_in_front(False)  # Qt says so only after the pane has begun its work.
            for pane in tabs:
                self.docks[pane].setVisible(share > 0)
                self.docks[pane].toggleViewAction().triggered.connect(self._share_out_soon)
        for tabs, _ in cells:
            for pane in tabs[:1]:
                self.docks[pane].raise_()

    def tool(
        self,
        text: str,
        run: Callable[[], object],
        tip: str,
        when: Condition | None = with_cmps,
        keys: str = "",
    ) -> QAction:
        """Add a command. `when` is None for one that the page enables itself."""
        action = QAction(text, self, iconText=text, toolTip=tip + f" ({keys})" * bool(keys))
        action.setShortcut(QKeySequence(keys))
        action.triggered.connect(lambda: run())
        self.tools.append(self.conditions.enabling(action, when))
        return action

    def keeps(self, stem: str, what: Callable[[], Keepable], when: Condition | None) -> QAction:
        """Add Keep…, which puts the page's result in the catalogue, by default as "stem 1".

        `what` gives anything that `Session.keep` takes.
        """
        tip = "Keep this in the project's catalogue, under a name"
        return self.tool("Keep…", lambda: keep(self, self.context, what(), stem), tip, when)

    def view(self, text: str, tip: str, *panes: Pane) -> QAction:
        """Add a tool that shows these panes, and hides those that only other views show.

        It is checked while the first is open.
        """
        action = QAction(text, self, checkable=True, toolTip=tip)
        action.setChecked(not self.docks[panes[0]].isHidden())
        action.triggered.connect(partial(self._show_only, action, panes))
        self.docks[panes[0]].toggleViewAction().toggled.connect(action.setChecked)
        self._switched += panes
        self.tools.append(action)
        return action

    def toggle(self, text: str, pane: Pane) -> QAction:
        """Add a tool that shows or hides one pane."""
        action = self.docks[pane].toggleViewAction()
        action.setIconText(text)
        action.setToolTip(f"Show or hide the pane: {pane.title}")
        self.tools.append(action)
        return action

    def copy_command(self) -> None:
        """That of the pane under the pointer, or else of the main result."""
        under = QApplication.widgetAt(QCursor.pos())
        shown = [
            pane for pane in (*self._main, *self.docks) if pane.has_command and pane.is_showing
        ]
        pointed = [pane for pane in shown if under and self.docks[pane].isAncestorOf(under)]
        if panes := pointed or shown:
            self._copy(panes[0])
        else:
            self.store.said.emit("Nothing in view is the result of a command.")

    def step(self, direction: int) -> None:
        """What ← and → do here."""
        if self.store.has_cmps:
            edits.step(self.store, direction)

    def delete(self) -> None:
        """What Del does here."""

    def demonstrate(self) -> None:
        """Play what the welcome screen offers of this page."""

    @property
    def arrangement(self) -> QByteArray:
        """Where the panes are. One that is given takes effect when the page is first shown."""
        is_live = self._standard is not None and not self._put_away
        return self.saveState(self._edition) if is_live else self._remembered

    @arrangement.setter
    def arrangement(self, layout: QByteArray) -> None:
        self._remembered = layout

    def reset_layout(self) -> None:
        if self._standard:
            self.restoreState(self._standard)
            self._share_out_soon()

    def hideEvent(self, event: QHideEvent) -> None:
        """Floating panes are windows of their own, which Qt would leave on the screen."""
        floating = [dock for dock in self.docks.values() if dock.isFloating() and dock.isVisible()]
        if floating and not event.spontaneous():
            self._remembered, self._put_away = self.arrangement, floating
            for dock in floating:
                dock.hide()

    def showEvent(self, event: QShowEvent) -> None:
        while self._put_away:
            self._put_away.pop().show()
        if self._standard is None:
            self._standard = self.saveState()
            if not self.restoreState(self._remembered, self._edition):
                self._share_out()
                self._share_out_soon()

    @property
    def _edition(self) -> int:
        """Tells a layout of these panes from one of another version's."""
        return zlib.crc32(" ".join(dock.objectName() for dock in self.docks.values()).encode()) >> 1

    def _copy(self, pane: Pane) -> None:
        try:
            require(not pane.body.isHidden(), f"{pane.title} has no result yet. {pane.notice}")
            call = pane.command()
        except MoveoutError as error:
            self.store.refused.emit(str(error))
            return
        project: Path | None = None
        if not call or (call.on_line and not (project := self.files.saved_project())):
            return
        QGuiApplication.clipboard().setText(text := call.text(project))
        outdated = "" if pane.outdated.isHidden() else ", which brings this up to date"
        self.store.said.emit(f"Copied{outdated}: {text}")

    def _show_only(self, action: QAction, panes: tuple[Pane, ...], _checked: bool = True) -> None:
        for pane in self._switched:
            if pane not in panes:
                self.docks[pane].hide()
        for pane in panes:
            self.docks[pane].show()
        action.setChecked(True)
        self._share_out_soon()

    def _share_out_soon(self) -> None:
        QTimer.singleShot(0, self, self._share_out)

    def _front(self, tabs: Sequence[Pane]) -> QDockWidget | None:
        opened = [pane for pane in tabs if not self.docks[pane].isHidden()]
        front = next((pane for pane in opened if pane.is_showing), next(iter(opened), None))
        return self.docks[front] if front else None

    def _share_out(self) -> None:
        sizes = {dock: SIDEBAR_WIDTH for dock in [self._front(self._sidebar)] if dock}
        room = self.width() - sum(sizes.values())
        heights: dict[QDockWidget, int] = {}
        for row, height in zip(self._rows, self._heights, strict=True):
            shown = {dock: abs(share) for tabs, share in row if (dock := self._front(tabs))}
            sizes |= {dock: room * share // sum(shown.values()) for dock, share in shown.items()}
            heights |= dict.fromkeys(list(shown)[:1], round(height * self.height()))
        self.resizeDocks(list(sizes), list(sizes.values()), _ACROSS)
        self.resizeDocks(list(heights), list(heights.values()), _DOWN)

    def _dock(self, pane: Pane) -> QDockWidget:
        dock = QDockWidget(pane.title, self)
        dock.setObjectName(pane.title)
        dock.setWidget(pane)
        dock.setTitleBarWidget(pane.header)
        dock.visibilityChanged.connect(pane.set_in_front)
        button = QToolButton(autoRaise=True)
        button.setText("⋯")
        button.setToolTip("Export, copy, float or close this pane")
        menu = self.menus[pane] = QMenu(button)
        if pane.has_figure:
            menu.addAction("Export as PNG, PDF or SVG…", lambda: self.files.figure(pane))
        if pane.has_command:
            menu.addAction("Copy as command", lambda: self._copy(pane))
        menu.addAction("Float or dock", lambda: dock.setFloating(not dock.isFloating()))
        menu.addAction("Close", dock.close)
        button.clicked.connect(lambda: menu.popup(button.mapToGlobal(button.rect().bottomLeft())))
        pane.controls.addWidget(button)
        return dock
