"""Finding a stack's strong, continuous primary reflectors, with no help from the user."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations_with_replacement

import numpy as np
from scipy import ndimage

from moveout.base import Array, Progress, envelope, part, ratio, require, silent, true_runs
from moveout.earth import Horizon
from moveout.methods.horizons.following import (
    gather_times,
    line_tracker,
    measure_track,
    sample_picks,
)
from moveout.methods.horizons.tracking import Track, Tracker
from moveout.methods.semblance import DIRECT_WAVE_WINDOWS
from moveout.methods.stacking import Stack

_SEED_REACHES, _CABLE_REACHES, _ENOUGH = 3, 12, 3.5
_NEARBY_PERIODS, _WEAKEST_NEARBY, _WEAKEST = 8, 0.3, 0.03
"""A seed has this share of the amplitude of the loudest reflection nearby, and of all."""
_APART_PERIODS, _APART_SHARE = 2.0, 1 / 18
"""Horizons lie this many periods apart, and this share of √(time × the record's length)."""
_SAMPLED_CMPS, _LEAST_QUALITY = 15, 0.4
_STRONG, _LEAST_STRONG_QUALITY = 0.5, 0.3
"""A strong reflector is a step in velocity that the model needs, so noisier picks of it will do."""
_FAINT = 0.3
"""A multiple can outweigh a reflection that has under this share of its maker's amplitude."""
_SLOWEST_INTERVAL, _MULTIPLE_TOLERANCE = 0.75, 0.02


@dataclass(eq=False)
class _Candidate:
    """A track, with picks at a few of its CMPs.

    `heights` are its amplitudes, as shares of what the strong reflections near its time have.
    """

    track: Track
    heights: Array
    stack: Stack

    def without(self, is_dropped: Array) -> "_Candidate":
        if not np.any(is_dropped & ~self.track.is_lost):
            return self
        return replace(self, track=self.track._replace(is_lost=self.track.is_lost | is_dropped))

    @property
    def strength(self) -> float:
        return float(self.heights[~self.track.is_lost].sum())

    @property
    def height(self) -> float:
        return float(np.median(self.heights[~self.track.is_lost])) + 1e-9

    @cached_property
    def times(self) -> Array:
        """From the floating datum, and NaN where the track is lost."""
        return np.where(self.track.is_lost, np.nan, gather_times(self.stack, self.track))

    @cached_property
    def _picks(self) -> tuple[Array, Array, Array]:
        fold = self.stack.survey.fold * ~self.track.is_lost
        covered = np.flatnonzero(fold >= 0.5 * fold.max())
        shares = (np.arange(_SAMPLED_CMPS) + 0.5) / _SAMPLED_CMPS
        columns = np.unique(covered[(shares * covered.size).astype(int)])
        return columns, *sample_picks(self.stack, columns, self.times[columns])

    @property
    def is_reflection(self) -> bool:
        """Whether the gathers hold a hyperbola there, on offsets enough to give its slowness."""
        least = _LEAST_STRONG_QUALITY if self.height > _STRONG else _LEAST_QUALITY
        return bool(np.median(self._picks[2]) >= least)

    @cached_property
    def moment(self) -> Array:
        """Time times rms velocity squared, by CMP: it adds up along a path through the layers."""
        survey, (columns, slowness, quality) = self.stack.survey, self._picks
        squares = slowness**2
        if survey.geometry.positions is not None and survey.cmps.size > 1:
            slopes = np.gradient(self.track.times) / survey.spacing
            squares += (ndimage.median_filter(slopes, 9)[columns] / 2) ** 2  # Dip's cos α.
        good = quality >= np.median(quality)
        return self.times / np.interp(np.arange(survey.cmps.size), columns[good], squares[good])


def find_reflectors(
    stack: Stack, others: Sequence[Horizon] = (), progress: Progress = silent
) -> tuple[Horizon, ...]:
    """New horizons clear of `others`, from the top down. Without others, none is an error."""
    tracker, cmps = line_tracker(stack), stack.survey.cmps
    candidates = list(_strong_tracks(stack, tracker, part(progress, 0, 0.2)))
    candidates.sort(key=lambda one: -one.strength)
    taken = [
        np.interp(cmps, one.cmps, np.where(one.excluded, np.nan, one.times), np.nan, np.nan)
        for one in others
    ]
    while True:
        progress(0.2)
        chosen = _spread(candidates, taken, tracker)
        multiples = [one for one in chosen if _is_multiple(one, chosen, tracker.period)]
        if not multiples:
            break
        first = min(multiples, key=lambda one: np.nanmedian(one.times))
        candidates = [one for one in candidates if one.heights is not first.heights]

    require(
        chosen or others,
        f"{stack.survey.name}: no reflector is strong and continuous enough to follow "
        "automatically. Improve the stack, or give a reflector's time in seconds (`time`).",
    )
    found: list[Horizon] = []
    chosen.sort(key=lambda one: np.median(one.track.times))
    for k, one in enumerate(chosen):
        stage = part(progress, *(0.25 + 0.75 * np.array([k, k + 1]) / len(chosen)))
        track = one.without(_under_multiples(one, chosen, tracker)).track
        found.append(measure_track(stack, track, [*others, *found], stage))
    return tuple(found)


def _strong_tracks(stack: Stack, tracker: Tracker, progress: Progress) -> Iterator[_Candidate]:
    """The tracks through the loudest wavelets below the direct wave."""
    section, period = tracker.section, tracker.period
    axis, count = section.down.sampling, len(section.values)
    spacing = _SEED_REACHES * tracker.reach
    columns = np.arange(count // 2 % spacing, count, spacing)
    is_late = axis.values > DIRECT_WAVE_WINDOWS * period
    loudness = envelope(section.values[columns]) * is_late
    nearby = ndimage.maximum_filter1d(loudness, axis.odd_count(2 * _NEARBY_PERIODS * period))
    # What reflections usually reach at each time; a single trace's loudest may be a burst.
    level = ndimage.gaussian_filter1d(np.median(nearby, axis=0), axis.odd_count(4 * period))
    gained = loudness * axis.values
    is_seed = (
        (loudness == ndimage.maximum_filter1d(loudness, axis.odd_count(2 * period)))
        & (loudness > _WEAKEST_NEARBY * np.minimum(nearby, level))
        & (gained > _WEAKEST * np.median(gained.max(axis=1)))
    )
    rows, centres = np.nonzero(is_seed)
    order = np.argsort(-ratio(loudness, level)[rows, centres])
    is_done, half = np.zeros(is_seed.shape, bool), axis.odd_count(period) // 2
    for k, (row, centre) in enumerate(zip(rows[order], centres[order], strict=True)):
        if is_done[row, centre]:
            continue
        progress(k / order.size)
        first = max(centre - half, 0)
        wavelet = section.values[columns[row], first : centre + half + 1]
        peak = int(np.abs(wavelet).argmax())
        track = tracker.track(int(columns[row]), first + peak, np.sign(wavelet[peak]))
        if track is None:
            continue
        is_near = np.abs(axis.values - track.times[columns, None]) < 0.75 * period
        is_done |= is_near & ~track.is_lost[columns, None]
        heights = ratio(tracker.heights(track), np.interp(track.times, axis.values, level))
        whole = _Candidate(track, np.minimum(heights, 1.5), stack)
        yield whole.without(gather_times(stack, track) <= DIRECT_WAVE_WINDOWS * period)


def _spread(
    candidates: Sequence[_Candidate], taken: Sequence[Array], tracker: Tracker
) -> list[_Candidate]:
    """From the strongest on, each reflection that for a good length is clear of those before."""
    chosen: list[_Candidate] = []
    period, last = tracker.period, tracker.section.down.sampling.last
    for whole in candidates:
        others = np.reshape([*taken, *(other.times for other in chosen)], (-1, whole.times.size))
        apart = np.abs(others - whole.times)
        # It gets no credit for where it has run into another.
        one = whole.without((apart < period).any(axis=0))
        is_held = ~one.track.is_lost
        shortest = min(_CABLE_REACHES * tracker.reach, is_held.size / 2)
        # Where there is little else, half a cable's length is better than nothing.
        if np.sum(is_held & ~np.isnan(others)) < _ENOUGH * is_held.sum():
            shortest /= 2
        if is_held.sum() < shortest:
            continue
        gap = np.maximum(_APART_PERIODS * period, _APART_SHARE * np.sqrt(np.abs(one.times * last)))
        # A strong reflector is a step in velocity. A faint one only serves to fill a wide gap.
        heights = np.array([1.0] * len(taken) + [other.height for other in chosen])
        gaps = np.outer(np.clip(heights / one.height - 0.5, 1, 3), gap)
        if np.sum(is_held & ~(apart < gaps).any(axis=0)) >= shortest / 2 and one.is_reflection:
            chosen.append(one)
    return chosen


def _is_multiple(one: _Candidate, chosen: Sequence[_Candidate], period: float) -> bool:
    """Whether it is too slow to lie under those above it, or is two of their paths end to end."""
    above = [other for other in chosen if _typical(one.times - other.times) > 2 * period]
    for upper in above:
        between = one.times - upper.times
        interval = (one.moment - upper.moment) / np.where(between > period, between, np.nan)
        if _typical(interval * upper.times / upper.moment) < _SLOWEST_INTERVAL**2:
            return True
    # Across a fault a multiple may have been joined to a primary, so each long piece is tried.
    is_held = ~one.track.is_lost
    pieces = [slice(a, b + 1) for a, b in true_runs(is_held) if b - a >= is_held.sum() / 4]
    for first, second in combinations_with_replacement(above, 2):
        late = np.abs(first.times + second.times - one.times)
        faster = np.sqrt(one.moment / (first.moment + second.moment)) - 1
        for piece in (slice(None), *pieces):
            is_in_time = _typical(late[piece], 0.75) < period / 2
            if is_in_time and _typical(faster[piece]) < _MULTIPLE_TOLERANCE:
                return True
    return False


def _under_multiples(one: _Candidate, chosen: Sequence[_Candidate], tracker: Tracker) -> Array:
    """True where a faint reflection arrives with a surface multiple of far stronger ones."""
    strong = (other for other in chosen if one.height < _FAINT * other.height)
    makers = [gather_times(other.stack, other.track) for other in strong]  # Also where it is lost.
    is_covered = np.zeros(one.times.size, bool)
    for first, second in combinations_with_replacement(makers, 2):
        is_covered |= np.abs(first + second - one.times) < 1.5 * tracker.period
    # What is covered all along was judged as a whole, by its velocity.
    if is_covered.mean() > 0.5:
        return np.zeros(one.times.size, bool)
    # The multiple's far offsets reach on past where the two meet on the stack.
    return np.asarray(ndimage.maximum_filter1d(is_covered, 4 * tracker.reach + 1))


def _typical(values: Array, share: float = 0.5) -> float:
    """The median, or another quantile, of those that are not NaN; NaN if all are."""
    known = values[~np.isnan(values)]
    return float(np.quantile(known, share)) if known.size else np.nan
