"""Normal moveout: the one law that corrections, spectra and overlays all use.

With η = 0 it is the hyperbola. Otherwise it is Fomel's form, from "On anelliptic approximations
for qP velocities in VTI media" (2004).
"""

from typing import Any, NamedTuple

import numpy as np
from numba.extending import register_jitable
from numpy.typing import ArrayLike

from moveout.base import Array, Gather, Sampling, kernel, require

DEFAULT_STRETCH = 1.5
ETA_RANGE = -0.3, 1.0
"""Wider than any rock's. Much below it, reflection times fold back on themselves."""


class MoveoutLaw(NamedTuple):
    """The stacking velocity (m/s) and η at each time sample."""

    velocities: Array
    eta: Array


@register_jitable  # type: ignore[untyped-decorator]
def moveout_time(zero_offset_time: Any, offset: Any, slowness: Any, eta: Any = None) -> Any:
    """The time of a reflection, for numbers or arrays, inside compiled loops or outside.

    Without `eta` it is t = √(t₀² + x²w²), which costs a third as much.
    """
    vertical, lateral = zero_offset_time**2, (offset * slowness) ** 2
    if eta is None:
        return np.sqrt(vertical + lateral)
    horizontal = lateral / (1 + 2 * eta)
    ellipse = vertical + horizontal
    root = np.sqrt(ellipse**2 + 16 * eta * (1 + eta) * vertical * horizontal)
    return np.sqrt(ellipse + (root - ellipse) / (4 * (1 + eta)))


def longest_offset(zero_offset_time: Any, slowness: Any, stretch: Any, eta: Any = 0.0) -> Any:
    """The offset at which t/t₀ reaches `stretch`: the inverse of `moveout_time`."""
    # In units of t₀, the law is a quadratic in its ellipse, t₀² + x²w²/(1 + 2η).
    leading, middle = 1 + 2 * eta, (3 + 4 * eta) * stretch**2 + 2 * eta
    constant = 2 * (1 + eta) * stretch**4 + 2 * eta
    ellipse = (middle - np.sqrt(middle**2 - 4 * leading * constant)) / (2 * leading)
    return zero_offset_time * np.sqrt(leading * np.maximum(ellipse - 1, 0)) / slowness


def nmo(
    gather: Gather, velocities: ArrayLike | MoveoutLaw, stretch: float = DEFAULT_STRETCH
) -> Gather:
    """The gather after normal moveout, with one velocity (m/s) or one for each time sample.

    To use the picks' η too, give `picks.moveout_at`. Samples whose t/t₀ is over `stretch` are
    zeroed. So are those whose recorded time runs backwards, and any that would repeat an event.

    >>> moveout.nmo(gather, picks.moveout_at(40, gather.time.values)).plot()
    """
    return Gather(_correct(gather, velocities, stretch, stacks=False), gather.time, gather.offsets)


def stack_gather(
    gather: Gather, velocities: ArrayLike | MoveoutLaw, stretch: float = DEFAULT_STRETCH
) -> Array:
    """The mean of the corrected traces that are live at each time."""
    return _correct(gather, velocities, stretch, stacks=True)[0]


def undo_nmo(gather: Gather, velocities: ArrayLike | MoveoutLaw) -> Gather:
    """The gather with the moveout put back that these velocities took out."""
    times, law = gather.time.values, _checked(gather, velocities)
    real = times >= 0
    slowness, eta = 1 / law.velocities[real], law.eta[real] if law.eta.any() else None
    restored = np.zeros(gather.traces.shape, np.float32)
    for row, offset in enumerate(gather.offsets if real.any() else ()):
        arrivals, trace = moveout_time(times[real], offset, slowness, eta), gather.traces[row, real]
        single = _once_each(arrivals, trace != 0)
        restored[row] = np.interp(times, arrivals[single], trace[single], 0, 0)
    return Gather(restored, gather.time, gather.offsets)


def _once_each(arrivals: Array, is_live: Array) -> Array:
    """True for the samples to restore. Where curves cross, the later wins unless it is muted."""
    is_covered = arrivals < np.maximum.accumulate(arrivals * is_live)
    candidates = np.where(is_live | ~is_covered, arrivals, np.inf)
    return np.asarray(arrivals == np.minimum.accumulate(candidates[::-1])[::-1])


def _checked(gather: Gather, velocities: ArrayLike | MoveoutLaw) -> MoveoutLaw:
    count = gather.time.count
    speeds, eta = velocities if isinstance(velocities, MoveoutLaw) else (velocities, 0.0)
    given = np.asarray(speeds, float)
    require(
        given.shape in ((), (count,)) and given.min() > 0,
        f"Give one positive velocity, or one for each of the {count} time samples.",
    )
    return MoveoutLaw(np.full(count, given), checked_eta(eta, gather.time))


def checked_eta(eta: ArrayLike, time: Sampling) -> Array:
    """η at each time sample, from one value or one for each."""
    given, (least, most) = np.asarray(eta, float), ETA_RANGE
    require(
        given.shape in ((), (time.count,))
        and least - 1e-9 <= given.min() <= given.max() <= most + 1e-9,
        f"Give one η from {least:g} to {most:g}, or one for each of the {time.count} time samples.",
    )
    return np.full(time.count, given)


def _correct(
    gather: Gather, velocities: ArrayLike | MoveoutLaw, stretch: float, stacks: bool
) -> Array:
    """The kernel does all, as each small NumPy call would hand the GIL to another thread."""
    require(stretch > 1, "The stretch mute is the largest t/t₀ kept: give more than 1.")
    time = gather.time
    return _correct_traces(
        gather.traces, float(time.first), float(time.step), gather.offsets, gather.live_times,
        *_checked(gather, velocities), float(stretch), stacks,
    )  # fmt: skip


@register_jitable  # type: ignore[untyped-decorator]
def sample_at(trace: Array, index: float) -> float:
    """Linear interpolation at a fractional index, held at the trace's ends."""
    index = min(max(index, 0.0), trace.size - 1.0)
    below = int(index)
    return trace[below] + (index - below) * (trace[min(below + 1, trace.size - 1)] - trace[below])


@register_jitable  # type: ignore[untyped-decorator]
def fill_arrivals(
    arrivals: Array, times: Array, offset: float, slowness: Array, eta: Array, has_eta: bool
) -> None:
    """One trace's reflection time for each t₀, in loops that vectorise as look-ups cannot."""
    if has_eta:
        for at in range(times.size):
            arrivals[at] = moveout_time(times[at], offset, slowness[at], eta[at])
    else:
        for at in range(times.size):
            arrivals[at] = moveout_time(times[at], offset, slowness[at])


@kernel
def _correct_traces(
    traces: Array,
    first: float,
    step: float,
    offsets: Array,
    live_times: Array,
    velocities: Array,
    eta: Array,
    stretch: float,
    stacks: bool,
) -> Array:
    """The corrected traces, or if it `stacks`, one row that holds their mean."""
    count, has_eta = traces.shape[1], eta.any()
    corrected = np.zeros((1 if stacks else len(traces), count), np.float32)
    times, slowness, latest = np.empty(count), np.empty(count), np.empty(count)
    for sample in range(count):
        time = first + sample * step
        times[sample], slowness[sample] = max(time, 0.0), 1 / velocities[sample]
        latest[sample] = stretch * time + 1e-9
    below, fractions = np.empty(count, np.uint32), np.empty(count, np.float32)
    weights, fold = np.empty(count, np.float32), np.zeros(count, np.float32)
    arrivals, rate = np.empty(count), 1 / step
    for row in range(traces.shape[0]):
        top, bottom = live_times[row, 0] - 1e-9, live_times[row, 1] + 1e-9
        fill_arrivals(arrivals, times, offsets[row], slowness, eta, has_eta)
        for sample in range(count):
            arrival = arrivals[sample]
            weights[sample] = (top <= arrival) & (arrival <= min(bottom, latest[sample]))
            index = min(max((arrival - first) * rate, 0.0), count - 1.0)
            whole = np.int32(min(index, max(count - 2.0, 0.0)))
            below[sample], fractions[sample] = whole, index - whole
        _mute_reversals(arrivals, weights)
        trace, to, ahead = traces[row], corrected[row % len(corrected)], np.uint32(count > 1)
        for sample in range(count):
            early, late = trace[below[sample]], trace[below[sample] + ahead]
            to[sample] += weights[sample] * (early + fractions[sample] * (late - early))
        for sample in range(count if stacks else 0):
            fold[sample] += weights[sample]
    for sample in range(count if stacks else 0):
        corrected[0, sample] /= max(fold[sample], np.float32(1))
    return corrected


@register_jitable  # type: ignore[untyped-decorator]
def _mute_reversals(arrivals: Array, weights: Array) -> None:
    """Zero the weights where arrivals fall, and from there until they pass the last one kept."""
    last_fall = -1
    for sample in range(arrivals.size - 1):
        last_fall = max(last_fall, sample if arrivals[sample + 1] < arrivals[sample] else -1)
    reached = -1.0
    for sample in range(arrivals.size):
        arrival = arrivals[sample]
        if sample > last_fall + 1 and arrival > reached:
            return
        before, after = arrivals[max(sample - 1, 0)], arrivals[min(sample + 1, arrivals.size - 1)]
        if not max(before, reached) <= arrival <= after:
            weights[sample] = 0
        elif weights[sample]:
            reached = arrival
