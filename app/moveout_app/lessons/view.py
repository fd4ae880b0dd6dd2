"""A lesson's plot, under a title that is also its key, and its usual parts."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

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
from moveout_app.lessons.style import GREY, heading, inked, typeset
from moveout_app.render.footer import Footer
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.span import Span
from moveout_app.render.view import PlotView

DISTANCE, DEPTH = ("Distance", Quantity.LENGTH), ("Depth", Quantity.LENGTH)
OFFSET, MIDPOINT = ("Offset", Quantity.LENGTH), ("Midpoint", Quantity.LENGTH)
SQUARE_KILOMETRE = 1e6
ZERO_ACROSS, ZERO_DOWN = horizontal_lines(0, GREY, 1.5), vertical_lines(0, GREY, 1.5)
SIGNED_GROUND = band((-np.inf, np.inf), colours.colour_at(colours.SIGNED, 0.5))
"""The colour of zero, past the edge of a signed picture. Dark lines read on it in either theme."""


def change_axis(low: float, high: float) -> PlotAxis:
    return PlotAxis("Δwₛ / w", Quantity.FRACTION, (low, high))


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


def at_true_scale(plot: Plot, across: Range, down: Range) -> Plot:
    """A section for a `TrueScaleView`, in which angles are true."""
    return replace(
        plot.within(across, down), layers=(SIGNED_GROUND, *plot.layers), is_true_scale=True
    )


class LessonView(QWidget):
    """Views that are given one `span` zoom together. `has_bar` makes room for a colour bar."""

    def __init__(
        self, runs_down: bool = False, span: Span | None = None, has_bar: bool = False
    ) -> None:
        super().__init__()
        self.plot, self.title = PlotView(span, runs_down=runs_down), heading()
        self.plot.has_title = False
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addWidget(self.title)
        column.addWidget(self.plot, 1)
        if has_bar:
            bar = Footer(self.plot)
            bar.has_key = False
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
    """It shows at least the plot's extents, with a metre as long across as down."""

    def __init__(self, has_bar: bool = True) -> None:
        super().__init__(True, has_bar=has_bar)
        self._given: Plot | None = None
        self.plot.box.sigResized.connect(self._fit)

    def draw(self, plot: Plot) -> None:
        self._given = plot
        self._fit()

    def _fit(self) -> None:
        if not (plot := self._given):
            return
        (left, right), (top, bottom), box = plot.limits(0), plot.limits(1), self.plot.box
        shape = max(box.width(), 1) / max(box.height(), 1)
        middle, reach = (left + right) / 2, max(right - left, shape * (bottom - top)) / 2
        super().draw(plot.within((middle - reach, middle + reach), (top, top + 2 * reach / shape)))


def _symbol(layer: PlotLayer) -> str:
    if isinstance(layer, Points):
        return "●" if layer.colour else "○"
    return "- -" if isinstance(layer, Curve) and layer.is_dashed else "━"
