"""A plot under a title that is also its key, in large type and thick lines."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from moveout.base import Array, Quantity, Unit
from moveout.base.plots import Picture, colours, joined
from moveout_app.lessons.style import GREY, TICK_PIXELS, rich_label, sized, typeset
from moveout_app.render.footer import Footer
from moveout_app.render.images import PictureItem
from moveout_app.render.marks import pen
from moveout_app.render.span import Span
from moveout_app.render.ticks import RoomyAxis
from moveout_app.render.view import Gesture, PlotView, Pointer

Name = tuple[str, Quantity]
DISTANCE, DEPTH = ("Distance", Quantity.LENGTH), ("Depth", Quantity.LENGTH)
OFFSET, MIDPOINT = ("Offset", Quantity.LENGTH), ("Midpoint", Quantity.LENGTH)
CHANGE, OFFSET_SQUARED = ("Δw_s / w", Quantity.FRACTION), ("x² (km²)", Quantity.NUMBER)
SQUARE_KILOMETRE = 1e6
_TICK_ROOM = 0.8


def rays(
    offsets: Array, midpoint: float, y: Array | float, z: Array | float
) -> tuple[Array, Array]:
    """One curve through each offset's source, its reflection point (y, z), and its receiver."""
    return joined(
        (np.array([midpoint - half, across, midpoint + half]), np.array([0, down, 0]))
        for half, across, down in zip(*np.broadcast_arrays(offsets / 2, y, z), strict=True)
    )


class View(QWidget):
    def __init__(
        self,
        title: str,
        across: Name,
        down: Name,
        runs_down: bool = False,
        span: Span | None = None,
    ) -> None:
        super().__init__()
        self.plot, self.title = PlotView(span, runs_down=runs_down), rich_label(title)
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.title.setFixedHeight(24)
        self.title.setIndent(8)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(0)
        self.column.addWidget(self.title)
        self.column.addWidget(self.plot, 1)
        self.plot.label(Unit.METRE, across, down)
        self.plot.frame.set_margins(2, 8, 12, 8)
        self._enlarge(self.plot.across_axis, across)
        self._enlarge(self.plot.down_axis, down)
        self.plot.across_axis.setHeight(44)
        self.plot.down_axis.setWidth(70)

    def frame(self, across: tuple[float, float], down: tuple[float, float]) -> None:
        self.plot.across.set_extent(*across)
        self.plot.down.set_extent(*down)

    def on_drag(self, move: Callable[[Pointer], None]) -> None:
        """Call `move` at a press, and as the pointer moves after it."""

        def press(pointer: Pointer) -> Gesture:
            move(pointer)
            return Gesture(drag=move)

        self.plot.on_press = press
        self.plot.setCursor(Qt.CursorShape.PointingHandCursor)

    def line(self, colour: str, width: float = 4, layer: int = 10, dashed: bool = False) -> Any:
        return self.plot.curve(pen(colour, width, dashed), layer)

    def dots(self, colour: str, size: float = 11, layer: int = 20, **options: Any) -> Any:
        return self.plot.points(layer, **{"pen": None, "brush": colour, "size": size, **options})

    def rule(self, angle: int = 0, colour: str = GREY, width: float = 1.5, layer: int = 5) -> Any:
        """A line right across the plot, at zero until it is moved."""
        return self.plot.add(pg.InfiniteLine(0, angle, pen(colour, width)), layer)

    def note(self, text: str, colour: str, anchor: tuple[float, float]) -> Any:
        item, font = pg.TextItem(text, colour, anchor=anchor), self.title.font()
        font.setBold(True)
        item.setFont(font)
        return self.plot.add(item, 30)

    def _enlarge(self, axis: Any, name: Name) -> None:
        font = self.title.font()
        axis.label.setFont(font)
        axis.setLabel(typeset(Unit.METRE.label(*name)))
        font.setPixelSize(TICK_PIXELS)
        axis.setTickFont(font)
        axis.tickSpacing = lambda low, high, size: RoomyAxis.tickSpacing(
            axis, low, high, _TICK_ROOM * size
        )


class Section(View):
    """A signed picture in distance and depth, over its colour bar."""

    def __init__(self, title: str, span: Span | None = None) -> None:
        super().__init__(title, DISTANCE, DEPTH, runs_down=True, span=span)
        self.image, self.bar = PictureItem(self.plot), sized(Footer(), TICK_PIXELS)
        self.bar.setFixedHeight(2 * self.bar.fontMetrics().height() + 4)
        self.column.addWidget(self.bar)
        self.plot.box.setBackgroundColor(colours.lookup_table(colours.SIGNED)[128].tolist())

    def show_picture(self, picture: Picture) -> None:
        self.image.show(picture, Unit.METRE, colours.SIGNED)
        self.bar.show_scale(picture, Unit.METRE, colours.SIGNED)
