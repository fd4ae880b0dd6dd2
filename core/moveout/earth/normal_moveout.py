"""Normal moveout: the one hyperbola that corrections, spectra and overlays all use."""

from typing import Any

import numpy as np
from numba.extending import register_jitable
from numpy.typing import ArrayLike

from moveout.base import Array, Gather, kernel, require

DEFAULT_STRETCH = 1.5


@register_jitable  # type: ignore[untyped-decorator]
def moveout_time(zero_offset_time: Any, offset: Any, slowness: Any) -> Any:
    """t = √(t₀² + x²w²), for numbers or arrays, inside compiled loops or outside."""
    return np.sqrt(zero_offset_time**2 + (offset * slowness) ** 2)


def longest_offset(zero_offset_time: Any, slowness: Any, stretch: float) -> Any:
    """The offset at which t/t₀ reaches the stretch mute."""
    return zero_offset_time * np.sqrt(stretch**2 - 1) / slowness


def nmo(gather: Gather, velocities: ArrayLike, stretch: float = DEFAULT_STRETCH) -> Gather:
    """The gather after normal moveout, with one velocity (m/s) or one for each time sample.

    Samples whose t/t₀ is over `stretch` are zeroed.

    >>> moveout.nmo(gather, picks.at(40, gather.time.values)).plot()
    """
    return Gather(_correct(gather, velocities, stretch, stacks=False), gather.time, gather.offsets)


def stack_gather(gather: Gather, velocities: ArrayLike, stretch: float = DEFAULT_STRETCH) -> Array:
    """The mean of the corrected traces that are live at each time."""
    return _correct(gather, velocities, stretch, stacks=True)[0]


def undo_nmo(gather: Gather, velocities: ArrayLike) -> Gather:
    """The gather with the moveout put back that these velocities took out."""
    times = gather.time.values
    real = times >= 0
    slowness = 1 / _checked(gather, velocities)
    restored = np.zeros(gather.traces.shape, np.float32)
    for row, offset in enumerate(gather.offsets if real.any() else ()):
        arrival = moveout_time(times[real], offset, slowness[real])
        # Where hyperbolas cross, the later event wins: the earlier was stretched past use.
        single = arrival <= np.minimum.accumulate(arrival[::-1])[::-1]
        restored[row] = np.interp(times, arrival[single], gather.traces[row, real][single], 0, 0)
    return Gather(restored, gather.time, gather.offsets)


def _checked(gather: Gather, velocities: ArrayLike) -> Array:
    given = np.asarray(velocities, float)
    require(
        given.shape in ((), (gather.time.count,)) and given.min() > 0,
        f"Give one positive velocity, or one for each of the {gather.time.count} time samples.",
    )
    return np.full(gather.time.count, given)


def _correct(gather: Gather, velocities: ArrayLike, stretch: float, stacks: bool) -> Array:
    """The kernel does all, as each small NumPy call would hand the GIL to another thread."""
    require(stretch > 1, "The stretch mute is the largest t/t₀ kept: give more than 1.")
    time = gather.time
    return _correct_traces(
        gather.traces, float(time.first), float(time.step), gather.offsets, gather.live_times,
        _checked(gather, velocities), float(stretch), stacks,
    )  # fmt: skip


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
    velocities: Array,
    stretch: float,
    stacks: bool,
) -> Array:
    """The corrected traces, or if it `stacks`, one row that holds their mean."""
    count = traces.shape[1]
    corrected = np.zeros((1 if stacks else len(traces), count), np.float32)
    times, slowness, fold = np.empty(count), np.empty(count), np.zeros(count, np.float32)
    for sample in range(count):
        times[sample], slowness[sample] = first + sample * step, 1 / velocities[sample]
    below, fractions = np.empty(count, np.uint32), np.empty(count, np.float32)
    weights, rate = np.empty(count, np.float32), 1 / step
    for row in range(traces.shape[0]):
        offset, top, bottom = offsets[row], live_times[row, 0] - 1e-9, live_times[row, 1]
        # The roots are in a loop of their own, which vectorises; the look-ups cannot.
        for sample in range(count):
            zero_offset = times[sample]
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
            early, late = trace[below[sample]], trace[below[sample] + ahead]
            to[sample] += weights[sample] * (early + fractions[sample] * (late - early))
    for sample in range(count if stacks else 0):
        corrected[0, sample] /= max(fold[sample], np.float32(1))
    return corrected
