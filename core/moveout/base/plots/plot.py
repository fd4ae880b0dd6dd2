"""A plot as data: two labelled axes and the layers on them. The screen and paper both draw it."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from moveout.base.arrays import Array
from moveout.base.errors import require
from moveout.base.panel import Panel
from moveout.base.plots import colours
from moveout.base.plots.layers import Curve, Image, Labels, Marks, PlotLayer, Points
from moveout.base.plots.pictures import (
    Picture,
    Range,
    amplitude_picture,
    range_picture,
    signed_picture,
    spectrum_picture,
)
from moveout.base.units import Quantity, Unit

Ticks = Sequence[tuple[float, str]]
_MARGIN = 0.05


@dataclass(frozen=True)
class PlotAxis:
    """`extent` is its lowest and highest value, in SI units; without one it fits the layers.

    `ticks` are (value, text), in place of round numbers. `is_whole` is for counts. Depths may be
    measured from the elevation `datum`.
    """

    name: str
    quantity: Quantity = Quantity.NUMBER
    extent: Range | None = None
    _: KW_ONLY
    ticks: Ticks | None = None
    is_log: bool = False
    is_whole: bool = False
    is_shown: bool = True
    datum: float | None = None

    def label(self, unit: Unit) -> str:
        label = unit.label(self.name, self.quantity)
        if self.datum is None:
            return label
        return f"{label} below datum {unit.show(self.datum, self.quantity)}"

    @property
    def has_whole_ticks(self) -> bool:
        return self.is_whole or self.name == "CMP"

    def place(self, values: ArrayLike) -> Array:
        """Where values lie along the axis: as they are, or at their logarithms."""
        if not self.is_log:
            return np.asarray(values, float)
        with np.errstate(divide="ignore"):
            return np.log10(np.maximum(values, 0.0))

    def value(self, place: float) -> float:
        """The inverse of `place`."""
        return 10**place if self.is_log else place

    def placed_ticks(self, shown: Range, unit: Unit) -> Ticks | None:
        """The (place, text) of each tick between two places, or None for round numbers."""
        ticks = self.ticks
        if ticks is None and self.is_log:
            ticks = _logarithmic_ticks(*shown, unit.scale(self.quantity))
        return None if ticks is None else [(float(self.place(at)), text) for at, text in ticks]


class ColourBar(NamedTuple):
    """What a plot's colours measure. `levels` are the SI values at the two ends of the map."""

    name: str
    quantity: Quantity
    levels: Range
    colour_map: str


@dataclass(frozen=True, eq=False)
class Plot:
    """Later layers lie over earlier ones. `down` is the upright axis, whichever way it runs.

    `notes` follow the layers' labels in the key. `opposite` is a second scale for `across`, on the
    other side: its ticks are at values of `across`. On paper, one that `is_true_scale` has a metre
    as long across as down. A section that `states_exaggeration` says how far it is stretched down.
    """

    across: PlotAxis
    down: PlotAxis
    layers: Sequence[PlotLayer] = ()
    title: str = ""
    _: KW_ONLY
    runs_down: bool = True
    is_true_scale: bool = False
    states_exaggeration: bool = False
    colour_bar: ColourBar | None = None
    notes: Sequence[str] = ()
    opposite: PlotAxis | None = None

    def adding(self, *layers: PlotLayer) -> "Plot":
        return replace(self, layers=(*self.layers, *layers))

    def within(self, across: Range | None = None, down: Range | None = None) -> "Plot":
        """The same plot with other extents."""
        return replace(
            self,
            across=replace(self.across, extent=across or self.across.extent),
            down=replace(self.down, extent=down or self.down.extent),
        )

    def layer(self, name: str) -> Any:
        """The first layer with this name or label, or None."""
        return next((one for one in self.layers if name in (one.name, one.label)), None)

    @property
    def picture(self) -> Picture | None:
        """That of the lowest image."""
        return next((one.picture for one in self.layers if isinstance(one, Image)), None)

    @property
    def key(self) -> list[tuple[str, str]]:
        """The label and colour of each labelled layer, and then the notes, with no colour."""
        labelled = [(one.label, key_colour(one)) for one in self.layers if one.label]
        return [*dict.fromkeys(labelled), *((note, "") for note in self.notes)]

    def limits(self, index: int) -> Range:
        """The places at which `across` (0) or `down` (1) ends.

        They are those of its extent; or else of the picture; or else a little beyond the marks.
        """
        axis, picture = (self.across, self.down)[index], self.picture
        if extent := axis.extent or (picture and (picture.across, picture.down)[index]):
            low, high = axis.place(extent)
        else:
            marks = [(one.x, one.y)[index] for one in self.layers if isinstance(one, Marks)]
            places = axis.place(np.concatenate([[], *marks]))
            places = places[np.isfinite(places)]
            low, high = (places.min(), places.max()) if places.size else (0, 1)
            low, high = low - _MARGIN * (high - low), high + _MARGIN * (high - low)
        spare = 0 if high > low else _MARGIN * abs(low) or 1
        return float(low - spare), float(high + spare)

    def places(self, marks: Marks, across: Range, down: Range) -> tuple[Array, Array]:
        """Where a layer's points lie when the axes show these ranges of places."""

        def along(axis: PlotAxis, values: Array, low: float, high: float) -> Array:
            beyond = 0 if isinstance(marks, Labels | Points) else _MARGIN * (high - low)
            places = axis.place(values)
            is_edge = np.isinf(places)
            if is_edge.any():
                return np.where(is_edge, np.clip(places, low - beyond, high + beyond), places)
            return places

        return along(self.across, marks.x, *across), along(self.down, marks.y, *down)


def picture_plot(
    picture: Picture,
    colour_map: str,
    *layers: PlotLayer,
    title: str = "",
    is_wiggle: bool = False,
    has_bar: bool = True,
) -> Plot:
    """A picture on its panel's own axes, with its contours, ground and bar, under any layers.

    Time and depth run down, and slowness and velocity rise.
    """
    panel, contours = picture.panel, picture.contours
    image = Image(picture, colour_map, is_wiggle)
    lines = [] if contours is None else [Curve(contours[0], contours[1], colours.CONTOUR)]
    if panel.ground is not None:
        lines.append(Curve(panel.across.values, panel.ground, colours.GROUND, 2, name="ground"))
    has_datum = panel.datum or panel.ground is not None
    bar = ColourBar(panel.name, panel.quantity, picture.levels, colour_map)
    return Plot(
        PlotAxis(panel.across.name, panel.across.quantity),
        PlotAxis(panel.down.name, panel.down.quantity, datum=panel.datum if has_datum else None),
        (image, *lines, *layers),
        title,
        runs_down=panel.down.quantity not in (Quantity.SLOWNESS, Quantity.VELOCITY),
        colour_bar=bar if has_bar and not (is_wiggle or image.is_low_fold_gather) else None,
    )


def panel_plot(panel: Panel, *layers: PlotLayer, title: str = "") -> Plot:
    """A panel in the colours and the clip that suit its values.

    Velocities span their range. What is never negative, such as semblance, rises from zero. Plain
    signed numbers are seismic amplitudes, in grey. Other signed values are red where they mean
    slower: a fall of velocity, or a rise of anything else.
    """
    require(panel.values.size, f"There is nothing to draw: {panel!r} is empty.")
    is_signed = (panel.values < 0).any()
    if panel.quantity is Quantity.VELOCITY and not is_signed:
        picture, colour_map = range_picture(panel), colours.VELOCITY
    elif not is_signed and panel.name != "Amplitude":
        picture, colour_map = spectrum_picture(panel), colours.COHERENCE
    elif panel.quantity is Quantity.NUMBER:
        picture, colour_map = amplitude_picture(panel), colours.GREYS
    else:
        is_velocity = panel.quantity is Quantity.VELOCITY
        picture, colour_map = (
            signed_picture(panel),
            colours.CHANGE if is_velocity else colours.SIGNED,
        )
    return picture_plot(picture, colour_map, *layers, title=title)


def describe_exaggeration(across: float, down: float) -> str:
    """In words, from the length that a pixel spans each way."""
    return f"Vertical exaggeration {float(f'{abs(across / down):.2g}'):g}×"


def key_colour(layer: PlotLayer) -> str:
    """The opaque colour that stands for a layer in a key."""
    colour = getattr(layer, "colour", colours.NEUTRAL)
    first = colour if isinstance(colour, str) else next(iter(colour), colours.NEUTRAL)
    return (first or getattr(layer, "edge", ""))[:7]


def round_step(least: float) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * size for size in (1, 2, 5, 10, 20) if power * size >= least)


def _logarithmic_ticks(low: float, high: float, scale: float) -> Ticks:
    """The coarsest series of round values that gives a few between two logarithms."""
    low, high = low + math.log10(scale), high + math.log10(scale)
    decades = 10.0 ** np.arange(np.floor(low), np.floor(high) + 1)
    for leads in ([1], [1, 2, 5], np.arange(1, 10), np.arange(1, 10, 0.2), np.arange(1, 10, 0.02)):
        values = np.outer(decades, leads).ravel()
        values = values[(values >= 10**low) & (values <= 10**high)]
        if values.size >= 3:
            break
    return [(one / scale, f"{one:g}") for one in values[:: values.size // 8 + 1]]
