"""Picks interpolated to even steps of CMP and of time."""

import math

import numpy as np

from moveout.base import Array, bin_lines, bin_number, require
from moveout.earth import Picks, VelocityFunction
from moveout.methods.editing.choice import Choice, picks_in_force, times_in_force

_MOST_PICKS = 1_000_000


def resample(choice: Choice, cmp_step: int, time_step: float, cmps: Array | None) -> Picks:
    """The field at every `cmp_step`-th of `cmps` and each multiple of `time_step`; 0 keeps either.

    On a survey, that is every so many inlines and crosslines. Without the line's `cmps`, every
    whole number is one. A function between the steps goes only if all of its picks are free, since
    the rest of it would otherwise misstate the velocities.
    """
    picks, free = choice.picks, choice.free
    grid = _grid(choice, cmp_step, cmps) if cmp_step else set(free)
    latest = max(function.picks[-1].time for function in picks.values())
    _require_few(len(grid) * (latest / time_step if time_step else max(map(len, picks.values()))))
    functions = dict(picks)
    for cmp in grid | set(free):
        fixed = choice.fixed(cmp)
        if cmp not in grid and not fixed:
            del functions[cmp]
        elif cmp in free or cmp not in picks:
            # What comes of hand picks must outlast automatic picking, as they do.
            sources = [free[cmp]] if cmp in free else [one for one, _ in picks.blend(cmp)]
            automatic = all(pick.automatic for function in sources for pick in function)
            if time_step:
                times = _even_times(choice, cmp, time_step)
                functions[cmp] = VelocityFunction(
                    [*picks_in_force(picks, cmp, times, automatic), *fixed]
                )
            elif cmp not in picks:
                times = times_in_force(picks, cmp)
                functions[cmp] = VelocityFunction(picks_in_force(picks, cmp, times, automatic))
    return Picks(functions)


def _grid(choice: Choice, step: int, cmps: Array | None) -> set[int]:
    """From the first inline and crossline of the chosen picks to the last."""
    picked = np.array(list(choice.inside))
    known = (None, None) if cmps is None else bin_lines(cmps)
    inlines, crosslines = map(_steps, bin_lines(picked), (step, step), known)
    _require_few(inlines.size * crosslines.size)
    nodes = bin_number(inlines[:, None], crosslines).ravel()
    if cmps is not None:
        nodes = np.intersect1d(nodes, np.union1d(cmps, picked))
    return set(choice.spanned(nodes))


def _steps(picked: Array, step: int, known: Array | None) -> Array:
    first, last = picked.min(), picked.max()
    if known is None:
        _require_few((last - first) / step)
        return np.append(np.arange(first, last, step), last)
    return np.union1d(np.unique(known[(known >= first) & (known <= last)])[::step], [first, last])


def _even_times(choice: Choice, cmp: int, step: float) -> Array:
    """The multiples of `step` that span a CMP's picks, but for where its picks are to stay."""
    present = times_in_force(choice.picks, cmp)
    first, last = math.floor(present[0] / step + 1e-9), math.ceil(present[-1] / step - 1e-9)
    even = (step * np.arange(max(first, 1), max(last, 1) + 1)).round(9)
    outside = [time for time in present if not choice.covers(cmp, time)]
    kept = np.array([*outside, *(pick.time for pick in choice.fixed(cmp))])
    is_clear = np.abs(even[:, None] - kept).min(axis=1, initial=np.inf) >= step / 2
    is_inside = choice.region.contains(cmp, even) if choice.region else True
    even = even[is_clear & is_inside]
    return np.union1d(even, outside) if even.size else present


def _require_few(count: float) -> None:
    require(
        count <= _MOST_PICKS,
        f"Resampling would make about {count:,.0f} picks, past the limit of {_MOST_PICKS:,}. Give "
        "longer steps (`cmp_step`, `time_step`).",
    )
