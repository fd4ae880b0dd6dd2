"""One page of the window: its panes, its tools, and what the keys do there."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QGuiApplication, QKeySequence, QUndoStack
from PySide6.QtWidgets import QMenu

from moveout.base import MoveoutError, require
from moveout.session import Keepable
from moveout_app.shell.dialogs.catalogue import keep
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state import edits
from moveout_app.shell.window.actions import Actions, Condition, with_cmps
from moveout_app.shell.window.board import Board, Row
from moveout_app.shell.window.docks import dock_of
from moveout_app.shell.window.files import Files


class Workspace(Board):
    """A subclass makes its panes, and then calls `arrange`.

    `tools` fill the toolbar and the Tools menu while it is in view; None is a separator. Views come
    first, then commands, then files. Undo and Redo act on `history`.
    """

    has_navigator = True

    def __init__(self, context: Context, files: Files) -> None:
        super().__init__()
        self.context, self.store, self.files = context, context.store, files
        self.history: QUndoStack = context.store.history
        self.tools: list[QAction | None] = []
        self.menus: dict[Pane, QMenu] = {}
        self.conditions = Actions(context.store)
        self._opened_when: dict[Pane, Condition] = {}
        self._views: dict[QAction, tuple[Pane, ...]] = {}
        self._switch = QActionGroup(self)
        self._switch.setExclusionPolicy(QActionGroup.ExclusionPolicy.ExclusiveOptional)

    def arrange(
        self,
        sidebar: Sequence[Pane],
        *rows: Row,
        heights: Sequence[float] = (1,),
        main: Sequence[Pane] = (),
    ) -> None:
        """The panes of `sidebar` are tabs at the left; `heights` are the rows' shares.

        The page's main result is the first in view of `main`, or else of its rows.
        """
        self.lay_out(sidebar, rows, heights)
        self._main = [*main, *(pane for pane in self.own_panes if pane not in sidebar)]
        self.menus = {pane: self._menu_of(pane) for pane in self.own_panes}

    @property
    def panes_in_view(self) -> list[Pane]:
        """The main result first."""
        panes = dict.fromkeys((*self._main, *self.docks))
        return [pane for pane in panes if pane.is_showing and self.docks[pane].has_pane]

    def tool(
        self,
        text: str,
        run: Callable[[], object],
        tip: str,
        when: Condition | None = with_cmps,
        keys: str = "",
    ) -> QAction:
        """Add a command. `when` is None for one that the page enables itself."""
        action = QAction(text, self, iconText=text, toolTip=tip)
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

        Of a page's views, the one that best fits the open panes is lit.
        """
        action = QAction(text, self._switch, checkable=True, toolTip=tip)
        action.setShortcut(QKeySequence(f"Alt+{len(self._views) + 1}"))
        action.triggered.connect(lambda: self._show_view(action))
        self._views[action] = panes
        for pane in panes:
            self.docks[pane].toggleViewAction().toggled.connect(self._light_view)
        self._light_view()
        self.tools.append(action)
        return action

    def toggle(self, text: str, pane: Pane) -> QAction:
        """Add a tool that shows or hides one pane."""
        action = self.docks[pane].toggleViewAction()
        action.setIconText(text)
        action.triggered.connect(lambda: self.fill_with(None))
        action.setToolTip(f"Show or hide the pane: {pane.title}")
        self.tools.append(action)
        return action

    def open_when(self, pane: Pane, suits: Condition) -> None:
        """Have each line that is opened decide whether this pane starts open."""
        self._opened_when[pane] = suits

    def suit_line(self) -> None:
        for pane, suits in self._opened_when.items() if self.store.has_line else ():
            self.docks[pane].setVisible(bool(suits(self.store.state)))

    def copy_command(self, pane: Pane) -> None:
        try:
            require(not pane.body.isHidden(), f"{pane.title} has no result yet. {pane.notice}")
            call = pane.command()
        except MoveoutError as error:
            self.store.refused.emit(str(error))
            return
        project: Path | None = None
        if not call or (call.on_line and not (project := self.files.saved_project())):
            return
        text = call.along(self.store.state.survey.line).text(project)
        QGuiApplication.clipboard().setText(text)
        outdated = "" if pane.outdated.isHidden() else ", which brings this up to date"
        self.store.said.emit(f"Copied{outdated}: {text}")

    def step(self, direction: int) -> None:
        """What ← and → do here."""
        if self.store.has_cmps:
            edits.step(self.store, direction)

    def delete(self) -> None:
        """What Del does here."""

    def demonstrate(self) -> None:
        """Play what the welcome screen offers of this page."""

    def may_close(self) -> bool:
        """A page with unsaved work of its own asks the user here."""
        return True

    def _show_view(self, view: QAction) -> None:
        self.fill_with(None)
        for pane in self._switched.difference(self._views[view]):
            if not self.docks[pane].isFloating():
                self.docks[pane].hide()
        for pane in self._views[view]:
            self.docks[pane].show()
        self.fill_with(None)  # Settings that are folded stay so.
        view.setChecked(True)

    @property
    def _switched(self) -> set[Pane]:
        return {pane for panes in self._views.values() for pane in panes}

    def _light_view(self) -> None:
        if self.filling:
            return
        opened = {pane for pane in self._switched if not self.docks[pane].isHidden()}
        possible = [view for view, panes in self._views.items() if panes[0] in opened]
        best = min(possible, key=lambda view: len(opened ^ {*self._views[view]}), default=None)
        for view in self._views:
            view.setChecked(view is best)

    def _menu_of(self, pane: Pane) -> QMenu:
        """It acts on the pane wherever that is, which may be on another page."""
        button = pane.header.menu_button
        menu = QMenu(button)
        if pane.has_figure:
            menu.addAction("Export as PNG, PDF or SVG…", lambda: self.files.figure(pane))
        if pane.has_command:
            menu.addAction("Copy as command", lambda: self.copy_command(pane))
        menu.addSeparator()
        menu.addAction("Fill the window, or go back\tF11", partial(fill_or_restore, pane))
        for title, is_under in (("Put beside", False), ("Put under", True)):
            places = menu.addMenu(title)
            places.aboutToShow.connect(partial(_list_places, places, pane, is_under))
        menu.addAction("Float or dock", partial(_float_or_dock, pane))
        menu.addAction("Close", partial(_close, pane))
        button.clicked.connect(lambda: menu.popup(button.mapToGlobal(button.rect().bottomLeft())))
        return menu


def board_of(pane: Pane) -> Board:
    """The page that holds it now."""
    board = dock_of(pane).parentWidget()
    assert isinstance(board, Board)
    return board


def fill_or_restore(pane: Pane) -> None:
    dock, board = dock_of(pane), board_of(pane)
    if dock.isFloating():
        dock.setWindowState(dock.windowState() ^ Qt.WindowState.WindowFullScreen)
    else:
        board.fill_with(None if board.filling else pane)


def _float_or_dock(pane: Pane) -> None:
    board_of(pane).fill_with(None)
    dock_of(pane).setFloating(not dock_of(pane).isFloating())


def _close(pane: Pane) -> None:
    board_of(pane).fill_with(None)
    dock_of(pane).close()


def _list_places(menu: QMenu, pane: Pane, is_under: bool) -> None:
    board = board_of(pane)
    menu.clear()
    for other, dock in board.docks.items():
        if dock.is_on_page and other is not pane:
            menu.addAction(dock.windowTitle(), partial(board.place, pane, other, is_under))
