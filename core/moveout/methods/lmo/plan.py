"""The settings of a Snell image, with whatever the user left open taken from the picks."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from moveout.base import Array, Gather, Quantity, Unit, dominant_period, require
from moveout.earth import FlatLayers, VelocityFunction
from moveout.methods.lmo.coordinates import STEEPEST_SINE, layer_foci, layers_around, layers_of
from moveout.methods.lmo.settings import LmoMethod, LmoSettings, tidy_p0
from moveout.methods.lmo.slant import Cable, cable_of

_STEPOUT_SHARE = 0.16
"""ω₀ as a share of the dominant frequency: the paper's 8π s⁻¹ for a wavelet of 25 Hz."""
_RANGE_MARGIN = 0.07
_SAFE_SINE = 0.9
_BEST_SINE = 0.8
_SHARPNESS = 0.7
"""A focus narrows as p₀ grows, so a few sharp foci are worth more than many broad ones."""
_NEAR_DEFAULT = 0.1
"""As a share: a p₀ this near the default counts as the default."""
_CABLE_EDGES = 0.2, 0.4
"""The shares of the cable, near and far, within which a focus loses part of its aperture."""


@dataclass(frozen=True, eq=False)
class LmoPlan:
    """Every value that a Snell image is made with, in metres and seconds.

    `function` holds the picks, which say where foci are expected; `layers` do the imaging.
    `velocity` is the one velocity of the methods that need it. `limit` is the largest stepout
    dt′/dh that is kept, and `stepout_filter` is ω₀; either is zero when it is off.
    `dip` is for reading the image, and does not change it.
    """

    p0: float
    method: LmoMethod
    function: VelocityFunction
    layers: FlatLayers
    velocity: float
    velocity_range: tuple[float, float]
    limit: float
    stepout_filter: float
    cable: Cable
    period: float
    dip: float
    suggested_p0: float

    def remarks(self, unit: Unit) -> list[str]:
        """Warnings of reflections that this p₀ cannot show, and of offsets that alias.

        One p₀ seldom shows every reflection, so one that is as good as the default draws none.
        """
        is_near = abs(math.log(self.p0 / self.suggested_p0)) <= _NEAR_DEFAULT
        shows_fewer = self._shown_at(self.p0).sum() < self._shown_at(self.suggested_p0).sum()
        remarks = [*self._lost_reflections(unit)] if shows_fewer or not is_near else []
        # The stepouts that count: half of those under the taper, or else all that there can be.
        steepest = self.limit or 2 * (1 / self.layers.velocities[0] - self.p0)
        if steepest * self.cable.spacing > self.period:
            remarks.append("Coarse offsets alias wide angles into false foci. Try a supergather.")
        return remarks

    def reach(self, unit: Unit) -> list[str]:
        """A note of which reflections focus within the cable, unless they all do."""
        is_shown = self._shown_at(self.p0)
        if is_shown.all():
            return []
        if not is_shown.any():
            return ["No pick focuses within the cable."]
        return [f"This p₀ shows the {_foci(layers_of(self.function).times[is_shown], unit)}."]

    def aliased_until(self, half_offsets: Array) -> Array:
        """The time at each half-offset before which reflections alias, outside the rays kept.

        All that is steeper than a slope p arrives before the Snell wave of that p does.
        """
        slope = self.p0 + max(self.limit / 2, self.period / (4 * self.cable.spacing))
        halves, taus = (np.append(0, one[~np.isnan(one)]) for one in layer_foci(self.layers, slope))
        if halves.size == 1:  # No reflection is so steep.
            return np.full(half_offsets.shape, -np.inf)
        return np.asarray(np.interp(half_offsets, halves, taus) + 2 * slope * half_offsets)

    def _shown_at(self, p0: float) -> Array:
        return self.cable.holds(layer_foci(layers_of(self.function), p0)[0])

    def _lost_reflections(self, unit: Unit) -> Iterator[str]:
        picked = layers_of(self.function)
        halves, times = layer_foci(picked, self.p0)[0], picked.times
        if (is_lost := np.isnan(halves)).any():
            top = unit.show(np.append(0, times)[is_lost.argmax()], Quantity.TIME)
            yield f"p₀v ≥ 1 below {top}: nothing deeper can focus. Lower p₀."
        for is_outside, place, cure in (
            (halves < self.cable.near, "in the near-offset gap", "Raise"),
            (halves > self.cable.far, "beyond the cable", "Lower"),
        ):
            if is_outside.any():
                verb = "fall" if is_outside.sum() > 1 else "falls"
                yield f"The {_foci(times[is_outside], unit)} {verb} {place}. {cure} p₀."


def _foci(times: Array, unit: Unit) -> str:
    first, last = (unit.show(time, Quantity.TIME) for time in times[[0, -1]])
    return f"focus at {first}" if times.size == 1 else f"foci from {first} to {last}"


def plan_lmo(
    gather: Gather, function: VelocityFunction, settings: LmoSettings, unit: Unit = Unit.METRE
) -> LmoPlan:
    """The settings with nothing left open. An automatic p₀ is a round number in `unit`."""
    require(function, "Imaging needs a velocity. Give at least one pick.")
    cable, picked = cable_of(gather), layers_of(function)
    period = dominant_period(gather.traces[gather.live], gather.time)
    imaging = VelocityFunction([(1.0, settings.velocity)]) if settings.velocity else function
    layers = layers_around(imaging, period)
    suggested = suggest_p0(picked, cable, layers.velocities[0], unit)
    p0 = settings.p0 or suggested
    top, fastest = float(layers.velocities[0]), _SAFE_SINE / p0
    require(
        p0 * top <= STEEPEST_SINE,
        f"p₀v is {p0 * top:.3g} at the surface, where the imaging velocity is "
        f"{unit.show(top, Quantity.VELOCITY)}, so no Snell wave goes down. Give a p₀ under "
        f"{STEEPEST_SINE / top * unit.metres:.2g} s/{unit}, or a lower velocity.",
    )
    halves, _ = layer_foci(picked, p0)
    stacking = function.at(picked.times)
    seen = stacking[cable.holds(halves)] if cable.holds(halves).any() else stacking
    is_filtered = settings.filter_stepouts or settings.method is LmoMethod.FIFTEEN_RANGE
    return LmoPlan(
        p0,
        settings.method,
        function,
        layers,
        settings.velocity or min(float(seen.max() + seen.mean()) / 2, fastest),
        _velocity_range(settings, float(stacking.min()), float(stacking.max()), p0),
        2 * settings.aperture * p0 * settings.limit_angles,
        2 * math.pi * (settings.stepout_frequency or _STEPOUT_SHARE / period) * is_filtered,
        cable,
        period,
        settings.dip,
        suggested,
    )


def _velocity_range(
    settings: LmoSettings, low: float, high: float, p0: float
) -> tuple[float, float]:
    high = settings.vmax or max((1 + _RANGE_MARGIN) * high, settings.vmin)
    high = min(high, STEEPEST_SINE / p0)
    return min(settings.vmin or (1 - _RANGE_MARGIN) * low, high), high


def suggest_p0(layers: FlatLayers, cable: Cable, imaging_velocity: float, unit: Unit) -> float:
    """The round p₀ that puts the most foci well inside the cable, and makes them sharp."""
    trials = np.geomspace(0.02, _BEST_SINE, 120) / max(layers.velocities[0], imaging_velocity)
    trials = np.unique([round_p0(one, unit, 2) for one in trials])
    halves, _ = layer_foci(layers, trials)
    places = np.nan_to_num((halves - cable.near) / (cable.far - cable.near), nan=-1)
    inside = np.minimum(places / _CABLE_EDGES[0], (1 - places) / _CABLE_EDGES[1])
    is_gentle = trials[:, None] * np.maximum.accumulate(layers.velocities) <= _BEST_SINE
    scores = np.sum(np.sqrt(np.clip(inside, 0, 1)) * is_gentle, axis=1) * trials**_SHARPNESS
    if not scores.any():
        return round_p0(0.5 / layers.velocities.max(), unit, 2)
    return float(trials[(scores * (inside > 0).sum(axis=1)).argmax()])


def round_p0(p0: float, unit: Unit, digits: int = 3) -> float:
    """A p₀ that is a round number in the survey's unit, so that the user can come back to it."""
    return tidy_p0(float(f"{p0 * unit.metres:.{digits}g}") / unit.metres)
