"""The fast form of the sums along hyperbolas, for constant slownesses.

In u = t², moveout is a pure shift. So t₀ is cut into tiles, each trace is resampled once a tile to
a uniform u, and each trace and trial is then one contiguous vector add.
Indexes are unsigned where it matters: a signed one costs a test, as it may count from the end.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numba import float32, int32, uint64
from numba.extending import register_jitable

from moveout.base import (
    VECTOR_WIDTH,
    Array,
    Gather,
    Sampling,
    fill_vector,
    kernel,
    load_vector,
    mask_vector,
    parallel_for,
    store_vector,
)
from moveout.methods.semblance.sums import (
    HUGE,
    SILENCE,
    PackedGather,
    Sums,
    pack_gather,
    sum_directly,
)

Terms = Callable[[Sums], Sequence[Array]]

_DIRECT_SAMPLES = 8
"""Near t = 0 a uniform u would be far finer than the data, so the first samples go directly."""
_TILE_RATIO, _TILE_LENGTH = 1.6, 384
_AMPLE_FOLD, _FINEST = 120, 6
_SLACK = 1e-6
"""A mute that falls on a sample, but for rounding, keeps it."""
_WIDEST_STRETCH = 4.0
"""Past this stretch mute, the resampled traces grow too long for shifting to pay."""


class _Tile(NamedTuple):
    """The samples `start` to `stop`, whose t₀² are covered by `square + step * range(length)`."""

    start: int
    stop: int
    square: float
    step: float
    length: int


def terms_along_hyperbolas(
    gather: Gather, slowness: Array, stretch: float, terms: Terms, trends: bool = False
) -> Array:
    """Any `terms` of the sums, as `[term, trial, time]` on the gather's time axis."""
    time, inputs = gather.time, pack_gather(gather, stretch)
    times = time.values
    direct = int(np.searchsorted(times, _DIRECT_SAMPLES * time.step))
    if stretch > _WIDEST_STRETCH or direct > time.count - 2 or not inputs.rows.size:
        direct = time.count
    first = terms(sum_directly(inputs, times[:direct], slowness[:, None], trends))
    result = np.empty((len(first), slowness.size, time.count), np.float32)
    result[:, :, :direct] = first
    squares, ones = np.square(np.minimum(slowness, HUGE)), np.ones(inputs.offsets.size, np.float32)

    def fill(tile: _Tile) -> None:
        def summed(weights: Array) -> Array:
            sums = np.empty((3, slowness.size, tile.length), np.float32)
            _sum_tile(inputs, weights, squares, tile.square, tile.step, sums)
            return sums

        sums = Sums(*summed(ones))
        if trends:
            (x, xq, _), (xx, _, _) = summed(inputs.reaches), summed(inputs.reaches**2)
            sums = sums._replace(x=x, xq=xq, xx=xx)
        indexes = (times[tile.start : tile.stop] ** 2 - tile.square) / tile.step
        for term, values in zip(result, terms(sums), strict=True):
            _interpolate(values, indexes, tile.start, term)

    parallel_for(
        fill, _tiles(time, direct, _usual_fold(inputs, times, math.sqrt(squares.mean())))[::-1]
    )
    return result


def _usual_fold(inputs: PackedGather, times: Array, slowness: float) -> Array:
    shifts, (tops, bottoms) = (inputs.offsets * slowness) ** 2, inputs.live_times.T.clip(0) ** 2
    begins = np.maximum(tops - shifts, shifts / (inputs.stretch**2 - 1))
    ends = np.maximum(bottoms - shifts, begins)
    return np.subtract(*(np.searchsorted(np.sort(edges), times**2) for edges in (begins, ends)))


def _tiles(time: Sampling, start: int, fold: Array) -> list[_Tile]:
    """The step in u is nowhere coarser than the data's, and finer where the fold is low.

    What resampling does to the semblance of noise goes as 1/fold, and its cost as the fold.
    """
    tiles = []
    while start < time.count:
        first = time.first + start * time.step
        fineness = min(max((_AMPLE_FOLD / max(int(fold[start]), 1)) ** 0.75, 1), _FINEST)
        coarsest = 2 * first * time.step / fineness
        end = min(_TILE_RATIO * first, math.sqrt(first**2 + (_TILE_LENGTH - 1) * coarsest))
        stop = min(start + 1 + int((end - first) / time.step), time.count)
        span = max((time.first + (stop - 1) * time.step) ** 2 - first**2, coarsest)
        length = VECTOR_WIDTH * math.ceil((span / coarsest + 1) / VECTOR_WIDTH)
        tiles.append(_Tile(start, stop, first**2, span / (length - 1), length))
        start = stop
    return tiles


@kernel
def _sum_tile(
    inputs: PackedGather, weights: Array, squares: Array, square: float, step: float, sums: Array
) -> None:
    """Σw, Σwq and Σ(wq)² over the live traces, for each of the squared slownesses."""
    _, trials, length = sums.shape
    per_stretch, zero = 1 / (inputs.stretch**2 - 1), square / step
    longest, least, rows = (zero + length) / per_stretch, squares.min(), inputs.offsets.size
    while rows > 1 and inputs.offsets[rows - 1] ** 2 / step * least > longest:
        rows -= 1  # The stretch mute takes this trace at every trial.
    # These are in steps of u from the tile's start; `shifts` are for a unit slowness.
    shifts, tops, bottoms = np.empty(rows), np.empty(rows), np.empty(rows)
    weights_before = np.zeros(rows + 1, np.float32)
    for row in range(rows):
        weights_before[row + 1] = weights_before[row] + weights[row]
        shifts[row] = inputs.offsets[row] ** 2 / step
        tops[row] = (max(inputs.live_times[row, 0], 0.0) ** 2 - square) / step
        bottoms[row] = (max(inputs.live_times[row, 1], 0.0) ** 2 - square) / step
    resampled, origins = _resample(inputs, weights, squares, shifts, longest, square, step, length)
    places, starts, stops = (
        np.empty(rows, np.int32), np.empty(rows, np.int32), np.empty(rows, np.int32)
    )  # fmt: skip
    starts_so_far, stops_so_far = np.empty(rows, np.int32), np.empty(rows, np.int32)
    fractions = np.empty(rows, np.float32)
    for trial in range(trials):
        for row in range(rows):
            shift = min(shifts[row] * squares[trial], longest + 1)
            places[row], fractions[row] = origins[row] + int32(shift), shift - int32(shift)
            earliest = max(tops[row] - shift, shift * per_stretch - zero, 0.0)
            starts[row] = int32(min(earliest, length) + (1 - _SLACK))
            stops[row] = int32(max(min(bottoms[row] - shift + (1 + _SLACK), length), 0.0))
        reached, near = uint64(rows), uint64(0)
        while reached and starts[reached - uint64(1)] >= stops[reached - uint64(1)]:
            reached -= uint64(1)
        latest_start, earliest_stop = 0, length
        for one in range(reached):
            latest_start = starts_so_far[one] = max(latest_start, starts[one])
            earliest_stop = stops_so_far[one] = min(earliest_stop, stops[one])
        for at in range(0, length, VECTOR_WIDTH):
            # The near traces are usually live throughout, so their sums stay in registers.
            while near < reached and starts_so_far[near] <= at:
                near += uint64(1)
            while near and stops_so_far[near - uint64(1)] < at + VECTOR_WIDTH:
                near -= uint64(1)
            q, qq = fill_vector(0), fill_vector(0)
            for one in range(near):
                value = _shifted(resampled, places[one] + at, fractions[one])
                q, qq = q + value, qq + value * value
            to, plane = trial * length + at, trials * length
            store_vector(sums, to, fill_vector(weights_before[near]))
            store_vector(sums, to + plane, q)
            store_vector(sums, to + 2 * plane, qq)
            for far in range(near, reached):
                start, stop = starts[far] - at, stops[far] - at
                if start < VECTOR_WIDTH and stop > 0:
                    value = _shifted(resampled, places[far] + at, fractions[far])
                    value = mask_vector(value, start, stop)
                    store_vector(
                        sums,
                        to,
                        load_vector(sums, to) + mask_vector(fill_vector(weights[far]), start, stop),
                    )
                    store_vector(sums, to + plane, load_vector(sums, to + plane) + value)
                    store_vector(
                        sums, to + 2 * plane, load_vector(sums, to + 2 * plane) + value * value
                    )


@register_jitable  # type: ignore[untyped-decorator]
def _resample(
    inputs: PackedGather,
    weights: Array,
    squares: Array,
    shifts: Array,
    longest: float,
    square: float,
    step: float,
    length: int,
) -> tuple[Array, Array]:
    """What the trials reach of each trace, end to end, and where a shift of zero would begin."""
    traces, least, most = inputs.traces, squares.min(), squares.max()
    reach = int(min(shifts.max() * most, longest + 1)) + length + 2
    below, fractions = np.empty(reach, np.uint32), np.empty(reach, np.float32)
    for at in range(reach):
        index = (math.sqrt(square + step * at) - inputs.first) / inputs.step
        index = min(max(index, 0.0), traces.shape[1] - 1.0)
        below[at] = min(int(index), traces.shape[1] - 2)
        fractions[at] = index - below[at]
    resampled = np.empty(shifts.size * reach, np.float32)
    origins, end = np.empty(shifts.size, np.int32), 0
    for row in range(shifts.size):
        start = int(min(shifts[row] * least, longest + 1))
        stop = int(min(shifts[row] * most, longest + 1)) + length + 2
        origins[row], trace = end - start, traces[inputs.rows[row]]
        weight = weights[row] * inputs.scale
        for at in range(uint64(start), uint64(stop)):
            value = weight * _between(trace, below[at], fractions[at])
            # What would square to a denormal number makes a processor crawl.
            resampled[uint64(end)] = value if abs(value) > float32(SILENCE) else float32(0)
            end += 1
    # The shifts interpolate a second time. This undoes what that smooths, on average.
    sharpened = np.empty(end, np.float32)
    sharpened[0], sharpened[end - 1] = resampled[0], resampled[end - 1]
    for at in range(end - 2):
        bend = resampled[at] + resampled[at + 2] - float32(2) * resampled[at + 1]
        sharpened[at + 1] = resampled[at + 1] - float32(1 / 12) * bend
    return sharpened, origins


@register_jitable  # type: ignore[untyped-decorator]
def _shifted(values: Array, at: int, fraction: float) -> Any:
    early = load_vector(values, at)
    return early + fill_vector(fraction) * (load_vector(values, at + 1) - early)


@register_jitable  # type: ignore[untyped-decorator]
def _between(values: Array, at: int, fraction: float) -> float:
    return values[at] + fraction * (values[at + uint64(1)] - values[at])


@kernel
def _interpolate(values: Array, indexes: Array, start: int, result: Array) -> None:
    below, fractions = np.empty(indexes.size, np.uint64), np.empty(indexes.size, np.float32)
    for at in range(indexes.size):
        below[at] = min(int(max(indexes[at], 0.0)), values.shape[1] - 2)
        fractions[at] = min(max(indexes[at] - below[at], 0.0), 1.0)
    for trial in range(values.shape[0]):
        row, to = values[trial], result[trial, start:]
        for at in range(indexes.size):
            to[at] = _between(row, below[at], fractions[at])
