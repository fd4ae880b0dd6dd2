"""Filters in frequency, on `traces[trace, sample]`."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import fft

from moveout.base.arrays import Array
from moveout.base.errors import require
from moveout.base.sampling import Sampling

FilterResponse = Callable[[Array], Array]
"""A filter's gain, which may be complex, at each frequency in Hz."""


class Band(NamedTuple):
    """The corners of a trapezoid band-pass, in Hz."""

    low_cut: float = 0.0
    low_pass: float = 0.0
    high_pass: float = 0.0
    high_cut: float = 0.0


def fft_length(count: int, lengths: float = 1.25) -> int:
    """A fast FFT length for `count` samples, padded so that a filter's tails do not wrap round."""
    return int(fft.next_fast_len(int(count * lengths), real=True))


def filter_traces(
    traces: Array, time: Sampling, response: FilterResponse, lengths: float = 1.25
) -> Array:
    """The traces filtered by `response`, after padding them to `lengths` times their length."""
    padded = fft_length(time.count, lengths)
    spectra = fft.rfft(traces, padded)
    spectra *= response(fft.rfftfreq(padded, time.step)).astype(spectra.dtype)
    return fft.irfft(spectra, padded)[..., : time.count]


def band_pass(traces: Array, time: Sampling, low: float, high: float) -> Array:
    """A zero-phase Butterworth filter, at half amplitude at `low` and `high` Hz; 0 is open."""
    require(
        low < 0.5 / time.step,
        f"A low cut of {low:g} Hz leaves nothing: the data reach {0.5 / time.step:g} Hz. Lower it.",
    )

    def response(frequencies: Array) -> Array:
        under_low, under_high = (1 / (1 + (frequencies / max(f, 1e-9)) ** 8) for f in (low, high))
        return np.where(low, 1 - under_low, 1) * np.where(high, under_high, 1)

    return filter_traces(traces, time, response, 1.5)


def trapezoid(frequencies: Array, band: Band) -> Array:
    """The response of a band-pass with straight flanks."""
    rising = (frequencies - band.low_cut) / max(band.low_pass - band.low_cut, 1e-9)
    falling = (band.high_cut - frequencies) / max(band.high_cut - band.high_pass, 1e-9)
    return np.clip(np.minimum(rising, falling), 0, 1)
