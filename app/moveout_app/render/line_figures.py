"""Spectra, sections, velocity functions and horizons."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from moveout import Horizon, Panel, Picks, Survey, Unit
from moveout.base import Quantity
from moveout.base.plots import pictures
from moveout.earth import POOR_QUALITY
from moveout_app.render.paper import CLIP, Target, centred_limits, page, show_panel, show_traces
from moveout_app.render.printable import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SPECTRUM_CLIP = 0.999


def draw_spectrum(target: Target, survey: Survey, cmp: int, panel: Panel, picks: Picks) -> None:
    with page(target, f"{survey.name}, CMP {cmp}", 6, 8) as figure:
        axes = figure.subplots()
        show_panel(
            axes, panel, survey.unit, "viridis", (0, centred_limits(panel, _SPECTRUM_CLIP)[1])
        )
        if picks:
            scale, times, own = (
                survey.unit.scale(Quantity.VELOCITY),
                panel.down.values,
                picks.own(cmp),
            )
            axes.plot(picks.at(cmp, times) * scale, times, color="white", linewidth=1)
            axes.plot(own.velocities * scale, own.times, "o", color="red", mec="white")


def draw_traces(target: Target, survey: Survey, cmp: int, traces: Panel) -> None:
    """A gather or trial stacks, whose traces may share a place or leave gaps."""
    picture = pictures.amplitude_picture(pictures.levelled_panel(traces), CLIP)
    places = np.linspace(*picture.across, 2 * picture.pixels.shape[1] + 1)[1::2]
    regular = replace(
        picture.panel, values=picture.pixels.T, across=replace(traces.across, values=places)
    )
    with page(target, f"{survey.name}, CMP {cmp}", 6, 8) as figure:
        show_panel(figure.subplots(), regular, survey.unit, "gray_r", picture.levels)


def draw_analysis(target: Target, survey: Survey, panel: Panel, horizon: Horizon) -> None:
    """A horizon's coherence by CMP and slowness, with its picks."""
    with page(target, f"{survey.name}, {horizon.name}", 10, 6.5) as figure:
        show_panel(axes := figure.subplots(), panel, survey.unit, "viridis", (0, 1))
        slowness = horizon.slowness * survey.unit.scale(Quantity.SLOWNESS)
        axes.plot(horizon.cmps, slowness, color="black", linewidth=1)


def draw_section(
    target: Target, survey: Survey, section: Panel, picks: Picks | None = None
) -> None:
    """A stack or a velocity section, with a dot at each of `picks`."""
    with page(target, survey.name, 10, 6.5) as figure:
        axes = figure.subplots()
        _show_section(axes, section, survey.unit)
        for cmp, function in (picks or Picks()).items():
            axes.plot([cmp] * len(function), function.times, "o", color="white", mec="black", ms=4)


def _show_section(axes: "Axes", section: Panel, unit: Unit) -> None:
    if section.quantity is Quantity.VELOCITY:
        show_panel(axes, section, unit, "viridis")
    else:
        show_traces(axes, section, unit)
    axes.locator_params("x", integer=True, min_n_ticks=1)


def draw_functions(target: Target, name: str, picks: Picks, unit: Unit) -> None:
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import Normalize

    colours = ScalarMappable(Normalize(min(picks) - 0.5, max(picks) + 0.5), "viridis")
    with page(target, name if len(picks) > 1 else f"{name}, CMP {min(picks)}", 6, 8) as figure:
        axes = figure.subplots()
        for function, colour in zip(
            picks.values(), colours.to_rgba(np.array([*picks])), strict=True
        ):
            velocities = function.velocities * unit.scale(Quantity.VELOCITY)
            axes.plot(velocities, function.times, ".-", color=colour, linewidth=1)
        axes.set(xlabel=unit.label("Stacking velocity", Quantity.VELOCITY), ylabel="Time (s)")
        axes.invert_yaxis()
        if len(picks) > 1:
            figure.colorbar(colours, ax=axes, label="CMP")


def draw_horizons(
    target: Target, survey: Survey, section: Panel, horizons: Sequence[Horizon]
) -> None:
    unit = survey.unit
    with page(target, survey.name, 10, 10) as figure:
        stack, slowness, quality = figure.subplots(3, sharex=True, height_ratios=(3, 2, 1))
        _show_section(stack, section, unit)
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
