"""Horizons along the line, and the velocity analysis of one."""

from collections.abc import Callable, Sequence

import numpy as np

from moveout.base import Array, Panel, Quantity, Unit, true_runs
from moveout.base.plots import (
    Curve,
    Figure,
    Picture,
    Plot,
    PlotAxis,
    PlotLayer,
    Points,
    Range,
    amplitude_picture,
    colours,
    horizontal_lines,
    joined,
    labels_at,
    picture_plot,
    where,
)
from moveout.earth import POOR_QUALITY, Horizon, horizon_slowness_plot, reflection_curves
from moveout.methods.horizons.leg_jumps import LegJump
from moveout.methods.horizons.velocities import picks_at


def horizon_spectrum_plot(picture: Picture, horizon: Horizon) -> Plot:
    """Semblance by CMP and slowness, under the horizon's picks and the user's edits of them."""
    cmps, slowness, poor, out = horizon.cmps, horizon.slowness, horizon.poor, horizon.excluded
    return picture_plot(
        picture,
        colours.COHERENCE,
        Curve(cmps, where(~out, slowness), colours.OUTLINE, 1.6, name="picks"),
        Curve(cmps, where(horizon.redrawn & ~out, slowness), colours.PICK, 2.4, name="redrawn"),
        Points(cmps[poor], slowness[poor], colours.DOUBT, 4, name="poor"),
        Points(cmps[out], slowness[out], colours.ON_SPECTRUM, 7, "x", name="excluded"),
    )


def horizon_quality_plot(horizons: Sequence[Horizon]) -> Plot:
    """How much each pick counts, against the level below which it is poor."""
    fill = f"{colours.series(0)}44" * (len(horizons) == 1)
    curves = (
        Curve(one.cmps, one.weights, colours.series(k), fill=fill) for k, one in enumerate(horizons)
    )
    return Plot(
        PlotAxis("CMP"),
        PlotAxis("Quality", extent=(0, 1.15), ticks=[(POOR_QUALITY, "poor"), (1, "1")]),
        [horizontal_lines(POOR_QUALITY, colours.DOUBT, is_dashed=True), *curves],
        runs_down=False,
    )


def spectrum_marks(horizons: Sequence[Horizon], cmp: int) -> tuple[PlotLayer, ...]:
    """The horizons' names at their stacking velocities (m/s) and times, for a CMP's spectrum."""
    places = [(pick.velocity, pick.time, name) for name, pick in picks_at(horizons, cmp).items()]
    if not places:
        return ()
    names = labels_at(places, (-0.3, 0.5), name="horizon names")
    return Points(
        names.x, names.y, "", 13, "d", edge=colours.IMPLIED, width=1.6, label="Horizons"
    ), names


def gather_marks(
    horizons: Sequence[Horizon], cmp: int, stretch: float, offsets: Range
) -> tuple[PlotLayer, ...]:
    """The horizons' hyperbolas between `offsets` (m), and their names, for a CMP's gather."""
    picks = picks_at(horizons, cmp)
    if not picks:
        return ()
    curves = reflection_curves(picks.values(), stretch, offsets)
    nearest = float(np.clip(0, *offsets))
    names = ((nearest, pick.time, name) for name, pick in picks.items())
    return (
        Curve(*curves, colours.IMPLIED, 1.2, is_dashed=True, label="Horizons"),
        labels_at(names, (float(sum(offsets) < 0), 1.1), name="horizon names"),
    )


def correction_marks(
    horizons: Sequence[Horizon], jumps: Sequence[LegJump], unit: Unit
) -> tuple[PlotLayer, ...]:
    """The pinned times, faults and leg jumps of horizons whose times are the stack's."""

    def places(cmps_of: Callable[[Horizon], Sequence[float]]) -> tuple[Array, Array]:
        return joined(
            (cmps_of(one), np.interp(cmps_of(one), one.cmps, one.times)) for one in horizons
        )

    def seeds(one: Horizon) -> list[float]:
        is_pinned = np.isin(one.cmps, one.pinned) & ~one.excluded
        return one.cmps[np.ravel(true_runs(is_pinned)).astype(int)].tolist()

    def faults(one: Horizon) -> list[float]:
        after = np.searchsorted(one.cmps, one.faults, "right").clip(max=one.cmps.size - 1)
        return ((one.cmps[after] + one.faults) / 2).tolist()

    named = {one.name: one for one in horizons}
    steps = labels_at(
        (
            (
                jump.cmp,
                np.interp(jump.cmp, one.cmps, one.times),
                unit.show(abs(jump.step), Quantity.DELAY),
            )
            for jump in jumps
            if (one := named.get(jump.horizon))
        ),
        (0.5, -0.7),
    )
    return (
        Points(*places(seeds), colours.PICK, 7, edge=colours.OUTLINE, name="pinned"),
        Points(*places(faults), colours.MUTE, 13, "x", edge=colours.OUTLINE, name="faults"),
        Points(steps.x, steps.y, "", 20, edge=colours.DOUBT, width=2.2, name="leg jumps"),
        steps,
    )


def horizons_figure(
    stack: Panel, horizons: Sequence[Horizon], unit: Unit, jumps: Sequence[LegJump] = ()
) -> Figure:
    """The horizons on the stack, over their stacking slownesses and their quality."""
    times = (Curve(*one.line, colours.series(k), 1.5) for k, one in enumerate(horizons))
    marks = correction_marks(horizons, jumps, unit)
    plots = (
        picture_plot(amplitude_picture(stack), colours.GREYS, *times, *marks),
        horizon_slowness_plot(horizons),
        horizon_quality_plot(horizons),
    )
    return Figure("", unit, [[one] for one in plots], (3, 2, 1), size=(10, 10))
