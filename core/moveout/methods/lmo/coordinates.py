"""Where reflections focus in (h, τ), and the velocities that those places mean."""

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Array
from moveout.earth import FlatLayers, VelocityFunction

STEEPEST_SINE = 0.95
"""Past this p₀v the Snell wave runs too near the horizontal to be continued downward."""
_OVERLAP = 0.6


def cosine(p0: ArrayLike, velocity: ArrayLike) -> Array:
    """The cosine of the Snell wave's angle to the vertical; NaN where p₀v ≥ 1."""
    square = 1 - np.multiply(p0, velocity) ** 2
    return np.sqrt(np.where(square > 0, square, np.nan))


def slope_velocity(p0: float, half_offset: ArrayLike, tau: ArrayLike) -> Array:
    """The velocity of a step in (h, τ): RMS from the origin (3.16), or of an interval (3.18).

    It is NaN unless the step leads both down and outward.
    """
    h, tau = np.asarray(half_offset, float), np.asarray(tau, float)
    h = np.where((h > 0) & (tau > 0), h, np.nan)
    return np.asarray(1 / np.sqrt(p0 * (p0 + tau / (2 * h))))


def grid_slope(p0: float, velocity: ArrayLike) -> Array:
    """dh/dτ in rock of this velocity: the slope of its line on the grid of figure 3.1."""
    return np.asarray(p0 * np.square(velocity) / (2 * cosine(p0, velocity) ** 2))


def layers_of(function: VelocityFunction) -> FlatLayers:
    """One layer above each pick, by Dix. A doubtful interval takes its pick's own velocity."""
    picked = VelocityFunction(pick for pick in function if pick.time > 0)
    picked = picked or VelocityFunction([(1.0, function.picks[0].velocity)])
    is_doubtful = [bool(doubt) for doubt in picked.doubts()]
    velocities = np.where(is_doubtful, picked.velocities, picked.interval_velocities())
    return FlatLayers.in_time(picked.times, velocities)


def layers_around(function: VelocityFunction, period: float) -> FlatLayers:
    """The picks' layers with each base lowered, so that a reflection's wavelet lies in one layer.

    A base through the wavelet would treat its halves unlike at wide angles, and shift its focus.
    The RMS velocity at each pick is kept.
    """
    layers = layers_of(function)
    times = layers.times
    gaps = np.diff(times, append=np.inf)
    overlaps = np.minimum(_OVERLAP * period, gaps / 4)
    squares = layers.velocities**2
    for k, share in enumerate(overlaps[:-1] / gaps[:-1]):
        squares[k + 1] = max(
            (squares[k + 1] - share * squares[k]) / (1 - share), squares[k + 1] / 2
        )
    return FlatLayers.in_time(times + overlaps, np.sqrt(squares))


def layer_foci(layers: FlatLayers, p0: ArrayLike) -> tuple[Array, Array]:
    """h and τ of each layer's base (3.2), as `[..., layer]`; NaN once p₀v has reached 1."""
    p = np.asarray(p0, float)[..., None]
    thickness, cosines = np.diff(layers.bases, prepend=0), cosine(p, layers.velocities)
    return (
        np.cumsum(thickness * p * layers.velocities / cosines, axis=-1),
        np.cumsum(2 * thickness * cosines / layers.velocities, axis=-1),
    )


def expected_foci(function: VelocityFunction, p0: ArrayLike) -> tuple[Array, Array]:
    """h and τ at which each hyperbolic pick below the surface should focus."""
    if not function.times.any():
        nothing = np.empty((*np.shape(p0), 0))
        return nothing, nothing
    return layer_foci(layers_of(function), p0)


def velocities_in_tau(layers: FlatLayers, p0: float, edges: Array) -> Array:
    """The velocity between each two `edges` in τ: the one that drifts as far as the layers do.

    Rock too fast for the Snell wave is taken to continue the rock above it.
    """
    count = max(int(np.cumprod(p0 * layers.velocities <= STEEPEST_SINE).sum()), 1)
    velocities = layers.velocities[:count]
    taus = np.append(0, layer_foci(layers.top(count), p0)[1])
    taus[-1] = max(taus[-1], edges[-1])
    # This is 2 dh/dτ over p₀, which unlike the slope itself does not vanish with p₀.
    squares = (velocities / cosine(p0, velocities)) ** 2
    summed = np.interp(edges, taus, np.append(0, np.cumsum(squares * np.diff(taus))))
    mean = np.diff(summed) / np.diff(edges)
    return np.sqrt(mean / (1 + p0**2 * mean))


def exact_dispersion(sine: ArrayLike, stepout: ArrayLike) -> Array:
    """T = k_τ/ω of equation 5.1, for p₀v and H = sin θ − p₀v. Evanescent waves give NaN."""
    s, h = np.asarray(sine), np.asarray(stepout)
    return np.asarray(1 - s * h / (1 - s**2) - cosine(1, s + h) / cosine(1, s))


def approximate_dispersion(sine: float, stepout: Array) -> tuple[Array, Array]:
    """The 15° and 45° approximations to T. The first is that of equation 6.8, corrected.

    The second is the rational function that matches T to the fourth power of H.
    """
    square = 1 - sine**2
    fifteen = stepout**2 / (2 * square**2)
    return fifteen, fifteen / (1 - sine * stepout / square - (stepout / (2 * square)) ** 2)
