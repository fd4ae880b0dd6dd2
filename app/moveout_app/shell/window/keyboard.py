"""Keys in place of the mouse: they go from pane to pane, and point, click and drag in a plot."""

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt
from PySide6.QtGui import QCursor, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QWidget

from moveout_app.render.view import PlotView
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.window.docks import dock_of
from moveout_app.shell.window.pages import Pages

LEFT, RIGHT, _NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.MouseButton.NoButton
_PLAIN = Qt.KeyboardModifier.NoModifier
_NOTCH = 120


class Keyboard(QObject):
    """Its pointer sends a plot the events that a mouse would, so every gesture has keys."""

    def __init__(self, pages: Pages) -> None:
        super().__init__(pages)
        self._pages = pages
        self._stop: tuple[Pane, QWidget] | None = None
        self._mouse_at, self._held = QPoint(), _NONE
        self._place = QPointF()
        """In the plot's coordinates, so that it stays on the data when the plot changes size."""
        pages.switched.connect(self._leave)

    @property
    def panes_in_hand(self) -> list[Pane]:
        """Those in view: first the one that the keys or the mouse last went to, or the main one."""
        panes, under = self._pages.panes_in_view, QApplication.widgetAt(QCursor.pos())
        if self._stop and QCursor.pos() == self._mouse_at:
            under = self._stop[0]
        return sorted(panes, key=lambda pane: not (under and dock_of(pane).isAncestorOf(under)))

    def step(self, direction: int) -> None:
        """To the next plot, or pane without one, in the order of reading."""
        panes = sorted(self._pages.panes_in_view, key=_reading_order)
        stops = [(pane, part) for pane in panes for part in _plots_in(pane) or [dock_of(pane)]]
        if stops:
            here = stops.index(self._stop) if self._stop in stops else min(-direction, 0)
            self._go_to(*stops[(here + direction) % len(stops)])

    def move(self, right: int, down: int) -> None:
        """By pixels. What would take the pointer over an edge pans the plot instead."""
        if plot := self._plot():
            inside, at = plot.box.sceneBoundingRect().adjusted(1, 1, -2, -2), self._pixel(plot)
            x = min(max(at.x() + right, inside.left()), inside.right())
            y = min(max(at.y() + down, inside.top()), inside.bottom())
            view = plot.box.mapSceneToView
            beyond = view(at + QPointF(right, down)) - view(QPointF(x, y))
            plot.across.pan(beyond.x())
            plot.down.pan(beyond.y())
            self._place = view(QPointF(x, y))
            self._send(plot, QEvent.Type.MouseMove)

    def click(self, button: Qt.MouseButton, keys: Qt.KeyboardModifier = _PLAIN) -> None:
        """A click also ends a drag."""
        if not self._held:
            self.hold_or_drop(button, keys)
        self.hold_or_drop(button, keys)

    def hold_or_drop(self, button: Qt.MouseButton, keys: Qt.KeyboardModifier = _PLAIN) -> None:
        if plot := self._plot():
            held, self._held = self._held, _NONE if self._held else button
            kind = QEvent.Type.MouseButtonRelease if held else QEvent.Type.MouseButtonPress
            self._send(plot, kind, held or button, keys)

    def zoom(self, notches: int) -> None:
        if plot := self._plot():
            turn, phase = QPoint(0, _NOTCH * notches), Qt.ScrollPhase.NoScrollPhase
            at = self._pixel(plot)
            event = QWheelEvent(at, at, QPoint(), turn, _NONE, _PLAIN, phase, False)
            QApplication.sendEvent(plot.viewport(), event)

    def _plot(self) -> PlotView | None:
        """The one that the pointer is in. It starts in the first of the pane in hand."""
        if not (self._stop and isinstance(self._stop[1], PlotView) and self._stop[1].isVisible()):
            plots = ((pane, plot) for pane in self.panes_in_hand for plot in _plots_in(pane))
            if not (first := next(plots, None)):
                return None
            self._go_to(*first)
        return self._stop[1] if self._stop and isinstance(self._stop[1], PlotView) else None

    def _go_to(self, pane: Pane, part: QWidget) -> None:
        self._leave()
        self._stop, self._mouse_at = (pane, part), QCursor.pos()
        pane.header.light(True)
        part.activateWindow()
        part.setFocus()
        if isinstance(part, PlotView):
            self._place = part.box.viewRect().center()
            self._send(part, QEvent.Type.MouseMove)

    def _leave(self) -> None:
        if not self._stop:
            return
        (pane, part), held = self._stop, self._held
        self._stop, self._held = None, _NONE
        pane.header.light(False)
        if isinstance(part, PlotView):
            if held:
                self._send(part, QEvent.Type.MouseButtonRelease, held)
            QApplication.sendEvent(part, QEvent(QEvent.Type.Leave))

    def _pixel(self, plot: PlotView) -> QPointF:
        return plot.box.mapViewToScene(self._place)

    def _send(
        self,
        plot: PlotView,
        kind: QEvent.Type,
        button: Qt.MouseButton = _NONE,
        keys: Qt.KeyboardModifier = _PLAIN,
    ) -> None:
        at = self._pixel(plot)
        event = QMouseEvent(kind, at, plot.mapToGlobal(at), button, self._held, keys)
        QApplication.sendEvent(plot.viewport(), event)


def _plots_in(pane: Pane) -> list[QWidget]:
    return [plot for plot in pane.findChildren(PlotView) if plot.isVisible()]


def _reading_order(pane: Pane) -> tuple[bool, int, int]:
    dock = dock_of(pane)
    return dock.isFloating(), dock.y(), dock.x()
