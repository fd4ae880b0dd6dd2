"""Constrained Dix's interval velocities, over a spectrum or beside the picks."""

from collections.abc import Sequence
from dataclasses import replace

from moveout.base.plots import Curve, Plot, PlotLayer, colours, joined
from moveout.earth import Horizon, Picks, constrained_staircase, functions_plot


def interval_layers(
    picks: Picks, cmps: Sequence[int], horizons: Sequence[Horizon], ink: str = colours.MUTE
) -> tuple[PlotLayer, ...]:
    """The staircases of these CMPs as one curve of velocity against time; none without picks."""
    if not picks:
        return ()
    stairs = joined(constrained_staircase(picks, cmp, horizons) for cmp in cmps)
    return (Curve(*stairs, ink, 1.5, name="constrained", label="Constrained Dix"),)


def interval_plot(picks: Picks, horizons: Sequence[Horizon]) -> Plot:
    """Each CMP's stacking velocities, and its constrained interval velocities."""
    stairs = interval_layers(picks, list(picks), horizons, colours.NEUTRAL)
    plot = functions_plot(picks).adding(*stairs)
    return replace(plot, across=replace(plot.across, name="Velocity"))
