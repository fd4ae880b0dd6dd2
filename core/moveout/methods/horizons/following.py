"""From a reflector on the stack to its stacking slowness, and a quality, at every CMP."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from moveout.base import (
    Array,
    Gather,
    Progress,
    best_path,
    dominant_period,
    map_gathers,
    part,
    refine_peak,
    require,
    silent,
)
from moveout.earth import Horizon, in_offset_range, longest_offset, moveout_time
from moveout.files import Survey
from moveout.methods.conditioning import Processing, prepare
from moveout.methods.horizons.auto_supergather import auto_supergather_width
from moveout.methods.horizons.coherence import scan_reflection
from moveout.methods.horizons.leg_jumps import without_slipped_ends
from moveout.methods.horizons.tracking import Track, Tracker
from moveout.methods.stacking import Stack

_SHARE_OF_CABLE, _USUAL_REACH = 1 / 12, 8
"""A Fresnel zone's radius is about this share of the cable; without distances, this many CMPs."""
_STUB_REACHES = 2
_SCAN_REACH, _SCAN_STEP = 0.33, 0.005
_STEP_COST, _PRIOR_WIDTH, _LONGEST_CLIMB = 150.0, 0.4, 8
_GOOD_ERROR = 0.01
"""A pick whose standard error is this fraction of its slowness has a quality of about 0.7."""


def follow_reflectors(
    times: Sequence[float],
    stack: Stack,
    cmp: int | None = None,
    others: Sequence[Horizon] = (),
    progress: Progress = silent,
) -> tuple[Horizon, ...]:
    """New horizons beside `others`, from the top down, seeded at `times` and perhaps at `cmp`."""
    tracker, found = line_tracker(stack), list[Horizon]()
    for k, time in enumerate(sorted(times)):
        track = tracker.track_near(time, cmp)
        for other in (*others, *found):
            require(
                _meets(stack, track, other, tracker.period / 2)[~track.is_lost].mean() < 0.5,
                f"The reflector at {time:.3f} s is horizon {other.name} again. "
                "Choose another time.",
            )
        stage = part(progress, k / len(times), (k + 1) / len(times))
        horizon = measure_track(stack, track, [*others, *found], stage)
        seeds = () if cmp is None else (stack.survey.nearest_cmp(cmp),)
        found.append(replace(horizon, pinned=seeds))
    return tuple(found)


def line_tracker(stack: Stack) -> Tracker:
    """A tracker for a stack, scaled by the line's own period and cable."""
    period = line_period(stack.survey, stack.processing)
    return Tracker(stack.section, period, fresnel_cmps(stack.survey))


def fresnel_cmps(survey: Survey) -> int:
    """The number of CMPs over which a reflection cannot change much."""
    reach = float(_USUAL_REACH)
    if survey.geometry.positions is not None and survey.cmps.size > 1:
        reach = max(_SHARE_OF_CABLE * survey.cable / survey.spacing, _USUAL_REACH / 2)
    return max(round(min(reach, survey.cmps.size / 12)), 1)


def _meets(stack: Stack, track: Track, other: Horizon, tolerance: float) -> Array:
    """True at the CMPs where a track is this near in time to a horizon's picks."""
    times = np.where(other.excluded, np.nan, other.times)
    apart = np.interp(stack.survey.cmps, other.cmps, times, np.nan, np.nan)
    apart += stack.to_flat - track.times
    return np.abs(apart) <= tolerance


def measure_track(
    stack: Stack, track: Track, others: Sequence[Horizon], progress: Progress = silent
) -> Horizon:
    """A track's horizon. Its picks are excluded where it is lost, or has joined one of `others`."""
    survey, processing = stack.survey, stack.processing
    name = unused_horizon_name(other.name for other in others)
    times = gather_times(stack, track)
    expected = stack_slowness(stack, survey.cmps, times)
    horizon = measure_horizon(survey, processing, name, times, expected, progress)
    period = line_period(survey, processing)
    joined = np.any([_meets(stack, track, other, period / 2) for other in others], axis=0)
    horizon = replace(horizon, excluded=track.is_lost | joined)
    return without_slipped_ends(survey, horizon, period, _STUB_REACHES * fresnel_cmps(survey))


def gather_times(stack: Stack, track: Track) -> Array:
    """A track's times from the floating datum, as gathers and picks have them."""
    return np.maximum(track.times - stack.to_flat, stack.survey.time.step)


def stack_slowness(stack: Stack, cmps: Array, times: Array) -> Array:
    """The slowness that the stack was made with, at each of these CMPs and times."""
    return 1 / np.array([stack.picks.at(*at) for at in zip(cmps, times, strict=True)])


def sample_picks(stack: Stack, columns: Array, times: Array) -> tuple[Array, Array]:
    """The best slowness at a few of a stack's columns and gather times, and its quality."""
    survey, processing = stack.survey, stack.processing
    cmps, period = survey.cmps[columns], line_period(survey, processing)
    expected = stack_slowness(stack, cmps, times)
    trials = trial_slowness(expected)
    places = list(zip(cmps.tolist(), times.tolist(), expected.tolist(), strict=True))
    found = list(
        map_gathers(partial(_scan_cmp, survey, processing, trials, period), places, silent)
    )
    best = [int(one.semblance.argmax()) for one in found]
    picks = zip(found, best, times, strict=True)
    return trials[best], np.array([one.quality(k, t, trials[k], period) for one, k, t in picks])


def times_in_record(survey: Survey, times: tuple[float, ...]) -> tuple[float, ...]:
    """The same times, once each is known to lie in the record."""
    first, last = survey.time.first, survey.time.last
    for time in times:
        require(
            max(first, 0) < time <= last,
            f"{survey.name} has no reflector at {time:g} s: the record runs from {first:g} to "
            f"{last:g} s. Give a time inside it, in seconds.",
        )
    return times


def unused_horizon_name(names: Iterable[str]) -> str:
    """The first of H1, H2 and so on that is not among `names`."""
    taken = set(names)
    return next(name for number in count(1) if (name := f"H{number}") not in taken)


def line_period(survey: Survey, processing: Processing) -> float:
    """The dominant period of the processed data mid-line, in seconds."""
    gather = prepare(survey, survey.middle_cmp, processing)
    return dominant_period(gather.traces, gather.time)


def measure_horizon(
    survey: Survey,
    processing: Processing,
    name: str,
    times: Array,
    expected: Array,
    progress: Progress = silent,
    pinned: Sequence[int] = (),
) -> Horizon:
    """The reflector at `times`, with its slowness picked near `expected`. Both are by CMP.

    The times move to the reflection's peak, except at the `pinned` CMPs.
    """
    every = np.ones(survey.cmps.size, bool)
    return bridge_noisy_picks(
        measure_at(survey, processing, name, times, expected, every, pinned, None, progress)
    )


def measure_at(
    survey: Survey, processing: Processing, name: str, times: Array, expected: Array,
    is_wanted: Array, pinned: Sequence[int], width: int | None, progress: Progress,
) -> Horizon:  # fmt: skip
    """As `measure_horizon`, at the wanted CMPs alone. `width` is the supergather's, if known."""
    period = line_period(survey, processing)
    # A smooth slowness sets the mute, so that a pick cannot change its own offsets.
    expected = ndimage.median_filter(expected, expected.size // 3 | 1, mode="mirror")
    trials = trial_slowness(expected)
    cmps, times, expected = survey.cmps[is_wanted], times[is_wanted], expected[is_wanted]

    def scan(
        times: Array, processing: Processing, progress: Progress
    ) -> tuple[list[_Reflection], Array]:
        scan_one = partial(_scan_cmp, survey, processing, trials, period)
        places = list(zip(cmps.tolist(), times.tolist(), expected.tolist(), strict=True))
        found = list(map_gathers(scan_one, places, progress))
        return found, _pick_curve(np.array([one.semblance for one in found]), trials, expected)

    def read_off(reflections: list[_Reflection], curve: Array) -> tuple[Array, ...]:
        slowness = np.interp(curve, np.arange(trials.size), trials)
        picks = zip(reflections, curve, times, slowness, strict=True)
        quality = np.array([found.quality(k, t, w, period) for found, k, t, w in picks])
        return slowness, quality, *np.transpose([(found.near, found.far) for found in reflections])

    # A stack with rough velocities is a little off in time, and that would bias the slowness.
    reflections, curve = scan(times, processing, part(progress, 0, 0.5))
    lags = _peak_lags(reflections, curve) * ~np.isin(cmps, pinned)
    times = np.maximum(times + survey.time.step * lags, survey.time.step)
    slowness, quality, near, far = read_off(reflections, curve)
    if width is None:
        may_widen = processing.steady and processing.supergather == 1
        width = auto_supergather_width(survey, times, slowness, far, period) if may_widen else 1
    # Merging shares traces between picks but adds none, so no pick counts for more than it did.
    ceiling = quality if width > processing.supergather else 1
    merged = replace(processing, supergather=max(width, processing.supergather))
    slowness, quality, near, far = read_off(*scan(times, merged, part(progress, 0.5, 1)))
    quality = np.minimum(quality, ceiling)
    unedited = np.zeros(cmps.size, bool)
    columns = cmps, times, slowness, quality, near, far, unedited, unedited
    return Horizon(name, *columns, merged.supergather, picked_with=processing, pinned=tuple(pinned))


def bridge_noisy_picks(horizon: Horizon) -> Horizon:
    """Carry the curve straight across the picks that are mere noise."""
    good = horizon.counts
    if not good.any():
        return horizon
    smooth = ndimage.median_filter(horizon.slowness[good], 7, mode="mirror")
    bridge = np.interp(horizon.cmps, horizon.cmps[good], smooth)
    return replace(horizon, slowness=np.where(good, horizon.slowness, bridge))


def pick_again(
    survey: Survey, processing: Processing, horizon: Horizon, progress: Progress = silent
) -> Horizon:
    """A horizon picked afresh, as after a change of processing, with the user's edits kept."""
    times, slowness = (
        np.interp(survey.cmps, horizon.cmps, values) for values in (horizon.times, horizon.slowness)
    )
    name, pinned = horizon.name, horizon.pinned
    fresh = measure_horizon(survey, processing, name, times, slowness, progress, pinned)
    redrawn, excluded = (
        np.isin(survey.cmps, horizon.cmps[marked]) for marked in (horizon.redrawn, horizon.excluded)
    )
    slowness = np.where(redrawn, slowness, fresh.slowness)
    fresh = replace(fresh, slowness=slowness, redrawn=redrawn, excluded=excluded)
    return replace(fresh, dip=horizon.dip, faults=horizon.faults)


def trial_slowness(expected: Array) -> Array:
    """A regular scan that reaches well past the slownesses expected along the line."""
    low, middle, high = np.quantile(expected, [0.2, 0.5, 0.8])
    first, last = (1 - _SCAN_REACH) * low, (1 + _SCAN_REACH) * high
    return np.linspace(first, last, min(round((last - first) / (_SCAN_STEP * middle)), 400))


class _Reflection(NamedTuple):
    """The little that is kept of one CMP's scan, since a long line has very many.

    `centres[trial]` is the stack at the horizon, and `lags[polarity, trial]` the samples from there
    down to its peak and its trough. `spread` is the standard deviation of the squared offsets.
    """

    semblance: Array
    centres: Array
    lags: Array
    fold: int
    near: float
    far: float
    spread: float

    def quality(self, trial: float, time: float, slowness: float, period: float) -> float:
        """How sure it is that there is a reflection, times how well its offsets fix the slope."""
        semblances, fold = self.semblance, self.fold
        if fold < 3 or not 0 < trial < semblances.size - 1:
            return 0.0
        semblance = float(np.clip(semblances[round(trial)], 1e-6, 0.98))
        # The best of many trials through pure noise has about twice the mean semblance, 1/fold.
        evidence = max(fold * semblance - 2, 0) ** 2
        timing = period / (3 * np.pi) * np.sqrt(1 / semblance - 1)
        leverage = slowness**2 * self.spread * np.sqrt(fold) / time
        precision = leverage / np.hypot(leverage, timing / _GOOD_ERROR)
        return float(evidence / (evidence + 9) * precision)


def _scan_cmp(
    survey: Survey, processing: Processing, trials: Array, period: float,
    place: tuple[int, float, float],
) -> _Reflection:  # fmt: skip
    cmp, time, expected = place
    gather = prepare(survey, cmp, processing)
    used = live_offsets(gather, *_usable_offsets(gather, time, expected, processing))
    semblance, stacks = scan_reflection(used, time, trials, period)
    half = stacks.shape[1] // 2
    reach = max(half // 3, 1)
    central = stacks[:, half - reach - 1 : half + reach + 2] * np.array([1, -1])[:, None, None]
    lags = refine_peak(central, 1 + central[..., 1:-1].argmax(axis=-1)) - reach - 1
    lags, centres = (lags * stacks.any(axis=1)).astype(np.float32), stacks[:, half].copy()
    distances = np.abs(used.offsets) if used.offsets.size else np.zeros(1)
    near, far, spread = distances.min(), distances.max(), float(np.std(distances**2))
    return _Reflection(semblance, centres, lags, used.offsets.size, near, far, spread)


def _usable_offsets(
    gather: Gather, time: float, slowness: float, processing: Processing
) -> tuple[float, float]:
    distances = np.abs(gather.offsets)
    arrivals, (top, bottom) = moveout_time(time, distances, slowness), gather.live_times.T
    unstretched = distances <= longest_offset(time, slowness, processing.stretch)
    usable = distances[unstretched & (top <= arrivals) & (arrivals <= bottom)]
    return (usable.min(), usable.max()) if usable.size else (np.inf, 0)


def live_offsets(gather: Gather, near: float, far: float) -> Gather:
    """The live traces whose unsigned offsets lie from `near` to `far` (m)."""
    kept = gather.live & in_offset_range(gather.offsets, near, far)
    return Gather(gather.traces[kept], gather.time, gather.offsets[kept])


def _pick_curve(semblance: Array, trials: Array, expected: Array) -> Array:
    """The fractional trial at each CMP: the peak nearest to a continuous path."""
    prior = 1 / (1 + ((trials / expected[:, None] - 1) / _PRIOR_WIDTH) ** 2)
    changes = np.arange(-12, 13) * (trials[1] - trials[0]) / np.median(expected)
    path = best_path((semblance + 0.01) * prior, _STEP_COST * changes**2)
    rows = np.arange(path.size)[:, None]
    for _ in range(_LONGEST_CLIMB):
        around = np.clip(path[:, None] + [0, -1, 1], 0, trials.size - 1)
        path = around[rows[:, 0], semblance[rows, around].argmax(axis=1)]
    return refine_peak(semblance, path)


def _peak_lags(reflections: list[_Reflection], curve: Array) -> Array:
    """How many samples the wavelet's peak lies below the horizon, on each CMP's best stack."""
    best = list(zip(reflections, np.round(curve).astype(int), strict=True))
    is_trough = sum(float(found.centres[trial]) for found, trial in best) < 0
    lags = [float(found.lags[int(is_trough), trial]) for found, trial in best]
    return ndimage.median_filter(lags, 3, mode="mirror")
