"""The layers under measured reflectors, from the top down."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from moveout.base import Array, require
from moveout.earth import Knot
from moveout.methods.amplitudes.fitting import (
    LineFit,
    Points,
    fit_line,
    inliers,
    line_coordinates,
    reflection_coefficient,
    velocity_below,
)
from moveout.methods.amplitudes.illumination import aperture_error
from moveout.methods.amplitudes.measuring import Measured, Peaks
from moveout.methods.amplitudes.wavelet import Wavelet

WATER_DENSITY = 1000.0
_CLEAR_PERIODS = 0.5
_MOST_PHASE = math.radians(45)
"""A peak turned further than this from either polarity is post-critical, or two events."""
_DENSITY_RATIOS = np.geomspace(1 / 3, 3, 2001)
_LEAST_TRANSMISSION = 0.1


@dataclass(frozen=True, eq=False)
class Estimate:
    """One reflector: R at each of its `peaks`, and the `fit` to those that are `used`."""

    knots: tuple[Knot, ...]
    peaks: Peaks
    coefficients: Array
    used: Array
    density_above: float
    fit: LineFit

    @property
    def illuminated(self) -> Array:
        return np.isfinite(self.peaks.lags)

    @property
    def velocities(self) -> Array:
        """The velocity below at each peak, if the density does not change."""
        return velocity_below(self.coefficients, self.peaks.angles, self.peaks.above)

    @property
    def line(self) -> tuple[Array, Array]:
        peaks = self.peaks
        return line_coordinates(self.coefficients, peaks.angles, peaks.above, self.density_above)

    def typical(self, values: Array) -> float:
        """The median of values at the peaks that are used; NaN if none is."""
        return float(np.median(values[self.used])) if self.used.any() else math.nan

    def predicted(self, angles: Array) -> Array:
        """R by the fitted layer."""
        ratio = self.fit.velocity / self.typical(self.peaks.above)
        return reflection_coefficient(angles, ratio, self.fit.density / self.density_above)


class Analysis(NamedTuple):
    """Estimates from the top down, and the wavelet that scales them all."""

    estimates: tuple[Estimate, ...]
    wavelet: Wavelet


def top_down(reflectors: tuple[tuple[Knot, ...], ...]) -> list[int]:
    """The indexes of the curves in order of depth."""
    return np.argsort([np.mean([knot.z for knot in knots]) for knots in reflectors]).tolist()


def estimate_layers(density: float, *measured: Measured) -> Analysis:
    """Each reflector inherits the density and losses of those above. `density` is the first."""
    ordered = [measured[index] for index in top_down(tuple(one.knots for one in measured))]
    wavelet, density_error = _typical_wavelet(ordered[0].wavelets), 0.0
    estimates: list[Estimate] = []
    for one in ordered:
        peaks = one.peaks
        coefficients = peaks.heights / _transmission(estimates, peaks)
        used = _is_clear(peaks, _is_real(peaks.analytic) & (np.abs(coefficients) < 1))
        x, y = line_coordinates(coefficients, peaks.angles, peaks.above, density)
        used[used] = inliers(x[used], y[used])
        points = _points(peaks.where(used), coefficients[used])
        fit = fit_line(points, density, density_error, wavelet.error)
        estimates.append(Estimate(one.knots, peaks, coefficients, used, density, fit))
        # A poor fit's density is likelier to mislead those below than no change would be.
        density = density if fit.is_poor else fit.density
        density_error = np.nan_to_num(fit.density_error, nan=1.0)
    return Analysis(tuple(estimates), wavelet)


def _typical_wavelet(wavelets: tuple[Wavelet, ...]) -> Wavelet:
    turn = np.exp(1j * np.array([one.phase for one in wavelets])).sum()
    return Wavelet(*np.median(wavelets, axis=0).tolist())._replace(phase=float(np.angle(turn)))


def _is_real(values: Array) -> Array:
    return np.abs(values.real) >= math.cos(_MOST_PHASE) * np.abs(values)


def _is_clear(peaks: Peaks, is_sound: Array) -> Array:
    """The sound peaks well inside the illuminated zone; on a short spread, the best there are."""
    clearance = np.where(is_sound, np.nan_to_num(peaks.lags / peaks.period), 0)
    return clearance > min(_CLEAR_PERIODS, clearance.max(initial=0) / 2)


def _points(peaks: Peaks, coefficients: Array) -> Points:
    fresnel = np.sqrt(peaks.above * peaks.period * peaks.z / 2)
    return Points(
        coefficients,
        peaks.angles,
        peaks.above,
        aperture_error(peaks.lags, peaks.period),
        np.nan_to_num(peaks.angles - peaks.ray_angles),
        (peaks.y - peaks.sources) / fresnel,
    )


def _transmission(overlying: list[Estimate], peaks: Peaks) -> Array:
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


def known_wavelet(first: Measured, velocity: float, density_ratio: float = 0.0) -> Wavelet:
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
