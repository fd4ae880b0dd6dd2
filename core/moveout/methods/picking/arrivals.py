"""The first arrivals of a gather: where they lie, and what they say of its velocities."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from moveout.base import Array, Gather, Sampling, dominant_period

_BREAK, _QUIETEST = 6.0, 1e-5
"""A first break has this many times the mean power before it, or of this share of the greatest."""
_TRACES_IN_MEDIAN, _FEWEST_TRACES = 5, 6
_CONCAVE = 0.75
"""The near slope of direct and refracted waves is at least this share of their slope further out.
That of a reflection is far less."""
_LATEST_IN_WINDOWS, _LATEST_SHARE = 5, 0.75
"""A refraction's intercept is the weathering's few windows, or a share of its first time. What
arrives later than that beside the source is a reflection, however straight noise makes it look."""
_LENGTH_IN_PERIODS, _CLEAR_IN_PERIODS, _EARLIEST_IN_WINDOWS = 2, 6, 2


class FirstArrivals(NamedTuple):
    """First-break `times` (s) at unsigned `offsets` (m), both rising."""

    offsets: Array
    times: Array
    window: float
    period: float

    @property
    def are_from_source(self) -> bool:
        """True for direct or refracted waves, and False for a reflection such as the sea floor."""
        # A burst of noise on the few nearest traces must not decide it.
        return self._look_direct_from(0) and self._look_direct_from(self.offsets.size // 8)

    def _look_direct_from(self, first: int) -> bool:
        nearest, furthest = self.offsets[[first, -1]]
        thirds, length = np.linspace(nearest, furthest, 4, retstep=True)
        times = np.interp(thirds, self.offsets, self.times)
        near, middle, _ = np.diff(times)
        if near <= self.window / 2:
            return False
        intercept = times[0] - nearest * near / length
        if intercept < (_EARLIEST_IN_WINDOWS + 0.5) * self.window:
            return True
        latest = max(_LATEST_IN_WINDOWS * self.window, _LATEST_SHARE * times[0])
        return bool(near > _CONCAVE * middle and intercept < latest)

    @property
    def earliest_clear(self) -> float:
        """The zero-offset time (s) above which a reflection merges with them at its far offsets."""
        return _CLEAR_IN_PERIODS * self.period

    def speed_by(self, time: float) -> float:
        """Their offset over their time, when that is `time` (s) or at the end of the spread.

        Unless velocity falls with depth, no reflection of that zero-offset time stacks slower.
        """
        speeds = self.offsets / self.times
        # They are fastest at far offsets, so anything faster was a burst of noise.
        far = np.median(speeds[-speeds.size // 4 :])
        return float(min(speeds[self.times <= time].max(initial=0), far))

    def muted_in(self, gather: Gather) -> Gather:
        """The gather with its top mute moved down past them."""
        breaks = np.interp(np.abs(gather.offsets), [0, *self.offsets], [0, *self.times])
        mute = gather.live_times
        mute[:, 0] = np.maximum(mute[:, 0], breaks + _LENGTH_IN_PERIODS * self.period)
        traces = gather.traces * (gather.time.values >= mute[:, :1])
        return Gather(traces, gather.time, gather.offsets, mute)


def find_first_arrivals(gather: Gather, window: float) -> FirstArrivals | None:
    """Those of a gather with no gain; None unless half of its traces agree on them."""
    by_offset = np.argsort(np.abs(gather.offsets))
    rows = by_offset[gather.live[by_offset]]
    breaks = _first_breaks(gather.traces[rows].astype(float), gather.time, window)
    smooth = ndimage.median_filter(breaks, _TRACES_IN_MEDIAN, mode="mirror")
    # Where the first arrival is missed a later one is found, which further traces give away.
    earliest = np.minimum.accumulate(smooth[::-1])[::-1]
    agrees = np.isfinite(breaks) & np.isclose(breaks, earliest, rtol=0.05, atol=window)
    offsets = np.abs(gather.offsets[rows])
    agrees[agrees] = _longest_unbroken(offsets[agrees], earliest[agrees], window)
    if agrees.sum() < max(rows.size / 2, _FEWEST_TRACES):
        return None
    period = min(dominant_period(gather.traces, gather.time), window)
    return FirstArrivals(offsets[agrees], earliest[agrees], window, period)


def _longest_unbroken(offsets: Array, times: Array, window: float) -> Array:
    """True for the most breaks that no jump parts, such as that from early noise to a reflection.

    A direct or refracted wave is never steeper than its own time over its offset.
    """
    allowed = np.diff(offsets) * times[:-1] / np.maximum(offsets[:-1], 1e-9) + 2 * window
    pieces = np.cumsum(np.append(False, np.diff(times) > allowed))[: times.size]
    return np.asarray(pieces == np.bincount(pieces, minlength=1).argmax())


def _first_breaks(traces: Array, time: Sampling, window: float) -> Array:
    """When each trace first grows far louder than it has been; infinity if it never does."""
    length = time.odd_count(window)
    unbiased = traces - np.median(traces, axis=1, keepdims=True)
    power = ndimage.uniform_filter1d(unbiased**2, length)
    noise = np.cumsum(power, axis=1) / np.arange(1, time.count + 1)
    noise = np.maximum(noise, _QUIETEST * power.max(axis=1, keepdims=True))
    is_loud = np.zeros(power.shape, bool)
    is_loud[:, length:] = power[:, length:] > _BREAK * noise[:, :-length]
    is_loud[:, time.values <= max(time.first, 0) + _EARLIEST_IN_WINDOWS * window] = False
    # The window's leading edge is what meets the arrival.
    onsets = time.values[is_loud.argmax(axis=1)] + window / 2
    return np.where(is_loud.any(axis=1), onsets, np.inf)
