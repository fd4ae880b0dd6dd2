"""A lesson's plot, in large type under a title that is also its key, and its usual parts."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from moveout.base import Array, Quantity, Unit
from moveout.base.plots import (
    Curve,
    Labels,
    Plot,
    PlotAxis,
    PlotLayer,
    Points,
    Range,
    band,
    colours,
    horizontal_lines,
    joined,
    key_colour,
    vertical_lines,
)
from moveout_app.lessons.style import GREY, TICK_PIXELS, inked, rich_label, sized, typeset
from moveout_app.render.footer import Footer
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.span import Span
from moveout_app.render.view import PlotView

DISTANCE, DEPTH = ("Distance", Quantity.LENGTH), ("Depth", Quantity.LENGTH)
OFFSET, MIDPOINT = ("Offset", Quantity.LENGTH), ("Midpoint", Quantity.LENGTH)
SQUARE_KILOMETRE = 1e6
ZERO_ACROSS, ZERO_DOWN = horizontal_lines(0, GREY, 1.5), vertical_lines(0, GREY, 1.5)
_TICK_ROOM = 0.8
_GROUND = band((-np.inf, np.inf), colours.colour_at(colours.SIGNED, 0.5))
"""The colour of zero, past the edge of a signed picture. Dark lines read on it in either theme."""


def change_axis(low: float, high: float) -> PlotAxis:
    return PlotAxis("Δw_s / w", Quantity.FRACTION, (low, high))


def squared_offset_axis(low: float, high: float) -> PlotAxis:
    return PlotAxis("x² (km²)", extent=(low, high))


def rays(
    offsets: Array, midpoint: float, y: Array | float, z: Array | float
) -> tuple[Array, Array]:
    """One curve through each offset's source, its reflection point (y, z), and its receiver."""
    return joined(
        (np.array([midpoint - half, across, midpoint + half]), np.array([0, down, 0]))
        for half, across, down in zip(*np.broadcast_arrays(offsets / 2, y, z), strict=True)
    )


def note(x: float, y: float, text: str, colour: str, anchor: tuple[float, float]) -> Labels:
    """A few words on a plot, in bold."""
    return Labels(x, y, [text], anchor, colour=colour, ground="")


def big_dot(x: float, y: float, colour: str, name: str = "here") -> Points:
    """The mark of the case that the controls have chosen."""
    return Points(x, y, colour, 20, edge=colours.ON_SPECTRUM, name=name)


class _LargePlot(PlotView):
    has_title = False

    def __init__(self, span: Span | None, runs_down: bool) -> None:
        super().__init__(span, runs_down=runs_down)
        font = sized(self).font()
        self.frame.set_margins(2, 8, 12, 8)
        self.across_axis.setHeight(44)
        self.down_axis.setWidth(70)
        for axis in (self.across_axis, self.down_axis):
            axis.label.setFont(font)
            axis.tick_room = _TICK_ROOM
        font.setPixelSize(TICK_PIXELS)
        for axis in (self.across_axis, self.down_axis):
            axis.setTickFont(font)

    def typeset(self, text: str) -> str:
        return typeset(super().typeset(text))


class LessonView(QWidget):
    """Views that are given one `span` zoom together. `has_bar` makes room for a colour bar."""

    def __init__(
        self, runs_down: bool = False, span: Span | None = None, has_bar: bool = False
    ) -> None:
        super().__init__()
        self.plot, self.title = _LargePlot(span, runs_down), rich_label()
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.title.setFixedHeight(24)
        self.title.setIndent(8)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.title)
        column.addWidget(self.plot, 1)
        if has_bar:
            bar = sized(Footer(self.plot), TICK_PIXELS)
            bar.has_key = False
            bar.setFixedHeight(2 * bar.fontMetrics().height() + 4)
            column.addWidget(bar)

    def draw(self, plot: Plot) -> None:
        if plot is self.plot.description:
            return
        key = (
            inked(f"{_symbol(one)} {one.label}", key_colour(one))
            for one in plot.layers
            if one.label
        )
        self.title.setText(typeset(f"{plot.title} &nbsp;{' '.join(key)}"))
        self.plot.draw(plot, Unit.METRE)

    def on_drag(self, move: Callable[[Pointer], None]) -> None:
        """Call `move` at a press, and as the pointer moves after it."""

        def press(pointer: Pointer) -> Gesture:
            move(pointer)
            return Gesture(drag=move)

        self.on_press(press)

    def on_press(self, press: Callable[[Pointer], Gesture | None]) -> None:
        self.plot.on_press = press
        self.plot.setCursor(Qt.CursorShape.PointingHandCursor)


class TrueScaleView(LessonView):
    """It shows at least this much, with a metre as long across as down, so that angles are true."""

    def __init__(self, across: Range, down: Range) -> None:
        super().__init__(True, has_bar=True)
        self._least = across, down
        self._given: Plot | None = None
        self.plot.box.sigResized.connect(self._fit)

    def draw(self, plot: Plot) -> None:
        self._given = replace(plot, layers=(_GROUND, *plot.layers), is_true_scale=True)
        self._fit()

    def _fit(self) -> None:
        (left, right), (top, bottom), box = *self._least, self.plot.box
        shape = max(box.width(), 1) / max(box.height(), 1)
        middle, reach = (left + right) / 2, max(right - left, shape * (bottom - top)) / 2
        if self._given:
            down = top, top + 2 * reach / shape
            super().draw(self._given.within((middle - reach, middle + reach), down))


def _symbol(layer: PlotLayer) -> str:
    if isinstance(layer, Points):
        return "●" if layer.colour else "○"
    return "- -" if isinstance(layer, Curve) and layer.is_dashed else "━"
