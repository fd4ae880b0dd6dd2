"""The workspaces, and the two rows of tabs that choose among them."""

from collections.abc import Collection
from pkgutil import resolve_name

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from moveout_app import contents
from moveout_app.contents import Page, page_named
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.window.board import Arrangement
from moveout_app.shell.window.docks import dock_of
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.home import Home
from moveout_app.shell.window.layouts import Layout, Layouts
from moveout_app.shell.window.route import Route
from moveout_app.shell.window.welcome import LineChoice
from moveout_app.shell.window.workspace import Workspace
from moveout_app.shell.workers.libraries import load_libraries

_OF_PAGE = " ▸ "
"""Parts a guest's page from its title, in the name of its dock."""


def _tab_bar() -> QTabBar:
    tabs = QTabBar(drawBase=False, usesScrollButtons=False, expanding=False)
    tabs.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return tabs


def _pages_called(names: Collection[str]) -> list[Page]:
    """A stored name may be of a page that is no more."""
    return [page for page in contents.pages() if page.name in names]


class Pages(QStackedWidget):
    """Shows `page`, or `welcome` while that needs a line and none is open.

    On a whole 3-D survey, `line_choice` stands in for a page that works along one line.
    """

    switched = Signal()
    """Another page, or panes of other pages, have come into view."""
    folded = Signal(bool)

    def __init__(self, context: Context, files: Files, home: Home, welcome: QWidget) -> None:
        super().__init__()
        self._context, self._files, self._welcome = context, files, welcome
        self.layouts, self.page, self.is_folded = Layouts(home), page_named("Pick"), False
        self.built: dict[Page, Workspace] = {}
        self._last_seen = {stage: pages[0] for stage, pages in contents.stages().items()}
        self.stage_tabs, self.page_tabs = _tab_bar(), _tab_bar()
        for stage in contents.stages():
            self.stage_tabs.addTab(stage)
        self.stage_tabs.setUsesScrollButtons(True)
        self.route = Route(context, self.stage_tabs)
        self.stage_tabs.currentChanged.connect(
            lambda at: self.turn_to_stage(list(contents.stages())[at])
        )
        self.page_tabs.currentChanged.connect(
            lambda at: self.turn_to(contents.stages()[self.page.stage][at])
        )
        self.line_choice = LineChoice(context)
        self.addWidget(welcome)
        self.addWidget(self.line_choice)
        context.store.opened.connect(self._follow_line)
        context.store.closed.connect(self._follow_line)

    def __getitem__(self, name: str) -> Workspace:
        page = page_named(name)
        return self.built.get(page) or self._build(page)

    @property
    def workspace(self) -> Workspace | None:
        return self[self.page.name] if self.can_show(self.page) else None

    @property
    def panes_in_view(self) -> list[Pane]:
        """Those of the page, with its main result first, and then those that float."""
        workspaces = dict.fromkeys(filter(None, (self.workspace, *self.built.values())))
        return [pane for workspace in workspaces for pane in workspace.panes_in_view]

    def can_show(self, page: Page) -> bool:
        store = self._context.store
        if not page.needs_line:
            return True
        return store.has_line and (page.takes_area or not store.state.is_area)

    def turn_to_stage(self, stage: str) -> None:
        self.turn_to(self._last_seen[stage])

    def turn_by(self, steps: int) -> None:
        pages = contents.pages()
        self.turn_to(pages[(pages.index(self.page) + steps) % len(pages)])

    def turn_to(self, page: Page) -> None:
        self.page = self._last_seen[page.stage] = page
        siblings, tabs = contents.stages()[page.stage], self.page_tabs
        with QSignalBlocker(self.stage_tabs), QSignalBlocker(tabs):
            self.stage_tabs.setCurrentIndex(list(contents.stages()).index(page.stage))
            if tabs.tabText(0) != siblings[0].name:
                while tabs.count():
                    tabs.removeTab(0)
                for sibling in siblings:
                    tabs.setTabToolTip(tabs.addTab(sibling.name), sibling.tip)
            tabs.setCurrentIndex(siblings.index(page))
        stand_in = self.line_choice if self._context.store.has_line else self._welcome
        self.setCurrentWidget(self.workspace or stand_in)
        self.switched.emit()

    def build_ahead(self) -> None:
        """Use a lull on the welcome screen, so that opening a line has only to draw it."""
        if self._context.workers.is_idle and self.page not in self.built:
            self._build(self.page)

    def show_pane(self, home: Page, pane: Pane) -> None:
        """Open a pane of any page on the one in view."""
        if not self.workspace:
            self.turn_to(home)
        if workspace := self.workspace:
            workspace.fill_with(None)
            dock = workspace.invite(pane, home.name + _OF_PAGE + pane.title)
            (dock_of(pane) if dock_of(pane).isVisible() else dock).bring_forward()
            self.switched.emit()

    def fold_sidebars(self, is_folded: bool) -> None:
        self.is_folded = is_folded
        for workspace in self.built.values():
            workspace.fold_sidebar(is_folded)
        self.folded.emit(is_folded)

    def reset_layout(self) -> None:
        if workspace := self.workspace:
            workspace.rearrange()
            workspace.suit_line()

    def save_layout(self, name: str) -> None:
        found = {page.name: workspace.arrangement for page, workspace in self.built.items()}
        seen = {page: one for page, one in found.items() if one.floating or page == self.page.name}
        self.layouts.keep(name, Layout(self.page.name, seen))

    def use_layout(self, name: str) -> None:
        layout = self.layouts.named[name]
        for workspace in self.built.values():
            for dock in workspace.docks.values():
                dock.setFloating(False)
        for page in _pages_called([layout.page]):
            self.turn_to(page)
        for page in _pages_called(layout.arrangements):
            self._rearrange(self[page.name], layout.arrangements[page.name])
        self.switched.emit()

    def remember_layouts(self) -> None:
        for page, workspace in self.built.items():
            self.layouts.remember(page.name, workspace.arrangement)

    def _follow_line(self) -> None:
        """Floating panes come and go with the line, whether or not their pages were visited."""
        floating = [name for name, one in self.layouts.last.items() if one.floating]
        for page in _pages_called(floating):
            if page not in self.built:
                self._build(page)
        for page, workspace in self.built.items():
            workspace.put_floats_away(not self.can_show(page))
            workspace.suit_line()

    def _rearrange(self, workspace: Workspace, arrangement: Arrangement) -> None:
        for name in arrangement.shares:
            home, _, title = name.partition(_OF_PAGE)
            for page in _pages_called([home] if title else []):
                for pane in self[page.name].own_panes:
                    if pane.title == title:
                        workspace.invite(pane, name)
        workspace.rearrange(arrangement)

    def _build(self, page: Page) -> Workspace:
        load_libraries()
        kind = resolve_name(page.source)
        workspace: Workspace = kind(self._context, self._files)
        self.built[page] = workspace
        for pane in workspace.own_panes:
            pane.takes_area = page.takes_area or not page.needs_line
        self.addWidget(workspace)
        workspace.fold_sidebar(self.is_folded)
        workspace.put_floats_away(not self.can_show(page))
        if (store := self._context.store).has_line:
            # It missed the opening of the line, and every change since.
            for pane in workspace.docks:
                pane.start_line()
            store.changed.emit()
        if last := self.layouts.last.get(page.name):
            self._rearrange(workspace, last)
        workspace.suit_line()
        return workspace
