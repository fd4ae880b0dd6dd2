"""The laterally uniform earth, with planar reflectors, that fits the horizons' averages."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from moveout.base import Array, MoveoutError, Quantity, Unit, load_scipy, require
from moveout.earth import (
    STEEPEST_DIP,
    FlatLayers,
    Horizon,
    Reflections,
    Reflector,
    dix,
    reflect_rays,
)
from moveout.files import Survey
from moveout.methods.inversion.spreads import PICKS_AT_ONCE, MoveoutFit, Spreads, spreads_of

_ROUNDS, _CLOSE_ENOUGH = 8, 3e-4
_MOST_TRACES, _SAMPLE_TRACES, _SMALLEST_SAMPLE = 150_000, 30_000, 50
_GOLDEN = (math.sqrt(5) - 1) / 2


@dataclass(frozen=True, eq=False)
class ObservedPicks:
    """The picks of one horizon that count: those at the indexes `used`.

    If their traces are too many to hold, `spreads` are those of a sample of the picks, and the
    rest are looked up in the `survey` when they are wanted.
    """

    horizon: Horizon
    spreads: Spreads
    used: Array
    survey: Survey | None = None

    @classmethod
    def of(cls, survey: Survey, horizon: Horizon, used: Array) -> "ObservedPicks":
        traces_per_pick = horizon.supergather * survey.fold.mean()
        sample = used
        if used.size > min(_MOST_TRACES / traces_per_pick, PICKS_AT_ONCE):
            count = np.clip(_SAMPLE_TRACES // traces_per_pick, _SMALLEST_SAMPLE, PICKS_AT_ONCE)
            # Even steps could fall in with the pattern in which offsets repeat along a line.
            shares = np.append(np.arange(count - 1) * _GOLDEN % 1, 1)
            sample = used[np.unique(np.round(shares * (used.size - 1)).astype(int))]
        return cls(horizon, spreads_of(survey, horizon, sample), used, survey)

    @cached_property
    def positions(self) -> Array:
        if self.survey is None:
            return self.spreads.positions
        return self.survey.position_of(self.horizon.cmps[self.used])

    @property
    def pieces(self) -> list[Array]:
        """`used`, in runs whose traces can be held."""
        return np.array_split(self.used, math.ceil(self.used.size / self.spreads.positions.size))

    @property
    def times(self) -> Array:
        return self.horizon.times[self.used]

    @property
    def slowness(self) -> Array:
        return self.horizon.slowness[self.used]

    @cached_property
    def weights(self) -> Array:
        return self.horizon.weights[self.used]

    def mean(self, values: Array) -> float:
        return float(np.average(values, weights=self.weights**2))

    def sampled_mean(self, values: Array) -> float:
        """The mean over all the picks, from values at those of `spreads`."""
        return self.mean(np.interp(self.positions, self.spreads.positions, values))

    @cached_property
    def time_slope(self) -> float:
        """dt₀/dy by Siegel's repeated medians, which a sag under a slow pocket does not tilt."""
        some = np.flatnonzero(self.weights >= 0.5 * np.median(self.weights))
        some = some[:: math.ceil(some.size / 100)]
        y, t = self.positions[some], self.times[some]
        return float(load_scipy("stats").siegelslopes(t, y).slope) if y[1:].size else 0


@dataclass(frozen=True, eq=False)
class Illumination:
    """The background's rays to one reflector, and the fit that they give at each pick."""

    layers: FlatLayers
    reflector: Reflector
    spreads: Spreads
    rays: Reflections
    fit: MoveoutFit


def illuminate(layers: FlatLayers, reflector: Reflector, spreads: Spreads) -> Illumination:
    # A steep plane would surface at its shallow end; real reflectors flatten or stop before that.
    some, back = spreads.distinct
    offsets = spreads.offsets[some]
    depths = np.maximum(
        reflector.depth_at(spreads.midpoints[some]),
        0.1 * layers.bases[-1] + offsets / 2 * abs(math.tan(reflector.dip)),
    )
    rays = Reflections(
        *(column[back] for column in reflect_rays(layers, offsets, depths, reflector.dip))
    )
    return Illumination(layers, reflector, spreads, rays, spreads.fit(rays.times))


def illuminate_picks(observed: ObservedPicks, sample: Illumination, picks: Array) -> Illumination:
    """As the `sample` is lit, but for the horizon's picks at these indexes."""
    if observed.survey is None or picks.size == observed.used.size == sample.fit.times.size:
        return sample
    spreads = spreads_of(observed.survey, observed.horizon, picks)
    return illuminate(sample.layers, sample.reflector, spreads)


def fit_background(
    observed: Sequence[ObservedPicks], unit: Unit, is_constant: bool = False
) -> list[Illumination]:
    """Dix's layers, corrected until their rays give each horizon's mean time and slowness.

    Dix alone takes stacking velocity for RMS velocity, which long offsets and dip make untrue.
    A constant background has straight rays to each horizon, at that horizon's own velocity.
    """
    if is_constant:
        return [fit_background([one], unit)[0] for one in observed]
    wanted = np.array([[one.mean(one.times), one.mean(one.slowness)] for one in observed])
    for upper, lower, gap in zip(observed, observed[1:], np.diff(wanted[:, 0]), strict=False):
        require(
            gap > 0.002 * wanted[-1, 0],
            f"Horizons {upper.horizon.name} and {lower.horizon.name} lie at the same time. "
            "Remove one.",
        )
    trial = wanted.copy()
    for k, one in enumerate(observed):
        cosine = math.cos(_dip(one, 1 / math.hypot(wanted[k, 1], one.time_slope / 2)))
        trial[k] /= cosine  # Dip shortens the normal ray, and lowers stacking slowness by cos α.
    for _ in range(_ROUNDS):
        layers = _dix_layers(trial[:, 0], trial[:, 1], observed, unit)
        found = [_illuminate_layer(layers.top(k + 1), one) for k, one in enumerate(observed)]
        fits = zip(observed, (illumination.fit for illumination in found), strict=True)
        misses = wanted / [
            [one.sampled_mean(fit.times), one.sampled_mean(fit.slowness)] for one, fit in fits
        ]
        if np.abs(misses - 1).max() < _CLOSE_ENOUGH:
            break
        trial *= misses
    return found


def _dip(observed: ObservedPicks, velocity: float) -> float:
    if observed.horizon.dip is not None:
        return observed.horizon.dip
    steepest = math.sin(STEEPEST_DIP)
    return math.asin(min(max(velocity * observed.time_slope / 2, -steepest), steepest))


def _illuminate_layer(layers: FlatLayers, observed: ObservedPicks) -> Illumination:
    dip = _dip(observed, layers.velocities[-1])
    centre = observed.mean(observed.positions)
    reflector = Reflector(layers.bases[-1] - centre * math.tan(dip), dip)
    return illuminate(layers, reflector, observed.spreads)


def _dix_layers(
    times: Array, slowness: Array, observed: Sequence[ObservedPicks], unit: Unit
) -> FlatLayers:
    durations = np.diff(times, prepend=0)
    velocities = dix(times, 1 / slowness) if (durations > 0).all() else np.nan * times
    if np.isnan(velocities).any():
        lower = int((durations <= 0).argmax() or np.isnan(velocities).argmax())
        above, below = (
            f"{one.horizon.name} ({unit.show(1 / one.mean(one.slowness), Quantity.VELOCITY)} at "
            f"{one.mean(one.times):.2f} s)"
            for one in observed[lower - 1 : lower + 1]
        )
        raise MoveoutError(
            f"Dix's interval velocity between horizons {above} and {below} is imaginary. The lower "
            "may be a multiple, or mis-picked: remove it, or redraw its curve."
        )
    return FlatLayers.in_time(times, velocities)
