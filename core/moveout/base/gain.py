"""Gains, on `traces[trace, sample]`."""

import numpy as np
from scipy import ndimage

from moveout.base.arrays import Array, ratio
from moveout.base.sampling import Sampling


def time_gain(traces: Array, time: Sampling, power: float) -> Array:
    """The traces multiplied by time to this power."""
    return traces * (np.maximum(time.values, time.step) ** power).astype(np.float32)


def agc(traces: Array, time: Sampling, window: float, floor: float = 0.0) -> Array:
    """The traces after automatic gain control: over their rms in a centred `window` of seconds.

    What is quieter than the share `floor` of a trace's loudest window is raised no further.
    """
    length = min(time.odd_count(window), 2 * time.count + 1)
    energy = ndimage.uniform_filter1d(np.square(traces, dtype=float), length, mode="reflect")
    loudest = energy.max(axis=-1, keepdims=True)
    # The small addition keeps rounding noise in silent stretches from reaching full scale.
    energy = np.abs(energy) + 1e-10 * loudest
    if floor:
        energy = np.maximum(energy, floor**2 * loudest)
    return ratio(traces, np.sqrt(energy)).astype(np.float32)


def balance_traces(traces: Array) -> Array:
    """The traces, each live one scaled to an rms amplitude of 1."""
    level = np.sqrt(np.square(traces, dtype=float).mean(axis=-1, keepdims=True))
    return ratio(traces, level).astype(np.float32)
