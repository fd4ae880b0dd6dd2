"""How far each pick lies from what the functions on either side lead one to expect."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from moveout.base import Array, kernel
from moveout.methods.field.table import PickTable

_REACH = 3
"""How many functions on each side are asked."""
_TIME_MARGIN = 0.05
"""A function says nothing of times further than this fraction beyond its first and last picks."""
_LEAST_LIMIT, _DEVIATIONS, _PICKS_ALIKE = 0.025, 4.0, 61
_DEVIATION_PER_MEDIAN = 1.4826
_BEND_DOUBT, _STEP_DOUBT = 3.0, 2.0
"""Factors on those misfits. Two like mistakes side by side miss the curve by a third of each."""


class Disagreement(NamedTuple):
    """A pick's log velocity `miss`es a line through its neighbours. Up to `limit` is usual.

    Real velocities also bend and step along the line. What is `unexplained` of the miss is less
    for a pick that closely fits a curve through its neighbours, or those of one side.
    """

    miss: float
    unexplained: float
    limit: float


def disagreements(table: PickTable) -> list[Disagreement]:
    """That of each pick, with a limit from those of like time. With few neighbours, it is 0."""
    distances, velocities = _neighbours_of(table)
    own = np.log(table.velocities)
    misses = own - _robust_line(distances, velocities)
    scatter = _DEVIATION_PER_MEDIAN * _typical_by_time(table.times, np.abs(misses))
    sizes = np.fmin(np.abs(misses), _BEND_DOUBT * np.abs(own - _cubic(distances, velocities)))
    for side in np.split(velocities, 2, axis=1):
        sizes = np.fmin(sizes, _STEP_DOUBT * np.abs(own - np.median(side, axis=1)))
    limits = np.maximum(_DEVIATIONS * scatter, _LEAST_LIMIT)
    misses, sizes = np.where(np.isnan(misses), 0, [misses, sizes])
    return list(map(Disagreement, misses.tolist(), sizes.tolist(), limits.tolist()))


def _neighbours_of(table: PickTable) -> tuple[Array, Array]:
    """`[pick, neighbour]`: the distance in CMPs, and log velocity at the pick's time, or NaN."""
    shape = table.times.size, 2 * _REACH
    distances, velocities = np.full(shape, np.nan), np.full(shape, np.nan)
    _ask_neighbours(table.starts, table.cmps, table.times, table.velocities, distances, velocities)
    return distances, np.log(velocities)


@kernel
def _ask_neighbours(
    starts: Array, cmps: Array, times: Array, speeds: Array, distances: Array, velocities: Array
) -> None:
    count = starts.size - 1
    for function in range(count):
        for row in range(starts[function], starts[function + 1]):
            time = times[row]
            for way in (-1, 1):
                found = 0
                for step in range(1, 2 * _REACH + 1):
                    other = function + way * step
                    if found == _REACH or not 0 <= other < count:
                        break
                    first, last = starts[other], starts[other + 1] - 1
                    margin = _TIME_MARGIN * time
                    if not times[first] - margin <= time <= times[last] + margin:
                        continue
                    below = first
                    while below < last and times[below] < time:
                        below += 1
                    above = max(below - 1, first)
                    share = (time - times[above]) / max(times[below] - times[above], 1e-9)
                    change = min(max(share, 0.0), 1.0) * (speeds[below] - speeds[above])
                    column = _REACH + found if way > 0 else _REACH - 1 - found
                    distances[row, column] = cmps[first] - cmps[row]
                    velocities[row, column] = speeds[above] + change
                    found += 1


def _robust_line(distances: Array, values: Array) -> Array:
    """At distance 0, Siegel's line of repeated medians, which a few bad neighbours do not move."""
    runs = distances[:, :, None] - distances[:, None]
    slopes = (values[:, :, None] - values[:, None]) / np.where(runs == 0, np.nan, runs)
    line = _median(values - _median(_median(slopes))[:, None] * distances)
    return np.where(np.isfinite(values).sum(axis=1) >= _REACH, line, np.nan)


def _cubic(distances: Array, values: Array) -> Array:
    """At distance 0, the cubic through the two nearest neighbours on each side."""
    nearest = slice(_REACH - 2, _REACH + 2)
    x, y = distances[:, nearest], values[:, nearest]
    total = np.zeros(len(x))
    for knot in range(4):
        others = np.delete(x, knot, axis=1)
        total += y[:, knot] * np.prod(others / (others - x[:, [knot]]), axis=1)
    return total


def _median(values: Array) -> Array:
    """Along the last axis, of what is not NaN. `np.nanmedian` is slow, and warns of empty rows."""
    ordered, counts = np.sort(values), np.isfinite(values).sum(axis=-1, keepdims=True)
    middles = np.concatenate([(counts - 1) // 2, counts // 2], axis=-1)
    return np.asarray(np.take_along_axis(ordered, middles, -1).mean(axis=-1))


def _typical_by_time(times: Array, sizes: Array) -> Array:
    """At each time, the median of the known `sizes` of the picks nearest to it in time."""
    known = np.flatnonzero(np.isfinite(sizes))
    if not known.size:
        return np.zeros(times.size)
    known = known[np.argsort(times[known], kind="stable")]
    width = min(_PICKS_ALIKE, known.size)
    return np.interp(times, times[known], ndimage.median_filter(sizes[known], width, mode="mirror"))
