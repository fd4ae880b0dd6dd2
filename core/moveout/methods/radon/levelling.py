"""Gains that even out a flattened gather while parabolas are fitted, and are then taken off.

A parabola has one amplitude, but recorded traces decay with time and differ by their coupling.
"""

import numpy as np
from scipy import ndimage

from moveout.base import Array, ratio

_FAINTEST = 0.02
_EVEN = 1.5
"""Traces may differ this much in rms by their events alone."""
_LOUD = 3.0
"""A trace this much louder than most would print its noise on all the others."""


def level_for_fit(flat: Array, usable: Array, window: int) -> tuple[Array, Array]:
    """The amplitudes `[trace, sample]` to divide by, and which samples to fit: no loud trace's."""
    energy = np.square(flat / _decay(flat, usable, window)).sum(axis=1)
    loudness = _relative(np.sqrt(ratio(energy, usable.sum(axis=1))))
    is_quiet = loudness < _LOUD
    gains = np.where(is_quiet, loudness / loudness.clip(1 / _EVEN, _EVEN), 1)
    fitted = usable & is_quiet
    return gains * _decay(flat / gains, fitted, window), fitted


def trace_gains(traces: Array, modelled: Array) -> Array:
    """The factor by which each trace best matches its model, as a column."""
    matches = ratio((traces * modelled).sum(axis=1), np.square(modelled).sum(axis=1))
    return _relative(matches).clip(1 / _LOUD, _LOUD)


def _relative(sizes: Array) -> Array:
    """A column of the sizes over their median, with 1 for any that is not positive."""
    is_known = sizes > 0
    usual = np.median(sizes[is_known]) if is_known.any() else 1.0
    return np.where(is_known, sizes / usual, 1).astype(np.float32)[:, None]


def _decay(flat: Array, counted: Array, window: int) -> Array:
    """The rms amplitude down the gather. Dividing by it gives weak, deep multiples their turn."""
    sums = np.array([np.square(flat * counted).sum(axis=0), counted.sum(axis=0)], float)
    for _ in range(3):
        sums = ndimage.uniform_filter1d(sums, window)
    level = np.sqrt(ratio(np.abs(sums[0]), sums[1] * (sums[1] > 1e-6)))
    return np.maximum(level, _FAINTEST * level.max() or 1).astype(np.float32)
