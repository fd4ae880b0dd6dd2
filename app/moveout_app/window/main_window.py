"""The window: it puts the parts together, and closes them in order."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QMainWindow,
    QPushButton,
    QStackedWidget,
    QTabBar,
    QToolBar,
    QVBoxLayout,
    QWidget,
)

from moveout.data.errors import Cancelled, MoveoutError
from moveout_app.panes.context import Context, Links
from moveout_app.panes.navigator import Navigator
from moveout_app.plots.text import plain_label
from moveout_app.state.store import Store
from moveout_app.window.document import Document
from moveout_app.window.exchange import Exporter, Importer
from moveout_app.window.home import Home
from moveout_app.window.menus import Menus
from moveout_app.window.messages import Activity, Banner
from moveout_app.window.opening import Opener
from moveout_app.window.workspaces.browse import BrowseWorkspace
from moveout_app.window.workspaces.correct import CorrectWorkspace
from moveout_app.window.workspaces.explore import ExploreWorkspace
from moveout_app.window.workspaces.horizons import HorizonsWorkspace
from moveout_app.window.workspaces.invert import InvertWorkspace
from moveout_app.window.workspaces.learn import LearnWorkspace
from moveout_app.window.workspaces.pick import PickWorkspace
from moveout_app.window.workspaces.workspace import Export, Workspace
from moveout_app.workers.lanes import Lanes
from moveout_app.workers.tasks import Tasks

_MESSAGE_MS = 6000
_WORKSPACES: tuple[Callable[[Context, Export], Workspace], ...] = (
    PickWorkspace,
    HorizonsWorkspace,
    InvertWorkspace,
    CorrectWorkspace,
    ExploreWorkspace,
    LearnWorkspace,
    BrowseWorkspace,
)


class MainWindow(QMainWindow):
    def __init__(self, home: Home) -> None:
        super().__init__()
        self.home, self.store, self.lanes, self.banner = home, Store(self), Lanes(self), Banner()
        tasks = Tasks(self.lanes.task, self._report)
        self.context = context = Context(self.store, self.lanes, tasks, Links(self))
        self.store.opened.connect(lambda: context.links.cover(self.store.state.survey))
        self.document = Document(self, context, home)
        self.opener = Opener(self, context, self.document, home, self.banner)
        self.importer = Importer(self, context, self.document)
        self.exporter = Exporter(self, context, self.document)
        made = [kind(context, self.exporter.figure) for kind in _WORKSPACES]
        self.workspaces, self.navigator = {one.name: one for one in made}, Navigator(context)
        self.tabs, self._pages = QTabBar(drawBase=False), QStackedWidget()
        self.menus = Menus(self)
        self._lay_out()
        self._fill_status_bar()
        self.store.opened.connect(self._start_line)
        self.store.refused.connect(self.banner.fail)
        self.document.changed.connect(self._set_title)
        self.setWindowTitle("Moveout")
        self.setAcceptDrops(True)
        self.resize(1366, 740)

    @property
    def workspace(self) -> Workspace:
        return list(self.workspaces.values())[max(self.tabs.currentIndex(), 0)]

    def show_workspace(self, name: str) -> None:
        self.tabs.setCurrentIndex(list(self.workspaces).index(name))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        urls = event.mimeData().urls()
        self.opener.open(sorted(Path(url.toLocalFile()) for url in urls if url.isLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.document.may_close():
            self.shut_down()
        else:
            event.ignore()

    def shut_down(self) -> None:
        self.lanes.stop()
        self.document.autosave.finish()

    def _lay_out(self) -> None:
        self.toolbar = QToolBar(movable=False)
        self.toolbar.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.tabs.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.tabs.setUsesScrollButtons(False)
        self.toolbar.addWidget(self.tabs)
        self.toolbar.addSeparator()
        self._pages.addWidget(self._welcome())
        for workspace in self.workspaces.values():
            self.tabs.addTab(workspace.name)
            self._pages.addWidget(workspace)
        self.tabs.currentChanged.connect(self._switch_workspace)
        self.addToolBar(self.toolbar)
        self._desk = QWidget(focusPolicy=Qt.FocusPolicy.ClickFocus)
        self.setCentralWidget(self._desk)
        layout = QVBoxLayout(self._desk)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.banner)
        layout.addWidget(self._pages, 1)
        layout.addWidget(self.navigator)
        self._switch_workspace()

    def _welcome(self) -> QWidget:
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout.setSpacing(12)
        layout.addWidget(plain_label("Drop a prestack SEG-Y or SU line, or a project, here."))
        for text, run in (
            ("Open a line or a project…", self.opener.choose),
            ("Open the demo line", self.opener.open_demo),
        ):
            button = QPushButton(text)
            button.clicked.connect(run)
            layout.addWidget(button)
        return page

    def _fill_status_bar(self) -> None:
        bar, self.readout = self.statusBar(), plain_label()
        self.activities = Activity(self.lanes.task), Activity(self.lanes.line)
        for widget in (*self.activities, self.readout):
            bar.addPermanentWidget(widget)
        for activity in self.activities:
            activity.hide()
        bar.setFixedHeight(26)
        self.readout.setMinimumWidth(380)
        self.context.links.readout.connect(self.readout.setText)
        self.store.said.connect(lambda text: bar.showMessage(text, _MESSAGE_MS))

    def _start_line(self) -> None:
        if not self.store.has_cmps:
            self.show_workspace("Browse")
        elif not self.workspace.has_navigator or not self.store.state.work.horizons:
            self.show_workspace("Pick")
        self._switch_workspace()

    def _switch_workspace(self) -> None:
        workspace = self.workspace
        is_usable = self.store.has_line or not workspace.needs_line
        self._pages.setCurrentIndex(self._pages.indexOf(workspace) if is_usable else 0)
        self.navigator.setVisible(self.store.has_cmps and workspace.has_navigator)
        for action in self.toolbar.actions()[2:]:
            self.toolbar.removeAction(action)
        for tool in workspace.tools if is_usable else ():
            if tool:
                self.toolbar.addAction(tool)
            else:
                self.toolbar.addSeparator()
        self.menus.actions.refresh()
        self._desk.setFocus()

    def _set_title(self) -> None:
        path = self.document.path
        name = path.name if path else self.store.state.survey.name
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] — Moveout")
        self.setWindowModified(self.document.is_modified)

    def _report(self, error: MoveoutError) -> None:
        (self.store.said if isinstance(error, Cancelled) else self.store.refused).emit(str(error))
