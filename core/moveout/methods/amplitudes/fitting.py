"""The acoustic reflection coefficient, and what its change with angle says of the layer below.

Equation numbers are those of Emanuel's thesis.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike
from scipy import ndimage

from moveout.base import Array, ratio

POOR = 0.05
"""A fit is poor if its standard error is above this share of the velocity or the density."""
_FEWEST_POINTS, _BINS_PER_LENGTH = 4, 4
_OUTLYING, _NEVER_OUTLYING = 6, 0.1
"""Misfits, in median misfits and in median Y."""
_LEAST_ERROR, _MOST_ALIKE = 0.01, 0.95


class FitPoints(NamedTuple):
    """R at `angles` under the velocities `above`, each within `errors` of itself.

    `angle_errors` are signed. Points of any shot err together if their `places`, in Fresnel radii
    from their source, are alike.
    """

    coefficients: Array
    angles: Array
    above: Array
    errors: Array
    angle_errors: Array
    places: Array


class LineFit(NamedTuple):
    """Y = intercept + slope·X, and the layer that it stands for, with relative standard errors.

    The velocity and density are NaN if the line stands for none.
    """

    intercept: float = math.nan
    slope: float = math.nan
    velocity: float = math.nan
    density: float = math.nan
    velocity_error: float = math.nan
    density_error: float = math.nan

    @property
    def is_poor(self) -> bool:
        return not (self.velocity_error <= POOR and self.density_error <= POOR)


def reflection_coefficient(angles: Array, velocities: ArrayLike, densities: ArrayLike) -> Array:
    """Equation 2.7, for the ratios of velocity and of density, below over above.

    It is NaN past the critical angle.
    """
    squares = np.asarray(velocities) ** -2.0 - np.sin(angles) ** 2
    below = np.sqrt(np.where(squares >= 0, squares, np.nan)) / densities
    return (np.cos(angles) - below) / (np.cos(angles) + below)


def velocity_below(coefficients: Array, angles: Array, above: Array) -> Array:
    """Equation 2.5, which takes the density not to change. NaN where R is not below one."""
    inverse = np.sin(angles) ** 2 + _impedances(coefficients) * np.cos(angles) ** 2
    return above / np.sqrt(inverse)


def line_coordinates(
    coefficients: Array, angles: Array, above: Array, density: float
) -> tuple[Array, Array]:
    """X and Y of equation 2.8. They lie on a line of slope 1/ρ₁², which meets Y = 0 at −1/c₁²."""
    x = -((np.sin(angles) / above) ** 2)
    return x, _impedances(coefficients) * (np.cos(angles) / (density * above)) ** 2


def _impedances(coefficients: Array) -> Array:
    """The square of the impedance above over that below, at the angle of incidence."""
    within = np.where(np.abs(coefficients) < 1, coefficients, np.nan)
    return ((1 - within) / (1 + within)) ** 2


def inliers(x: Array, y: Array) -> Array:
    """False for the points far off the line of the rest, as where another event was picked."""
    kept = np.ones(x.size, bool)
    while kept.sum() >= _FEWEST_POINTS and np.ptp(x[kept]):
        misfits = np.abs(y - Polynomial.fit(x[kept], y[kept], 1)(x))
        limit = max(_OUTLYING * np.median(misfits[kept]), _NEVER_OUTLYING * np.median(y))
        if (misfits[kept] <= limit).all():
            break
        kept &= misfits <= max(limit, misfits[kept].max() / 2)
    return kept


def fit_line(
    points: FitPoints, density: float, density_error: float = 0.0, scale_error: float = 0.0
) -> LineFit:
    """Weighted least squares. The errors given are relative: of the density above, and of all R.

    Neighbouring points err together, so the usual formula would promise far too much.
    """
    r, angles, above = points[:3]
    if r.size < _FEWEST_POINTS or not np.ptp(angles):
        return LineFit()
    x, y = line_coordinates(r, angles, above, density)
    per_scale = -4 * y * r / (1 - r**2)  # How Y answers to log R.
    noise = np.std(y - Polynomial.fit(x, y, 1)(x))
    floor = max(_LEAST_ERROR, noise / math.sqrt(np.mean(per_scale**2)))
    weights, scales = 1 / np.hypot(points.errors, floor), np.array([1, np.ptp(x)])
    design = np.column_stack([np.ones_like(x), x]) / scales
    influence = np.linalg.pinv(weights[:, None] * design) * weights / scales[:, None]
    intercept, slope = (influence @ y).tolist()
    if min(intercept, slope) <= 0:
        return LineFit(intercept, slope)
    # How log c₁ and log ρ₁ answer to each Y, and each misfit to its angle.
    response = (
        np.array([influence[1] / slope - influence[0] / intercept, -influence[1] / slope]) / 2
    )
    per_angle = np.sin(2 * angles) * slope / above**2 - 2 * y * np.tan(angles)
    misfits = y - intercept - slope * x
    variances = (
        _shared_variance(
            response * per_scale * np.hypot(points.errors, _LEAST_ERROR), points.places
        )
        + _shared_variance(response * per_angle * points.angle_errors, points.places)
        + _shared_variance(response * misfits, points.places)
        + _scatter_variance(response, misfits)
        + (scale_error * response @ per_scale) ** 2
        + np.array([0, density_error**2])
    )
    velocity_error, density_error = np.sqrt(variances).tolist()
    velocity = math.sqrt(slope / intercept)
    return LineFit(intercept, slope, velocity, slope**-0.5, velocity_error, density_error)


def _scatter_variance(response: Array, misfits: Array) -> Array:
    """From noise as large as the misfits, and as alike from one point to the next."""
    likeness = np.clip(ratio(misfits[1:] @ misfits[:-1], misfits @ misfits), 0, _MOST_ALIKE)
    return np.square(response * misfits).sum(axis=1) * (1 + likeness) / (1 - likeness)


def _shared_variance(terms: Array, places: Array) -> Array:
    """The variance of each row's sum, when its terms correlate as exp(−distance²)."""
    bins = np.round((places - places.min()) * _BINS_PER_LENGTH).astype(int)
    sums = np.array([np.bincount(bins, row) for row in terms])
    kernel = np.exp(-(np.linspace(-3, 3, 6 * _BINS_PER_LENGTH + 1) ** 2))
    return (sums * ndimage.convolve1d(sums, kernel, mode="constant")).sum(axis=1)
