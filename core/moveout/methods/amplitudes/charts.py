"""The four plots of an estimate, as the window and the figures both draw them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from moveout.base import Array, Quantity, Unit
from moveout.methods.amplitudes.estimates import Estimate

KINDS = "Fitted", "Lit, not fitted", "Not lit"
_FROM_SHOT = "Distance from the shot", Quantity.LENGTH
_ANGLE = "Angle", Quantity.ANGLE
_MARGIN = 0.08

Range = tuple[float, float]


class Chart(NamedTuple):
    """A point for each peak, and a named curve. `zone` is the illuminated part of the x axis."""

    across: tuple[str, Quantity]
    up: tuple[str, Quantity]
    x: Array
    y: Array
    curve: tuple[Array, Array]
    curve_name: str
    zone: Range | None = None


def kinds(estimate: Estimate) -> tuple[Array, Array, Array]:
    """Which peaks are of each of the `KINDS`."""
    return estimate.used, estimate.illuminated & ~estimate.used, ~estimate.illuminated


def limits(values: Array, estimate: Estimate) -> Range:
    """Room for the fitted points, and for those of the rest that do not lie far beyond them."""
    seen, fitted = values[np.isfinite(values)], values[estimate.used]
    if not seen.size:
        return 0.0, 1.0
    low, high = seen.min(), seen.max()
    if fitted.size:
        reach = max(np.ptp(fitted), 0.25 * np.abs(fitted).max()) * 2
        low, high = max(low, fitted.min() - reach), min(high, fitted.max() + reach)
    margin = _MARGIN * ((high - low) or abs(high) or 1)
    return float(low - margin), float(high + margin)


def _along(estimate: Estimate) -> tuple[Array, Range | None]:
    x = estimate.peaks.y - estimate.peaks.sources
    lit = x[estimate.illuminated]
    return x, (lit.min(), lit.max()) if lit.size else None


def angle_chart(estimate: Estimate, unit: Unit) -> Chart:
    """Emanuel's figure 2.14."""
    peaks, (x, zone) = estimate.peaks, _along(estimate)
    breaks = 1 + np.flatnonzero(np.diff(peaks.sources))
    curve = np.insert(x, breaks, np.nan), np.insert(peaks.ray_angles, breaks, np.nan)
    return Chart(_FROM_SHOT, _ANGLE, x, peaks.angles, curve, "By rays", zone)


def coefficient_chart(estimate: Estimate, unit: Unit) -> Chart:
    angles, trials = estimate.peaks.angles, np.linspace(0, np.pi / 2, 361)
    curve = trials, estimate.predicted(trials)
    return Chart(_ANGLE, ("R", Quantity.NUMBER), angles, estimate.coefficients, curve, "The fit")


def velocity_chart(estimate: Estimate, unit: Unit) -> Chart:
    (x, zone), velocities = _along(estimate), estimate.velocities
    curve = x, np.full(x.size, estimate.typical(velocities))
    return Chart(_FROM_SHOT, ("c₁", Quantity.VELOCITY), x, velocities, curve, "Median", zone)


def line_chart(estimate: Estimate, unit: Unit) -> Chart:
    """Emanuel's figure 2.15. Its quantities are in the units that their names give."""
    (x, y), fit = estimate.line, estimate.fit
    per_x = unit.scale(Quantity.SLOWNESS) ** 2
    per_y = per_x / unit.scale(Quantity.DENSITY) ** 2
    squared, ends = f"({unit.symbol(Quantity.SLOWNESS)})²", np.array([2 * x.min(initial=0), 0])
    return Chart(
        (f"X = −sin²θ/c², in {squared}", Quantity.NUMBER),
        (f"Y, in {squared}/(g/cm³)²", Quantity.NUMBER),
        per_x * x,
        per_y * y,
        (per_x * ends, per_y * (fit.intercept + fit.slope * ends)),
        "The fit",
    )


CHARTS: dict[str, Callable[[Estimate, Unit], Chart]] = {
    "Angle of incidence, from β/β₁": angle_chart,
    "Reflection coefficient": coefficient_chart,
    "Velocity below, at equal density": velocity_chart,
    "Line fit for velocity and density": line_chart,
}
