"""The replacement velocity that a line's own reflections call for."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from moveout.base import (
    Array,
    Gather,
    agc,
    band_pass,
    dominant_period,
    map_on_threads,
    refine_peak,
    remove_delays,
    silent,
)
from moveout.earth import DEFAULT_STRETCH, Datum, moveout_time
from moveout.files import Survey, remembered, sample_cmps
from moveout.methods.field_statics import field_statics
from moveout.methods.semblance import (
    DIRECT_WAVE_WINDOWS,
    SIGNIFICANT_EVIDENCE,
    find_events,
    log_spaced,
    semblance,
)

_GATHERS, _ENOUGH_FOLD, _LEAST_FOLD = 7, 40, 8
_STACKING_VELOCITIES = log_spaced(150.0, 7000.0, 0.03)
_TRIALS = log_spaced(150.0, 40_000.0, 0.25)
"""They reach far past any rock, to find elevations that are in another unit."""
_CLEAR_GAIN = 1.15
"""The factor in coherence by which one trial must beat another to be believed."""
_LEAST_SHIFT = 1 / 12
"""In periods. Shifts that scatter by less hardly change the stack."""
_FAST = 1e6
"""A replacement velocity at which the relief takes no time."""


class Evidence(NamedTuple):
    """What a few gathers say of the velocity under the ground, in m/s. Zero is "nothing".

    `best` is the replacement velocity that makes them most coherent, and `shallow` the stacking
    velocity of their first reflections. If `is_level`, they are best with no correction for relief.
    """

    best: float = 0.0
    shallow: float = 0.0
    is_level: bool = False


def weigh_evidence(survey: Survey, elevation_scale: float = 1.0) -> Evidence:
    """Scan the elevation statics over a few gathers. No setting but the scale bears on it."""
    return remembered(survey, _weigh, Datum("elevation", elevation_scale=elevation_scale))


def _weigh(survey: Survey, datum: Datum) -> Evidence:
    sample = _Sample(survey, datum)
    shallow = sample.shallow_velocity(_FAST)
    if sample.scatter <= _LEAST_SHIFT * sample.period * shallow:
        return Evidence(shallow=shallow)
    # A trial that would shift traces by many periods more than the next says nothing new.
    trials = _TRIALS[sample.scatter / (4 * sample.period) < _TRIALS]
    *scores, level = map_on_threads(sample.coherence, [*trials, _FAST], silent)
    peak = int(np.argmax(scores)) if scores else 0
    if peak > 0 and scores[peak] > _CLEAR_GAIN * max(level, scores[0]):
        finer = trials[peak] * np.exp(np.linspace(-0.24, 0.24, 7))
        scores = list(map_on_threads(sample.coherence, finer.tolist(), silent))
        place = refine_peak(np.array([scores]), np.array([np.argmax(scores)]))[0]
        best = float(np.interp(place, np.arange(finer.size), finer))
        return Evidence(best * sample.obliquity(best), sample.shallow_velocity(best))
    is_level = bool(shallow) and level > _CLEAR_GAIN * sample.coherence(shallow)
    return Evidence(shallow=shallow, is_level=is_level and level > max(scores) / _CLEAR_GAIN)


class _Sample:
    """A few levelled gathers, whose statics are `fixed + heights / velocity`."""

    def __init__(self, survey: Survey, datum: Datum) -> None:
        cmps = sample_cmps(survey, _GATHERS, margin=0.05)
        merged = _ENOUGH_FOLD / max(survey.fold.max(), _LEAST_FOLD)
        width = 2 * int((np.sqrt(merged) if survey.grid.is_area else merged) / 2) + 1
        raw = [survey.gather(cmp, width, width) for cmp in cmps]
        self.period = float(np.median([dominant_period(one.traces, one.time) for one in raw]))
        self.gathers = [self._levelled(one) for one in raw]
        fast, faster = (
            field_statics(survey, replace(datum, replacement_velocity=velocity))
            for velocity in (_FAST / 2, _FAST)
        )
        groups = [(survey.rows(cmp, width, width), cmp) for cmp in cmps]
        self.fixed = [faster.to_floating(*group) for group in groups]
        self.heights = [
            _FAST * (fast.to_floating(*group) - fixed)
            for group, fixed in zip(groups, self.fixed, strict=True)
        ]
        self.scatter = float(np.sqrt(np.mean([one.var() for one in self.heights])))

    def _levelled(self, gather: Gather) -> Gather:
        passed = band_pass(gather.traces, gather.time, 0.5 / self.period, 3 / self.period)
        return replace(gather, traces=agc(passed, gather.time, 10 * self.period, 0.01))

    def corrected(self, velocity: float) -> list[Gather]:
        return [
            replace(one, traces=remove_delays(one.traces, one.time, -fixed - heights / velocity))
            for one, fixed, heights in zip(self.gathers, self.fixed, self.heights, strict=True)
        ]

    def coherence(self, velocity: float) -> float:
        """How well the gathers stack with one velocity function for them all.

        Smooth relief can pass for moveout in any one gather, but not in all of them at once.
        """
        return float(np.mean(self._spectrum(velocity).max(axis=0) ** 2))

    def obliquity(self, velocity: float) -> float:
        """The mean cosine of the reflections' angle at the ground, if its velocity is near this.

        A slanting ray gains less time in a hill than a vertical one, so the scan comes out fast.
        """
        spectrum, gather = self._spectrum(velocity), self.gathers[len(self.gathers) // 2]
        times, slowness = gather.time.values, 1 / _STACKING_VELOCITIES[spectrum.argmax(axis=0)]
        offsets = gather.offsets[:, None]
        arrivals = np.maximum(moveout_time(times, offsets, slowness), gather.time.step)
        weights = spectrum.max(axis=0) ** 2 * (arrivals <= DEFAULT_STRETCH * times) + 1e-12
        slopes = offsets * slowness**2 / arrivals
        return float(np.average(1 / np.hypot(1, velocity * slopes), weights=weights))

    def _spectrum(self, velocity: float) -> Array:
        """The mean semblance `[velocity, time]`, with some latitude in time for structure."""
        scan = partial(semblance, velocities=_STACKING_VELOCITIES)
        panels = [
            # What only the near traces reach is the direct wave, or too shallow to tell.
            scan(one, min_fold=max(int(one.live.sum()) // 2, 3)).values
            for one in self.corrected(velocity)
        ]
        structure = self.gathers[0].time.odd_count(4 * self.period)
        return np.asarray(ndimage.maximum_filter1d(panels, structure).mean(axis=0))

    def shallow_velocity(self, velocity: float) -> float:
        """The usual stacking velocity of the first clear reflection, or 0 if there is none."""
        firsts = [self._first_reflection(one) for one in self.corrected(velocity)]
        return float(np.median([one for one in firsts if one] or 0))

    def _first_reflection(self, gather: Gather) -> float:
        strength, evidence = find_events(
            gather, _STACKING_VELOCITIES, self.period, DEFAULT_STRETCH, 1
        )
        is_late = gather.time.values > DIRECT_WAVE_WINDOWS * self.period
        clear: Array = strength * (evidence >= SIGNIFICANT_EVIDENCE) * is_late
        is_peak = clear == ndimage.maximum_filter(clear, (15, gather.time.odd_count(self.period)))
        _, trials = np.nonzero((is_peak & (clear > clear.max() / 2)).T)
        return float(_STACKING_VELOCITIES[trials[0]]) if trials.size else 0.0
