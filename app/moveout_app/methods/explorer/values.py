"""Singular values by wavenumber and by rank, and the data's coefficients against the noise."""

import math
from collections.abc import Callable

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox

from moveout.base import Array, Job, Quantity, Unit, job
from moveout.base.plots import colours
from moveout.methods.explorer import Spectrum, spectrum_of
from moveout_app.methods.explorer.exploration import Topic
from moveout_app.methods.explorer.explorer import Explorer, ExplorerPane
from moveout_app.render.footer import Footer
from moveout_app.render.marks import pen
from moveout_app.render.span import Span
from moveout_app.render.view import GRAB_PIXELS, Gesture, PlotView, Pointer
from moveout_app.shell.panes.context import Context

_RANK = "Rank", Quantity.NUMBER
_VALUE = "Value / largest", Quantity.NUMBER
_VEIL = "#8a8f9838"
_DECADES, _MOST_TICKS, _CROWDED = 6, 4, 200
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class _Dots(PlotView):
    """A dot for each vector, with a ring round the chosen one, and a level to judge them by."""

    def __init__(self, across: Span, level_colour: str) -> None:
        super().__init__(across, runs_down=False, wheel="x")
        self.places: tuple[Array, Array] = np.empty(0), np.empty(0)
        self.dots = self.points(pen=None, brush=colours.AUTOMATIC)
        self.ring = self.points(30, size=13, brush=None, pen=pen(colours.PICK, 2))
        self.level = self.add(pg.InfiniteLine(angle=0, pen=pen(level_colour, 1.5, True)))
        self.frame.set_margins(5, 2, 8, 6)
        self._floor = 0.0

    def span(self, floor: float, top: float) -> None:
        """A `floor` above zero makes the scale logarithmic. Smaller values are drawn on it."""
        self._floor = floor
        low, high = self.heights(np.array([floor, top]))
        self.down.set_extent(low - 0.04 * (high - low), high + 0.08 * (high - low))
        step = math.ceil((high - low) / _MOST_TICKS)
        powers = range(math.floor(high), math.ceil(low) - 1, -step)
        decades = [(power, "10" + str(power).translate(_SUPERSCRIPTS)) for power in powers]
        self.down_axis.setTicks([decades] if floor else None)

    def heights(self, values: Array | float) -> Array:
        return np.log10(np.maximum(values, self._floor)) if self._floor else np.asarray(values)

    def value_at(self, pointer: Pointer) -> float:
        return 10**pointer.y if self._floor else pointer.y

    def describe(self, pointer: Pointer) -> str:
        return super().describe(pointer._replace(y=self.value_at(pointer)))

    def show_dots(self, x: Array, values: Array, level: float) -> None:
        places = x, self.heights(values)
        if not all(map(np.array_equal, places, self.places)):
            self.places = places
            self.dots.setData(*places, size=3.5 if x.size > _CROWDED else 6)
        self.level.setVisible(level > 0)
        self.level.setPos(float(self.heights(level)))

    def circle(self, rank: int | None) -> None:
        chosen = slice(0) if rank is None else slice(rank, rank + 1)
        self.ring.setData(*(values[chosen] for values in self.places))

    def nearest(self, pointer: Pointer) -> int:
        (x, y), (width, height) = self.places, self.pixel
        gaps = np.hypot((x - pointer.x) / width, (y - pointer.y) / height)
        return int(gaps.argmin()) if gaps.size else 0


class ValuesPane(ExplorerPane):
    def __init__(self, context: Context, explorer: Explorer) -> None:
        super().__init__(context, "Singular values", explorer)
        self.spectrum: Spectrum | None = None
        ranks = Span()
        self.by_wavenumber, self.by_rank = _Dots(Span(), colours.DOUBT), _Dots(ranks, colours.DOUBT)
        self.picard = _Dots(ranks, colours.GUIDE)
        self._plots = self.by_wavenumber, self.by_rank, self.picard
        self.by_rank.frame.axis("bottom").hide()
        self.factors = self.by_rank.curve(pen(colours.MUTE, 1.8))
        self._factor_marks = self.by_wavenumber.points(5, size=3, pen=None, brush=colours.MUTE)
        self._veils = [plot.add(self._veil(), 25) for plot in (self.by_rank, self.picard)]
        for plot, stretch in zip(self._plots, (11, 9, 11), strict=True):
            self.column.addWidget(self.watch(plot), stretch)
        self.by_wavenumber.on_press = lambda at: self._press_value(self.by_wavenumber, at)
        self.by_rank.on_press = lambda at: self._press_value(self.by_rank, at)
        self.picard.on_press = self._press_coefficient
        footer = Footer()
        footer.show_key(
            ("Filter factor", colours.MUTE),
            ("Damping", colours.DOUBT),
            ("Noise", colours.GUIDE),
            ("Truncation", colours.NEUTRAL),
            ("Click a dot. Drag the damping or the truncation.", ""),
        )
        self.column.addWidget(footer)
        self.logarithmic = QCheckBox("Log")
        self.logarithmic.setToolTip("Show the singular values on a logarithmic scale.")
        self.logarithmic.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.logarithmic.clicked.connect(self._rescale)
        self.controls.addWidget(self.logarithmic)
        explorer.changed.connect(self._mark)

    def wanted(self) -> Job:
        return job(spectrum_of, self.explorer.system(), self.explorer.applied_damping)

    def receive(self, spectrum: Spectrum, unit: Unit) -> None:
        self.spectrum, count = spectrum, spectrum.values.size
        self.explorer.stretch = spectrum.stretch
        self.explorer.set_count(count)
        ranks, highest = np.arange(1, count + 1), spectrum.wavenumbers.max()
        self.caption.setText(f"{count} singular values" + " of a stretch" * bool(spectrum.stretch))
        self.by_rank.across.set_extent(0.5 - 0.02 * count, 0.5 + 1.02 * count)
        self.by_wavenumber.across.set_extent(-0.03 * highest, 1.03 * highest)
        floor = min(spectrum.values[-1], 0.01) * self.logarithmic.isChecked()
        for plot, places, label in (
            (self.by_rank, ranks, _RANK),
            (self.by_wavenumber, spectrum.wavenumbers, ("Wavenumber", Quantity.WAVENUMBER)),
        ):
            plot.label(unit, label, _VALUE)
            plot.span(floor, 1)
            plot.show_dots(places, spectrum.values, spectrum.damping)
        in_view = spectrum.factors >= floor
        factors = self.by_rank.heights(spectrum.factors[in_view])
        self.factors.setData(ranks[in_view], factors)
        self._factor_marks.setData(spectrum.wavenumbers[in_view], factors)
        scale = unit.scale(Quantity.SLOWNESS)
        sizes, noise = spectrum.coefficients * scale, spectrum.noise * scale
        top = max(sizes.max(), noise) or 1.0
        name = unit.label("Picard: |uᵀd|", Quantity.SLOWNESS)
        self.picard.label(unit, _RANK, (name, Quantity.NUMBER))
        self.picard.span(max(noise / 100, top / 10**_DECADES), top)
        self.picard.show_dots(ranks, sizes, noise)
        self._mark()

    def _rescale(self) -> None:
        if self.spectrum:
            self.receive(self.spectrum, self.picard.unit)

    @staticmethod
    def _veil() -> pg.LinearRegionItem:
        return pg.LinearRegionItem(movable=False, brush=_VEIL, pen=pen(colours.NEUTRAL, 2))

    def _mark(self) -> None:
        explorer = self.explorer
        for plot in self._plots:
            plot.circle(explorer.rank if explorer.settings.topic is Topic.VECTOR else None)
        for veil in self._veils:
            veil.setRegion((explorer.kept + 0.5, 2 * explorer.count + 2))

    def _press_value(self, plot: _Dots, pointer: Pointer) -> Gesture:
        explorer, gesture = self.explorer, object()

        def select(at: Pointer) -> None:
            explorer.select(plot.nearest(at))

        def damp(at: Pointer) -> None:
            explorer.set_damping(min(max(float(f"{plot.value_at(at):.2g}"), 1e-4), 1), gesture)

        width, height = GRAB_PIXELS * np.array(plot.pixel)
        drag: Callable[[Pointer], None] = select
        if plot is self.by_rank and abs(pointer.x - explorer.kept - 0.5) < width:
            drag = self._truncate
        elif plot.level.isVisible() and abs(pointer.y - plot.level.value()) < height:
            drag = damp
        return Gesture(drag, lambda: select(pointer))

    def _press_coefficient(self, pointer: Pointer) -> Gesture:
        return Gesture(self._truncate, lambda: self._truncate(pointer))

    def _truncate(self, pointer: Pointer) -> None:
        self.explorer.keep(round(pointer.x))
