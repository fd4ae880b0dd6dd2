"""The layers under measured reflectors, from the top down."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from moveout.base import Array, Drawable, Quantity, Unit, require
from moveout.base.plots import Figure
from moveout.earth import Knot
from moveout.methods.amplitudes.fitting import (
    FitPoints,
    LineFit,
    fit_line,
    inliers,
    line_coordinates,
    reflection_coefficient,
    velocity_below,
)
from moveout.methods.amplitudes.illumination import aperture_error
from moveout.methods.amplitudes.measuring import MeasuredReflector, ReflectorPeaks
from moveout.methods.amplitudes.plots import amplitudes_figure, estimate_figure
from moveout.methods.amplitudes.settings import top_down
from moveout.methods.amplitudes.wavelet import Wavelet

WATER_DENSITY = 1000.0
NOT_LIT = "No peak lies in the illuminated zone before the critical angle."
_CLEAR_PERIODS = 0.5
_MOST_PHASE = math.radians(45)
"""A peak turned further than this from either polarity is post-critical, or two events."""
_DENSITY_RATIOS = np.geomspace(1 / 3, 3, 2001)
_LEAST_TRANSMISSION = 0.1


@dataclass(frozen=True, eq=False, repr=False)
class LayerEstimate(Drawable):
    """One reflector: R at each of its `peaks`, and the `fit` to those that are `used`."""

    knots: tuple[Knot, ...]
    peaks: ReflectorPeaks
    coefficients: Array
    used: Array
    density_above: float
    fit: LineFit

    @property
    def illuminated(self) -> Array:
        """Whether the specular ray of each peak reaches a live receiver."""
        return np.isfinite(self.peaks.lags)

    @property
    def velocities(self) -> Array:
        """The velocity below at each peak, if the density does not change."""
        return velocity_below(self.coefficients, self.peaks.angles, self.peaks.above)

    @property
    def line(self) -> tuple[Array, Array]:
        """X and Y of each peak, which lie on a line that gives the velocity and density."""
        peaks = self.peaks
        return line_coordinates(self.coefficients, peaks.angles, peaks.above, self.density_above)

    def typical(self, values: Array) -> float:
        """The median of values at the peaks that are used; NaN if none is."""
        return float(np.median(values[self.used])) if self.used.any() else math.nan

    def predicted(self, angles: Array) -> Array:
        """R by the fitted layer."""
        ratio = self.fit.velocity / self.typical(self.peaks.above)
        return reflection_coefficient(angles, ratio, self.fit.density / self.density_above)

    def describe_layer(self, unit: Unit) -> str:
        """The line fit's velocity and density, each with its standard error."""
        fit = self.fit
        if math.isnan(fit.velocity):
            return "The points fit no layer"

        def with_error(value: float, error: float, quantity: Quantity) -> str:
            shown, symbol = value * unit.scale(quantity), unit.symbol(quantity)
            places = 2 * (quantity is Quantity.DENSITY)
            return f"{shown:.{places}f} ± {error * shown:.{places}f} {symbol}"

        velocity = with_error(fit.velocity, fit.velocity_error, Quantity.VELOCITY)
        return f"c₁ {velocity}, ρ₁ {with_error(fit.density, fit.density_error, Quantity.DENSITY)}"

    def describe(self, unit: Unit) -> str:
        """The reflector's depth, strength and layer, in a few sentences."""
        if not self.used.any():
            return NOT_LIT
        angles = np.degrees(self.peaks.angles[self.used])
        depth = unit.show(self.typical(self.peaks.z), Quantity.LENGTH)
        plain = unit.show(self.typical(self.velocities), Quantity.VELOCITY)
        verdict = " The fit is poor: it needs wider angles, or less noise." * self.fit.is_poor
        return (
            f"At {depth}, R is about {self.typical(self.coefficients):.3f} from "
            f"{angles.min():.0f}° to {angles.max():.0f}°. {self.describe_layer(unit)}.{verdict} "
            f"With no change of density, c₁ is {plain}."
        )

    def __repr__(self) -> str:
        return f"LayerEstimate: {self._in_brief()}"

    def _in_brief(self) -> str:
        if not self.used.any():
            return "not lit"
        found = f"{self.describe_layer(Unit.METRE)}, under {self.typical(self.peaks.z):.0f} m"
        return found + " (poor)" * self.fit.is_poor

    def _description(self, unit: Unit) -> Figure:
        return estimate_figure(self, unit)


class _Layers(NamedTuple):
    estimates: tuple[LayerEstimate, ...]
    wavelet: Wavelet


class AmplitudeAnalysis(_Layers, Drawable):
    """The `estimates` of the layers from the top down, and the `wavelet` that scales them all."""

    __slots__ = ()

    def __repr__(self) -> str:
        layers = "; ".join(one._in_brief() for one in self.estimates)
        return f"AmplitudeAnalysis: {layers}" + ". See wavelet.warnings" * bool(
            self.wavelet.warnings
        )

    def _description(self, unit: Unit) -> Figure:
        return amplitudes_figure(self.estimates, unit)


def estimate_layers(density: float, *measured: MeasuredReflector) -> AmplitudeAnalysis:
    """The layer under each distinct reflector, below a top layer of this `density`.

    Each inherits the density found above it, and is corrected for the losses there.
    """
    by_curve = {one.knots: one for one in measured}
    ordered = [[*by_curve.values()][index] for index in top_down([*by_curve])]
    wavelet, density_error = _typical_wavelet(ordered[0].wavelets), 0.0
    estimates: list[LayerEstimate] = []
    for one in ordered:
        peaks = one.peaks
        coefficients = peaks.heights / _transmission(estimates, peaks)
        used = _is_clear(peaks, _is_real(peaks.analytic) & (np.abs(coefficients) < 1))
        x, y = line_coordinates(coefficients, peaks.angles, peaks.above, density)
        used[used] = inliers(x[used], y[used])
        points = _points(peaks.where(used), coefficients[used])
        fit = fit_line(points, density, density_error, wavelet.error)
        estimates.append(LayerEstimate(one.knots, peaks, coefficients, used, density, fit))
        # A poor fit's density is likelier to mislead those below than no change would be.
        density = density if fit.is_poor else fit.density
        density_error = np.nan_to_num(fit.density_error, nan=1.0)
    return AmplitudeAnalysis(tuple(estimates), wavelet)


def _typical_wavelet(wavelets: tuple[Wavelet, ...]) -> Wavelet:
    turn = np.exp(1j * np.array([one.phase for one in wavelets])).sum()
    return Wavelet(*np.median(wavelets, axis=0).tolist())._replace(phase=float(np.angle(turn)))


def _is_real(values: Array) -> Array:
    return np.abs(values.real) >= math.cos(_MOST_PHASE) * np.abs(values)


def _is_clear(peaks: ReflectorPeaks, is_sound: Array) -> Array:
    """The sound peaks well inside the illuminated zone; on a short spread, the best there are."""
    clearance = np.where(is_sound, np.nan_to_num(peaks.lags / peaks.period), 0)
    return clearance > min(_CLEAR_PERIODS, clearance.max(initial=0) / 2)


def _points(peaks: ReflectorPeaks, coefficients: Array) -> FitPoints:
    fresnel = np.sqrt(peaks.above * peaks.period * peaks.z / 2)
    return FitPoints(
        coefficients,
        peaks.angles,
        peaks.above,
        aperture_error(peaks.lags, peaks.period),
        np.nan_to_num(peaks.angles - peaks.ray_angles),
        (peaks.y - peaks.sources) / fresnel,
    )


def _transmission(overlying: list[LayerEstimate], peaks: ReflectorPeaks) -> Array:
    """The share that passes down and up through the reflectors above, taken as level.

    The migration has restored what the model's own steps of velocity take, so that is left out.
    """
    through = np.ones(peaks.y.size)
    for one in (one for one in overlying if one.used.any()):
        above, below = one.typical(one.peaks.above), one.typical(one.peaks.below)
        angles = np.arcsin(np.minimum(np.sin(peaks.angles) * above / peaks.above, 1))
        found = one.typical(one.coefficients) if one.fit.is_poor else one.predicted(angles)
        restored = reflection_coefficient(angles, below / above, 1.0)
        losses = (np.maximum(1 - np.square(r), _LEAST_TRANSMISSION) for r in (found, restored))
        through *= np.nan_to_num(np.divide(*losses), nan=1.0)
    return through


def known_wavelet(first: MeasuredReflector, velocity: float, density_ratio: float = 0.0) -> Wavelet:
    """The scale and phase that make a reflector, measured as recorded, match this velocity below.

    With no ratio of the density below to that above, the one that matches best is taken.
    """
    peaks = first.peaks
    peaks = peaks.where(_is_clear(peaks, np.sin(peaks.angles) * velocity < 0.9 * peaks.above))
    require(
        peaks.y.size > 1,
        "The first reflector is not lit before the critical angle of the known velocity, so it "
        "gives no wavelet. Pick it under the shot's midpoints, or check that velocity.",
    )
    ratios = np.array([density_ratio]) if density_ratio else _DENSITY_RATIOS
    weights = 1 / np.hypot(aperture_error(peaks.lags, peaks.period), 0.01)
    trials = weights * reflection_coefficient(peaks.angles, velocity / peaks.above, ratios[:, None])
    values, energies = weights * peaks.analytic, np.square(trials).sum(axis=1)
    require(
        energies.max() > 1e-6 * np.square(weights).sum(),
        "The known layer is so like the one above that it would not reflect. Check its velocity.",
    )
    scales = trials @ values / np.maximum(energies, 1e-30)
    best = int((np.abs(scales) ** 2 * energies).argmax())
    misfit = np.linalg.norm(values - scales[best] * trials[best]) / np.linalg.norm(values)
    wavelet = Wavelet(float(abs(scales[best])), float(np.angle(scales[best])), error=float(misfit))
    if density_ratio:
        return wavelet
    # Only the change with angle sets the scale then, so that is as unsure as the fit's contrast.
    coefficients = np.clip((peaks.analytic / scales[best]).real, -0.99, 0.99)
    fit = fit_line(_points(peaks, coefficients), WATER_DENSITY)
    contrast = max(abs(math.log(velocity / np.median(peaks.above))), 1e-3)
    return wavelet._replace(error=float(np.fmin(fit.velocity_error / contrast, 1.0)))
