"""Moving traces in time, by a static shift or one that varies down the trace."""

import numpy as np

from moveout.base.arrays import Array, kernel
from moveout.base.sampling import Sampling

_HALF_WIDTH, _FRACTIONS = 4, 256


def _sinc_table() -> Array:
    """Lanczos weights `[fraction, tap]`. Linear ones would dull each trace by another amount."""
    lags = np.arange(1 - _HALF_WIDTH, _HALF_WIDTH + 1) - np.linspace(0, 1, _FRACTIONS + 1)[:, None]
    weights = np.round(np.sinc(lags) * np.sinc(lags / _HALF_WIDTH), 12)
    return (weights / weights.sum(axis=1, keepdims=True)).astype(np.float32)


_TABLE = _sinc_table()


def remove_delays(traces: Array, time: Sampling, delays: Array) -> Array:
    """The traces moved up by `delays[trace]` or `[trace, sample]` (s); zero past the record."""
    samples = np.empty(traces.shape)
    samples[:] = (delays if delays.ndim == 2 else delays[:, None]) / time.step
    moved = np.zeros(traces.shape, np.float32)
    padded = np.pad(np.asarray(traces, np.float32), ((0, 0), (_HALF_WIDTH + 1,) * 2))
    _resample(padded, samples, _TABLE, moved)
    return moved


@kernel
def _resample(padded: Array, delays: Array, table: Array, moved: Array) -> None:
    count = moved.shape[1]
    margin = (padded.shape[1] - count) // 2
    for row in range(moved.shape[0]):
        for sample in range(count):
            at = sample + delays[row, sample]
            if -1 < at < count:
                below = int(at + 1) - 1
                fraction, start = int((at - below) * _FRACTIONS + 0.5), below + margin + 1
                total = np.float32(0)
                for tap in range(2 * _HALF_WIDTH):
                    total += table[fraction, tap] * padded[row, start - _HALF_WIDTH + tap]
                moved[row, sample] = total
