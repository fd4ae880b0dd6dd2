"""The window: it lays its parts out, and closes them in order."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from moveout_app import contents
from moveout_app.render.text import plain_label
from moveout_app.shell.window.home import Home
from moveout_app.shell.window.menus import Menus
from moveout_app.shell.window.messages import Activity, Compiling
from moveout_app.shell.window.parts import WindowParts
from moveout_app.shell.window.theme import TAB_STYLE

_MESSAGE_MS = 6000
_TOOLBAR_HEIGHT = 32


class MainWindow(WindowParts):
    def __init__(self, home: Home) -> None:
        super().__init__(home)
        self.menus = Menus(self)
        self._lay_out()
        self._fill_status_bar()
        self.store.started.connect(self._start_line)
        self.store.moved.connect(lambda: self.pages.turn_to(self.pages.page))
        self.store.closed.connect(lambda: self.pages.turn_to(self.pages.page))
        self.store.refused.connect(self.banner.fail)
        self.store.warned.connect(self.banner.warn)
        for tabs in (self.pages.stage_tabs, self.pages.page_tabs):
            tabs.tabBarClicked.connect(self.banner.drop_error)
        self.document.changed.connect(self._set_title)
        self.setWindowTitle("Moveout")
        self.setAcceptDrops(True)
        self.resize(1366, 740)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        urls = event.mimeData().urls()
        self.opener.open(sorted(Path(url.toLocalFile()) for url in urls if url.isLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if (
            all(page.may_close() for page in self.pages.built.values())
            and self.document.may_close()
        ):
            self.shut_down()
        else:
            event.ignore()

    def shut_down(self) -> None:
        if self.presentation.is_on:
            self.presentation.switch()
        self.workers.stop()
        self.compiling.stop()
        self.faults.stop()
        self.home.view = self.store.view
        self.pages.remember_layouts()
        self.home.geometry = self.saveGeometry()
        self.home.finish()
        self.document.autosave.finish()

    def _lay_out(self) -> None:
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.toolbar.setFixedHeight(_TOOLBAR_HEIGHT)
        self.top_row.setStyleSheet(TAB_STYLE)
        row = QHBoxLayout(self.top_row)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.menu_bar)
        row.addSpacing(16)
        row.addWidget(self.pages.stage_tabs)
        row.addStretch(1)
        self.setMenuWidget(self.top_row)
        self.pages.switched.connect(self._fill_toolbar)
        self.addToolBar(self.toolbar)
        self._desk = QWidget(focusPolicy=Qt.FocusPolicy.ClickFocus)
        self.setCentralWidget(self._desk)
        layout = QVBoxLayout(self._desk)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.banner)
        layout.addWidget(self.pages, 1)
        layout.addWidget(self.navigator)
        self.pages.turn_to(self.pages.page)

    def _fill_status_bar(self) -> None:
        bar, self.readout = self.statusBar(), plain_label()
        self.compiling = Compiling()
        self.use_scheduler(self.home.scheduler)
        self.activities = Activity(self.workers.task), Activity(self.workers.line)
        for widget in (*self.activities, self.compiling, self.cluster, self.readout):
            bar.addPermanentWidget(widget)
        for widget in (*self.activities, self.compiling):
            widget.hide()
        bar.setFixedHeight(26)
        self.readout.setMinimumWidth(380)
        self.context.links.readout.connect(self._read_out)
        self.store.said.connect(lambda text: bar.showMessage(text, _MESSAGE_MS))

    def _read_out(self, text: str) -> None:
        """A long readout takes room from the message, which Qt then has to draw again."""
        self.readout.setText(text)
        if self.statusBar().currentMessage():
            self.statusBar().update()

    def _start_line(self) -> None:
        is_on_line = self.pages.page.stage not in ("Explore", "Learn", "Prepare")
        if not self.store.has_cmps:
            self.show_workspace("Browse")
        elif is_on_line and self.store.state.work.horizons:
            self.pages.turn_to(self.pages.page)
        else:
            self.show_workspace("Pick")

    def _fill_toolbar(self) -> None:
        page, workspace = self.pages.page, self.pages.workspace
        has_navigator = workspace is None or workspace.has_navigator
        self.navigator.setVisible(self.store.has_cmps and has_navigator)
        self.settings_switch.setEnabled(bool(workspace and workspace.has_sidebar))
        own, shared = (workspace.tools, self.menus.tools[page.name]) if workspace else ([], [])
        tools = [*own, None, *shared] if own and shared else own + shared
        self.toolbar.fill(tools, has_tabs=len(contents.stages()[page.stage]) > 1)
        self._desk.setFocus()

    def _set_title(self) -> None:
        path = self.document.path
        if not self.store.has_line:
            self.setWindowModified(False)
            self.setWindowTitle("Moveout")
            return
        survey = self.store.state.survey
        name = path.name + f", {survey.line}" * bool(survey.line) if path else survey.name
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] — Moveout")
        self.setWindowModified(self.document.is_modified)
