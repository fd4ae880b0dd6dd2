"""Predictive deconvolution, after Peacock and Treitel, "Predictive deconvolution" (1969)."""

import numpy as np
from scipy import fft

from moveout.base import Array, Sampling, agc, fft_length, require
from moveout.methods.dip_filter import between_mutes

_WHITE_NOISE = 0.005
"""Added to the zero lag, so that frequencies which hold nothing are not raised without limit."""
_LEVEL_OPERATORS, _QUIETEST = 3, 0.01


def deconvolve(traces: Array, time: Sampling, gap: float, length: float) -> Array:
    """The traces less what an operator `length` long predicts of them from `gap` earlier (s).

    Each trace has its own operator. A gap of one sample is spiking deconvolution.
    """
    from scipy.linalg import solve_toeplitz  # Slow to import.

    lag, taps = (max(round(span / time.step), 1) for span in (gap, length))
    require(
        2 * (lag + taps) <= time.count,
        f"Deconvolution's gap and operator together take {gap + length:g} s, over half of the "
        "record. Shorten the operator (`Processing.decon_length`).",
    )
    padded = fft_length(time.count + lag + taps, 1)
    # Without levelling, the first arrivals alone would decide the operator.
    window = max(_LEVEL_OPERATORS * (gap + length), time.count * time.step / 8)
    levelled = agc(traces, time, window, _QUIETEST).astype(float)
    correlations = fft.irfft(np.abs(fft.rfft(levelled, padded)) ** 2, padded)[:, : lag + taps]
    correlations[:, 0] *= 1 + _WHITE_NOISE
    operators = np.zeros_like(correlations, np.float32)
    operators[:, 0] = 1
    for row in np.flatnonzero(correlations[:, 0] > 0):
        operators[row, lag:] = -solve_toeplitz(correlations[row, :taps], correlations[row, lag:])
    filtered = fft.irfft(fft.rfft(traces, padded) * fft.rfft(operators, padded), padded)
    return np.asarray(filtered[:, : time.count] * between_mutes(traces), np.float32)
