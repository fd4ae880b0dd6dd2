"""The one loop under every local stack: over offset, over midpoint, or over both."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Array, Gather, Sampling, kernel

LEAST_FOLD = 2.5
"""Noise has a semblance of 1/fold, so a beam with fewer live traces than this is zero."""
SILENCE = 1e-4
"""The share of the traces' mean energy that is added to the semblance's denominator."""
_ROUNDING = 1e-3


@dataclass(frozen=True, eq=False)
class BeamTraces:
    """Traces at `places` along the axis of a stack, each with a `weight` and a `delay`.

    `samples` are in units of `scale` and end in a spare zero; `live` is each trace's first and
    last live sample. A trace fades out of a beam over one `spacing` past the beam's end, so that
    the stack changes smoothly as its centre moves between traces.
    """

    samples: Array
    live: Array
    places: Array
    weights: Array
    delays: Array
    time: Sampling
    spacing: float
    scale: float
    energy: float

    @classmethod
    def of(cls, gather: Gather, places: Array, spacing: float) -> Self:
        time, count = gather.time, places.size
        scale = gather.finite_peak() or 1.0
        samples = np.zeros((count, time.count + 1), np.float32)
        np.divide(gather.traces, np.float32(scale), out=samples[:, :-1])
        samples[np.abs(samples) < 1e-12] = 0  # Denormal numbers make a processor crawl.
        live = (gather.live_times - time.first) / time.step
        energy = float(np.vdot(samples, samples)) / max(int(gather.live.sum()) * time.count, 1)
        places = np.array(places, float)
        return cls(
            samples, live, places, np.ones(count), np.zeros(count), time, spacing, scale, energy
        )

    def tilted(self, distances: Array, slope: float, reach: float, spacing: float) -> Self:
        """The traces, weighted and delayed for a second axis, on which they lie at `distances`."""
        weights = np.clip((reach - np.abs(distances)) / spacing + 1, 0, 1)
        return replace(self, weights=weights, delays=slope * distances)


class Stacks(NamedTuple):
    """Semblance (2.3) and the linear stack (2.2), each `[beam, time]`."""

    semblance: Array
    linear: Array


def local_stacks(
    traces: BeamTraces,
    centres: ArrayLike,
    slopes: ArrayLike,
    reach: ArrayLike,
    window: float,
    curvatures: Array | None = None,
    hyperbolic: bool = False,
) -> Stacks:
    """The stacks along one curve for each of `centres` and `slopes`, which broadcast together.

    The curves are straight unless `hyperbolic`, or bent by `curvatures[beam, time or 1]`. `reach`
    is a number, or one for each time.
    """
    time = traces.time
    centres, slopes = (np.array(one, float) for one in np.broadcast_arrays(centres, slopes))
    bends = np.zeros((centres.size, 1)) if curvatures is None else curvatures / time.step
    stacks = Stacks(*(np.empty((centres.size, time.count), np.float32) for _ in range(2)))
    _stack(
        traces.samples,
        traces.live,
        traces.places,
        traces.weights,
        traces.delays / time.step,
        float(traces.spacing),
        time.first / time.step,
        centres,
        slopes / time.step,
        np.full(time.count, reach, np.float32),
        np.array(bends, np.float32, order="C"),
        hyperbolic,
        min(time.odd_count(window) // 2, time.count),
        SILENCE * traces.energy,
        *stacks,
    )
    np.multiply(stacks.linear, np.float32(traces.scale), out=stacks.linear)
    return stacks


@kernel
def _stack(
    samples: Array,
    live: Array,
    places: Array,
    weights: Array,
    delays: Array,
    spacing: float,
    first: float,
    centres: Array,
    slopes: Array,
    reach: Array,
    curvatures: Array,
    hyperbolic: bool,
    half_window: int,
    floor: float,
    semblance: Array,
    linear: Array,
) -> None:
    """Times are in samples. Each step is a loop of its own, so that most of them vectorise."""
    count = linear.shape[1]
    sums = np.empty((3, count), np.float32)
    indexes, values = np.empty(count, np.float32), np.empty(count, np.float32)
    longest = max(reach[0], reach[count - 1]) + spacing
    for beam in range(centres.size):
        centre, slope, bends = centres[beam], slopes[beam], curvatures[beam]
        sums[:] = 0
        for row in range(places.size):
            away = places[row] - centre
            if abs(away) >= longest or weights[row] <= 0 or live[row, 1] < live[row, 0]:
                continue
            shift = delays[row] + slope * away
            if hyperbolic:
                opening = slope * away * (places[row] + centre) / centre
                _follow_hyperbola(first, opening, delays[row], indexes)
                _read(samples[row], indexes, values)
            elif bends.size > 1:
                _follow_parabola(shift, away**2 / 2, bends, indexes)
                _read(samples[row], indexes, values)
            else:
                _read_shifted(samples[row], shift + bends[0] * away**2 / 2, indexes, values)
            _add(values, indexes, live[row], reach, abs(away), spacing, weights[row], sums)
        n, q, mean = sums[0], sums[1], linear[beam]
        for at in range(count):
            mean[at] = q[at] / n[at] if n[at] >= LEAST_FOLD else np.float32(0)
        _semblance(n, q, sums[2], half_window, floor, semblance[beam])


@kernel
def _follow_hyperbola(first: float, opening: float, delay: float, indexes: Array) -> None:
    """Equation 2.8, which is T² = t² + opening·t."""
    start, wide, back = np.float32(first), np.float32(opening), np.float32(delay - first)
    for at in range(indexes.size):
        time = start + np.float32(np.int32(at))
        square = time * (time + wide)
        indexes[at] = np.sqrt(abs(square)) + back if square >= 0 else np.float32(-1)


@kernel
def _follow_parabola(shift: float, sag: float, curvatures: Array, indexes: Array) -> None:
    """Equation 2.9."""
    for at in range(indexes.size):
        later = np.float32(shift) + np.float32(sag) * curvatures[at]
        indexes[at] = np.float32(np.int32(at)) + later


@kernel
def _read(trace: Array, indexes: Array, values: Array) -> None:
    last = np.float32(trace.size - 2)
    for at in range(indexes.size):
        index = indexes[at] if indexes[at] > 0 else np.float32(0)
        index = index if index < last else last
        whole = np.int32(index)
        below, above = trace[np.uint32(whole)], trace[np.uint32(whole + 1)]
        values[at] = below + (index - np.float32(whole)) * (above - below)


@kernel
def _read_shifted(trace: Array, shift: float, indexes: Array, values: Array) -> None:
    count = indexes.size
    shift = min(max(shift, -count - 1.0), count + 1.0)
    whole = math.floor(shift + _ROUNDING)
    for at in range(count):
        indexes[at] = np.float32(np.int32(at)) + np.float32(shift)
        values[at] = 0
    start = max(-whole, 0)
    weight = np.float32(shift - whole)
    below, above, inside = trace[start + whole :], trace[start + whole + 1 :], values[start:]
    for at in range(min(count - whole, count) - start):
        inside[at] = below[at] + weight * (above[at] - below[at])


@kernel
def _add(
    values: Array,
    indexes: Array,
    live: Array,
    reach: Array,
    distance: float,
    spacing: float,
    weight: float,
    sums: Array,
) -> None:
    top, bottom = np.float32(live[0] - _ROUNDING), np.float32(live[1] + _ROUNDING)
    edge, rate, full = np.float32(distance - spacing), np.float32(1 / spacing), np.float32(weight)
    n, q, qq = sums[0], sums[1], sums[2]
    for at in range(values.size):
        share = (reach[at] - edge) * rate
        share = share if share < 1 else np.float32(1)
        counts = (share > 0) & (indexes[at] >= top) & (indexes[at] <= bottom)
        share = share * full if counts else np.float32(0)
        n[at] += share
        q[at] += share * values[at]
        qq[at] += share * values[at] * values[at]


@kernel
def _semblance(
    n: Array, q: Array, qq: Array, half_window: int, floor: float, result: Array
) -> None:
    """Equation 2.3, with both of its terms summed over the window. It overwrites the sums."""
    count = result.size
    for at in range(count):
        q[at] = q[at] * q[at] if n[at] >= LEAST_FOLD else np.float32(0)
        qq[at] = n[at] * (qq[at] + np.float32(floor) * n[at])
    top = bottom = 0.0
    for at in range(-half_window, count):
        if at + half_window < count:
            top += q[at + half_window]
            bottom += qq[at + half_window]
        if at > half_window:
            top -= q[at - half_window - 1]
            bottom -= qq[at - half_window - 1]
        if at >= 0:
            is_live = n[at] >= LEAST_FOLD and bottom > 0
            result[at] = min(max(top / bottom, 0.0), 1.0) if is_live else 0.0
