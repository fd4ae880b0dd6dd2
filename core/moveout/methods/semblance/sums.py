"""Sums over offset along trial curves, from which every coherence measure is built."""

import math
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable
from numpy.typing import ArrayLike

from moveout.base import Array, Gather, Sampling, kernel
from moveout.earth import fill_arrivals

SILENCE = 1e-12
"""Samples this far below the gather's peak count as zero."""
HUGE = 1e12
"""Offsets and slownesses stop here, so that no index is made from infinity times zero."""


class Sums(NamedTuple):
    """Sums over the live traces, each `[trial, time]`.

    With q the corrected amplitude and x the unsigned offset as a fraction of the longest, they are
    the fold n, Σq, Σq², Σx, Σxq and Σx². The last three are there only if asked for.
    """

    n: Array
    q: Array
    qq: Array
    x: Array | None = None
    xq: Array | None = None
    xx: Array | None = None


class PackedGather(NamedTuple):
    """A gather as the loops take it. All else is in the order of `rows`, its live traces by offset.

    `reaches` are the unsigned `offsets` over the longest. `scale` brings the peak to one, which
    keeps the squares inside float32 whatever the file holds.
    """

    traces: Array
    rows: Array
    scale: np.float32
    first: float
    step: float
    offsets: Array
    reaches: Array
    live_times: Array
    stretch: float


def pack_gather(gather: Gather, stretch: float) -> PackedGather:
    traces, time, offsets = gather.traces, gather.time, np.abs(gather.offsets).clip(0, HUGE)
    peak, rows = gather.finite_peak(), np.argsort(offsets, kind="stable")
    rows = rows[gather.live[rows]]
    offsets = offsets[rows]
    reaches = (offsets / (offsets.max(initial=0) or 1)).astype(np.float32)
    return PackedGather(
        traces, rows, np.float32(1 / max(peak, 1e-38)), float(time.first), float(time.step),
        offsets, reaches, gather.live_times[rows], float(stretch),
    )  # fmt: skip


def sum_along_curves(
    gather: Gather, slowness: Array, stretch: float, trends: bool = False, eta: ArrayLike = 0.0
) -> Sums:
    """The direct form: `slowness` and `eta`, which broadcast to `[trial, time]`, may both vary."""
    return sum_directly(pack_gather(gather, stretch), gather.time.values, slowness, trends, eta)


def sum_directly(
    inputs: PackedGather, times: Array, slowness: Array, trends: bool, eta: ArrayLike = 0.0
) -> Sums:
    """The sums at these zero-offset `times`, which rise."""
    shape = len(slowness), times.size
    slowness, etas = np.full(shape, np.minimum(slowness, HUGE)), np.full(shape, eta, float)
    sums = np.zeros((6 if trends else 3, *shape), np.float32)
    if times.size:
        _sum_directly(inputs, times, slowness, etas, sums)
    return Sums(*sums)


@kernel
def _sum_directly(
    inputs: PackedGather, times: Array, slowness: Array, eta: Array, sums: Array
) -> None:
    count, last, rate = times.size, inputs.traces.shape[1] - 1, 1 / inputs.step
    arrivals, below = np.empty(count), np.empty(count, np.uint32)
    fractions, weights = np.empty(count, np.float32), np.empty(count, np.float32)
    values, ahead = np.empty(count, np.float32), np.uint32(last > 0)
    for trial in range(slowness.shape[0]):
        has_eta = eta[trial].any()
        for row in range(inputs.offsets.size):
            offset, trace = inputs.offsets[row], inputs.traces[inputs.rows[row]]
            top, bottom = inputs.live_times[row, 0] - 1e-9, inputs.live_times[row, 1]
            fill_arrivals(arrivals, times, offset, slowness[trial], eta[trial], has_eta)
            for at in range(count):
                latest = min(bottom, inputs.stretch * times[at]) + 1e-9
                weights[at] = (top <= arrivals[at]) & (arrivals[at] <= latest)
                index = min(max((arrivals[at] - inputs.first) * rate, 0.0), last)
                whole = np.int32(min(index, max(last - 1, 0)))
                below[at], fractions[at] = whole, index - whole
            for at in range(count):
                early, late = trace[below[at]], trace[below[at] + ahead]
                values[at] = early + fractions[at] * (late - early)
            _add_trace(sums, trial, values, weights, inputs.scale, inputs.reaches[row])


@register_jitable  # type: ignore[untyped-decorator]
def _add_trace(
    sums: Array, trial: int, values: Array, weights: Array, scale: float, reach: float
) -> None:
    n, q, qq = sums[0, trial], sums[1, trial], sums[2, trial]
    for at in range(values.size):
        value = weights[at] * scale * values[at]
        value = values[at] = value if abs(value) > np.float32(SILENCE) else np.float32(0)
        n[at] += weights[at]
        q[at] += value
        qq[at] += value * value
    if len(sums) > 3:
        x, xq, xx = sums[3, trial], sums[4, trial], sums[5, trial]
        for at in range(values.size):
            x[at] += reach * weights[at]
            xq[at] += reach * values[at]
            xx[at] += reach * reach * weights[at]


def sum_windows(traces: Array, time: Sampling, curves: Array, half: int) -> Array:
    """Σq and Σq², `[2, *trials, lag]`, within `half` samples of the times `curves[*trials, trace]`.

    The windows are shifted and not stretched. What lies outside the record counts as zero.
    """
    *trials, fold = curves.shape
    starts = np.asarray((curves - time.first) / time.step - half, np.float32)
    sums = np.zeros((2, math.prod(trials), 2 * half + 1), np.float32)
    _sum_windows(np.asarray(traces, np.float32), starts.reshape(sums.shape[1], fold), sums)
    return sums.reshape(2, *trials, -1)


@kernel
def _sum_windows(traces: Array, starts: Array, sums: Array) -> None:
    count, length = traces.shape[1], sums.shape[2]
    for trial in range(starts.shape[0]):
        q, qq = sums[0, trial], sums[1, trial]
        for row in range(starts.shape[1]):
            if not -length < starts[trial, row] < count:
                continue
            start = math.floor(starts[trial, row])
            fraction = np.float32(starts[trial, row] - start)
            for lag in range(max(-start, 0), min(length, count - 1 - start)):
                at, to = np.uint64(start + lag), np.uint64(lag)
                early, late = traces[row, at], traces[row, at + np.uint64(1)]
                value = early + fraction * (late - early)
                q[to] += value
                qq[to] += value * value
