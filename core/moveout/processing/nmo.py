"""Normal moveout: the one hyperbola that corrections, spectra and overlays all use."""

from typing import Any

import numpy as np
from numba.extending import register_jitable
from numpy.typing import ArrayLike

from moveout.data.arrays import Array, kernel, ratio
from moveout.data.errors import require
from moveout.data.gather import Gather
from moveout.data.settings import DEFAULT_STRETCH


@register_jitable  # type: ignore[untyped-decorator]
def moveout_time(zero_offset_time: Any, offset: Any, slowness: Any) -> Any:
    """t = √(t₀² + x²w²), for numbers or arrays, inside compiled loops or outside."""
    return np.sqrt(zero_offset_time**2 + (offset * slowness) ** 2)


def longest_offset(zero_offset_time: Any, slowness: Any, stretch: float) -> Any:
    """The offset at which t/t₀ reaches the stretch mute."""
    return zero_offset_time * np.sqrt(stretch**2 - 1) / slowness


def nmo(gather: Gather, velocities: ArrayLike, stretch: float = DEFAULT_STRETCH) -> Gather:
    """Flatten a gather, given one velocity or one for each time sample. Muted samples are zero."""
    corrected, _ = _correct(gather, velocities, stretch, gather.offsets.size)
    return Gather(corrected, gather.time, gather.offsets)


def stack_gather(gather: Gather, velocities: ArrayLike, stretch: float = DEFAULT_STRETCH) -> Array:
    """The mean of the corrected traces that are live at each time."""
    (total,), fold = _correct(gather, velocities, stretch, 1)
    return ratio(total, fold)


def undo_nmo(gather: Gather, velocities: ArrayLike) -> Gather:
    """Put back the moveout that these velocities took out."""
    times = gather.time.values
    real = times >= 0
    slowness = _slowness(gather, velocities)
    restored = np.zeros(gather.traces.shape, np.float32)
    for row, offset in enumerate(gather.offsets if real.any() else ()):
        arrival = moveout_time(times[real], offset, slowness[real])
        # Where hyperbolas cross, the later event wins: the earlier was stretched past use.
        single = arrival <= np.minimum.accumulate(arrival[::-1])[::-1]
        restored[row] = np.interp(times, arrival[single], gather.traces[row, real][single], 0, 0)
    return Gather(restored, gather.time, gather.offsets)


def _slowness(gather: Gather, velocities: ArrayLike) -> Array:
    given = np.asarray(velocities, float)
    require(
        given.shape in ((), (gather.time.count,)) and (given > 0).all(),
        f"Give one positive velocity, or one for each of the {gather.time.count} time samples.",
    )
    return np.ones(gather.time.count) / given


def _correct(
    gather: Gather, velocities: ArrayLike, stretch: float, rows: int
) -> tuple[Array, Array]:
    require(stretch > 1, "The stretch mute is the largest t/t₀ kept: give more than 1.")
    corrected = np.zeros((rows, gather.time.count), np.float32)
    fold = np.zeros(gather.time.count, np.float32)
    time, slowness = gather.time, _slowness(gather, velocities)
    _correct_traces(
        gather.traces, float(time.first), float(time.step), gather.offsets, gather.live_times,
        slowness, float(stretch), corrected, fold,
    )  # fmt: skip
    return corrected, fold


@register_jitable  # type: ignore[untyped-decorator]
def sample_at(trace: Array, index: float) -> float:
    """Linear interpolation at a fractional index, held at the trace's ends."""
    index = min(max(index, 0.0), trace.size - 1.0)
    below = int(index)
    return trace[below] + (index - below) * (trace[min(below + 1, trace.size - 1)] - trace[below])


@kernel
def _correct_traces(
    traces: Array,
    first: float,
    step: float,
    offsets: Array,
    live_times: Array,
    slowness: Array,
    stretch: float,
    corrected: Array,
    fold: Array,
) -> None:
    """With one row in `corrected`, all traces are added to it."""
    count = traces.shape[1]
    below, fractions = np.empty(count, np.uint32), np.empty(count, np.float32)
    weights, rate = np.empty(count, np.float32), 1 / step
    for row in range(traces.shape[0]):
        offset, top, bottom = offsets[row], live_times[row, 0] - 1e-9, live_times[row, 1]
        # The roots are in a loop of their own, which vectorises; the look-ups cannot.
        for sample in range(count):
            zero_offset = first + sample * step
            arrival = moveout_time(zero_offset, offset, slowness[sample])
            weights[sample] = (top <= arrival) & (
                arrival <= min(bottom, stretch * zero_offset) + 1e-9
            )
            index = min(max((arrival - first) * rate, 0.0), count - 1.0)
            whole = np.int32(min(index, max(count - 2.0, 0.0)))
            below[sample], fractions[sample] = whole, index - whole
            fold[sample] += weights[sample]
        trace, to, ahead = traces[row], corrected[row % len(corrected)], np.uint32(count > 1)
        for sample in range(count):
            if weights[sample]:
                early, late = trace[below[sample]], trace[below[sample] + ahead]
                to[sample] += early + fractions[sample] * (late - early)
