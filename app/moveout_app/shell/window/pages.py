"""The workspaces, and the two rows of tabs that choose among them."""

from pkgutil import resolve_name

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from moveout_app import contents
from moveout_app.contents import Page, page_named
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.home import Home
from moveout_app.shell.window.workspace import Workspace
from moveout_app.shell.workers.libraries import load_libraries


def _tab_bar() -> QTabBar:
    tabs = QTabBar(drawBase=False, usesScrollButtons=False, expanding=False)
    tabs.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return tabs


class Pages(QStackedWidget):
    """Shows `page`, or `welcome` while that needs a line and none is open."""

    switched = Signal()

    def __init__(self, context: Context, files: Files, home: Home, welcome: QWidget) -> None:
        super().__init__()
        self._context, self._files, self._welcome = context, files, welcome
        self._home, self.page = home, contents.pages()[0]
        self.built: dict[Page, Workspace] = {}
        self._last_seen = {stage: pages[0] for stage, pages in contents.stages().items()}
        self.stage_tabs, self.page_tabs = _tab_bar(), _tab_bar()
        for number, (stage, pages) in enumerate(contents.stages().items(), 1):
            tip = f"{pages[0].tip} (Ctrl+{number})"
            self.stage_tabs.setTabToolTip(self.stage_tabs.addTab(stage), tip)
        self.stage_tabs.currentChanged.connect(
            lambda at: self.turn_to_stage(list(contents.stages())[at])
        )
        self.page_tabs.currentChanged.connect(
            lambda at: self.turn_to(contents.stages()[self.page.stage][at])
        )
        self.addWidget(welcome)

    def __getitem__(self, name: str) -> Workspace:
        page = page_named(name)
        return self.built.get(page) or self._build(page)

    @property
    def workspace(self) -> Workspace | None:
        is_usable = self._context.store.has_line or not self.page.needs_line
        return self[self.page.name] if is_usable else None

    def turn_to_stage(self, stage: str) -> None:
        self.turn_to(self._last_seen[stage])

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
        self.setCurrentWidget(self.workspace or self._welcome)
        self.switched.emit()

    def build_ahead(self) -> None:
        """Use a lull on the welcome screen, so that opening a line has only to draw it."""
        if self._context.workers.is_idle and self.page not in self.built:
            self._build(self.page)

    def remember_layouts(self) -> None:
        for page, workspace in self.built.items():
            self._home.keep_layout(page.name, workspace.arrangement)

    def _build(self, page: Page) -> Workspace:
        load_libraries()
        kind = resolve_name(page.source)
        workspace = self.built[page] = kind(self._context, self._files)
        workspace.arrangement = self._home.layout(page.name)
        self.addWidget(workspace)
        if (store := self._context.store).has_line:
            # It missed the opening of the line, and every change since.
            for pane in workspace.docks:
                pane.start_line()
            store.changed.emit()
        return workspace
