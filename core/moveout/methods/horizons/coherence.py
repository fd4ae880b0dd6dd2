"""Horizon velocity analysis: the coherence of one reflection, by midpoint and slowness."""

from typing import NamedTuple

import numpy as np

from moveout.base import Array, Gather, kernel
from moveout.earth import moveout_time, sample_at


class ReflectionScan(NamedTuple):
    """`semblance[trial]`, and the `stacks[trial, lag]` round the reflection that gave it."""

    semblance: Array
    stacks: Array


def scan_reflection(gather: Gather, time: float, slowness: Array, period: float) -> ReflectionScan:
    """The semblance of a window of ±`period` round each trial hyperbola through `time`.

    The window is shifted, not stretched, and each trace is levelled in it. Traces are weighted by
    t², so that the peak is where a least-squares line through t² against x² would put it.
    """
    step = gather.time.step
    half = max(round(period / step), 2)
    taper = np.cos(0.5 * np.pi * np.arange(-half, half + 1) / (half + 1))
    stacks = np.zeros((slowness.size, taper.size))
    if gather.offsets.size:
        _stack_windows(
            gather.traces, float(gather.time.first), float(step), gather.offsets, float(time),
            np.array(slowness, float), taper, stacks,
        )  # fmt: skip
    return ReflectionScan(np.sum(stacks**2, axis=1), stacks)


@kernel
def _stack_windows(
    traces: Array,
    first: float,
    step: float,
    offsets: Array,
    time: float,
    slowness: Array,
    taper: Array,
    stacks: Array,
) -> None:
    window = np.empty(taper.size)
    for trial in range(slowness.size):
        total = 1e-30
        for row in range(traces.shape[0]):
            arrival = moveout_time(time, offsets[row], slowness[trial])
            start = (arrival - first) / step - taper.size // 2
            if 0 <= start < traces.shape[1] - taper.size - 1:
                # Inside the record one weight serves every lag, and the loop vectorises.
                trace, weight = traces[row, int(start) :], start - int(start)
                for lag in range(taper.size):
                    window[lag] = trace[lag] + weight * (trace[lag + 1] - trace[lag])
            else:
                for lag in range(taper.size):
                    window[lag] = sample_at(traces[row], start + lag)
            energy = 0.0
            for lag in range(taper.size):
                window[lag] *= taper[lag]
                energy += window[lag] ** 2
            total += arrival**2
            if energy > 0:
                scale = arrival**2 / np.sqrt(energy)
                for lag in range(taper.size):
                    stacks[trial, lag] += scale * window[lag]
        stacks[trial] /= total
