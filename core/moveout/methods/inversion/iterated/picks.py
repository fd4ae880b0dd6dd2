"""Horizon picks as data for the solver: each gives a zero-offset time and a stacking slowness."""

import math
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np
from scipy import ndimage, sparse

from moveout.base import Array
from moveout.earth import DataRows, EarthModel, Horizon, bend_rays, time_derivatives
from moveout.files import Survey
from moveout.methods.inversion.iterated.scales import Scales
from moveout.methods.inversion.spreads import PICKS_AT_ONCE, spreads_of

_OFFSETS, _SEGMENTS = 8, 20
_SHARES, _WEIGHTS = (part / 2 for part in np.polynomial.legendre.leggauss(_OFFSETS))
_PICKS_PER_FRESNEL_ZONE = 4
_SCATTER_PICKS = 31
_TAILS = 1.5
"""Noisy picks stray further, and more alike, than the median of their scatter says."""
_TIMING = 2.0
"""The error, in milliseconds, that is allowed in the moveout at the farthest offset."""


@dataclass(frozen=True, eq=False)
class HorizonPicks:
    """Picks at the distances `y`, each of the model's interface whose index is in `interfaces`.

    `offsets[pick, ray]` stand for those that entered a pick, and `shifts` is the static that was
    added to each such trace. `errors[pick]` are those of the time and of ln slowness, which are
    also the two rows that a pick gives.
    """

    interfaces: Array
    y: Array
    times: Array
    slowness: Array
    errors: Array
    offsets: Array
    shifts: Array

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        """All these picks, in order along the line."""
        whole = cls(*(np.concatenate([getattr(p, one.name) for p in parts]) for one in fields(cls)))
        return whole[np.argsort(whole.y, kind="stable")]

    def __getitem__(self, which: Array) -> Self:
        return type(self)(*(getattr(self, one.name)[which] for one in fields(self)))

    def equals(self, other: Self) -> bool:
        names = (one.name for one in fields(self))
        return all(np.array_equal(getattr(self, name), getattr(other, name)) for name in names)

    @cached_property
    def _hyperbolas(self) -> Array:
        return np.hypot(self.times[:, None], self.offsets * self.slowness[:, None])

    @cached_property
    def _fit(self) -> sparse.csr_array:
        """From changes of the rays' times to those of the picks, by a line through t² and x²."""
        squares = self.offsets**2
        mean = (squares @ _WEIGHTS)[:, None]
        to_slope = _WEIGHTS * (squares - mean) / ((squares - mean) ** 2 @ _WEIGHTS)[:, None]
        to_time = (_WEIGHTS - mean * to_slope) / self.times[:, None]
        weights = np.stack([to_time, to_slope / self.slowness[:, None] ** 2], axis=1)
        rays = np.arange(squares.size).reshape(-1, _OFFSETS).repeat(2, axis=0)
        entries = (weights * self._hyperbolas[:, None]).ravel()
        return sparse.csr_array((entries, rays.ravel(), _OFFSETS * np.arange(len(rays) + 1)))

    def rows(self, earth: EarthModel) -> DataRows:
        y, half = self.y[:, None], self.offsets / 2
        rays = bend_rays(earth, self.interfaces[:, None], y - half, y + half, _SEGMENTS)
        misses = (self._hyperbolas - self.shifts).ravel() - rays.times
        jacobian = time_derivatives(earth, rays, self._fit)
        return DataRows(self._fit @ misses, self.errors.ravel(), jacobian)


def thinned_picks(
    survey: Survey, horizon: Horizon, used: Array, interface: int, scales: Scales
) -> HorizonPicks:
    """A horizon's picks at the indexes `used`, merged into a few to each Fresnel zone.

    An error is the picks' own scatter, with what rays and hyperbolas miss of any real wave.
    """
    y, weights = survey.position_of(horizon.cmps[used]), horizon.weights[used]
    values = np.column_stack([horizon.times[used], np.log(horizon.slowness[used])])
    # The step is rounded so that an edit to a few picks does not move all the others.
    fresnel = math.sqrt(horizon.time * scales.period) * scales.wavelength / scales.period
    step = np.clip(fresnel / _PICKS_PER_FRESNEL_ZONE, 60 * scales.fine, 160 * scales.fine)
    step = survey.spacing * max(round(min(step, scales.cable / 12) / survey.spacing), 1)
    bins = np.floor(y / step + 1e-3)
    firsts, counts = np.unique(bins, return_index=True, return_counts=True)[1:]
    chosen = firsts + counts // 2

    scatter = _scatter(values, horizon.supergather)
    merged = np.column_stack(
        [_smoothed(y, values[:, k], weights, scatter[:, k], chosen, step) for k in range(2)]
    )
    times, slowness = np.maximum(merged[:, 0], survey.time.step), np.exp(merged[:, 1])
    offsets = np.vstack(
        [
            _standing_offsets(survey, horizon, some)
            for some in np.array_split(used[chosen], chosen.size // PICKS_AT_ONCE + 1)
        ]
    )
    # Where the offsets are few and alike, a slope needs more of the times than their length says.
    far_square = math.sqrt(45 / 4) * np.sqrt(offsets**4 @ _WEIGHTS - (offsets**2 @ _WEIGHTS) ** 2)
    by_timing = _TIMING * scales.millisecond * times / (far_square * slowness**2)
    least = np.column_stack([np.full(times.size, scales.millisecond), np.hypot(1e-3, by_timing)])
    independent = np.maximum(counts / horizon.supergather, 1)[:, None]
    doubt = np.maximum(np.median(weights) / weights[chosen], 1)[:, None]
    errors = doubt * np.hypot(least, _TAILS * scatter[chosen] / np.sqrt(independent))
    which = np.full(chosen.size, interface)
    return HorizonPicks(which, y[chosen], times, slowness, errors, offsets, 0 * offsets)


def _scatter(values: Array, lag: int) -> Array:
    """The standard deviation round each pick. Picks within `lag` of each other share traces."""
    if len(values) <= 2 * lag:
        return np.tile(values.std(axis=0), (len(values), 1))
    bends = np.abs(values[2 * lag :] - 2 * values[lag:-lag] + values[: -2 * lag])
    size = min(_SCATTER_PICKS * lag, len(bends))
    local = np.column_stack([ndimage.median_filter(one, size, mode="reflect") for one in bends.T])
    return np.pad(local, ((lag, lag), (0, 0)), "edge") / (0.6745 * math.sqrt(6))


def _smoothed(
    y: Array, values: Array, weights: Array, scatter: Array, chosen: Array, step: float
) -> Array:
    """At each chosen pick, the parabola through those within `step`. Wild ones count for little."""
    reach = int((np.searchsorted(y, y[chosen] + step) - chosen).max())
    around = chosen[:, None] + np.arange(-reach, reach + 1)
    inside = (around >= 0) & (around < y.size)
    around = around.clip(0, y.size - 1)
    apart = (y[around] - y[chosen, None]) / step
    wild = (values - ndimage.median_filter(values, 5, mode="nearest")) / (4 * scatter + 1e-9)
    trust = (weights**2 / (1 + wild**4) + 1e-9)[around] * inside * (np.abs(apart) < 1.01)
    powers = apart[..., None] ** np.arange(3)
    weighted = (powers * (trust / trust.sum(axis=1, keepdims=True))[..., None]).swapaxes(1, 2)
    normal = weighted @ powers + np.diag([0, 1e-6, 1e-4])
    return np.linalg.solve(normal, weighted @ values[around][..., None])[:, 0, 0]


def _standing_offsets(survey: Survey, horizon: Horizon, picks: Array) -> Array:
    """For each pick, the quantiles of its traces' offsets at the nodes of Gauss's quadrature."""
    spreads = spreads_of(survey, horizon, picks)
    ordered = spreads.offsets[np.lexsort([spreads.offsets, spreads.pick])]
    fold = np.bincount(spreads.pick, minlength=picks.size)[:, None]
    ranks = np.clip((_SHARES + 0.5) * fold - 0.5, 0, fold - 1) + np.cumsum(fold)[:, None] - fold
    return np.interp(ranks, np.arange(ordered.size), ordered)
