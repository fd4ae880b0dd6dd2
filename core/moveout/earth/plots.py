"""Velocity functions as a plot."""

from typing import TYPE_CHECKING

from moveout.base import Quantity
from moveout.base.plots import ColourBar, Curve, Plot, PlotAxis, PlotLayer, Points, colours

if TYPE_CHECKING:
    from moveout.earth.velocity import Picks


def functions_plot(picks: "Picks") -> Plot:
    """Each CMP's stacking velocities against time, coloured by its place along the line."""
    first, last = min(picks, default=0) - 0.5, max(picks, default=0) + 0.5
    lines: list[PlotLayer] = []
    x, y, inks = [], [], []
    for cmp, function in picks.items():
        ink = colours.colour_at(colours.COHERENCE, (cmp - first) / (last - first))
        lines.append(Curve(function.velocities, function.times, ink, 1.4))
        x += [*function.velocities]
        y += [*function.times]
        inks += [ink] * len(function)
    bar = ColourBar("CMP", Quantity.NUMBER, (first, last), colours.COHERENCE)
    return Plot(
        PlotAxis("Stacking velocity", Quantity.VELOCITY),
        PlotAxis("Time", Quantity.TIME),
        [*lines, Points(x, y, inks, 5)],
        colour_bar=bar if len(picks) > 1 else None,
    )
