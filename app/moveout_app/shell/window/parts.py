"""The parts of the window, wired to each other. The menus command them."""

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenuBar, QWidget

from moveout.base import Cancelled, MoveoutError
from moveout_app.contents import page_named
from moveout_app.render.text import plain_label
from moveout_app.shell.panes.context import Context, Links
from moveout_app.shell.panes.navigator import Navigator
from moveout_app.shell.state.store import Store
from moveout_app.shell.window.document import Document
from moveout_app.shell.window.exchange import Exporter, Importer
from moveout_app.shell.window.faults import Faults
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.home import Home
from moveout_app.shell.window.icons import icon
from moveout_app.shell.window.keyboard import Keyboard
from moveout_app.shell.window.messages import Banner
from moveout_app.shell.window.opening import Opener
from moveout_app.shell.window.pages import Pages
from moveout_app.shell.window.presentation import Presentation
from moveout_app.shell.window.toolbar import Toolbar
from moveout_app.shell.window.welcome import Welcome
from moveout_app.shell.workers.prefetching import Prefetcher
from moveout_app.shell.workers.tasks import Tasks
from moveout_app.shell.workers.threads import Workers


class WindowParts(QMainWindow):
    def __init__(self, home: Home) -> None:
        super().__init__()
        self.home, self.store = home, Store(self, home.view)
        self.workers, self.banner = Workers(self), Banner()
        tasks = Tasks(self.workers.task, self._report)
        prefetcher = Prefetcher(self.workers.gather, self.workers.ahead)
        self.context = context = Context(self.store, self.workers, tasks, Links(self), prefetcher)
        self.store.opened.connect(lambda: context.links.cover(self.store.state.survey))
        self.document = Document(self, context, home)
        self.opener = Opener(self, context, self.document, home, self.banner)
        self.files = Files(self, context, self.document)
        self.importer, self.exporter = Importer(context, self.files), Exporter(context, self.files)
        self.faults = Faults(self, self.document, home.log)
        self.welcome = Welcome(self.opener, home, self._show_sweep)
        self.pages = Pages(context, self.files, home, self.welcome)
        self.navigator = Navigator(context)
        self.keyboard, self.settings_switch = Keyboard(self.pages), self._settings_switch()
        self.menu_bar, self.top_row = QMenuBar(), QWidget()
        self.toolbar = Toolbar(self.settings_switch, self.pages.page_tabs)
        chrome = self.top_row, self.toolbar, self.navigator, self.statusBar()
        self.presentation = Presentation(self, self.pages, *chrome)
        self.cluster = plain_label()

    def show_workspace(self, name: str) -> None:
        self.pages.turn_to(page_named(name))

    def use_scheduler(self, address: str) -> None:
        self.home.scheduler = address
        self.workers.use_scheduler(address)
        self.cluster.setText(f"Cluster: {address}" if address else "")

    def _settings_switch(self) -> QAction:
        switch = QAction(icon("sliders-horizontal"), "Settings at the side", self)
        switch.setToolTip("Fold the settings away, or bring them back (F9)")
        switch.setShortcut(QKeySequence("F9"))
        switch.setIconVisibleInMenu(False)
        switch.setCheckable(True)
        switch.setChecked(True)
        switch.triggered.connect(lambda is_shown: self.pages.fold_sidebars(not is_shown))
        self.pages.folded.connect(lambda is_folded: switch.setChecked(not is_folded))
        return switch

    def _show_sweep(self) -> None:
        self.show_workspace("Learn")
        self.pages["Learn"].demonstrate()

    def _report(self, error: MoveoutError) -> None:
        (self.store.said if isinstance(error, Cancelled) else self.store.refused).emit(str(error))
