"""Edits that compare each pick with the functions beside it: smoothing and despiking."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from moveout.base import Array, Noted, Progress, counted
from moveout.earth import Horizon, Picks, adding_if_plausible, constrained_function, horizon_times
from moveout.methods.editing.choice import Choice, each_pick

_OVERHANG = 0.05
"""A function speaks for times this fraction beyond its first and last picks, and no further."""
_USUAL_GAPS = 4
_LEAST_LACK = 0.15
"""A function is lengthened only by over this fraction of its end's time."""
_NEIGHBOURS, _FEWEST_NEIGHBOURS, _MEDIAN_OF = 6, 3, 5
_SPIKE_DEVIATIONS, _LEAST_SPIKE = 3.5, 0.02
_DEVIATIONS_IN_MEDIAN = 1.4826


class _Table:
    """Every pick in one row, function after function.

    `levels` are their times with the horizons made flat, and `values` are log velocities.
    """

    def __init__(self, picks: Picks, horizons: Sequence[Horizon]) -> None:
        self.picks, self.cmps = picks, np.array(list(picks))
        counts = [len(function) for function in picks.values()]
        self.starts = np.append(0, np.cumsum(counts))
        self.function_of = np.repeat(np.arange(len(picks)), counts)
        self.values = np.log(np.concatenate([one.velocities for one in picks.values()]))
        ordered = sorted(horizons, key=lambda one: one.time)
        flat = np.array([one.time for one in ordered])
        self.levels = np.concatenate(
            [_flattened(one.times, cmp, ordered, flat) for cmp, one in picks.items()]
        )

    def rows(self, first: int, last: int) -> slice:
        """Those of the functions from `first` to `last`, which are counted from 0."""
        return slice(self.starts[first], self.starts[last + 1])

    def seen_from(self, function: int, rows: slice | Array, is_kept: Array | None = None) -> Array:
        """One function's values at the levels of other rows; NaN beyond its own picks."""
        own = self.rows(function, function)
        kept = slice(None) if is_kept is None else is_kept[own]
        levels, values, wanted = self.levels[own][kept], self.values[own][kept], self.levels[rows]
        if not levels.size:
            return np.full(wanted.size, np.nan)
        top, base = (1 - _OVERHANG) * levels[0], (1 + _OVERHANG) * levels[-1]
        is_covered = (wanted >= top) & (wanted <= base)
        return np.where(is_covered, np.interp(wanted, levels, values), np.nan)

    def changed(self, choice: Choice, values: Array) -> Picks:
        """The field with these values at its free picks."""
        factors = np.exp(values - self.values).round(12).tolist()
        by_pick = dict(zip(each_pick(self.picks), factors, strict=True))
        return choice.changing(
            lambda cmp, pick: pick._replace(velocity=pick.velocity * by_pick[cmp, pick])
        )


def _flattened(times: Array, cmp: int, horizons: Sequence[Horizon], flat: Array) -> Array:
    """Times stretched to put each horizon at its `flat` time. One is held beyond its ends."""
    if not horizons:
        return times
    here = np.array([0, *(np.interp(cmp, one.cmps, one.times) for one in horizons)])
    here = np.maximum.accumulate(here)  # Horizons that cross are taken to meet.
    return np.interp(times, here, np.append(0, flat)) + np.maximum(times - here[-1], 0)


def _moments(distances: Array, weights: Array, values: Array) -> Array:
    """What a weighted straight line is fitted from. A NaN value counts for nothing."""
    weights, values = weights * ~np.isnan(values), np.nan_to_num(values)
    return weights * np.array(
        [np.ones_like(values), distances, distances**2, values, distances * values]
    )


def _line_at_zero(moments: Array) -> Array:
    """The fitted line's value at distance 0; with all the weight at one distance, the mean."""
    x, xx, y, xy = moments[1:] / moments[0]
    spread = xx - x**2
    slope = np.divide(xy - x * y, spread, out=np.zeros_like(x), where=spread > 1e-9 * xx)
    return y - slope * x


def smooth(choice: Choice, length: float, spacing: float, progress: Progress) -> Noted[Picks]:
    """Each pick on a straight line fitted to the functions round it, so that trends survive.

    Their weight is a raised cosine, which is one half at `length` / 2 and ends at `length`.
    `spacing` is the distance from one CMP number to the next.
    """
    if len(choice.picks) < 2:
        return Noted(choice.picks, ("One function has nothing beside it to be smoothed with.",))
    cmps = np.array(list(choice.picks))
    gaps = np.diff(cmps)
    reach = length / spacing or _USUAL_GAPS * float(np.median(gaps))
    if reach <= gaps.min():
        note = (
            f"The length (`EditSettings.length`) is {reach:.3g} CMPs, and the picked CMPs are at "
            f"least {gaps.min()} apart, so nothing was smoothed. Give a longer one."
        )
        return Noted(choice.picks, (note,))
    choice = _with_even_ends(choice)
    table = _Table(choice.picks, choice.horizons)
    moments = np.zeros((5, table.values.size))
    for function, cmp in enumerate(cmps):
        progress(function / cmps.size)
        near = np.flatnonzero(np.abs(cmps - cmp) < reach)
        rows = table.rows(near[0], near[-1])
        distances = (cmp - cmps[table.function_of[rows]]).astype(float)
        weights = 1 + np.cos(np.pi * distances / reach)
        moments[:, rows] += _moments(distances, weights, table.seen_from(function, rows))
    followed = f"along {counted(len(choice.horizons), 'horizon')}"
    note = f"Smoothed over {reach:.4g} CMPs, {followed if choice.horizons else 'at constant time'}."
    return Noted(table.changed(choice, _line_at_zero(moments)), (note,))


def _with_even_ends(choice: Choice) -> Choice:
    """With a pick from the functions beside it wherever an automatic one starts late or ends early.

    Its velocity would be held beyond its last pick, and leave a stripe that no smoothing removes.
    """
    table, functions = _Table(choice.picks, choice.horizons), dict(choice.picks)
    for end, rows, share in (0, table.starts[:-1], 0.1), (-1, table.starts[1:] - 1, 0.9):
        usual = rows[np.argsort(table.levels[rows])[round(share * (rows.size - 1))]]
        values = np.concatenate([table.seen_from(k, np.array([usual])) for k in range(rows.size)])
        is_known = ~np.isnan(values)
        velocities = np.exp(np.interp(table.cmps, table.cmps[is_known], values[is_known]))
        for k in np.flatnonzero(~is_known & (table.levels[rows] > 0)):
            cmp = int(table.cmps[k])
            outer = choice.picks[cmp].picks[end]
            time = round(outer.time * table.levels[usual] / table.levels[rows[k]], 6)
            lacking = time - outer.time if end else outer.time - time
            is_short = lacking > _LEAST_LACK * outer.time
            if outer.automatic and is_short and choice.covers(cmp, time):
                added = outer._replace(time=time, velocity=velocities[k])
                functions[cmp] = adding_if_plausible(functions[cmp], added)
    return replace(choice, picks=Picks(functions))


def despike(choice: Choice, tolerance: float, progress: Progress) -> Noted[Picks]:
    """The field with its wild picks put in line, and the others untouched.

    A pick is wild if it is far from both the running median, which keeps a fault, and a robust
    line through its neighbours, which keeps a trend. One with too few neighbours is compared with
    the constrained Dix fit of its own function.
    """
    table = _Table(choice.picks, choice.horizons)
    distances, beside = _neighbours(table)
    has_neighbours = np.sum(~np.isnan(beside), axis=1) >= _FEWEST_NEIGHBOURS
    expected = table.values.copy()
    expected[has_neighbours] = _robust_line(distances[has_neighbours], beside[has_neighbours])
    lonely = np.unique(table.function_of[~has_neighbours])
    for done, function in enumerate(lonely):
        progress(done / lonely.size)
        cmp, rows = int(table.cmps[function]), table.rows(function, function)
        own = choice.picks[cmp]
        fitted = constrained_function(own, horizon_times(choice.horizons, cmp)).at(own.times)
        expected[rows] = np.where(has_neighbours[rows], expected[rows], np.log(fitted))

    departures = np.abs(table.values - expected)
    judged = departures[has_neighbours] if has_neighbours.any() else departures
    scatter = _DEVIATIONS_IN_MEDIAN * np.median(judged)
    limit = tolerance or max(_SPIKE_DEVIATIONS * scatter, _LEAST_SPIKE)
    nearest = np.column_stack([table.values, beside[:, : _MEDIAN_OF - 1]])
    is_off_median = np.abs(table.values - np.nanmedian(nearest, axis=1)) > limit
    is_wild = (departures > limit) & (is_off_median | ~has_neighbours)

    distances, sound = _neighbours(table, ~is_wild)
    mended = is_wild & has_neighbours & ~np.isnan(sound).all(axis=1)
    expected[mended] = _interpolated(distances[mended], sound[mended])
    is_wild &= np.abs(table.values - expected) > limit  # Some were only beside wild ones.
    note = f"A pick was taken as wild if over {limit:.1%} out of line (`EditSettings.tolerance`)."
    return Noted(table.changed(choice, np.where(is_wild, expected, table.values)), (note,))


def _neighbours(table: _Table, is_kept: Array | None = None) -> tuple[Array, Array]:
    """The distances in CMPs and the values of the nearest other functions, `[pick, neighbour]`."""
    count = table.cmps.size
    distances, values = np.full((2, table.values.size, _NEIGHBOURS), np.nan)
    for function in range(count):
        first = max(min(function - _NEIGHBOURS // 2, count - _NEIGHBOURS - 1), 0)
        window = range(first, min(first + _NEIGHBOURS + 1, count))
        rows = table.rows(function, function)
        for column, other in enumerate(sorted(window, key=lambda k: abs(k - function))[1:]):
            distances[rows, column] = table.cmps[other] - table.cmps[function]
            values[rows, column] = table.seen_from(other, rows, is_kept)
    return np.nan_to_num(distances, nan=1), values


def _interpolated(distances: Array, values: Array) -> Array:
    """Each row's value at distance 0, mostly from the nearest, and never outside their range."""
    line = _line_at_zero(_moments(distances, distances**-2, values).sum(axis=2))
    return np.clip(line, np.nanmin(values, axis=1), np.nanmax(values, axis=1))


def _robust_line(distances: Array, values: Array) -> Array:
    """Each row's Theil–Sen line at distance 0."""
    first, second = np.transpose(list(combinations(range(_NEIGHBOURS), 2)))
    runs = distances[:, first] - distances[:, second]
    slopes = (values[:, first] - values[:, second]) / np.where(runs, runs, np.nan)
    return np.nanmedian(values - np.nanmedian(slopes, axis=1, keepdims=True) * distances, axis=1)
