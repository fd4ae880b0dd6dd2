"""Automatic velocity picks: the best path through a spectrum, cut down to its real events."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from scipy import ndimage

from moveout.base import (
    Array,
    Progress,
    Sampling,
    best_path,
    map_gathers,
    part,
    refine_peak,
    require,
    silent,
)
from moveout.earth import Pick, Picks, VelocityFunction
from moveout.files import Survey
from moveout.methods.conditioning import Processing, prepare
from moveout.methods.semblance import (
    DIRECT_WAVE_WINDOWS,
    SIGNIFICANT_EVIDENCE,
    Scan,
    find_events,
    log_spaced,
)

DEFAULT_CORRIDOR = 0.1
_STEP = 0.005
_LONGEST_STEP = 12
_FALL_COST, _STEEPNESS_COST = 6.0, 2.0
"""In units of a strong event. A fall in velocity costs extra, since it leads to the multiples."""
_WEAKEST_EVENT, _FURTHEST_PEAK, _MOST_PICKS = 0.25, 0.1, 12
_TREND_WIDTH, _LINE_NEIGHBOURS = 0.12, 2
_MOST_FUNCTIONS = 40
_MARGINAL_EVIDENCE = 0.3 * SIGNIFICANT_EVIDENCE
_NEIGHBOURS, _NEIGHBOUR_COST = 4, 1.5
"""Each further gather is another chance for noise, so it raises the evidence that is needed."""
_NEIGHBOUR_REACH = 50


def find_picks(
    survey: Survey,
    processing: Processing,
    scan: Scan,
    picks: Picks,
    cmps: Sequence[int] | None = None,
    guide: Picks | None = None,
    corridor: float = DEFAULT_CORRIDOR,
    progress: Progress = silent,
) -> Picks:
    """Automatic picks at `cmps`, or at up to 40 CMPs, on paths through the user's own `picks`.

    With a `guide`, picks stay within the fraction `corridor` of it. Each CMP favours events near
    the median of its neighbours, which keeps the result smooth where the data allow.
    """
    require(0 < corridor < 1, "The corridor is a fraction of the guide: give 0.1 for ±10%.")
    chosen = spaced_cmps(survey) if cmps is None else sorted(cmps)

    def pick_all(trend: Picks | None, progress: Progress) -> Picks:
        pick_one = partial(_pick, survey, processing, scan, picks, guide, corridor, trend)
        return Picks(zip(chosen, map_gathers(pick_one, chosen, progress), strict=True))

    if len(chosen) < 3:
        return pick_all(None, progress)
    rough = pick_all(None, part(progress, 0, 0.5))
    return pick_all(smoothed(rough), part(progress, 0.5, 1))


def spaced_cmps(survey: Survey, step: int | None = None) -> list[int]:
    """Every `step`-th CMP of those with enough fold to pick."""
    usable = survey.geometry.cmps[survey.fold >= 0.6 * np.quantile(survey.fold, 0.75)]
    return usable[:: step or math.ceil(usable.size / _MOST_FUNCTIONS)].tolist()


def merge_automatic(picks: Picks, found: Picks, window: float) -> Picks:
    """`picks` with those `found` in place of its automatic ones, but none near one made by hand."""
    merged = dict(picks)
    for cmp, function in found.items():
        kept = [pick for pick in picks.own(cmp) if not pick.automatic]
        merged[cmp] = VelocityFunction(kept)
        for pick in function:
            if pick.automatic and all(abs(pick.time - own.time) > 2 * window for own in kept):
                merged[cmp] = _add_if_plausible(merged[cmp], pick)
    return Picks(merged)


def smoothed(picks: Picks) -> Picks:
    """Each function replaced by the median of those around it."""
    if not picks:
        return picks
    every = np.concatenate([function.times for function in picks.values()])
    times = np.unique(np.quantile(every, np.linspace(0, 1, 60)))
    table = np.array([function.at(times) for function in picks.values()])
    table = ndimage.median_filter(table, (2 * _LINE_NEIGHBOURS + 1, 1), mode="mirror")
    return Picks(
        (cmp, VelocityFunction(zip(times, row, strict=True)))
        for cmp, row in zip(picks, table, strict=True)
    )


def _pick(
    survey: Survey, processing: Processing, scan: Scan, picks: Picks, guide: Picks | None,
    corridor: float, trend: Picks | None, cmp: int,
) -> VelocityFunction:  # fmt: skip
    time = survey.time
    velocities = log_spaced(scan.vmin, scan.vmax, _STEP)
    allowed, drift = np.ones((velocities.size, time.count), bool), np.zeros(time.count, int)
    if guide:
        guiding = guide.at(cmp, time.values)
        ends = (1 - corridor) * guiding.min(), (1 + corridor) * guiding.max()
        velocities = log_spaced(*ends, _STEP)
        allowed = np.abs(velocities[:, None] / guiding - 1) <= corridor
        drift = np.round(np.log(guiding / guiding.min()) / _STEP).astype(int)
    gather = prepare(survey, cmp, processing)
    events = find_events(gather, velocities, scan.window, processing.stretch)
    score = strength = allowed * events.strength
    if trend:
        departure = np.log(velocities[:, None] / trend.at(cmp, time.values))
        score = strength / (1 + (departure / _TREND_WIDTH) ** 2)
    own = [pick for pick in picks.own(cmp) if not pick.automatic]
    path = _follow_ridge(score, velocities, drift, time, scan.window, own)

    columns, samples = _events_on(path, strength, allowed, time.odd_count(scan.window))
    peaks = velocities[0] * np.exp(_STEP * refine_peak(strength[:, samples].T, columns))
    is_real = events.evidence[columns, samples] >= SIGNIFICANT_EVIDENCE
    doubtful = ~is_real & (events.evidence[columns, samples] >= _MARGINAL_EVIDENCE)
    if doubtful.any():
        support = _support(survey, processing, scan.window, cmp, peaks[doubtful], samples[doubtful])
        is_real[doubtful] = (
            events.evidence[columns, samples][doubtful] + support >= SIGNIFICANT_EVIDENCE
        )

    function = VelocityFunction(own)
    for at, velocity in zip(time.values[samples[is_real]].round(9), peaks[is_real], strict=True):
        is_apart = (np.abs(function.times - at) >= max(2 * scan.window, 0.1 * at)).all()
        if is_apart and at > DIRECT_WAVE_WINDOWS * scan.window and len(function) < _MOST_PICKS:
            function = _add_if_plausible(function, Pick(at, velocity, automatic=True))
    return function


def _support(
    survey: Survey,
    processing: Processing,
    window: float,
    cmp: int,
    velocities: Array,
    samples: Array,
) -> Array:
    """The evidence for these events in the nearest gathers, which share reflections but not noise.

    It saves a shallow event that the stretch mute leaves on too few traces to prove itself.
    """
    support = np.zeros(velocities.size)
    for neighbour in _separate_neighbours(survey, cmp, processing.supergather):
        gather = prepare(survey, neighbour, processing)
        found = find_events(gather, velocities, window, processing.stretch)
        support += found.evidence[np.arange(samples.size), samples] - _NEIGHBOUR_COST
    return support


def _separate_neighbours(survey: Survey, cmp: int, width: int) -> list[int]:
    """The nearest CMPs that lie a whole number of supergathers away."""
    at, reach = int(np.searchsorted(survey.cmps, cmp)), _NEIGHBOUR_REACH * width
    nearby = survey.cmps[max(at - reach, 0) : at + reach + 1]
    gaps = np.abs(nearby - cmp) // survey.cmp_step
    separate = np.flatnonzero((gaps > 0) & (gaps % width == 0))
    return nearby[separate[np.argsort(gaps[separate], kind="stable")[:_NEIGHBOURS]]].tolist()


def _follow_ridge(
    strength: Array, velocities: Array, drift: Array, time: Sampling, window: float, own: list[Pick]
) -> Array:
    """The velocity's index at each time, on the best path that passes the user's picks.

    Moving with the `drift[time]`, which is a guide's course in indexes, costs nothing.
    """
    score, last = strength / (2 * strength.max() or 1), velocities.size - 1
    for pick in own:
        score[np.abs(velocities - pick.velocity).argmin(), time.nearest(pick.time)] += 100
    score = np.take_along_axis(score, np.minimum(np.arange(last + 1)[:, None] + drift, last), 0)
    stride = max(time.odd_count(window) // 2, 1)
    score = ndimage.maximum_filter1d(score, stride)[:, ::stride].T
    change = _STEP * np.arange(-_LONGEST_STEP, _LONGEST_STEP + 1)
    # By Dix, d ln v / d ln t measures the contrast with the layer below, alike at any scale.
    steepness = change**2 * np.abs(time.values[::stride, None]) / (stride * time.step)
    path = best_path(score, _FALL_COST * np.maximum(-change, 0) + _STEEPNESS_COST * steepness)
    fine = np.interp(np.arange(time.count), stride * np.arange(path.size), path)
    return np.minimum(np.round(fine).astype(int) + drift, last)


def _events_on(
    path: Array, strength: Array, allowed: Array, window_samples: int
) -> tuple[Array, Array]:
    """The velocity indexes and samples of the peaks that the path crosses, strongest first."""
    is_peak = strength == ndimage.maximum_filter(strength, (9, window_samples // 2 | 1))
    # A maximum at the edge of the scan or the corridor is the flank of something outside it.
    is_peak[[0, -1]] = False
    is_peak[1:-1] &= allowed[:-2] & allowed[2:]
    columns, samples = np.nonzero(is_peak & (strength > 0))
    heights = strength[columns, samples]
    is_crossed = strength[path[samples], samples] >= 0.7 * heights
    is_near = np.abs(columns - path[samples]) * _STEP <= _FURTHEST_PEAK
    heights = heights * (is_crossed & is_near)
    order = np.argsort(-heights)[: np.sum(heights > _WEAKEST_EVENT * heights.max(initial=0))]
    return columns[order], samples[order]


def _add_if_plausible(function: VelocityFunction, pick: Pick) -> VelocityFunction:
    longer = function.adding(pick)
    is_worse = sum(map(bool, longer.doubts())) > sum(map(bool, function.doubts()))
    return function if is_worse else longer
