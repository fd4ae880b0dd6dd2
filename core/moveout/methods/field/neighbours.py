"""What the functions round each pick say of it: along a line, or along both axes of a survey.

The list of doubtful picks and the edits that compare functions all ask here.
"""

from typing import NamedTuple, Self

import numpy as np
from scipy import ndimage

from moveout.base import AXES, Array, bin_places, neighbour_chains
from moveout.methods.field.table import PickTable

DEVIATION_PER_MEDIAN = 1.4826
_CHAIN, _EACH_SIDE = 6, 3
"""How many functions on each side are asked, and how many answers a pick is judged by."""
_OVERHANG = 0.05
"""A function speaks for times this fraction beyond its first and last picks, and no further."""
_LEAST_LIMIT, _DEVIATIONS, _PICKS_ALIKE = 0.025, 4.0, 61
_BEND_DOUBT, _STEP_DOUBT = 3.0, 2.0
"""Factors on those misfits. Two like mistakes side by side miss the curve by a third of each."""


def within_picks(table: PickTable, values: Array, functions: Array, times: Array) -> Array:
    """As `table.at`, but NaN beyond a function's own picks, and for the function -1."""
    first, last = table.starts[functions], table.starts[functions + 1] - 1
    top, base = table.times.take(first, mode="clip"), table.times[last]
    is_covered = (times >= (1 - _OVERHANG) * top) & (times <= (1 + _OVERHANG) * base)
    return np.where(is_covered & (first <= last), table.at(values, functions, times), np.nan)


class Neighbours(NamedTuple):
    """The `offsets` of other functions from each pick, and their `values` at its time, or NaN.

    An offset is in the numbers of the CMPs: real along the axis, and imaginary across it.
    """

    offsets: Array
    values: Array

    @classmethod
    def of(cls, table: PickTable, values: Array, is_kept: Array | None = None) -> Self:
        """`[pick, axis, side, neighbour]`, nearest first. Only picks that are kept have a say."""
        places = bin_places(table.function_cmps)
        chains = neighbour_chains(table.function_cmps, _CHAIN)
        offsets = (places[chains].T - places).T / AXES[: chains.shape[1], None, None]
        offsets[chains < 0] = np.nan
        functions, times = table.functions, table.times[:, None, None, None]
        if is_kept is not None:
            table, values = table.keeping(is_kept), values[is_kept]
        return cls(offsets[functions], within_picks(table, values, chains[functions], times))

    def each_side(self) -> Self:
        """`[pick, axis, neighbour]`: the three nearest on each side that have a value, in a row."""
        sides = self._first(_EACH_SIDE, np.isnan(self.values))
        return type(self)(
            *(np.concatenate([one[:, :, 0, ::-1], one[:, :, 1]], -1) for one in sides)
        )

    def nearest(self) -> Self:
        """`[pick, axis, neighbour]`: six from the two sides in turn, or at an edge from one."""
        merged = type(self)(*(one.swapaxes(2, 3).reshape(*one.shape[:2], -1) for one in self))
        return merged._first(2 * _EACH_SIDE, np.isnan(merged.offsets))

    def _first(self, count: int, is_lacking: Array) -> Self:
        order = np.argsort(is_lacking, kind="stable")[..., :count]
        return type(self)(*(np.take_along_axis(one, order, -1) for one in self))

    def on_axes(self) -> tuple[Array, Array]:
        """The distances along each axis, and the values moved on to it by the slope across."""
        distances, values = self.offsets.real, self.values
        aside = np.nan_to_num(self.offsets.imag)
        for _ in range(2 * aside.any()):  # Each slope is truer once the other is taken out.
            slopes = np.nan_to_num(_robust_slope(distances, values))
            values = self.values - (slopes[:, ::-1] * [1, -1])[..., None] * aside
        return distances, values


def robust_line(distances: Array, values: Array, is_repeated: bool = True) -> Array:
    """At distance 0, a line of medians, which a few bad neighbours do not move.

    It is Siegel's if the median `is_repeated`, and else Theil and Sen's, which scatters less.
    """
    slopes = _robust_slope(distances, values, is_repeated)
    line = known_median(values - slopes[..., None] * distances)
    return np.where(np.isfinite(values).sum(axis=-1) >= _EACH_SIDE, line, np.nan)


def _robust_slope(distances: Array, values: Array, is_repeated: bool = True) -> Array:
    runs = distances[..., None] - distances[..., None, :]
    slopes = (values[..., None] - values[..., None, :]) / np.where(runs == 0, np.nan, runs)
    return known_median(
        known_median(slopes) if is_repeated else slopes.reshape(*runs.shape[:-2], -1)
    )


class Disagreement(NamedTuple):
    """A pick's log velocity `miss`es a line through its neighbours. Up to `limit` is usual.

    Real velocities also bend and step along the line. What is `unexplained` of the miss is less
    for a pick that closely fits a curve through its neighbours, or those of one side.
    """

    miss: float
    unexplained: float
    limit: float


def disagreements(table: PickTable) -> list[Disagreement]:
    """That of each pick, with a limit from those of like time. With few neighbours, it is 0.

    On a survey it is that along the axis that leaves more unexplained. A short row is easily
    misled, so it counts for no more than the other axis's miss.
    """
    if not table.times.size:
        return []
    beside = Neighbours.of(table, table.velocities).each_side()
    distances, velocities = beside._replace(values=np.log(beside.values)).on_axes()
    own = np.log(table.velocities)[:, None]
    misses = own - robust_line(distances, velocities)
    sizes = _unexplained(misses, own, distances, velocities)
    least = np.fmin.reduce(np.abs(misses), axis=1, keepdims=True)
    sizes = np.where(np.isfinite(velocities).all(axis=2), sizes, np.minimum(sizes, least))
    worst = np.arange(own.size), np.nan_to_num(sizes, nan=-1).argmax(axis=1)
    scatter = DEVIATION_PER_MEDIAN * _typical_by_time(table.times, np.abs(misses[worst]))
    limits = np.maximum(_DEVIATIONS * scatter, _LEAST_LIMIT)
    misses, sizes = np.nan_to_num([misses[worst], sizes[worst]])
    return list(map(Disagreement, misses.tolist(), sizes.tolist(), limits.tolist()))


def _unexplained(misses: Array, own: Array, distances: Array, velocities: Array) -> Array:
    """What is left of the misses if the velocities may bend, or step beside the pick."""
    sizes = np.fmin(np.abs(misses), _BEND_DOUBT * np.abs(own - _cubic(distances, velocities)))
    for side in np.split(velocities, 2, axis=-1):
        sizes = np.fmin(sizes, _STEP_DOUBT * np.abs(own - np.median(side, axis=-1)))
    return np.where(np.isnan(misses), np.nan, sizes)


def _cubic(distances: Array, values: Array) -> Array:
    """At distance 0, the cubic through the two nearest neighbours on each side."""
    nearest = slice(_EACH_SIDE - 2, _EACH_SIDE + 2)
    x, y = distances[..., nearest], values[..., nearest]
    total = np.zeros(x.shape[:-1])
    for knot in range(4):
        others = np.delete(x, knot, axis=-1)
        total += y[..., knot] * np.prod(others / (others - x[..., [knot]]), axis=-1)
    return total


def known_median(values: Array) -> Array:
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
