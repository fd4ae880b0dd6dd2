"""A shot's image under its reflectors, and the four plots of each reflector's amplitudes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from moveout.base import Array, Panel, Quantity, Unit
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
    band,
    colours,
    joined,
    labels_at,
    picture_plot,
    vertical_lines,
)
from moveout.earth import Knot, curve_outline
from moveout.methods.amplitudes.settings import top_down

if TYPE_CHECKING:
    from moveout.methods.amplitudes.estimates import LayerEstimate
    from moveout.methods.amplitudes.measuring import PickingImage

_FROM_SHOT = PlotAxis("Distance from the shot", Quantity.LENGTH)
_ANGLE = PlotAxis("Angle", Quantity.ANGLE)
_MARGIN, _CLIP = 0.08, 0.999
_ROW_INCHES = 14, 3.8


def picking_picture(image: Panel) -> Picture:
    """A shot's image, clipped so little that its peaks keep their shape."""
    return amplitude_picture(image, _CLIP)


def reflectors_plot(
    picture: Picture,
    source: float,
    reflectors: Sequence[tuple[Knot, ...]],
    estimates: Sequence["LayerEstimate"] = (),
) -> Plot:
    """A shot's image under its numbered reflectors. The peaks that the shot lights are green."""
    lit = (
        (one.peaks.y[own], np.where(one.illuminated, one.peaks.z, np.nan)[own])
        for one in estimates
        for own in [one.peaks.sources == source]
    )
    curves = joined(reflector_outline(knots, picture.across) for knots in reflectors)
    starts = (reflectors[index][0] for index in top_down(reflectors))
    return picture_plot(
        picture,
        colours.GREYS,
        vertical_lines(source, colours.TRIAL, name="source"),
        Curve(*curves, colours.AUTOMATIC, 1.5, is_dashed=True, name="reflectors"),
        Curve(*joined(lit), colours.MUTE, 2.5, name="lit"),
        labels_at(((knot.y, knot.z, str(k)) for k, knot in enumerate(starts, 1)), (1.6, 0.5)),
    )


def reflector_outline(knots: tuple[Knot, ...], whole: Range) -> tuple[Array, Array]:
    """A reflector's distances and depths, to draw. One of a single point spans `whole`."""
    return curve_outline(knots, *((knots[0].y, knots[-1].y) if knots[1:] else whole))


def amplitudes_figure(
    estimates: Sequence["LayerEstimate"], unit: Unit, shot: "PickingImage | None" = None
) -> Figure:
    """A row of four plots for each reflector, under the shot's image if that is given."""
    rows: list[list[Plot | Figure]] = []
    if shot:
        curves = [one.knots for one in estimates]
        rows.append([reflectors_plot(picking_picture(shot.image), shot.source, curves, estimates)])
    for number, one in enumerate(estimates, 1):
        rows.append([estimate_figure(one, unit, f"Reflector {number}: {one.describe_layer(unit)}")])
    return Figure("", unit, rows, size=(_ROW_INCHES[0], _ROW_INCHES[1] * len(rows)))


def estimate_figure(estimate: "LayerEstimate", unit: Unit, title: str = "") -> Figure:
    """One reflector's four plots, side by side."""
    plots = [replace(make(estimate, unit), title=name) for name, make in AMPLITUDE_PLOTS.items()]
    return Figure(title, unit, [plots], size=_ROW_INCHES)


def _angle_plot(estimate: "LayerEstimate", unit: Unit) -> Plot:
    """Emanuel's figure 2.14."""
    peaks = estimate.peaks
    x, breaks = peaks.y - peaks.sources, 1 + np.flatnonzero(np.diff(peaks.sources))
    curve = np.insert(x, breaks, np.nan), np.insert(peaks.ray_angles, breaks, np.nan)
    return _scatter(estimate, _FROM_SHOT, _ANGLE, x, peaks.angles, _dashed(*curve, "By rays"))


def _coefficient_plot(estimate: "LayerEstimate", unit: Unit) -> Plot:
    trials, angles = np.linspace(0, np.pi / 2, 361), estimate.peaks.angles
    curve = _dashed(trials, estimate.predicted(trials), "The fit")
    return _scatter(estimate, _ANGLE, PlotAxis("R"), angles, estimate.coefficients, curve)


def _velocity_plot(estimate: "LayerEstimate", unit: Unit) -> Plot:
    x, velocities = estimate.peaks.y - estimate.peaks.sources, estimate.velocities
    curve = _dashed(x, np.full(x.size, estimate.typical(velocities)), "Median")
    return _scatter(estimate, _FROM_SHOT, PlotAxis("c₁", Quantity.VELOCITY), x, velocities, curve)


def _line_plot(estimate: "LayerEstimate", unit: Unit) -> Plot:
    """Emanuel's figure 2.15. Its quantities are in the units that their names give."""
    (x, y), fit = estimate.line, estimate.fit
    per_x = unit.scale(Quantity.SLOWNESS) ** 2
    per_y = per_x / unit.scale(Quantity.DENSITY) ** 2
    squared, ends = f"({unit.symbol(Quantity.SLOWNESS)})²", np.array([2 * x.min(initial=0), 0])
    axes = PlotAxis(f"X = −sin²θ/c², in {squared}"), PlotAxis(f"Y, in {squared}/(g/cm³)²")
    fitted = per_y * (fit.intercept + fit.slope * ends)
    curve = _dashed(per_x * ends, fitted, estimate.describe_layer(unit))
    curve = replace(curve, colour=colours.DOUBT) if fit.is_poor else curve
    plot = _scatter(estimate, *axes, per_x * x, per_y * y, curve, has_key=False)
    return replace(plot, notes=["The fit is poor"] * fit.is_poor)


AMPLITUDE_PLOTS: dict[str, Callable[["LayerEstimate", Unit], Plot]] = {
    "Angle of incidence, from β/β₁": _angle_plot,
    "Reflection coefficient": _coefficient_plot,
    "Velocity below, at equal density": _velocity_plot,
    "Line fit for velocity and density": _line_plot,
}


def _dashed(x: Array, y: Array, label: str) -> Curve:
    return Curve(x, y, colours.PREVIOUS, 1.5, is_dashed=True, label=label)


def _scatter(
    estimate: "LayerEstimate",
    across: PlotAxis,
    up: PlotAxis,
    x: Array,
    y: Array,
    curve: Curve,
    has_key: bool = True,
) -> Plot:
    """A point for each peak, under a curve. Along the line, the illuminated zone is shaded."""
    lit, used = estimate.illuminated, estimate.used
    layers: list[PlotLayer] = [
        Points(x[mask], y[mask], colour, 5, name=name, label=name * has_key)
        for name, colour, mask in (
            ("Not lit", colours.NEUTRAL, ~lit),
            ("Lit, not fitted", colours.AUTOMATIC, lit & ~used),
            ("Fitted", colours.PICK, used),
        )
    ]
    if across is _FROM_SHOT and lit.any():
        zone = x[lit].min(), x[lit].max()
        layers.insert(0, band(zone, f"{colours.MUTE}28", label="Illuminated zone"))
    plot = Plot(across, up, [*layers, curve], runs_down=False)
    return plot.within(_limits(x, used), _limits(y, used))


def _limits(values: Array, used: Array) -> Range:
    """Room for the fitted points, and for those of the rest that do not lie far beyond them."""
    seen, fitted = values[np.isfinite(values)], values[used]
    if not seen.size:
        return 0.0, 1.0
    low, high = seen.min(), seen.max()
    if fitted.size:
        reach = max(np.ptp(fitted), 0.25 * np.abs(fitted).max()) * 2
        low, high = max(low, fitted.min() - reach), min(high, fitted.max() + reach)
    margin = _MARGIN * ((high - low) or abs(high) or 1)
    return float(low - margin), float(high + margin)
