"""A plot with labelled axes, linked zoom and cursor, and gestures in physical coordinates."""

import html
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPen, QWheelEvent
from PySide6.QtWidgets import QSizePolicy

from moveout.base import Quantity, Unit
from moveout_app.render import colours
from moveout_app.render.frame import Frame
from moveout_app.render.marks import Curve, Points
from moveout_app.render.span import Span

pg.setConfigOptions(imageAxisOrder="row-major", antialias=True)

GRAB_PIXELS = 9
_DRAG_PIXELS = 3
_ZOOM_PER_NOTCH = 0.8


class Pointer(NamedTuple):
    x: float
    y: float
    is_right: bool = False
    shift: bool = False


@dataclass
class Gesture:
    """What follows a press: `drag` for each move, or else `click`. With no `drag`, it pans."""

    drag: Callable[[Pointer], None] | None = None
    click: Callable[[], None] | None = None


class Plot(pg.GraphicsView):
    """Coordinates are SI; only the ticks are in the survey's unit.

    The wheel zooms, about the pointer; over an axis it zooms that axis alone. A drag with the
    middle button, or with Ctrl, pans.
    """

    hovered = Signal(object)
    released = Signal()

    def __init__(
        self,
        across: Span | None = None,
        down: Span | None = None,
        *,
        runs_down: bool = True,
        wheel: str = "xy",
    ) -> None:
        super().__init__()
        self.frame = Frame()
        self.setCentralItem(self.frame)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.across, self.down = across or Span(), down or Span()
        self.on_press: Callable[[Pointer], Gesture | None] = lambda pointer: None
        self.unit = Unit.METRE
        self._wheel, self._side = wheel, "top" if runs_down else "bottom"
        self._names = [("", Quantity.NUMBER)] * 2
        self._labelled: list[Any] = []
        self._gesture: Gesture | None = None
        self._pressed_at = self._last_at = QPointF()
        self._is_dragging = False
        self.box = self.frame.box
        self.box.disableAutoRange()
        self.box.invertY(runs_down)
        self._set_up_axes()
        for span, angle in ((self.across, 90), (self.down, 0)):
            line = self.add(_CursorLine(angle), 50)
            span.pointed.connect(line.point_at)
            span.moved.connect(self._follow_spans)
        self._follow_spans()
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setMinimumSize(110, 50)
        self._take_palette()

    def _set_up_axes(self) -> None:
        self.frame.set_margins(0, 2, 8, 6)
        self.across_axis, self.down_axis = map(self.frame.axis, (self._side, "left"))
        # Fixed sizes keep neighbouring plots aligned.
        self.across_axis.setHeight(40)
        self.down_axis.setWidth(56)

    def label(self, unit: Unit, across: tuple[str, Quantity], down: tuple[str, Quantity]) -> None:
        if self._labelled == [unit, across, down]:
            return
        self.unit, self._names, self._labelled = unit, [across, down], [unit, across, down]
        for axis, (name, quantity) in ((self.across_axis, across), (self.down_axis, down)):
            axis.is_whole = name == "CMP"
            axis.setScale(unit.scale(quantity))
            axis.setLabel(html.escape(unit.label(name, quantity)))
            axis.resizeEvent()  # Centres the new label.

    def describe(self, pointer: Pointer) -> str:
        return "    ".join(
            f"{name} {value:.0f}" if name == "CMP" else f"{name} {self.unit.show(value, quantity)}"
            for (name, quantity), value in zip(self._names, pointer[:2], strict=True)
        )

    def add(self, item: Any, layer: int = 10) -> Any:
        item.setZValue(layer)
        self.box.addItem(item, ignoreBounds=True)
        return item

    def curve(self, pen: QPen | None, layer: int = 10, **options: Any) -> Curve:
        return self.add(Curve(pen=pen, connect="finite", **options), layer)

    def points(self, layer: int = 20, **options: Any) -> Points:
        return self.add(Points(**options), layer)

    def marker(self) -> pg.InfiniteLine:
        """The upright line that marks the current CMP."""
        return self.add(pg.InfiniteLine(angle=90, pen=colours.pen(colours.TRIAL)), 40)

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
        width, height = self.pixel
        gaps = np.hypot((np.asarray(x) - pointer.x) / width, (np.asarray(y) - pointer.y) / height)
        return int(gaps.argmin()) if gaps.size and gaps.min() <= GRAB_PIXELS else None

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
        if gesture and gesture.click and not self._is_dragging:
            gesture.click()
        self.released.emit()

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        at, inner = event.position(), self.box.sceneBoundingRect()
        axes = "xy" if event.modifiers() & Qt.KeyboardModifier.ControlModifier else self._wheel
        if not self._holds(at):
            axes = "y" if at.x() < inner.left() else "x"
        factor, about = _ZOOM_PER_NOTCH ** (event.angleDelta().y() / 120), self._place(at)
        if "x" in axes:
            self.across.zoom(factor, about.x())
        if "y" in axes:
            self.down.zoom(factor, about.y())

    def keyPressEvent(self, event: QEvent) -> None:
        event.ignore()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and "down_axis" in vars(self):
            self._take_palette()
        super().changeEvent(event)

    def _take_palette(self) -> None:
        self.setBackground(self.palette().base().color())
        for axis in (self.across_axis, self.down_axis):
            axis.setPen(self.palette().placeholderText().color())
            axis.setTextPen(self.palette().text().color())

    def _follow_spans(self) -> None:
        self.box.setRange(xRange=self.across.shown, yRange=self.down.shown, padding=0)

    def _hover(self, pointer: Pointer | None) -> None:
        self.across.pointed.emit(pointer and pointer.x)
        self.down.pointed.emit(pointer and pointer.y)
        self.hovered.emit(pointer)

    def _holds(self, at: QPointF) -> bool:
        return self.box.sceneBoundingRect().contains(self.mapToScene(at.toPoint()))

    def _place(self, at: QPointF) -> QPointF:
        return self.box.mapSceneToView(self.mapToScene(at.toPoint()))

    def _pointer(self, event: QMouseEvent) -> Pointer:
        place = self._place(event.position())
        return Pointer(
            self.across.clamp(place.x()),
            self.down.clamp(place.y()),
            bool(event.buttons() & Qt.MouseButton.RightButton),
            bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier),
        )


class _CursorLine(pg.InfiniteLine):
    def __init__(self, angle: int) -> None:
        super().__init__(angle=angle, pen=colours.pen(colours.TRIAL, dashed=True))
        self.hide()

    def point_at(self, place: float | None) -> None:
        self.setVisible(place is not None)
        if place is not None:
            self.setPos(place)
