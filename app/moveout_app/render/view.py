"""A plot description on the screen: its layers, axes and title, and the handles over it."""

from dataclasses import replace
from math import inf
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QSize, Signal
from PySide6.QtWidgets import QSizePolicy

from moveout.base import Unit
from moveout.base.plots import Labels, Picture, Plot, PlotLayer, colours, describe_exaggeration
from moveout_app.render.gestures import BLANK, GestureView, Pointer
from moveout_app.render.items import Items
from moveout_app.render.marks import pen
from moveout_app.render.span import Span
from moveout_app.render.text import Caption, magnification

pg.setConfigOptions(imageAxisOrder="row-major", antialias=True)
_RESTYLING = QEvent.Type.PaletteChange, QEvent.Type.FontChange


class _ColourMaps(QObject):
    changed = Signal()


colour_maps = _ColourMaps()
"""Tells every plot and colour bar that the user has chosen another map."""


class PlotView(GestureView):
    """Coordinates are SI; only the ticks are in the survey's unit.

    Its lines and markers grow with its font.
    """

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
        self._has_axis = True, True
        self.magnification = 1.0
        self.box.invertY(runs_down)
        self.frame.set_margins(2, 2, 8, 6)
        self.across_axis, self.down_axis = map(self.frame.axis, (self._side, "left"))
        self._follow_spans()
        self.box.sigResized.connect(self._follow_zoom)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(110, 50)
        colour_maps.changed.connect(self._restyle)
        self._restyle()

    def sizeHint(self) -> QSize:
        """Qt's own is the present size, with which one plot keeps the room from its neighbour."""
        return self.minimumSize()

    def show_axes(self, across: bool = True, down: bool = True) -> None:
        """Hide an axis that a neighbour draws, and give its room to the data. Exports keep it."""
        self._has_axis = across, down
        self._show_axes()

    @property
    def shares_down(self) -> bool:
        return self._is_shared[1]

    @property
    def cut_labels(self) -> list[str]:
        """The names of the axes that are cut short, or that have too few numbers for a scale."""
        axes = self.frame.axes.values() if self.description.layers else ()
        return [label for axis in axes for label in axis.cut_labels]

    def draw(self, plot: Plot, unit: Unit, *hints: str | tuple[str, str]) -> None:
        """Show a description. Only the layers that differ from the last one's are redrawn.

        A span that the view was given keeps its extent, unless the description states one.
        `hints` are for the footer alone: each is a text, or a text and a handle's colour.
        """
        if plot.across.name == "CMP" and self.across.name:
            plot = replace(plot, across=replace(plot.across, name=self.across.name, is_whole=True))
        self.description, self.unit = plot, unit
        self.box.invertY(plot.runs_down)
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
        """The description at the present zoom."""
        plot = self.description
        across, down = (
            (axis.value(span.shown[0]), axis.value(span.shown[1]))
            for axis, span in ((plot.across, self.across), (plot.down, self.down))
        )
        return plot.within(across, down)

    def _show_axes(self) -> None:
        plot, (low, high) = self.description, self.down.shown
        runs_down, other_side = self.box.yInverted(), "bottom" if self._side == "top" else "top"
        for side, axis, ends, is_wanted in (
            (self._side, plot.across, self.across.shown, self._has_axis[0]),
            ("left", plot.down, (low, high) if runs_down else (high, low), self._has_axis[1]),
            (other_side, plot.opposite, self.across.shown, True),
        ):
            if axis:
                strip = self.frame.axis(side)
                strip.setFont(self.font())
                strip.setVisible(axis.is_shown and is_wanted)
                strip.describe(axis, self.unit, ends)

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
        self._show_axes()
        if self.description is not BLANK:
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
            f"{axis.name} {round(at) if axis.has_whole_ticks else show(at, axis.quantity)}"
            for axis, at in ((plot.across, pointer.x), (plot.down, pointer.y))
        )

    def marker(self) -> pg.InfiniteLine:
        """The upright line that marks the current CMP."""
        return self.add(pg.InfiniteLine(angle=90, pen=pen(colours.TRIAL)), 40)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in _RESTYLING and "down_axis" in vars(self):
            self._restyle()
        super().changeEvent(event)

    def _restyle(self) -> None:
        if self.closed:  # Its items are gone.
            return
        self.magnification = magnification(self)
        self.setBackground(self.palette().base().color())
        self._layers.restyle()
        self._over.restyle()
        self._follow_zoom()
