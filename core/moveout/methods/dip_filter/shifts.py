"""Sums of shifted traces: the one loop behind the slant stack and its adjoint.

Each trace is interpolated once to every eighth of a sample. A shift is then only a place to start
reading, and the sum costs one addition a sample.
"""

import numpy as np

from moveout.base import Array, kernel

_PHASES, _HALF_TAPS, _KAISER = 8, 4, 4.0
_GROUP = 4
"""Traces added in one pass over a sum, which is then read and written that much less often."""


def _interpolators() -> Array:
    """Windowed sincs `[phase, tap]`, for each fraction of a sample."""
    lags = np.arange(1 - _HALF_TAPS, _HALF_TAPS + 1) - np.arange(_PHASES)[:, None] / _PHASES
    taps = np.sinc(lags) * np.i0(_KAISER * np.sqrt(1 - (lags / _HALF_TAPS) ** 2))
    return (taps / taps.sum(axis=1, keepdims=True)).astype(np.float32)


_INTERPOLATORS = _interpolators()


def shift_and_sum(traces: Array, shifts: Array, count: int) -> Array:
    """`sums[k, j] = Σᵢ traces[i, j + shifts[i, k]]`, with traces zero beyond their ends.

    Shifts are in samples, and need not be whole. The interpolator is even, so the adjoint is this
    same function with `-shifts.T`.
    """
    length, spare = traces.shape[1], -len(traces) % _GROUP
    # A trace that is shifted clear of the sums adds nothing, however far it goes.
    shifts = np.clip(shifts, -count - _HALF_TAPS, length + _HALF_TAPS)
    eighths = np.rint(np.vstack([shifts, *[shifts[-1]] * spare]) * _PHASES).astype(np.int64)
    spread = np.ptp(eighths.reshape(-1, _GROUP, shifts.shape[1]), axis=1).max()
    margin = int(spread) // _PHASES + 2 * _HALF_TAPS
    fine = np.zeros((_GROUP, _PHASES, length + 2 * margin), np.float32)
    sums = np.zeros((shifts.shape[1], count), np.float32)
    _sum_groups(np.require(traces, np.float32, "C"), eighths, _INTERPOLATORS, margin, fine, sums)
    return sums


@kernel
def _refine(trace: Array, interpolators: Array, margin: int, fine: Array) -> None:
    """Fill `fine[phase]`, within its margins, with the trace read that much later."""
    whole, source = fine[0, margin:], fine[0, margin + 1 - 2 * _HALF_TAPS :]
    for at in range(trace.size):
        whole[at] = trace[at]
    for phase in range(1, _PHASES):
        taps, between = interpolators[phase], fine[phase, margin - _HALF_TAPS :]
        for at in range(trace.size + 2 * _HALF_TAPS - 1):
            total = np.float32(0)
            for tap in range(2 * _HALF_TAPS):
                total += taps[tap] * source[at + tap]
            between[at] = total


@kernel
def _sum_groups(
    traces: Array, eighths: Array, interpolators: Array, margin: int, fine: Array, sums: Array
) -> None:
    # Flat arrays with unsigned places spare the inner loop all checks, so that it is vectorised.
    source, total = fine.reshape(-1), sums.reshape(-1)
    places = np.empty(_GROUP, np.uint64)
    length, count = traces.shape[1], sums.shape[1]
    for first in range(0, traces.shape[0], _GROUP):
        for member in range(_GROUP):
            if first + member < traces.shape[0]:
                _refine(traces[first + member], interpolators, margin, fine[member])
            else:
                fine[member] = 0
        for k in range(sums.shape[0]):
            start, stop = count, 0
            for member in range(_GROUP):
                shift = eighths[first + member, k] // _PHASES
                start = min(start, -shift - _HALF_TAPS)
                stop = max(stop, length - shift + _HALF_TAPS)
            start, stop = max(start, 0), min(stop, count)
            for member in range(_GROUP):
                shift, phase = divmod(eighths[first + member, k], _PHASES)
                places[member] = (member * _PHASES + phase) * fine.shape[2] + margin + start + shift
            a, b, c, d = places[0], places[1], places[2], places[3]
            row = np.uint64(k * count + start)
            for at in range(np.uint64(max(stop - start, 0))):
                total[row + at] += source[a + at] + source[b + at] + source[c + at] + source[d + at]
