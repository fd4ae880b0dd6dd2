"""Velocity functions as a plot, and picks as curves on a gather."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from moveout.base import Array, Quantity, bin_lines
from moveout.base.plots import (
    ColourBar,
    Curve,
    Plot,
    PlotAxis,
    PlotLayer,
    Points,
    Range,
    colours,
    joined,
)
from moveout.earth.normal_moveout import longest_offset, moveout_time

if TYPE_CHECKING:
    from moveout.earth.velocity import Pick, Picks


def functions_plot(picks: "Picks") -> Plot:
    """Each CMP's stacking velocities against time, coloured by its number; a bin's by inline."""
    name, axis = ("Inline", 0) if picks.is_on_area else ("CMP", 1)
    numbers = [bin_lines(cmp)[axis] for cmp in picks]
    first, last = min(numbers, default=0) - 0.5, max(numbers, default=0) + 0.5
    lines: list[PlotLayer] = []
    x, y, inks = [], [], []
    for number, function in zip(numbers, picks.values(), strict=True):
        ink = colours.colour_at(colours.SEQUENCE, (number - first) / (last - first))
        lines.append(Curve(function.velocities, function.times, ink, 1.4))
        x += [*function.velocities]
        y += [*function.times]
        inks += [ink] * len(function)
    bar = ColourBar(name, Quantity.NUMBER, (first, last), colours.SEQUENCE)
    return Plot(
        PlotAxis("Stacking velocity", Quantity.VELOCITY),
        PlotAxis("Time", Quantity.TIME),
        [*lines, Points(x, y, inks, 5)],
        colour_bar=bar if len(picks) > 1 else None,
    )


def reflection_curves(
    picks: Iterable["Pick"], stretch: float, offsets: Range
) -> tuple[Array, Array]:
    """The offsets and times of each pick's curve out to the stretch mute, with NaN between."""
    curves = []
    for pick in picks:
        reach = longest_offset(pick.time, 1 / pick.velocity, stretch, pick.eta)
        start, stop = max(offsets[0], -reach), min(offsets[1], reach)
        if start < stop:
            x = np.linspace(start, stop, 49)
            curves.append((x, moveout_time(pick.time, x, 1 / pick.velocity, pick.eta)))
    return joined(curves)
