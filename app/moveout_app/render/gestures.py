"""The frame of a plot under the mouse: linked zoom and cursor, and gestures."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QWheelEvent

from moveout.base import Array
from moveout.base.plots import Plot, PlotAxis, colours
from moveout_app.render.frame import Frame
from moveout_app.render.marks import pen
from moveout_app.render.span import Span

GRAB_PIXELS = 9
BLANK = Plot(PlotAxis(""), PlotAxis(""))
_DRAG_PIXELS = 3
_ZOOM_PER_NOTCH = 0.8


class Pointer(NamedTuple):
    x: float
    y: float
    is_right: bool = False
    shift: bool = False


@dataclass
class Gesture:
    """What follows a press: `drag` for each move and then `drop`, or else `click`.

    With no `drag`, it pans.
    """

    drag: Callable[[Pointer], None] | None = None
    click: Callable[[], object] | None = None
    drop: Callable[[], None] | None = None


def extended(
    stroke: list[tuple[float, float]], to: tuple[float, float]
) -> list[tuple[float, float]]:
    """A freehand curve y(x) with one more point. Going back over it replaces that part."""
    low, high = sorted((stroke[-1][0], to[0]))
    return [*(point for point in stroke[:-1] if not low <= point[0] <= high), stroke[-1], to]


class GestureView(pg.GraphicsView):
    """The wheel zooms, about the pointer; over an axis it zooms that axis alone.

    A drag with the middle button, or with Ctrl, pans; any other press goes to `on_press`. On a
    logarithmic axis of the `description`, the span holds the logarithms.
    """

    hovered = Signal(object)
    released = Signal()
    zoomed = Signal()
    """The range in view has changed, or the size of a pixel."""

    def __init__(self, across: Span, down: Span, wheel: str) -> None:
        super().__init__()
        self.frame = Frame()
        self.setCentralItem(self.frame)
        self.across, self.down, self._wheel = across, down, wheel
        self.on_press: Callable[[Pointer], Gesture | None] = lambda pointer: None
        self.description = BLANK
        self._gesture: Gesture | None = None
        self._pressed_at = self._last_at = QPointF()
        self._is_dragging = False
        self.box = self.frame.box
        self.box.disableAutoRange()
        for span, angle in ((across, 90), (down, 0)):
            line = self.add(_CursorLine(angle), 50)
            span.pointed.connect(line.point_at)
            span.moved.connect(self._follow_spans)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    def add(self, item: Any, layer: int = 10) -> Any:
        item.setZValue(layer)
        self.box.addItem(item, ignoreBounds=True)
        return item

    @property
    def is_pressed(self) -> bool:
        return self._gesture is not None

    @property
    def pixel(self) -> tuple[float, float]:
        """The width and height of a pixel, in coordinates."""
        (left, right), (top, bottom) = self.across.shown, self.down.shown
        return (right - left) / max(self.box.width(), 1), (bottom - top) / max(self.box.height(), 1)

    def grabbed(self, pointer: Pointer, x: ArrayLike, y: ArrayLike) -> int | None:
        """The index of the nearest of these points, if it is within reach of the pointer."""
        gaps = self.distances(pointer, x, y)
        return int(gaps.argmin()) if gaps.size and gaps.min() <= GRAB_PIXELS else None

    def distances(self, pointer: Pointer, x: ArrayLike, y: ArrayLike) -> Array:
        """How far each of these points lies from the pointer, in pixels."""
        across, down = self.description.across.place, self.description.down.place
        width, height = self.pixel
        return np.hypot(
            (across(x) - across(pointer.x)) / width, (down(y) - down(pointer.y)) / height
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        if self._gesture or not self._holds(event.position()):
            return
        self._pressed_at = self._last_at = event.position()
        self._is_dragging = False
        pans = event.button() == Qt.MouseButton.MiddleButton or bool(
            event.modifiers() & Qt.KeyboardModifier.ControlModifier
        )
        self._gesture = Gesture()
        if not pans:
            self._gesture = self.on_press(self._pointer(event)) or self._gesture

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = event.position()
        if self._gesture:
            self._is_dragging |= (at - self._pressed_at).manhattanLength() > _DRAG_PIXELS
            if self._is_dragging and self._gesture.drag:
                self._gesture.drag(self._pointer(event))
            elif self._is_dragging:
                shift = self._place(self._last_at) - self._place(at)
                self.across.pan(shift.x())
                self.down.pan(shift.y())
            self._last_at = at
        self._hover(self._pointer(event) if self._holds(at) else None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, self._gesture = self._gesture, None
        if gesture and (finish := gesture.drop if self._is_dragging else gesture.click):
            finish()
        self.released.emit()

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        at, axes = event.position(), self._zoomed_axes(event)
        factor, about = _ZOOM_PER_NOTCH ** (event.angleDelta().y() / 120), self._place(at)
        if "x" in axes:
            self.across.zoom(factor, about.x())
        if "y" in axes:
            self.down.zoom(factor, about.y())

    def keyPressEvent(self, event: QEvent) -> None:
        event.ignore()

    def _zoomed_axes(self, event: QWheelEvent) -> str:
        if not self._holds(event.position()):
            return "y" if event.position().x() < self.box.sceneBoundingRect().left() else "x"
        return "xy" if event.modifiers() & Qt.KeyboardModifier.ControlModifier else self._wheel

    def _follow_spans(self) -> None:
        self.box.setRange(xRange=self.across.shown, yRange=self.down.shown, padding=0)
        self._follow_zoom()

    def _follow_zoom(self) -> None:
        self.zoomed.emit()

    def _hover(self, pointer: Pointer | None) -> None:
        self.across.pointed.emit(pointer and float(self.description.across.place(pointer.x)))
        self.down.pointed.emit(pointer and float(self.description.down.place(pointer.y)))
        self.hovered.emit(pointer)

    def _holds(self, at: QPointF) -> bool:
        return self.box.sceneBoundingRect().contains(self.mapToScene(at.toPoint()))

    def _place(self, at: QPointF) -> QPointF:
        return self.box.mapSceneToView(self.mapToScene(at.toPoint()))

    def _pointer(self, event: QMouseEvent) -> Pointer:
        place = self._place(event.position())
        return Pointer(
            self.description.across.value(self.across.clamp(place.x())),
            self.description.down.value(self.down.clamp(place.y())),
            bool(event.buttons() & Qt.MouseButton.RightButton),
            bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier),
        )


class _CursorLine(pg.InfiniteLine):
    def __init__(self, angle: int) -> None:
        super().__init__(angle=angle, pen=pen(colours.TRIAL, dashed=True))
        self.hide()

    def point_at(self, place: float | None) -> None:
        self.setVisible(place is not None)
        if place is not None:
            self.setPos(place)
