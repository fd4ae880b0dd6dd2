"""A user at the window: real mouse and key events, and answers to its dialogs."""

from contextlib import contextmanager

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QApplication,
    QFileDialog,
    QInputDialog,
    QLineEdit,
    QMessageBox,
    QPushButton,
)

from moveout_app.contents import page_named
from moveout_app.shell.panes.pane import Pane

LEFT, RIGHT, NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.MouseButton.NoButton
PLAIN, SHIFT, CONTROL = (
    Qt.KeyboardModifier.NoModifier,
    Qt.KeyboardModifier.ShiftModifier,
    Qt.KeyboardModifier.ControlModifier,
)
PATIENCE_MS = 180_000  # The first run compiles every kernel.
_ON_CALL = "Pick", "Horizons", "Invert", "Correct", "Explore", "Learn", "Browse"


class Panes:
    """The panes of the main pages, by the names that it gives them."""

    def __init__(self, pages):
        self._pages = pages

    def __getattr__(self, name):
        found = (getattr(self._pages[page], name, None) for page in _ON_CALL)
        return next(one for one in found if isinstance(one, Pane))


class Desk:
    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window
        self.store, self.workspaces = window.store, window.pages
        self.panes = Panes(window.pages)

    @property
    def state(self):
        return self.store.state

    @property
    def picks(self):
        return self.state.function.picks

    def settle(self):
        for _ in range(2):
            QApplication.processEvents()
            self.until(lambda: self.window.workers.is_idle)

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def open(self, path):
        with self.answering(choose(path)):
            self.key("Ctrl+O")
        self.settle()

    def visit(self, name):
        """Click the tabs that lead to a page."""
        page, pages = page_named(name), self.window.pages
        for tabs, text in ((pages.stage_tabs, page.stage), (pages.page_tabs, page.name)):
            at = [tabs.tabText(index) for index in range(tabs.count())].index(text)
            self.qtbot.mouseClick(tabs, LEFT, pos=tabs.tabRect(at).center())
            QApplication.processEvents()
        self.settle()
        return self.workspaces[name]

    def activate(self):
        """With no window manager, nothing hands the focus back after a dialog."""
        if not self.window.isActiveWindow():
            self.window.activateWindow()
            self.until(self.window.isActiveWindow)

    def key(self, *keys, settle=True):
        for one in keys:
            self.activate()
            self.qtbot.keySequence(QApplication.focusWidget() or self.window, one)
        if settle:
            self.settle()

    def command(self, text, *answers):
        action = self.window.menus.actions.named[text]
        assert action.isEnabled()
        with self.answering(*answers):
            action.trigger()
        self.settle()

    def type_in(self, field, text):
        self.activate()
        field.setFocus()
        field.selectAll()
        self.qtbot.keyClicks(field, text)
        self.qtbot.keyClick(field, Qt.Key.Key_Return)
        self.settle()

    def field(self, label):
        """The box of that name; one in sight if there is any."""
        boxes = self.window.findChildren(QAbstractSpinBox)
        return max(
            (w for w in boxes if w.accessibleName() == label), key=QAbstractSpinBox.isVisible
        )

    def press_button(self, button):
        self.qtbot.mouseClick(button, LEFT)
        self.settle()

    def send(self, plot, kind, at, button=NONE, held=NONE, keys=PLAIN):
        place = QPointF(pixel_of(plot, at))
        event = QMouseEvent(kind, place, plot.mapToGlobal(place), button, held, keys)
        QApplication.sendEvent(plot.viewport(), event)

    def hover(self, plot, at):
        self.send(plot, QEvent.Type.MouseMove, at)

    @contextmanager
    def holding(self, plot, *points, button=LEFT, keys=PLAIN):
        self.send(plot, QEvent.Type.MouseButtonPress, points[0], button, button, keys)
        for point in points[1:]:
            self.send(plot, QEvent.Type.MouseMove, point, NONE, button, keys)
        yield
        self.send(plot, QEvent.Type.MouseButtonRelease, points[-1], button, NONE, keys)

    def drag(self, plot, *points, **how):
        with self.holding(plot, *points, **how):
            pass
        self.settle()

    click = drag

    def scroll(self, plot, at, notches):
        place = QPointF(pixel_of(plot, at))
        turn = QPoint(0, 120 * notches)
        event = QWheelEvent(
            place, place, QPoint(), turn, NONE, PLAIN, Qt.ScrollPhase.NoScrollPhase, False
        )
        QApplication.sendEvent(plot.viewport(), event)

    @contextmanager
    def answering(self, *answers):
        """Give each modal dialog that opens, in turn, to the next of `answers`."""
        waiting, seen, failures = list(answers), [], []

        def look():
            dialog = QApplication.activeModalWidget()
            if waiting and dialog and dialog not in seen:
                seen.append(dialog)
                answer = waiting.pop(0)
                QTimer.singleShot(0, lambda: respond(answer, dialog))

        def respond(answer, dialog):
            try:
                answer(dialog)
            except BaseException as failure:
                failures.append(failure)
                dialog.reject()

        timer = QTimer(interval=5)
        timer.timeout.connect(look)
        timer.start()
        try:
            yield
            self.until(lambda: failures or not (waiting or QApplication.activeModalWidget()))
        finally:
            timer.stop()
        if failures:
            raise failures[0]


def pixel_of(plot, at):
    axes = plot.description.across, plot.description.down
    place = QPointF(*(float(axis.place(value)) for axis, value in zip(axes, at, strict=True)))
    return plot.mapFromScene(plot.box.mapViewToScene(place))


def choose(path):
    def answer(dialog):
        assert isinstance(dialog, QFileDialog)
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
        dialog.accept()

    return answer


def type_name(name, offered=None):
    def answer(dialog):
        assert isinstance(dialog, QInputDialog)
        assert offered in (None, dialog.textValue())
        QTest.keyClicks(dialog.findChild(QLineEdit), name)
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    return answer


def reply(choice, to=""):
    def answer(dialog):
        assert isinstance(dialog, QMessageBox)
        assert to in dialog.text()
        next(one for one in dialog.findChildren(QPushButton) if one.text() == choice).click()

    return answer
