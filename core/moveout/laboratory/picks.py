"""The times and stacking slownesses that a perfect picker would find along each reflector."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from moveout.base import Array, frozen
from moveout.earth import DEFAULT_STRETCH, MAX_VELOCITY, EarthModel, Horizon, Layer, bend_rays
from moveout.laboratory.experiment import CMPS, GROUP_INTERVAL, Experiment, layered_earth
from moveout.methods.inversion import Spreads
from moveout.synthetic.lines import ricker

FREQUENCY = 25.0
"""The peak frequency of the wavelet, in Hz."""
_LEAST_OFFSETS, _LEAST_PICKS = 3, 8
_THINNEST = 1.0
"""A layer under this many metres thick is cut out."""


class Tracing(NamedTuple):
    """How finely rays are traced: at every `step`-th CMP, with `segments` in each leg.

    So many `offsets`, at the nodes of Gauss's quadrature, stand for all of a gather's.
    """

    step: int
    offsets: int
    segments: int


LIVE, FINE = Tracing(2, 4, 16), Tracing(1, 8, 24)
"""For the curves that follow the mouse; and for those at rest, the inversion and scores."""


class Curves(NamedTuple):
    """Zero-offset `times` and stacking `slowness`, `[reflector, y]`, from offsets up to `far`.

    Both are NaN where a reflector cannot be picked: it is cut out, too shallow to leave three
    traces under the stretch mute, or its times do not rise with offset.
    """

    y: Array
    times: Array
    slowness: Array
    far: Array

    def at(self, reflector: int, y: Array) -> tuple[Array, Array]:
        """One reflector's times and slownesses at other distances."""
        times, slowness = self.times[reflector], self.slowness[reflector]
        return np.interp(y, self.y, times), np.interp(y, self.y, slowness)


def reflector_name(index: int) -> str:
    return f"R{index + 1}"


def reflects(earth: EarthModel, reflector: Array | int, y: Array) -> Array:
    """False where a reflector lies at the ground, or a deeper one has risen and cut it out."""
    depths = earth.interfaces
    is_there = (np.diff(depths, append=np.inf) > _THINNEST) & (depths > _THINNEST)
    return np.asarray(is_there[np.searchsorted(earth.y.values[:-1], y), reflector])


def unmuted_offsets(experiment: Experiment, stretch: float = DEFAULT_STRETCH) -> Array:
    """Each reflector's longest offset whose t/t₀ is within `stretch`, at its median depth."""
    longest = _normal_paths(experiment.layers) * math.sqrt(stretch**2 - 1)
    far = GROUP_INTERVAL * np.floor(longest / GROUP_INTERVAL)
    return np.asarray(np.minimum(far, experiment.recording.offsets.last))


@lru_cache(4)
def _normal_paths(layers: tuple[Layer, ...]) -> Array:
    """For each reflector, t₀ times the rms velocity above it."""
    earth, y = layered_earth(layers), CMPS.values[::10]
    lit = (own[reflects(earth, k, y)] for k, own in enumerate(earth.tops(y).T))
    depths = np.array([np.median(own) if own.size else 0 for own in lit])
    slowness = earth.slowness(y[:, None, None], depths[:, None] * np.linspace(0.01, 0.99, 20))
    means = slowness.mean(axis=(0, 2)) * (1 / slowness).mean(axis=(0, 2))
    return frozen(2 * depths * np.sqrt(means))


def stacking_curves(experiment: Experiment, tracing: Tracing, far: Array | None = None) -> Curves:
    """The t²–x² line through the times of bent rays. `far` is by default `unmuted_offsets`."""
    earth, far = experiment.earth, unmuted_offsets(experiment) if far is None else far
    y = np.union1d(CMPS.values[:: tracing.step], CMPS.last)
    nodes, weights = np.polynomial.legendre.leggauss(tracing.offsets)
    # Each receiver stands for half an interval to either side.
    spans = np.maximum(far, GROUP_INTERVAL)[:, None, None]
    offsets = GROUP_INTERVAL / 2 + spans * (nodes + 1) / 2
    sources, receivers = y[:, None] - offsets / 2, y[:, None] + offsets / 2
    which = np.arange(far.size)[:, None, None]
    rays = bend_rays(earth, which, sources, receivers, tracing.segments)
    squares = rays.times.reshape(sources.shape) ** 2
    centred = offsets**2 - (offsets**2 @ weights / 2)[..., None]
    slope = (centred * squares) @ weights / (centred**2 @ weights)
    intercept = (squares - slope[..., None] * offsets**2) @ weights / 2
    is_picked = reflects(earth, which, rays.points.real.reshape(squares.shape)).all(axis=-1)
    is_picked &= (slope > 0) & (intercept > 0) & (far[:, None] >= _LEAST_OFFSETS * GROUP_INTERVAL)
    times, slowness = np.sqrt(np.where(is_picked, [intercept, slope], np.nan))
    return Curves(y, times, slowness, far)


def noisy_horizons(curves: Curves, noise: float) -> tuple[Horizon, ...]:
    """A pick at every CMP, with the scatter that the noise on its traces would give it."""
    error, horizons = timing_error(noise), []
    for index, far in enumerate(curves.far):
        times, slowness = curves.at(index, CMPS.values)
        if (kept := np.flatnonzero(np.isfinite(times))).size < _LEAST_PICKS:
            continue
        offsets = np.arange(GROUP_INTERVAL, far + 1, GROUP_INTERVAL)
        arrivals = np.hypot(times[kept, None], slowness[kept, None] * offsets)
        arrivals += np.random.default_rng(index).normal(0, error, arrivals.shape)
        fit = Spreads.regular(CMPS.values[kept], offsets).fit(arrivals.ravel())
        # Heavy noise can leave times that fall with offset, where nothing would be picked.
        quality = 1.0 * (fit.slowness > 1 / MAX_VELOCITY)
        near, never = np.zeros(kept.size), np.zeros(kept.size, bool)
        columns = fit.times, fit.slowness, quality, near, near + far, never, never
        horizons.append(Horizon(reflector_name(index), kept + 1, *columns))
    return tuple(horizons)


def timing_error(noise: float) -> float:
    """The standard deviation, in seconds, of a reflection's time on one trace.

    That is of the peak of its correlation with the wavelet, under noise of the wavelet's spectrum.
    """
    times, step = np.linspace(-2, 2, 201, retstep=True)
    wavelet = ricker(times, 1.0)
    slope = np.gradient(wavelet, step)
    gain = np.linalg.norm(np.convolve(wavelet, slope)) / np.linalg.norm(wavelet) / (slope @ slope)
    return float(noise * gain / FREQUENCY)
