"""The envelope and the dominant period of `traces[trace, sample]`."""

import numpy as np
from scipy import fft, ndimage

from moveout.base.arrays import Array, ratio
from moveout.base.filters import fft_length
from moveout.base.gain import agc
from moveout.base.sampling import Sampling

_QUIETEST = 1e-3
"""Where a trace is weaker than this, it holds only a wavelet's tails and its own bias."""


def envelope(traces: Array) -> Array:
    """The magnitude of the analytic signal."""
    count = traces.shape[-1]
    padded = fft_length(count)
    quadrature = fft.irfft(-1j * fft.rfft(traces, padded), padded)[..., :count]
    return np.hypot(traces, quadrature)


def dominant_period(traces: Array, time: Sampling) -> float:
    """The period (s) at the centroid of the power spectrum, after levelling the amplitudes."""
    # Loud first arrivals can pull the mean far past the level of the late samples.
    unbiased = traces - np.median(traces, axis=-1, keepdims=True)
    levelled = agc(unbiased, time, time.count * time.step / 4, _QUIETEST)
    power = np.sum(np.abs(fft.rfft(levelled)).astype(float) ** 2, axis=0)
    # Squaring again keeps a floor of white noise from pulling the centroid up.
    weights = ndimage.uniform_filter1d(power, max(power.size // 50, 1)) ** 2
    centroid = ratio(weights @ fft.rfftfreq(time.count, time.step), weights.sum())
    return 1 / float(centroid) if centroid > 0 else 8 * time.step
