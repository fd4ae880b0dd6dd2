"""Sums over offset along trial hyperbolas, from which every coherence measure is built."""

import math
from dataclasses import dataclass

import numpy as np

from moveout.data.arrays import Array, kernel
from moveout.data.gather import Gather
from moveout.processing.nmo import moveout_time, sample_at

_BLOCK_RATIO = 1.6
_DIRECT_SAMPLES = 8
_WIDEST_SHIFT_STRETCH = 4.0
"""Past this stretch mute, the resampled traces grow too long for shifting to pay."""


@dataclass(frozen=True, eq=False)
class Sums:
    """Sums over the live traces, each `[trial, time]`, at the zero-offset `times`.

    With q the corrected amplitude and x the unsigned offset as a fraction of the longest, they are
    the fold n, Σq, Σq², Σx, Σx² and Σxq. The last three are there only if asked for.
    """

    times: Array
    n: Array
    q: Array
    qq: Array
    x: Array | None = None
    xx: Array | None = None
    xq: Array | None = None


def sum_along_curves(
    gather: Gather, times: Array, slowness: Array, stretch: float, trends: bool = False
) -> Sums:
    """The direct form: `slowness[trial, time]` may vary with time."""
    slowness = np.broadcast_to(slowness, (len(slowness), times.size))
    sums = np.zeros((6 if trends else 3, *slowness.shape), np.float32)
    _sum_directly(*_inputs(gather, stretch), times.copy(), slowness.copy(), sums)
    return Sums(times, *sums)


def sum_along_hyperbolas(
    gather: Gather, slowness: Array, stretch: float, trends: bool = False
) -> Sums:
    """The fast form, for constant slownesses. Its times are irregular, but no coarser.

    In u = t², moveout is a pure shift. So t₀ is cut into blocks, each trace is resampled once a
    block to a uniform u, and each trace and trial is then one contiguous vector add.
    """
    time = gather.time
    direct = time.values[time.values < _DIRECT_SAMPLES * time.step]
    if stretch > _WIDEST_SHIFT_STRETCH or direct.size > time.count - 2:
        return sum_along_curves(gather, time.values, slowness[:, None], stretch, trends)
    blocks, start = [], time.first + direct.size * time.step
    while start < time.last:
        step = 2 * start * time.step
        count = math.ceil((min(_BLOCK_RATIO * start, time.last) ** 2 - start**2) / step) + 1
        blocks.append((start**2, step, count))
        start = math.sqrt(start**2 + count * step)
    times = np.concatenate([direct, *(np.sqrt(u + du * np.arange(n)) for u, du, n in blocks)])
    sums = np.zeros((6 if trends else 3, slowness.size, times.size), np.float32)
    inputs = _inputs(gather, stretch)
    _sum_directly(*inputs, direct, np.repeat(slowness[:, None], direct.size, axis=1), sums)
    column = direct.size
    for first_square, step, count in blocks:
        _sum_by_shifting(*inputs, slowness.copy(), first_square, step, count, column, sums)
        column += count
    return Sums(times, *sums)


def _inputs(gather: Gather, stretch: float) -> tuple[Array, float, float, Array, Array, float]:
    # A peak of one keeps the squares inside float32, whatever the file's scale, and flushing
    # what is far below it keeps out the denormal numbers that make a processor crawl.
    traces = gather.traces / (np.abs(gather.traces).max(initial=0) or np.float32(1))
    traces[np.abs(traces) < 1e-12] = 0
    time, offsets = gather.time, np.abs(gather.offsets)
    return traces, float(time.first), float(time.step), offsets, gather.live_times, float(stretch)


@kernel
def _sum_directly(
    traces: Array,
    first: float,
    step: float,
    offsets: Array,
    live_times: Array,
    stretch: float,
    times: Array,
    slowness: Array,
    sums: Array,
) -> None:
    longest = max(offsets.max(), 1e-30)
    for trial in range(slowness.shape[0]):
        for row in range(traces.shape[0]):
            trace, top, bottom = traces[row], live_times[row, 0], live_times[row, 1]
            x = offsets[row] / longest
            for at in range(times.size):
                arrival = moveout_time(times[at], offsets[row], slowness[trial, at])
                if top - 1e-9 <= arrival <= min(bottom, stretch * times[at]) + 1e-9:
                    q = sample_at(trace, (arrival - first) / step)
                    sums[0, trial, at] += 1
                    sums[1, trial, at] += q
                    sums[2, trial, at] += q * q
                    if sums.shape[0] > 3:
                        sums[3, trial, at] += x
                        sums[4, trial, at] += x * x
                        sums[5, trial, at] += x * q


@kernel
def _sum_by_shifting(
    traces: Array,
    first: float,
    step: float,
    offsets: Array,
    live_times: Array,
    stretch: float,
    slowness: Array,
    first_square: float,
    square_step: float,
    count: int,
    column: int,
    sums: Array,
) -> None:
    """Add one block, whose t₀² are `first_square + square_step * range(count)`, at `column`."""
    last_square = first_square + square_step * (count - 1)
    reach = min(stretch**2 * last_square, (first + step * (traces.shape[1] - 1)) ** 2)
    length = int((reach - first_square) / square_step) + 3
    indexes = (np.sqrt(first_square + square_step * np.arange(length)) - first) / step
    resampled = np.empty(length, np.float32)
    longest = max(offsets.max(), 1e-30)
    for row in range(traces.shape[0]):
        top, bottom = max(live_times[row, 0], 0.0), live_times[row, 1]
        if bottom < top:
            continue
        for at in range(length):
            resampled[at] = sample_at(traces[row], indexes[at])
        x = np.float32(offsets[row] / longest)
        for trial in range(slowness.size):
            shift = (offsets[row] * slowness[trial]) ** 2
            earliest = max(top**2 - shift, shift / (stretch**2 - 1), first_square)
            latest = min(bottom**2 - shift, last_square)
            if latest < earliest:
                continue
            start = math.ceil((earliest - first_square) / square_step - 1e-9)
            stop = int((latest - first_square) / square_step + 1e-9) + 1
            whole = int(shift / square_step)
            weight = np.float32(shift / square_step - whole)
            # Slices indexed from zero are what lets the compiler vectorise these loops.
            below, above = resampled[start + whole :], resampled[start + whole + 1 :]
            live = slice(column + start, column + stop)
            n, q, qq = sums[0, trial, live], sums[1, trial, live], sums[2, trial, live]
            for at in range(stop - start):
                value = below[at] + weight * (above[at] - below[at])
                n[at] += np.float32(1)
                q[at] += value
                qq[at] += value * value
            if sums.shape[0] > 3:
                xs, xx, xq = sums[3, trial, live], sums[4, trial, live], sums[5, trial, live]
                for at in range(stop - start):
                    xs[at] += x
                    xx[at] += x * x
                    xq[at] += x * (below[at] + weight * (above[at] - below[at]))
