"""Singular values, and model space over data space."""

from dataclasses import replace
from math import ceil, floor, inf, log10

import numpy as np

from moveout.base import Array, Quantity, Unit
from moveout.base.plots import (
    Curve,
    Figure,
    Plot,
    PlotAxis,
    Points,
    band,
    colours,
    horizontal_lines,
    joined,
    labels_at,
    round_step,
    vertical_lines,
)
from moveout.methods.explorer.views import ModelAndData, SingularValues
from moveout.methods.inversion import model_plot

_DECADES, _MOST_TICKS, _CROWDED = 6, 4, 200
_SWING, _SPARSE, _ROOMY_LANES = 0.45, 130, 2
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_VALUE = "Value / largest"


def singular_value_plots(
    found: SingularValues,
    unit: Unit,
    kept: int | None = None,
    rank: int | None = None,
    is_log: bool = False,
) -> tuple[Plot, Plot, Plot]:
    """The values by wavenumber and by rank, and the data's coefficients: Picard's plot.

    Ranks past `kept` are shaded, and `rank` is ringed. A dot under a plot's floor is drawn on it.
    """
    count, highest = found.values.size, found.wavenumbers.max()
    ranks = np.arange(1, count + 1)
    by_rank = PlotAxis("Rank", extent=(0.5 - 0.02 * count, 0.5 + 1.02 * count), is_whole=True)
    by_wavenumber = PlotAxis("Wavenumber", Quantity.WAVENUMBER, (-0.03 * highest, 1.03 * highest))
    least = min(found.values[-1], 0.01) * (is_log or found.needs_log)
    top = max(found.coefficients.max(), found.noise) or 1 / unit.scale(Quantity.SLOWNESS)
    faintest = max(found.noise / 100, top / 10**_DECADES)
    values = _height_axis(_VALUE, Quantity.NUMBER, least, 1, unit)
    sizes = _height_axis("Picard: |uᵀd|", Quantity.SLOWNESS, faintest, top, unit)

    def dots(x: Array, y: Array) -> tuple[Points, Points]:
        chosen = slice(0) if rank is None else slice(rank, rank + 1)
        return (
            Points(x, y, colours.AUTOMATIC, 5 if count > _CROWDED else 8, name="dots"),
            Points(x[chosen], y[chosen], "", 15, edge=colours.PICK, width=2),
        )

    def level(label: str, height: float, lowest: float, colour: str) -> list[Curve]:
        line = horizontal_lines(max(height, lowest), colour, 1.5, is_dashed=True, label=label)
        return [line] if height else []

    seen = (found.factors >= least) & (found.damping > 0)
    marks = Points(found.wavenumbers[seen], found.factors[seen], colours.MUTE, 3)
    label = "Filter factor" if found.damping else ""
    factors = Curve(ranks[seen], found.factors[seen], colours.MUTE, 1.8, label=label)
    damping = level("Damping", found.damping, least, colours.DOUBT)
    noise = level("Noise", found.noise, faintest, colours.GUIDE)
    look = {"edge": colours.NEUTRAL, "width": 2, "label": "Truncation"}
    cut = [] if kept is None else [band((kept + 0.5, inf), f"{colours.NEUTRAL}38", **look)]
    picard = dots(ranks, np.maximum(found.coefficients, faintest))
    layers = (
        [marks, *damping, *dots(found.wavenumbers, found.values)],
        [factors, *damping, *dots(ranks, found.values), *cut],
    )
    return (
        Plot(by_wavenumber, values, layers[0], runs_down=False),
        Plot(replace(by_rank, is_shown=False), values, layers[1], runs_down=False),
        Plot(by_rank, sizes, [*noise, *picard, *cut], runs_down=False),
    )


def _height_axis(name: str, quantity: Quantity, low: float, high: float, unit: Unit) -> PlotAxis:
    """Logarithmic if `low` is above zero."""
    if not low:
        return PlotAxis(name, quantity, (-0.04 * high, 1.08 * high))
    scale, spread = unit.scale(quantity), high / low
    step = ceil(log10(spread) / _MOST_TICKS)
    powers = range(floor(log10(high * scale)), ceil(log10(low * scale)) - 1, -step)
    ticks = [(10.0**power / scale, "10" + str(power).translate(_SUPERSCRIPTS)) for power in powers]
    extent = low / spread**0.04, high * spread**0.08
    return PlotAxis(name, quantity, extent, ticks=ticks, is_log=True)


def model_space_plot(view: ModelAndData) -> Plot:
    """The model under its horizons, with a line at its slice and a cross at the place asked for."""
    lines = [(one.name, one.y, one.depths) for one in view.horizons if not one.gather.time_scale]
    y, z = np.reshape(view.point or (), (-1, 2)).T
    cross = Points(y, z, colours.ON_SPECTRUM, 15, "+", edge=colours.OUTLINE)
    plot = model_plot(view.picture, lines).within(view.picture.across, view.picture.down)
    return plot.adding(vertical_lines(view.cut_at, colours.TRIAL), cross)


def data_space_plot(view: ModelAndData, unit: Unit) -> Plot:
    """A lane for each horizon, from the top down and all at one scale. Lane n lies at −n."""
    horizons, (name, quantity) = view.horizons, view.data_label
    dotted = view.data if view.observed is None else view.observed
    reach, count = float(np.abs([dotted, view.data]).max()) or 1.0, len(horizons)

    def in_lanes(values: Array) -> list[tuple[Array, Array]]:
        return [(one.y, _SWING * values[one.rows] / reach - n) for n, one in enumerate(horizons)]

    step = round_step(0.35 * reach * unit.scale(quantity))
    rise = _SWING * step / (reach * unit.scale(quantity))
    sides = (-1, 0, 1) if count <= _ROOMY_LANES else (0,)
    ticks = [(side * rise - n, f"{side * step:g}") for n in range(count) for side in sides]
    lines, is_fit = in_lanes(view.data), view.observed is not None
    plot = Plot(
        PlotAxis("Distance", Quantity.LENGTH, view.picture.across),
        PlotAxis(unit.label(name, quantity), extent=(0.48 - count, 0.52), ticks=ticks),
        [Curve(*joined(in_lanes(0 * dotted)), colours.NEUTRAL)],
        runs_down=False,
        notes=[f"Each lane spans ±{unit.show(reach, quantity)}."] * (count > _ROOMY_LANES),
    )
    if is_fit or horizons[0].y.size < _SPARSE:
        y, heights = np.hstack(in_lanes(dotted))
        plot = plot.adding(Points(y, heights, colours.AUTOMATIC, 4, label="Observed" * is_fit))
    plot = plot.adding(
        Curve(*joined(lines), colours.PICK if is_fit else colours.AUTOMATIC, 1.6, label=name),
        labels_at((-inf, 0.5 - n, one.name) for n, one in enumerate(horizons)),
    )
    if view.datum:
        y, height = (values[view.datum[1]] for values in lines[view.datum[0]])
        plot = plot.adding(Points(y, height, "", 13, edge=colours.PICK, width=2))
    return plot


def svd_figure(
    found: SingularValues, view: ModelAndData, unit: Unit, title: str, kept: int | None
) -> Figure:
    """The singular values, beside a view of model and data."""
    values = Figure("", unit, [[one] for one in singular_value_plots(found, unit, kept)])
    rows = [model_space_plot(view), view.cut], [data_space_plot(view, unit), view.detail]
    spaces = Figure(view.title, unit, rows, widths=(5, 2))
    return Figure(title, unit, [[values, spaces]], widths=(1, 2), size=(14, 8))
