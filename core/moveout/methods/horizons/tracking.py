"""Following one reflector along a stacked section, across faults and gaps where it resumes."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage

from moveout.base import (
    Array,
    Panel,
    agc,
    best_path,
    envelope,
    ratio,
    refine_peak,
    require,
    true_runs,
)

_STEP_COST = 30.0
"""For a step of one period between neighbouring CMPs, where a clear peak gains about 2."""
_BARRED = -1e6
_FEWEST_CMPS = 24
"""On a shorter line, a fault cannot be told from noise."""
_LOOK_AHEAD_CMPS, _BLOCK_CMPS = 15, 256
_LEVELLING_PERIODS = 10
_JUMP_PERIODS, _JUMP_CMPS = 0.45, 4
"""A track that leaves its dip by this much, in so few CMPs, has crossed to another peak."""
_FAINTEST, _SIDE_LOBE = 0.25, 0.55
"""A peak is lost under the first share of its height so far, as in a diffraction's tail, or under
the second share of a trough beside it."""
_EDGE = 0.7
"""At a reflector's edge its amplitude is a half; this share lies just inside."""
_THROW_PERIODS, _MATCHED_PERIODS = 5, 5
_LEAST_MATCH, _DOUBT = 0.6, 0.02
"""The correlation that joins two pieces; and how much more it takes for each reach between."""
_WIDEST_GAP_REACHES, _PIECE_REACHES = 12, 3
_IN_LINE, _CLEAR = 0.4, 1.0
"""Past poor data, a reflector lies within this share of a period of its dip, and has this score."""
_TRIED_BEDS, _UNBROKEN_BEDS = 5, 2
"""There is no fault if, of so many strong beds below, so many are unbroken."""


class Track(NamedTuple):
    """A reflector's `times` (s) at every CMP. Where it `is_lost` they only join up the rest."""

    times: Array
    is_lost: Array


class Tracker:
    """Follows the reflectors of a `section` whose wavelet has this `period` (s).

    `reach` is the number of CMPs over which a reflection cannot change much: about the radius of
    a Fresnel zone. A place in the section is a column and a sample.
    """

    def __init__(self, section: Panel, period: float, reach: int) -> None:
        self.section, self.period, self.reach = section, period, reach
        self._axis = section.down.sampling
        self._period_samples = period / self._axis.step
        longest = max(round(0.5 * self._period_samples), 1)
        steps = np.arange(-longest, longest + 1) / self._period_samples
        self._step_costs = _STEP_COST * steps**2
        self._score = np.empty_like(section.values)
        for first in range(0, len(self._score), _BLOCK_CMPS):
            block = slice(first, first + _BLOCK_CMPS)
            levelled = self._levelled(block)
            loudness = envelope(levelled)
            # Loudness counts only up to a point, or a strong neighbour would draw the track across.
            self._score[block] = ratio(levelled, loudness) * 2.5 * np.tanh(loudness / 1.5)

    def _levelled(self, columns: slice) -> Array:
        return agc(self.section.values[columns], self._axis, _LEVELLING_PERIODS * self.period)

    def track_near(self, time: float, cmp: int | None) -> Track:
        """The track of the peak or trough that is strongest near `time` at `cmp`.

        With no CMP, the seed is where a reflector passes `time` most clearly, mid-line if in doubt.
        """
        axis, period = self._axis, self.period
        periods = np.abs(axis.values - time) / period
        closeness = np.exp(-0.5 * (periods / 0.75) ** 2) * (periods <= 2)
        column = self._clearest(closeness) if cmp is None else self.section.across.nearest(cmp)
        nearby = self._levelled(slice(max(column - 1, 0), column + 2)).mean(axis=0)
        # A typed time may be a period out. The envelope finds the wavelet, and not a side lobe.
        centre = axis.values[np.argmax(envelope(nearby) * closeness)]
        nearby = nearby * (np.abs(axis.values - centre) <= max(0.5 * period, axis.step))
        require(
            nearby.any(),
            f"The stack is empty at {time:g} s: the data are dead or muted there. Choose another "
            "time, or loosen the mutes.",
        )
        sample = int(np.abs(nearby).argmax())
        sign = np.sign(nearby[sample])
        if len(self._score) >= _FEWEST_CMPS and (track := self.track(column, sample, sign)):
            return self._past_bad_data(track, sign)
        # Too short or broken to show its ends, yet asked for: the picks' quality must judge it.
        ahead, behind = (self._path(column, sample, sign, way, len(self._score)) for way in (1, -1))
        samples = np.concatenate([behind[:0:-1], ahead])
        return Track(self.section.down.at(samples), np.zeros(samples.size, bool))

    def _past_bad_data(self, track: Track, sign: float) -> Track:
        """The track, carried on past each of its ends where poor data stopped it, and no fault."""
        found = np.where(track.is_lost, np.nan, track.times)
        for way in (1, -1):
            while (resumed := self._beyond_gap(found, sign, way)) is not None:
                found[resumed[0]] = resumed[1]
        is_lost, every = np.isnan(found), np.arange(found.size)
        return Track(np.interp(every, every[~is_lost], found[~is_lost]), is_lost)

    def _beyond_gap(self, times: Array, sign: float, way: int) -> tuple[Array, Array] | None:
        """The columns and times of a reflector that lies in line with the last of these `times`.

        A skip in the shooting spoils the shallow stack, so that its reflections match nothing. But
        the deeper beds pass under it unbroken, and at a fault they would not.
        """
        reach, known = self.reach, np.flatnonzero(~np.isnan(times))[::way]
        tail, end = known[-4 * reach :], known[-1]
        ahead = np.arange(end + way, times.size if way > 0 else -1, way)
        ahead = ahead[: _WIDEST_GAP_REACHES * reach]
        if ahead.size < 2 * reach:
            return None
        slope = np.median(np.diff(times[tail]) / np.diff(tail))
        guide = times[end] + slope * (ahead - end)
        path = self.near(ahead.min(), guide[::way], _IN_LINE * self.period, sign)[::way]
        is_clear = sign * self._score[ahead, self._samples(path)] > _CLEAR
        for first, last in true_runs(is_clear):
            if last - first >= 2 * reach and self._is_unfaulted(
                tail[0], times[tail[0]], ahead[last]
            ):
                middle = (first + last) // 2
                onward = self.onward(ahead[middle], path[middle], sign, way)
                found = np.r_[path[first:middle], onward]
                return ahead[first] + way * np.arange(found.size), found
        return None

    def _is_unfaulted(self, column: int, time: float, far_column: int) -> bool:
        """Whether some of the strongest beds below a place run unbroken past `far_column`.

        A dipping fault cuts them to one side, so they must also run a cable's length either way.
        """
        around = self.section.values[max(column - 1, 0) : column + 2].mean(axis=0)
        loudness = envelope(around) * (self._axis.values > time + 2 * self.period)
        loudest = ndimage.maximum_filter1d(loudness, self._axis.odd_count(6 * self.period))
        beds = np.flatnonzero((loudness == loudest) & (loudness > 0))
        cable, half = _WIDEST_GAP_REACHES * self.reach, round(self._period_samples / 2)
        first, last = sorted((column, far_column))
        columns = np.arange(max(first - cable, 0), min(last + cable + 1, len(self._score)))
        counts, unbroken = (column - columns[0] + 1, columns[-1] - column + 1), 0
        for centre in beds[np.argsort(-loudness[beds])[:_TRIED_BEDS]]:
            top = max(centre - half, 0)
            peak = top + int(np.abs(around[top : centre + half + 1]).argmax())
            behind, ahead = (
                self._run(column, peak, np.sign(around[peak]), way)[:count]
                for way, count in zip((-1, 1), counts, strict=True)
            )
            if (samples := np.r_[behind[:0:-1], ahead]).size == columns.size:
                # A path that has crossed to another bed has other neighbours from there on.
                unbroken += bool(self._likeness(columns, samples).min() > _LEAST_MATCH)
        return unbroken >= _UNBROKEN_BEDS

    def _clearest(self, closeness: Array) -> int:
        close, count = closeness > 0, len(self._score)
        blocks = (slice(first, first + _BLOCK_CMPS) for first in range(0, count, _BLOCK_CMPS))
        loudness = np.concatenate([envelope(self._levelled(block))[:, close] for block in blocks])
        # The median stops a few loud traces, as at a line's thin ends, from posing as a reflector.
        strength = ndimage.median_filter(ndimage.uniform_filter1d(loudness, 7, axis=0), (7, 1))
        central = np.exp(-0.5 * np.linspace(-1, 1, count) ** 2)
        return int(np.argmax((strength * closeness[close]).max(axis=1, initial=0) * central))

    def track(self, column: int, sample: int, sign: float) -> Track | None:
        """The track of the peak (`sign` 1) or trough (-1) at a place, unless it is too short."""
        columns, samples = self._piece(column, sample, sign)
        if columns.size < _PIECE_REACHES * self.reach:
            return None
        found = np.full(len(self._score), np.nan)
        found[columns] = samples
        for way in (1, -1):
            last = columns[::way], samples[::way]
            while resumed := self._resume(*last, sign, way):
                found[resumed[0]], last = resumed[1], resumed
        is_lost, every = np.isnan(found), np.arange(found.size)
        joined = np.interp(every, every[~is_lost], found[~is_lost])
        return Track(self.section.down.at(joined), is_lost)

    def _piece(self, column: int, sample: int, sign: float) -> tuple[Array, Array]:
        """The columns and fractional samples of the unbroken reflector through a place."""
        ahead, behind = (self._run(column, sample, sign, way) for way in (1, -1))
        samples = np.concatenate([behind[:0:-1], ahead])
        columns = column + np.arange(1 - behind.size, ahead.size)
        heights = ndimage.uniform_filter1d(sign * self._along(columns, samples, 0)[:, 1], 3)
        # Past its edge a reflector goes on as a diffraction, fainter and with the wrong moveout.
        is_kept = np.ones(columns.size, bool)
        for way, end in ((1, 0), (-1, len(self._score) - 1)):
            if columns[::way][0] != end:
                inward = heights[::way][: 8 * self.reach]
                edge = np.argmax(inward >= _EDGE * np.median(inward))
                is_kept[::way][: edge + self.reach // 2] = False
        return columns[is_kept], samples[is_kept]

    def _run(self, column: int, sample: int, sign: float, way: int) -> Array:
        """The fractional samples of the path one way from a place, up to its first break."""
        left, length = len(self._score) - column if way > 0 else column + 1, _BLOCK_CMPS
        while True:
            samples = self._path(column, sample, sign, way, length)
            is_broken = self._breaks(column + way * np.arange(samples.size), samples, sign)
            # The line's thin ends are ragged, and there the picks' quality falls by itself.
            is_broken[max(left - 2 * self.reach, 0) :] = False
            end = int(is_broken.argmax()) if is_broken.any() else samples.size
            if length >= left or end < length - 4 * _LOOK_AHEAD_CMPS:
                return samples[: max(end, 1)]
            length *= 4

    def _path(self, column: int, sample: int, sign: float, way: int, length: int) -> Array:
        """The fractional samples of the best path from a place, over `length` columns at most."""
        score = sign * self._score[column::way][:length]
        score[:, self._axis.values <= 0] = -np.inf
        path = best_path(score, self._step_costs, start=sample, look_ahead=_LOOK_AHEAD_CMPS)
        return refine_peak(np.maximum(score, -9, out=score), path)

    def _breaks(self, columns: Array, samples: Array, sign: float) -> Array:
        """True where a path jumps, fades or is on a side lobe."""
        steps = np.diff(samples, append=samples[-1])
        off_dip = steps - ndimage.median_filter(steps, 2 * self.reach + 1, mode="reflect")
        jumps = _JUMP_CMPS * np.abs(ndimage.uniform_filter1d(off_dip, _JUMP_CMPS, mode="constant"))
        wavelets = sign * self._along(columns, samples, 0.75)
        wavelets = ndimage.uniform_filter1d(wavelets, self.reach | 1, axis=0)
        heights, back = wavelets[:, wavelets.shape[1] // 2], 3 * self.reach
        so_far = ndimage.median_filter(heights, 2 * back + 1, mode="nearest", origin=back)
        is_weak = heights <= np.maximum(_FAINTEST * so_far, -_SIDE_LOBE * wavelets.min(axis=1))
        # Statics make a strong reflector rough all along, while a fault's jump stands alone.
        roughness = ndimage.percentile_filter(jumps, 75, 2 * back + 1)
        roughness *= (heights > so_far / 2) & (self._likeness(columns, samples) > _LEAST_MATCH)
        return is_weak | (jumps > np.maximum(_JUMP_PERIODS * self._period_samples, 3 * roughness))

    def _likeness(self, columns: Array, samples: Array) -> Array:
        """The correlation of the reflections round a path, a reach before and after each column."""
        traces = self._along(columns, samples, _MATCHED_PERIODS)
        traces = ndimage.uniform_filter1d(traces, self.reach, axis=0)
        traces = ratio(traces, np.linalg.norm(traces, axis=1, keepdims=True))
        padded = np.pad(traces, ((self.reach, self.reach), (0, 0)), "edge")
        return np.sum(padded[: len(traces)] * padded[-len(traces) :], axis=1)

    def _along(self, columns: Array, samples: Array, periods: float) -> Array:
        """The section `[column, lag]` flattened on a path, for so many periods either side."""
        half = max(round(periods * self._period_samples), 1)
        at = np.round(samples).astype(int)[:, None] + np.arange(-half, half + 1)
        inside = at.clip(0, self._axis.count - 1)
        return self.section.values[columns[:, None], inside] * (at == inside)

    def polarity(self, columns: Array, times: Array) -> float:
        """1 if these times (s) lie mostly on peaks, and -1 if on troughs."""
        return -1.0 if self.clarity(columns, times) < 0 else 1.0

    def clarity(self, columns: Array, times: Array) -> float:
        """About 2 along a clear peak, -2 along a clear trough, and 0 through noise."""
        return float(self._score[columns, self._samples(times)].mean())

    def _samples(self, times: Array | float) -> Array:
        samples = np.round((np.asarray(times) - self._axis.first) / self._axis.step)
        return samples.astype(int).clip(0, self._axis.count - 1)

    def snapped(self, column: int, time: float, sign: float) -> float:
        """The time of the best peak (`sign` 1) or trough (-1) within half a period of `time`."""
        return float(self.near(column, np.array([time]), self.period / 2, sign)[0])

    def onward(self, column: int, time: float, sign: float, way: int) -> Array:
        """The times from a place, up (`way` 1) or down the line, until the reflector is lost."""
        return self.section.down.at(self._run(column, int(self._samples(time)), sign, way))

    def between(self, first: int, last: int, ends: tuple[float, float], sign: float) -> Array:
        """The times of the best path from one column to a later one, given its times at both."""
        guide = np.linspace(*ends, last - first + 1)
        # Held at both ends, and free to stray from the straight line by half a period a column.
        inward = np.minimum(np.arange(guide.size), np.arange(guide.size)[::-1])
        times = self.near(first, guide, inward * self.period / 2, sign)
        times[[0, -1]] = ends
        return times

    def near(self, first: int, guide: Array, width: Array | float, sign: float) -> Array:
        """The times of the best path within `width` (s) of `guide`, from the column `first` on.

        It is the guide's shape that costs nothing, so a guide may be steep or faulted.
        """
        widths = np.broadcast_to(width, guide.shape)[:, None] / self._axis.step
        half = min(int(widths.max()) + 1, self._axis.count)
        lags, centres = np.arange(-half, half + 1), self._samples(guide)
        at = (centres[:, None] + lags).clip(0, self._axis.count - 1)
        score = sign * self._score[first + np.arange(guide.size)[:, None], at]
        path = best_path(np.where(np.abs(lags) <= widths, score, _BARRED), self._step_costs)
        samples = centres + refine_peak(score, path) - half
        return self.section.down.at(samples.clip(0, self._axis.count - 1))

    def heights(self, track: Track) -> Array:
        """The section's amplitude along a track, unsigned, and zero where it is lost."""
        samples = (track.times - self._axis.first) / self._axis.step
        return np.abs(self._along(np.arange(samples.size), samples, 0)[:, 1]) * ~track.is_lost

    def _resume(
        self, columns: Array, samples: Array, sign: float, way: int
    ) -> tuple[Array, Array] | None:
        """The next piece of a reflector after this one, in the order of travel, if it has one.

        As an interpreter does, it slides the sequence of reflections across the break to a match.
        """
        reach, end = self.reach, columns[-1]
        for column, sample in self._matches(columns, samples, way):
            if sign * self._score[column, sample] <= 0:
                continue
            new_columns, new_samples = (one[::way] for one in self._piece(column, sample, sign))
            beyond = way * (new_columns - end)
            # One that also runs alongside this reflector is a neighbour of it.
            back = min(2 * reach, columns.size) - 1
            is_beside = (abs(new_samples[beyond == -back] - samples[-1 - back]) > 1).any()
            new_columns, new_samples = new_columns[beyond > reach], new_samples[beyond > reach]
            if is_beside or new_columns.size < _PIECE_REACHES * reach:
                continue
            # The match must hold both ways, or a bed that ends would borrow another's sequel.
            for at, returned in self._matches(new_columns[::-1], new_samples[::-1], -way):
                if at in columns:
                    if abs(samples[columns == at][0] - returned) < self._period_samples / 2:
                        return new_columns, new_samples
                    break
        return None

    def _matches(self, columns: Array, samples: Array, way: int) -> list[tuple[int, int]]:
        """The places past a piece's end where the reflections are like those at it, best first."""
        reach, tail, found = self.reach, slice(-2 * self.reach, None), []
        dip = np.median(np.diff(samples[tail]))
        pilot = self._along(columns[tail], samples[tail], 2 * _MATCHED_PERIODS).mean(axis=0)
        taper, beside = np.hanning(pilot.size), np.arange(-(reach // 4), reach // 4 + 1)
        pilot, middle = pilot * taper, pilot.size // 2
        for reaches in range(2, _WIDEST_GAP_REACHES + 1):
            column, expected = (
                columns[-1] + way * reaches * reach,
                samples[-1] + dip * reaches * reach,
            )
            if not reach <= column < len(self._score) - reach:
                break
            periods = 2 * _MATCHED_PERIODS + _THROW_PERIODS
            trace = self._along(column + beside, expected + way * dip * beside, periods).mean(
                axis=0
            )
            windows = sliding_window_view(trace, pilot.size) * taper
            match = ratio(windows @ pilot, np.linalg.norm(windows, axis=1) * np.linalg.norm(pilot))
            best = int(match.argmax())
            sample, merit = round(expected) + best - match.size // 2, match[best] - _DOUBT * reaches
            is_as_loud = 0.4 < ratio(np.abs(windows[best, middle]), np.abs(pilot[middle])) < 2.5
            found.append((merit * is_as_loud * (0 < sample < self._axis.count), column, sample))
        # Beside a dipping fault the beds of both blocks mingle, so confirmed matches go first.
        steps = np.diff([sample for *_, sample in found], append=np.inf)
        is_lone = np.abs(steps - dip * reach) > self._period_samples
        ranked = sorted(zip(is_lone, found, strict=True), key=lambda one: (one[0], -one[1][0]))
        return [(int(at), sample) for _, (merit, at, sample) in ranked if merit > _LEAST_MATCH]
