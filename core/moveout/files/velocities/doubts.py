"""Stacking velocities that no earth could have, which point to a misread or damaged file."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from moveout.base import Array, Quantity, Unit, bin_lines, counted, place_name
from moveout.earth import Picks
from moveout.files.seismic.survey import Survey
from moveout.files.tables.lines import Doubt

FASTEST_STACKING = 8500.0
SLOWEST_AT_DEPTH = 1200.0
"""In m/s. Under the weathering, pores are full of water, and P waves at least this fast."""
_WEATHERING_DEPTH, _WEATHERING_TIME = 250.0, 1.0
_STEEPEST_FALL, _GREATEST_CONTRAST = 0.5, 2.5
_CHECK = "Check the units, and the order of the columns (`columns`)."


def are_unlikely(times: Array, velocities: Array) -> Array:
    """True for each pick (s, m/s) that is too fast for any rock, or too slow for its depth."""
    is_deep = (times >= _WEATHERING_TIME) | (times * velocities / 2 >= _WEATHERING_DEPTH)
    return (velocities > FASTEST_STACKING) | (is_deep & (velocities < SLOWEST_AT_DEPTH))


def is_zigzag(cmps: Array, times: Array, velocities: Array) -> bool:
    """Whether Dix's formula gives no rock's velocity for over a third of the intervals."""
    order = np.lexsort((times, cmps))
    cmps, times, velocities = cmps[order], times[order], velocities[order]
    within = (np.diff(cmps) == 0) & (np.diff(times) > 0)
    squares = np.diff(times * velocities**2)[within] / np.diff(times)[within]
    impossible = (squares <= 0) | (squares > FASTEST_STACKING**2)
    return bool(impossible.sum() > max(impossible.size / 3, 1))


def question_values(times: Array, velocities: Array, unit: Unit) -> list[str]:
    """A warning if some of these picks (s, m/s) are unlikely in themselves."""
    if not (unlikely := np.flatnonzero(are_unlikely(times, velocities))).size:
        return []
    time, velocity = times[unlikely[-1]], velocities[unlikely[-1]]
    is_fast = velocity > FASTEST_STACKING
    why = "faster than any rock" if is_fast else "so slow that only a shear wave could have it"
    return [
        Doubt(
            f"Unlikely values at {counted(unlikely.size, 'pick')} of {times.size:,}: "
            f"{unit.show(velocity, Quantity.VELOCITY)} at {time:g} s is {why}. {_CHECK}"
        )
    ]


def question_picks(picks: Picks, unit: Unit, survey: Survey | None) -> list[str]:
    """A warning for the plainest sign, if there is one, that these picks are not what was meant."""
    cmps, times, velocities = np.array(
        [(cmp, pick.time, pick.velocity) for cmp, function in picks.items() for pick in function]
    ).T
    signs = list(_signs(picks, unit))
    if is_zigzag(cmps, times, velocities):
        signs.append("many intervals have no rock's velocity by Dix's formula")
    if survey and times.any() and not survey.time.last / 100 < times.max() < 100 * survey.time.last:
        signs.append(f"times reach {times.max():g} s, and {survey.name} {survey.time.last:g} s")
    return question_values(times, velocities, unit) or [
        Doubt(f"Unlikely values: {sign}. Check that the file is whole and holds stacking velocity.")
        for sign in signs[:1]
    ]


def _signs(picks: Picks, unit: Unit) -> Iterator[str]:
    for cmp, function in picks.items():
        for above, below in pairwise(function):
            if below.velocity < _STEEPEST_FALL * above.velocity:
                high, low = (unit.show(one.velocity, Quantity.VELOCITY) for one in (above, below))
                yield f"{place_name(cmp)} falls from {high} to {low} at {below.time:g} s"
    for (last, before), (cmp, function) in pairwise(picks.items()):
        is_beside = bin_lines(cmp)[0] == bin_lines(last)[0]
        ratios = function.velocities / before.at(function.times)
        if is_beside and (
            ratios.min() > _GREATEST_CONTRAST or ratios.max() < 1 / _GREATEST_CONTRAST
        ):
            yield f"{place_name(cmp)} is {ratios.mean():.2g} times as fast as {place_name(last)}"
