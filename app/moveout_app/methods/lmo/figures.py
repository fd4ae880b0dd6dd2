"""The figure of `lmo`: the image, and beside it the iteration and the comparison."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from moveout.base import Quantity, Unit
from moveout.methods.lmo import Comparison, Display, Focus, Round, SnellImage, drift, expected_foci
from moveout_app.render.canvas import Target, centred_limits, page, show_panel

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_CLIP = 0.999
_GRID = "0.65"


def draw_lmo(
    target: Target,
    title: str,
    unit: Unit,
    display: Display,
    image: SnellImage,
    foci: Sequence[Focus],
    rounds: Sequence[Round],
    comparison: Comparison | None,
) -> None:
    count, plan, scale = 1 + bool(rounds) + bool(comparison), image.plan, 1 / unit.metres
    with page(target, title, 6 * count, 8) as figure:
        first, *others = figure.subplots(1, count, squeeze=False)[0]
        _show_image(first, image, foci, unit, display)
        halves, taus = expected_foci(plan.function, plan.p0)
        first.plot(halves * scale, taus, "o", ms=11, mfc="none", mec="orange", label="Expected")
        first.set_title(f"p₀ = {unit.show(plan.p0, Quantity.SLOWNESS)}")
        first.legend(loc="upper right")
        if rounds:
            last = rounds[-1]
            _show_image(others[0], last.image, last.foci, unit, display)
            velocity, taus = last.image.plan.velocity, last.image.amplitude.down.values
            others[0].plot(drift(plan.p0, velocity) * taus * scale, taus, "--", color="orange")
            reference = unit.show(velocity, Quantity.VELOCITY)
            others[0].set_title(f"Deformed to {reference}, round {len(rounds) - 1}")
        if comparison:
            _show_comparison(others[-1], comparison, scale)
            others[-1].set(xlim=first.get_xlim(), xlabel=first.get_xlabel())
            others[-1].set(ylim=first.get_ylim(), ylabel=first.get_ylabel())


def _show_image(
    axes: "Axes", image: SnellImage, foci: Sequence[Focus], unit: Unit, display: Display
) -> None:
    from matplotlib.ticker import MaxNLocator

    panel, plan, scale = image.shown_as(display, is_levelled=True), image.plan, 1 / unit.metres
    low, high = centred_limits(panel, _CLIP)
    is_signed = display is Display.AMPLITUDE
    show_panel(axes, panel, unit, "RdBu_r" if is_signed else "viridis", (low * is_signed, high))
    right, bottom = panel.across.values[-1] * scale, panel.down.values[-1]
    fastest = min(0.9 / plan.p0, 2 * plan.velocity)
    for shown in MaxNLocator(8).tick_values(0.5 * plan.velocity * scale, fastest * scale):
        slope = float(drift(plan.p0, shown / scale)) * scale
        if slope > 0:
            tau = min(bottom, right / slope)
            axes.plot([0, slope * tau], [0, tau], color=_GRID, linewidth=0.5)
            axes.text(slope * tau, tau, f"{shown:g}", color=_GRID, ha="right", va="bottom")
    halves, taus = [one.half_offset * scale for one in foci], [one.tau for one in foci]
    axes.plot(halves, taus, "d", color="magenta", mec="black", ms=5, label="Foci")


def _show_comparison(axes: "Axes", found: Comparison, scale: float) -> None:
    axes.plot(found.courses[0] * scale, found.courses[1], color=_GRID, linewidth=1)
    expected = np.reshape([(one.half_offset * scale, one.tau) for one in found.expected], (-1, 2))
    axes.plot(*expected.T, "o", ms=11, mfc="none", mec="orange", label="Expected")
    axes.errorbar(
        [one.half_offset * scale for one in found.observed],
        [one.tau for one in found.observed],
        xerr=[2 * one.half_offset_error * scale for one in found.observed],
        fmt=".",
        color="magenta",
        label="Observed",
    )
    axes.set_title("Foci at each p₀")
    axes.legend(loc="upper right")
