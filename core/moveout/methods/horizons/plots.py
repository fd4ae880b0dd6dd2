"""Horizons along the line, and the velocity analysis of one."""

from collections.abc import Sequence

from moveout.base import Panel, Unit
from moveout.base.plots import (
    Curve,
    Figure,
    Picture,
    Plot,
    PlotAxis,
    Points,
    amplitude_picture,
    colours,
    horizontal_lines,
    picture_plot,
    where,
)
from moveout.earth import POOR_QUALITY, Horizon, horizon_slowness_plot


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


def horizons_figure(stack: Panel, horizons: Sequence[Horizon], unit: Unit) -> Figure:
    """The horizons on the stack, over their stacking slownesses and their quality."""
    times = (
        Curve(one.cmps, where(~one.excluded, one.times), colours.series(k), 1.5)
        for k, one in enumerate(horizons)
    )
    plots = (
        picture_plot(amplitude_picture(stack), colours.GREYS, *times),
        horizon_slowness_plot(horizons),
        horizon_quality_plot(horizons),
    )
    return Figure("", unit, [[one] for one in plots], (3, 2, 1), size=(10, 10))
