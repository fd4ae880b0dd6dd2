"""Analytic traces, and the peaks of their envelopes between samples."""

import numpy as np
from scipy import fft

from moveout.data.arrays import Array, refine_peak

OVERSAMPLING = 4


def analytic(traces: Array, response: Array | float = 1.0, oversampling: int = 1) -> Array:
    """The complex traces whose real parts these are, after a filter at `padded_frequencies`."""
    count = traces.shape[-1]
    spectra = fft.rfft(traces, 2 * count) * response
    spectra[..., 1:-1] *= 2
    return oversampling * fft.ifft(spectra, 2 * count * oversampling)[..., : count * oversampling]


def padded_frequencies(count: int, step: float) -> Array:
    return fft.rfftfreq(2 * count, step)


def strongest_near(envelopes: Array, centres: Array, reach: Array | float) -> tuple[Array, Array]:
    """Each row's highest point within `reach` samples of its centre, and whether it is a peak."""
    samples = np.arange(envelopes.shape[1])
    is_near = np.abs(samples - centres[:, None]) <= np.reshape(reach, (-1, 1))
    index = np.where(is_near, envelopes, -1).argmax(axis=1)
    before, at, after = (read_at(envelopes, index + shift) for shift in (-1, 0, 1))
    return refine_peak(envelopes, index), (before < at) & (after < at) & is_near.any(axis=1)


def read_at(rows: Array, index: Array) -> Array:
    """Each row at its own fractional index, by the parabola through the three nearest samples."""
    index = np.clip(index, 0, rows.shape[1] - 1)
    middle = np.clip(np.round(index).astype(int), 1, rows.shape[1] - 2)
    before, at, after = (rows[np.arange(len(rows)), middle + shift] for shift in (-1, 0, 1))
    shift = index - middle
    return at + shift * (after - before) / 2 + shift**2 * (after - 2 * at + before) / 2
