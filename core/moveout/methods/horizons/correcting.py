"""The user's corrections of a horizon's times on the stack.

Each gives a new horizon, whose slowness is picked again only where its time has changed.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from moveout.base import Progress, require, silent, true_runs
from moveout.earth import Horizon
from moveout.methods.horizons.draft import SAME_LEG, SAME_PEAK, Draft, Point
from moveout.methods.horizons.leg_jumps import LegJump
from moveout.methods.stacking import Stack

_LEAST_CLARITY, _MOST_LEFT = 0.4, 2 / 3
"""A mend must follow a reflector this clear, and leave no more than this share of the step."""


def seeded(horizon: Horizon, stack: Stack, seed: Point, progress: Progress = silent) -> Horizon:
    """Tracked both ways from a seed, until it is lost or comes to a fault or a pinned time.

    Of the stretches that are erased or pinned, only the one that holds the seed is given up.
    """
    draft = Draft(horizon, stack)
    column, time = draft.snapped(seed)
    for marks in (draft.is_erased, draft.is_pinned):
        for first, last in true_runs(marks):
            if first <= column <= last:
                marks[first : last + 1] = False
    was_lost = draft.was_erased & ~draft.is_erased
    draft.is_erased |= was_lost
    anchors = np.flatnonzero(draft.is_pinned & ~draft.is_erased)
    draft.pin(column, time)
    for way, end in zip((-1, 1), draft.block(column), strict=True):
        times = draft.tracker.onward(column, time, draft.sign, way)[: abs(end - column) + 1]
        columns = column + way * np.arange(times.size)
        met = columns[np.isin(columns, anchors)]
        if met.size:
            columns = columns[: abs(met[0] - column) + 1]
            draft.join(*sorted((column, met[0])))
        else:
            draft.follow(columns, times)
        draft.is_erased[columns] &= ~was_lost[columns]
    return draft.picked(progress)


def drawn(
    horizon: Horizon, stack: Stack, points: Sequence[Point], progress: Progress = silent
) -> Horizon:
    """Laid straight from each of these points to the next, and pinned there."""
    require(points, "Give the points that the horizon is to pass through, each a CMP and a time.")
    draft = Draft(horizon, stack)
    columns, times = np.transpose(sorted(map(draft.placed, points)))
    stretch = np.arange(int(columns[0]), int(columns[-1]) + 1)
    draft.pin(stretch, np.interp(stretch, columns, times))
    return draft.picked(progress)


def tracked_between(
    horizon: Horizon, stack: Stack, start: Point, end: Point, progress: Progress = silent
) -> Horizon:
    """Tracked afresh from one point to another, which are pinned. A fault parts their tracks."""
    draft = Draft(horizon, stack)
    (first, early), (last, late) = sorted(map(draft.snapped, (start, end)))
    require(first < last, "Give two points at different CMPs, to track the horizon between.")
    draft.is_pinned[first:last] = False
    draft.pin(first, early)
    draft.pin(last, late)
    if draft.block(first)[1] >= last:
        draft.join(first, last)
        draft.is_erased[first:last] = False
    else:
        for column, way, edge in (
            (first, 1, draft.block(first)[1]),
            (last, -1, draft.block(last)[0]),
        ):
            draft.is_erased[draft.extend(column, way, edge)] = False
    return draft.picked(progress)


def broken(horizon: Horizon, stack: Stack, cmp: float, progress: Progress = silent) -> Horizon:
    """With a fault just after this CMP; or without it, if it had one.

    A track slides across a fault, so each side is carried up to the new break on its own slope.
    """
    cmps = stack.survey.cmps
    require(
        cmps[0] <= cmp < cmps[-1],
        f"A fault cannot follow CMP {cmp:g}. Give one from {cmps[0]} to before {cmps[-1]}.",
    )
    column = int(np.searchsorted(cmps, cmp, "right")) - 1
    faults = tuple({*horizon.faults} ^ {int(cmps[column])})
    if cmps[column] not in faults:
        return replace(horizon, faults=faults)
    draft = Draft(replace(horizon, faults=faults), stack)
    reach = draft.tracker.reach
    for edge, away in ((column, -1), (column + 1, 1)):
        side = np.unique(np.clip(edge + away * np.arange(2 * reach + 1), *draft.block(edge)))
        side = side[::away]
        inner, outer = side[:reach], side[reach:]
        if outer.size > 1 and not draft.is_erased[outer].any():
            slope = np.median(np.diff(draft.times[outer]))
            guide = draft.times[outer[0]] - slope * np.arange(reach, 0, -1)
            draft.settle(inner[::away], guide[::away], draft.sign, keeps_pins=True)
    return draft.picked(progress)


def mended(
    horizon: Horizon,
    stack: Stack,
    jumps: Sequence[LegJump],
    cmp: float | None,
    progress: Progress = silent,
) -> Horizon:
    """Back on one leg at its jump nearest to `cmp`, or with no CMP at all of its `jumps`.

    The side that moves is that with fewer pinned times, or else the one with less good picks.
    """
    own = [jump for jump in jumps if jump.horizon == horizon.name]
    require(own, f"Horizon {horizon.name} has no leg jump to mend.")
    draft = Draft(horizon, stack)
    wanted = own if cmp is None else [min(own, key=lambda jump: abs(jump.cmp - cmp))]
    for jump in wanted:
        _mend(draft, jump, own)
    return draft.picked(progress)


def _mend(draft: Draft, jump: LegJump, jumps: Sequence[LegJump]) -> None:
    cmps, period = draft.cmps, draft.tracker.period
    low, high = draft.block(int(np.searchsorted(cmps, jump.cmp)))
    steps = {one: draft.step_of(one) for one in jumps if cmps[low] <= one.cmp <= cmps[high]}
    steps = {one: step for one, step in steps.items() if abs(step) > SAME_PEAK * period}
    if jump not in steps:  # Mending its neighbour has mended it.
        return
    # The legs between the jumps, and how far each lies below the first.
    cuts = [low, *np.searchsorted(cmps, [one.cmp for one in steps], "right"), high + 1]
    legs = [np.arange(first, stop) for first, stop in pairwise(cuts)]
    levels = np.cumsum([0, *steps.values()])

    def support(k: int) -> tuple[int, float]:
        same = np.flatnonzero(np.abs(levels - levels[k]) < SAME_LEG * period)
        columns = np.concatenate([legs[one] for one in same])
        return int(draft.is_pinned[columns].sum()), float(draft.weights[columns].sum())

    index = list(steps).index(jump)
    moved, kept = sorted((index, index + 1), key=support)
    sign = draft.tracker.polarity(legs[kept], draft.times[legs[kept]])
    shift, before = levels[kept] - levels[moved], draft.times.copy()
    guide = before.copy()
    guide[legs[moved]] += shift
    # Inside a jump the track is between two legs, so the guide goes straight across.
    first, last = legs[moved][[0, -1]]
    for one in list(steps)[max(moved - 1, 0) : moved + 1]:
        start, end = draft.span_of(one)
        if one == jump or abs(guide[end] - guide[start]) < abs(steps[one]) / 2:
            guide[start : end + 1] = np.linspace(guide[start], guide[end], end - start + 1)
            first, last = min(first, start), max(last, end)
    columns = np.arange(first, last + 1)
    draft.settle(columns, guide[columns], sign, keeps_pins=False)
    shown = columns[~draft.is_erased[columns]]
    is_clear = sign * draft.tracker.clarity(shown, draft.times[shown]) > _LEAST_CLARITY
    step_left = np.median(np.abs((draft.times - before)[legs[moved]] - shift))
    require(
        is_clear and step_left < _MOST_LEFT * abs(shift),
        f"At CMP {jump.cmp}, no reflector continues horizon {jump.horizon} better than the one it "
        "is on. If this is a fault, break the horizon there; or else seed, draw or erase it.",
    )
