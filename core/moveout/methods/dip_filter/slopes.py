"""Which slopes a gather holds, and how finely they must be sampled."""

import math
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from moveout.base import Array, Gather, Sampling, dominant_period, ratio
from moveout.methods.dip_filter.operator import cell_widths
from moveout.methods.dip_filter.shifts import shift_and_sum

_PATCH_TRACES, _PATCHES = 10, 4
_MOST_CYCLES = 3.0
"""From trace to trace. No steeper event is looked for, and settings stop at twice this."""
_LEAST_SEMBLANCE, _FAINTEST, _STRAY_SHARE, _HEADROOM = 0.6, 1e-3, 0.02, 1.35
_OTHER_SIDE = 0.2
"""The share of the steepest slope kept on both sides of zero, for the ends of events."""
_PER_CYCLE, _FEWEST_SLOPES, _MOST_SLOPES = 3, 41, 1201


class SlopeRange(NamedTuple):
    """The slopes from `low` to `high` hold a gather's events, whose dominant period is `period`."""

    low: float
    high: float
    period: float

    def sampling(self, aperture: float, fewest: int = _FEWEST_SLOPES) -> Sampling:
        """Neighbouring slopes part by a third of a period across the aperture."""
        span = self.high - self.low
        count = int(np.clip(_PER_CYCLE * span * aperture / self.period, fewest, _MOST_SLOPES))
        return Sampling(self.low, span / (count - 1), count)


def suggest_slopes(
    gather: Gather, reach: float = 0.0, wanted: float = 0.0, fewest: int = _FEWEST_SLOPES
) -> Sampling:
    """Slopes that span the gather's events and `wanted`, or that run to ±`reach` if it is given."""
    found, offsets = find_slope_range(gather, reach), gather.offsets[gather.live]
    if not reach:
        low, high = wanted * _sides(offsets)
        found = found._replace(low=min(found.low, -low), high=max(found.high, high))
    return found.sampling(np.ptp(offsets), fewest)


def _sides(offsets: Array) -> Array:
    """Events that travel outward have the slopes of their offsets' sign."""
    return np.array([offsets.min() < 0, offsets.max() > 0])


def find_slope_range(gather: Gather, reach: float = 0.0, cut: float = 0.0) -> SlopeRange:
    """The slopes of the events in a few patches of neighbouring traces, or ±`reach` if given.

    On each side that has offsets they run past the slope `cut`; twice as far where it is
    aliased, since the patches then miss events.
    """
    rows, time = np.flatnonzero(gather.live), gather.time
    offsets = gather.offsets[rows]
    spacing = cell_widths(offsets)[1]
    rows = rows[np.unique(np.round((offsets - offsets.min()) / spacing), return_index=True)[1]]
    starts = np.unique(np.linspace(0, max(rows.size - _PATCH_TRACES, 0), _PATCHES).astype(int))
    patches = [rows[start : start + _PATCH_TRACES] for start in starts]
    traces = ratio(gather.traces, np.array(gather.finite_peak(), np.float32))
    period = dominant_period(traces[np.unique(patches)], time)
    steepest = min(_MOST_CYCLES * period, time.count * time.step / _PATCH_TRACES) / spacing
    if reach := min(reach, 2 * steepest):
        return SlopeRange(-reach, reach, period)
    slopes = np.linspace(-steepest, steepest, round(4 * _MOST_CYCLES * _PATCH_TRACES) + 1)
    votes = sum(_votes(traces[one], gather.offsets[one], time, slopes, period) for one in patches)
    ends = np.array([-0.5, 0.5]) * period / spacing
    if np.any(votes):
        ends = np.quantile(
            slopes, [_STRAY_SHARE, 1 - _STRAY_SHARE], weights=votes, method="inverted_cdf"
        )
    resolved = period / np.ptp(offsets)
    least = max(_OTHER_SIDE * np.abs(ends).max(), resolved)
    wanted = min(cut, 2 * steepest) * (2 if cut * spacing > period / 2 else 1)
    low, high = np.maximum(ends * [-1, 1], np.maximum(least, _sides(offsets) * wanted))
    return SlopeRange(
        -float(_HEADROOM * low + resolved), float(_HEADROOM * high + resolved), period
    )


def _votes(traces: Array, offsets: Array, time: Sampling, slopes: Array, period: float) -> Array:
    """Each time at which the traces agree votes, by its amplitude, for its best slope."""
    shifts = np.outer(offsets - offsets.mean(), slopes) / time.step
    stacks = shift_and_sum(traces, shifts, time.count)
    energies = shift_and_sum(traces**2, shifts, time.count)
    hop = math.ceil(period / time.step / 2)
    starts = np.arange(0, time.count, hop)
    power, energy = (
        ndimage.uniform_filter1d(np.add.reduceat(term, starts, axis=1), 3)
        for term in (stacks**2 / len(traces), energies)
    )
    best, times = power.argmax(axis=0), np.arange(starts.size)
    power, energy = power[best, times], energy[best, times]
    amplitude = np.sqrt(ratio(np.abs(power), power.max()))
    is_event = (power > _LEAST_SEMBLANCE * energy) & (amplitude > _FAINTEST)
    return np.bincount(best, amplitude * is_event, slopes.size)
