"""Events that are straight in offset, and so are no reflections."""

import math

import numpy as np

from moveout.base import Array, Gather, agc, ratio
from moveout.earth import moveout_time
from moveout.methods.semblance import sum_windows

_LEVELLING_WINDOWS = 8
_SHIFTS, _TILT_STEP, _MOST_TILTS = np.array([-0.25, 0, 0.25]), 0.25, 60
"""In windows: how trial lines are shifted, and their step at the far end of the spread."""
_AS_GOOD, _STRAIGHTER = 0.9, 1.25
"""How well the line must stack against the hyperbola: inside the stretch mute, and in all."""


def are_straight(
    gather: Gather, times: Array, velocities: Array, window: float, stretch: float
) -> Array:
    """True for each event that a straight line in offset stacks clearly better than its hyperbola.

    Direct waves, refractions, guided waves and ground roll all touch some hyperbola for a few
    traces. Their line goes on past the stretch mute, where a reflection's chord meets nothing.
    """
    time, offsets = gather.time, np.abs(gather.offsets)
    traces = agc(gather.traces, time, _LEVELLING_WINDOWS * window)
    top, bottom = gather.live_times.T

    def coherent_traces(curves: Array) -> float:
        """Fold times semblance, on the best of these curves."""
        q, qq = sum_windows(traces, time, curves, time.odd_count(window) // 2)
        return float(ratio(np.sum(q**2, axis=-1), qq.sum(axis=-1)).max())

    straight = np.zeros(times.size, bool)
    for index, (t0, velocity) in enumerate(zip(times, velocities, strict=True)):
        hyperbola = moveout_time(t0, offsets, 1 / velocity)
        is_live = (hyperbola >= top) & (hyperbola <= np.minimum(bottom, stretch * t0))
        if is_live.any() and np.ptp(offsets[is_live]):
            lines = _lines_near(hyperbola, offsets, is_live, window)
            muted = np.where(is_live, 0, np.inf)
            inside = coherent_traces(hyperbola + muted)
            whole = max(inside, coherent_traces(hyperbola))
            fits_inside = coherent_traces(lines + muted) > _AS_GOOD * inside
            straight[index] = fits_inside and coherent_traces(lines) > _STRAIGHTER * whole
    return straight


def _lines_near(curve: Array, offsets: Array, is_live: Array, window: float) -> Array:
    """The times `[shift, tilt, trace]` of lines that stay near a curve on its live traces."""
    # This runs from about −1 to 1 over the live traces, and on beyond them.
    along = 2 * (offsets - offsets[is_live].mean()) / np.ptp(offsets[is_live])
    slope = along[is_live] @ curve[is_live] / np.sum(along[is_live] ** 2)
    steps = min(math.ceil(np.abs(along).max() / 2 / _TILT_STEP), _MOST_TILTS)
    tilts = np.linspace(-0.5, 0.5, 2 * steps + 1)[:, None]
    chord = curve[is_live].mean() + slope * along
    return np.asarray(chord + window * (_SHIFTS[:, None, None] + tilts * along))
