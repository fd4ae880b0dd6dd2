"""Horizons, and the velocity analysis along one."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from moveout import Horizon, Panel, Survey
from moveout.base import Quantity
from moveout.earth import POOR_QUALITY
from moveout_app.render.canvas import Target, page, show_panel, show_traces
from moveout_app.render.printable import printable

if TYPE_CHECKING:
    pass


def draw_analysis(target: Target, survey: Survey, panel: Panel, horizon: Horizon) -> None:
    """A horizon's coherence by CMP and slowness, with its picks."""
    with page(target, f"{survey.name}, {horizon.name}", 10, 6.5) as figure:
        show_panel(axes := figure.subplots(), panel, survey.unit, "viridis", (0, 1))
        slowness = horizon.slowness * survey.unit.scale(Quantity.SLOWNESS)
        axes.plot(horizon.cmps, slowness, color="black", linewidth=1)


def draw_horizons(
    target: Target, survey: Survey, section: Panel, horizons: Sequence[Horizon]
) -> None:
    unit = survey.unit
    with page(target, survey.name, 10, 10) as figure:
        stack, slowness, quality = figure.subplots(3, sharex=True, height_ratios=(3, 2, 1))
        show_traces(stack, section, unit)
        stack.locator_params("x", integer=True, min_n_ticks=1)
        for horizon in horizons:
            cmps, values = horizon.cmps, horizon.slowness * unit.scale(Quantity.SLOWNESS)
            (curve,) = stack.plot(cmps, horizon.times, linewidth=1)
            slowness.plot(cmps, values, ":", color=curve.get_color())
            slowness.plot(cmps, np.where(horizon.counts, values, np.nan), color=curve.get_color())
            quality.plot(cmps, horizon.quality, color=curve.get_color(), linewidth=1)
        # A leading space keeps matplotlib from hiding a name that starts with an underscore.
        names = [f" {printable(horizon.name)}" for horizon in horizons]
        figure.legend(stack.lines, names, loc="outside lower center", ncols=8, frameon=False)
        slowness.set_ylabel(unit.label("Stacking slowness", Quantity.SLOWNESS))
        slowness.set_title("Dotted where a pick is not inverted", loc="right", fontsize="small")
        slowness.invert_yaxis()
        quality.axhline(POOR_QUALITY, color="grey", linestyle="--", linewidth=0.8)
        quality.set(xlabel="CMP", ylabel="Quality", ylim=(0, 1.05))
        stack.set_xlabel("")
