"""From a peak of a gather's beam stack to the peak of the two-dimensional one (Biondi, 2.14).

The five-dimensional stack is never made. At each seed p_y is scanned, and then the time and both
slopes are refined between samples, by aligning the traces with their own stack.
"""

import math
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from moveout.base import Array, Sampling, kernel

FEWEST_TRACES = 12
_MOST_TRACES, _SCANNED_TRACES = 400, 48
_ALIGNMENTS = 5
_LOOSEST_SLOPE = 2 * math.sqrt(3)
"""Twice the error of a slope fitted to a full patch. One-sided patches are past it."""


class Patch(NamedTuple):
    """The `rows` of the traces round a beam's centre, and their distances from it.

    A surface is the hyperbola through the centre, plus multiples of `terms[term, trace]`: y, h, y²,
    yh and h². `fit[term, trace]` finds those multiples from the traces' delays.
    """

    half_offset: float
    rows: Array
    terms: Array
    fit: Array


def patch_at(
    half_offset: float, along: Array, across: Array, reaches: tuple[float, float]
) -> Patch | None:
    """The traces within reach, of those at these distances in y and h, if they fix both slopes."""
    y, h = along / reaches[0], across / reaches[1]
    inside = np.flatnonzero(np.maximum(np.abs(y), np.abs(h)) < 1.001)
    if inside.size < FEWEST_TRACES:
        return None
    # Shuffled, any first few of them are spread over the patch, and alias no slope.
    rows = np.random.default_rng(0).permutation(inside)[:_MOST_TRACES]
    y, h = y[rows], h[rows]
    design = np.array([np.ones(rows.size), y, h, y * y, y * h, h * h])
    covariance = np.linalg.inv(design @ design.T + 1e-9 * np.eye(6))
    if rows.size * max(covariance[1, 1], covariance[2, 2]) > _LOOSEST_SLOPE**2:
        return None
    a, b = reaches
    scales = np.array([a, b, a * a, a * b, b * b])[:, None]
    return Patch(half_offset, rows, design[1:] * scales, (covariance @ design)[1:] / scales)


def refine(
    traces: Array, time: Sampling, patch: Patch, seeds: Array, p_ys: Array, period: float
) -> Array:
    """The peaks `[:, (time, p_y, p_h, semblance)]` near `seeds[:, (time, p_h)]`."""
    found = np.zeros((len(seeds), 4))
    half = max(round(0.75 * period / time.step), 3)
    taper = np.cos(np.pi / 2 * np.arange(-half, half + 1) / (half + 1))
    _refine(
        traces[patch.rows], time.first / time.step, float(patch.half_offset), patch.terms,
        patch.fit, seeds / time.step, p_ys / time.step, taper, found,
    )  # fmt: skip
    return found * [time.step, time.step, time.step, 1]


@kernel
def _refine(
    traces: Array,
    first: float,
    half_offset: float,
    terms: Array,
    fit: Array,
    seeds: Array,
    p_ys: Array,
    taper: Array,
    found: Array,
) -> None:
    """Times are in samples."""
    count, size = traces.shape[0], taper.size
    windows, pilot, rate = np.empty((count, size)), np.empty(size), np.empty(size)
    surface, some = np.empty(5), min(count, _SCANNED_TRACES)
    for seed in range(seeds.shape[0]):
        time, best, best_p_y = seeds[seed, 0], 0.0, 0.0
        for term in range(5):
            surface[term] = seeds[seed, 1] if term == 1 else 0.0
        for p_y in p_ys:
            surface[0] = p_y
            _read(traces, first, time, half_offset, surface, terms, windows[:some])
            semblance = _stack(windows[:some], taper, pilot)
            if semblance > best:
                best, best_p_y = semblance, p_y
        surface[0] = best_p_y
        for done in range(_ALIGNMENTS + 1):
            _read(traces, first, time, half_offset, surface, terms, windows)
            best = _stack(windows, taper, pilot)
            if done == _ALIGNMENTS or best * count < 3:
                break
            time += _align(windows, taper, pilot, rate, fit, surface)
        found[seed, 0], found[seed, 1], found[seed, 2] = time, surface[0], surface[1]
        found[seed, 3] = best


@register_jitable  # type: ignore[untyped-decorator]
def _read(
    traces: Array, first: float, time: float, h: float, surface: Array, terms: Array, windows: Array
) -> None:
    """Each trace's samples round the surface, and zeros where that leaves the record."""
    size = windows.shape[1]
    for row in range(windows.shape[0]):
        away = terms[1, row]
        at = math.sqrt(max(time * (time + surface[1] * away * (2 + away / h)), 0.0))
        for term in (0, 2, 3, 4):
            at += surface[term] * terms[term, row]
        at -= first + size // 2
        is_inside = 0 <= at < traces.shape[1] - size - 1
        whole = int(at) if is_inside else 0
        below, above = (whole + 1 - at, at - whole) if is_inside else (0.0, 0.0)
        trace = traces[row, whole:]
        for k in range(min(size, trace.size - 1)):
            windows[row, k] = below * trace[k] + above * trace[k + 1]


@register_jitable  # type: ignore[untyped-decorator]
def _stack(windows: Array, taper: Array, pilot: Array) -> float:
    """Put the mean in `pilot`, and return the semblance."""
    coherent = energy = 0.0
    for k in range(pilot.size):
        total = squares = 0.0
        for row in range(windows.shape[0]):
            total += windows[row, k]
            squares += windows[row, k] ** 2
        pilot[k] = total / windows.shape[0]
        coherent += taper[k] * total * pilot[k]
        energy += taper[k] * squares
    return coherent / energy if energy > 0 else 0.0


@register_jitable  # type: ignore[untyped-decorator]
def _align(
    windows: Array, taper: Array, pilot: Array, rate: Array, fit: Array, surface: Array
) -> float:
    """Bend the surface onto the traces, and return how far off its middle the energy lies."""
    inner = range(1, pilot.size - 1)
    energy = moment = overlap = steepness = 0.0
    for k in inner:
        rate[k] = (pilot[k + 1] - pilot[k - 1]) / 2
        energy += taper[k] * pilot[k] ** 2
        moment += taper[k] * pilot[k] ** 2 * (k - pilot.size // 2)
        overlap += taper[k] * pilot[k] * rate[k]
    for k in inner:
        rate[k] -= overlap / energy * pilot[k]  # So that a louder trace does not seem late.
        steepness += taper[k] * rate[k] ** 2
    for row in range(windows.shape[0]):
        delay = 0.0
        for k in inner:
            delay -= taper[k] * windows[row, k] * rate[k] / steepness
        for term in range(5):
            surface[term] += fit[term, row] * delay
    return moment / energy
