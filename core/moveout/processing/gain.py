"""Gains and filters, on `traces[trace, sample]`."""

import numpy as np
from scipy import fft, ndimage

from moveout.data.arrays import Array, ratio
from moveout.data.errors import require
from moveout.data.sampling import Sampling


def band_pass(traces: Array, time: Sampling, low: float, high: float) -> Array:
    """A zero-phase Butterworth filter, at half amplitude at `low` and `high` Hz; 0 is open."""
    require(
        low < 0.5 / time.step,
        f"A low cut of {low:g} Hz leaves nothing: the data reach {0.5 / time.step:g} Hz. Lower it.",
    )
    padded = fft.next_fast_len(time.count + time.count // 2, real=True)
    frequency = fft.rfftfreq(padded, time.step)
    response = np.ones(frequency.size)
    if low:
        response *= 1 - 1 / (1 + (frequency / max(low, 1e-9)) ** 8)
    if high:
        response *= 1 / (1 + (frequency / max(high, 1e-9)) ** 8)
    spectrum = fft.rfft(traces, padded) * response.astype(np.float32)
    return fft.irfft(spectrum, padded)[..., : time.count]


def time_gain(traces: Array, time: Sampling, power: float) -> Array:
    return traces * (np.maximum(time.values, time.step) ** power).astype(np.float32)


def agc(traces: Array, time: Sampling, window: float) -> Array:
    """Divide by the rms amplitude in a centred window of `window` seconds."""
    length = min(time.odd_count(window), 2 * time.count + 1)
    energy = ndimage.uniform_filter1d(np.square(traces, dtype=float), length, mode="reflect")
    # The floor keeps rounding noise in silent stretches from being raised to full scale.
    level = np.sqrt(np.abs(energy) + 1e-10 * energy.max(axis=-1, keepdims=True))
    return ratio(traces, level).astype(np.float32)


def balance(traces: Array) -> Array:
    """Give every live trace the same rms amplitude."""
    level = np.sqrt(np.square(traces, dtype=float).mean(axis=-1, keepdims=True))
    return ratio(traces, level).astype(np.float32)


def envelope(traces: Array) -> Array:
    """The magnitude of the analytic signal."""
    count = traces.shape[-1]
    padded = fft.next_fast_len(count + count // 4, real=True)
    quadrature = fft.irfft(-1j * fft.rfft(traces, padded), padded)[..., :count]
    return np.hypot(traces, quadrature)


def dominant_period(traces: Array, time: Sampling) -> float:
    """The period at the centroid of the power spectrum, with every trace and time given a say."""
    # Loud first arrivals can pull the mean far past the level of the late samples.
    unbiased = traces - np.median(traces, axis=-1, keepdims=True)
    levelled = agc(unbiased, time, time.count * time.step / 4)
    power = np.sum(np.abs(fft.rfft(levelled)).astype(float) ** 2, axis=0)
    # Squaring again keeps a floor of white noise from pulling the centroid up.
    weights = ndimage.uniform_filter1d(power, max(power.size // 50, 1)) ** 2
    centroid = ratio(weights @ fft.rfftfreq(time.count, time.step), weights.sum())
    return 1 / float(centroid) if centroid > 0 else 8 * time.step
