"""A plot description on the screen: its layers, axes and title, and the handles over it."""

import html
from dataclasses import replace
from math import inf
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, Signal
from PySide6.QtWidgets import QSizePolicy

from moveout.base import Unit
from moveout.base.plots import (
    Labels,
    Picture,
    Plot,
    PlotAxis,
    PlotLayer,
    colours,
    describe_exaggeration,
)
from moveout_app.render.gestures import BLANK, GestureView, Pointer
from moveout_app.render.items import Items
from moveout_app.render.marks import pen
from moveout_app.render.span import Span
from moveout_app.render.text import Caption

pg.setConfigOptions(imageAxisOrder="row-major", antialias=True)


class PlotView(GestureView):
    """Coordinates are SI; only the ticks are in the survey's unit."""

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
        super().__init__(across or Span(), down or Span(), wheel)
        self.unit, self._side = Unit.METRE, "top" if runs_down else "bottom"
        self._is_shared = across is not None, down is not None
        self.hints: list[tuple[str, str]] = []
        self._layers, self._over = Items(self, 0), Items(self, 10)
        self._handles: dict[str, PlotLayer | None] = {}
        self._sources: object = None
        self._title: Caption | None = None
        self._axes: dict[str, tuple[PlotAxis, Unit]] = {}
        self.box.invertY(runs_down)
        self._set_up_axes()
        self._follow_spans()
        self.box.sigResized.connect(self._follow_zoom)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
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
            self._state_exaggeration()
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
            item.setLabel(self.typeset(axis.label(self.unit)))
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
        if self.description is not BLANK:
            self._show_axes()
            self._show_title(self._title.text() if self._title else "")
        self._state_exaggeration()
        self._layers.follow_zoom()
        self._over.follow_zoom()
        super()._follow_zoom()

    def _state_exaggeration(self) -> None:
        label = None
        if self.description.states_exaggeration:
            label = Labels(inf, -inf, [describe_exaggeration(*self.pixel)], (1, 0))
        self.set_handle("exaggeration", label)

    def describe(self, pointer: Pointer) -> str:
        """Where the pointer is, in words."""
        plot, show = self.description, self.unit.show
        return "    ".join(
            f"CMP {at:.0f}" if axis.name == "CMP" else f"{axis.name} {show(at, axis.quantity)}"
            for axis, at in ((plot.across, pointer.x), (plot.down, pointer.y))
        )

    def marker(self) -> pg.InfiniteLine:
        """The upright line that marks the current CMP."""
        return self.add(pg.InfiniteLine(angle=90, pen=pen(colours.TRIAL)), 40)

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
