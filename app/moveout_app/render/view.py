"""A plot description on the screen, with linked zoom and cursor, and gestures."""

import html
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QSizePolicy

from moveout.base import Array, Unit
from moveout.base.plots import Picture, Plot, PlotAxis, PlotLayer, colours
from moveout_app.render.frame import Frame
from moveout_app.render.items import Items
from moveout_app.render.marks import pen
from moveout_app.render.span import Span
from moveout_app.render.text import Caption

pg.setConfigOptions(imageAxisOrder="row-major", antialias=True)

GRAB_PIXELS = 9
_DRAG_PIXELS = 3
_ZOOM_PER_NOTCH = 0.8
_BLANK = Plot(PlotAxis(""), PlotAxis(""))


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


class PlotView(pg.GraphicsView):
    """Coordinates are SI; only the ticks are in the survey's unit.

    The wheel zooms, about the pointer; over an axis it zooms that axis alone. A drag with the
    middle button, or with Ctrl, pans. On a logarithmic axis, the span holds the logarithms.
    """

    hovered = Signal(object)
    released = Signal()
    zoomed = Signal()
    """The range in view has changed, or the size of a pixel."""
    drawn = Signal()
    has_title = True
    """False where something else shows the description's title."""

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
        self._is_shared = across is not None, down is not None
        self.description = _BLANK
        self.hints: list[tuple[str, str]] = []
        self._layers, self._over = Items(self, 0), Items(self, 10)
        self._handles: dict[str, PlotLayer | None] = {}
        self._sources: object = None
        self._title: Caption | None = None
        self._axes: dict[str, tuple[PlotAxis, Unit]] = {}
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
        self.box.sigResized.connect(self._follow_zoom)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setMinimumSize(110, 50)
        self._take_palette()

    def _set_up_axes(self) -> None:
        self.frame.set_margins(0, 2, 8, 6)
        self.across_axis, self.down_axis = map(self.frame.axis, (self._side, "left"))
        # Fixed sizes keep neighbouring plots aligned.
        self.across_axis.setHeight(40)
        self.down_axis.setWidth(56)

    def draw(self, plot: Plot, unit: Unit, *hints: str | tuple[str, str]) -> None:
        """Show a description. Only the layers that differ from the last one's are redrawn.

        A span that the view was given keeps its extent, unless the description states one.
        `hints` are for the footer alone: each is a text, or a text and a handle's colour.
        """
        self.description, self.unit = plot, unit
        self.hints = [(hint, "") if isinstance(hint, str) else hint for hint in hints]
        for index, (span, axis) in enumerate(((self.across, plot.across), (self.down, plot.down))):
            if axis.extent or not self._is_shared[index]:
                span.set_extent(*plot.limits(index))
        if plot is self.description:  # A pane that follows the zoom may have drawn another.
            self._show_axes()
            self._show_title(plot.title if self.has_title else "")
            self._layers.show(plot.layers)
            self.drawn.emit()

    def needs_drawing(self, *sources: object) -> bool:
        """False if these equal the sources last given, so that describing them again is spared."""
        last, self._sources = self._sources, sources
        return sources != last

    def clear(self) -> None:
        self._sources = None
        self.description = replace(self.description, layers=())
        self._layers.show(())

    def set_handle(self, name: str, layer: PlotLayer | None) -> None:
        """Show, move or remove something that lies over the description and is never exported."""
        if layer or self._handles.get(name):
            self._handles[name] = layer and replace(layer, name=name)
            self._over.show(filter(None, self._handles.values()))

    def layer(self, name: str) -> Any:
        """The layer or handle with this name or label, or None."""
        return self.description.layer(name) or self._handles.get(name)

    def item(self, name: str) -> Any:
        """The pyqtgraph item that draws it."""
        return self._layers.named(name) or self._over.named(name)

    @property
    def picture(self) -> Picture | None:
        return self.description.picture

    def shown(self) -> Plot:
        """The description as it is seen: at the present zoom, and without any hidden axis."""
        plot = self.description
        across, down = (
            replace(
                axis,
                extent=(axis.value(span.shown[0]), axis.value(span.shown[1])),
                is_shown=item.isVisible(),
            )
            for axis, span, item in (
                (plot.across, self.across, self.across_axis),
                (plot.down, self.down, self.down_axis),
            )
        )
        return replace(plot, across=across, down=down)

    def _show_axes(self) -> None:
        plot, other = self.description, "bottom" if self._side == "top" else "top"
        for side, axis, span in (
            (self._side, plot.across, self.across),
            ("left", plot.down, self.down),
            (other, plot.opposite, self.across),
        ):
            last = self._axes.get(side)
            if axis is None or (last == (axis, self.unit) and not axis.is_log):
                continue
            item, self._axes[side] = self.frame.axis(side), (axis, self.unit)
            ticks = axis.placed_ticks(span.shown, self.unit)
            item.setTicks(None if ticks is None else [ticks])
            item.is_whole = axis.has_whole_ticks
            item.setScale(1 if axis.is_log else self.unit.scale(axis.quantity))
            item.setLabel(self.typeset(self.unit.label(axis.name, axis.quantity)))
            item.resizeEvent()  # Centres the new label.
            if axis.is_shown != (last[0].is_shown if last else True):
                item.setVisible(axis.is_shown)
            if not last:
                self._colour_axis(item)

    def typeset(self, text: str) -> str:
        """An axis's name as rich text."""
        return html.escape(text)

    def _show_title(self, text: str) -> None:
        if text and not self._title:
            self._title = Caption()
            self._title.setParent(self)
            self._title.show()
        if self._title:
            height = self.fontMetrics().height() + 4 if text else 0
            self._title.setText(text)
            self._title.setGeometry(8, 0, self.width() - 16, height)
            self.frame.set_headroom(height)

    def _follow_zoom(self) -> None:
        if self.description is not _BLANK:
            self._show_axes()
            self._show_title(self._title.text() if self._title else "")
        self._layers.follow_zoom()
        self._over.follow_zoom()
        self.zoomed.emit()

    def describe(self, pointer: Pointer) -> str:
        """Where the pointer is, in words."""
        plot, show = self.description, self.unit.show
        return "    ".join(
            f"CMP {at:.0f}" if axis.name == "CMP" else f"{axis.name} {show(at, axis.quantity)}"
            for axis, at in ((plot.across, pointer.x), (plot.down, pointer.y))
        )

    def add(self, item: Any, layer: int = 10) -> Any:
        item.setZValue(layer)
        self.box.addItem(item, ignoreBounds=True)
        return item

    def marker(self) -> pg.InfiniteLine:
        """The upright line that marks the current CMP."""
        return self.add(pg.InfiniteLine(angle=90, pen=pen(colours.TRIAL)), 40)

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
        for side in {self._side, "left", *self._axes}:
            self._colour_axis(self.frame.axis(side))
        self._layers.redraw()

    def _colour_axis(self, axis: Any) -> None:
        axis.setPen(self.palette().placeholderText().color())
        axis.setTextPen(self.palette().text().color())

    def _follow_spans(self) -> None:
        self.box.setRange(xRange=self.across.shown, yRange=self.down.shown, padding=0)
        self._follow_zoom()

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
