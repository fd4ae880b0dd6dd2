"""Analytic traces, and the peaks of their envelopes between samples."""

from typing import NamedTuple

import numpy as np
from scipy import fft, ndimage

from moveout.base import Array, ratio, refine_peak

OVERSAMPLING = 4
_SEARCH, _LOBE, _ANGLE_SMOOTHING, _SHAPE_SMOOTHING = 0.6, 0.25, 0.5, 2.0
"""In wavelengths."""


class Crests(NamedTuple):
    """In each column: the crest's place, β₁ and β/β₁ there, and the wavelet's cycle in samples.

    `analytic` is β₁ at the peak of its envelope. `is_peak` is False where that has none.
    """

    places: Array
    heights: Array
    cosines: Array
    cycles: Array
    analytic: Array
    is_peak: Array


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


def read_crests(beta: Array, beta1: Array, guide: Array, columns: float, samples: float) -> Crests:
    """Along the indexes `guide` of analytic images. A wavelength is so many columns or samples."""

    def smoothed(values: Array, wavelengths: float) -> Array:
        return ndimage.gaussian_filter1d(is_peak * values, wavelengths * columns)

    top, is_peak = strongest_near(np.abs(beta1), guide, _SEARCH * samples)
    at_top = read_at(beta1, top)
    upright = beta1 * np.sign(at_top.real)[:, None]
    # The lobe's crest is sharper than the envelope's, and less moved by noise or the spread's ends.
    index, _ = strongest_near(upright.real, top, _LOBE * samples)
    heights = read_at(beta1.real, index)
    # Near normal incidence a little noise in a cosine is a large angle.
    products = read_at(beta.real, index) * heights, heights**2
    cosines = ratio(*(smoothed(one, _ANGLE_SMOOTHING) for one in products))
    # Noise shortens a single column's wavelet, but stacks out along a smooth path.
    shifts, shares = (smoothed(one, _SHAPE_SMOOTHING) for one in (index - guide, 0 * guide + 1))
    path = guide + ratio(shifts, shares)
    before, after = (
        smoothed(read_at(upright, path + way), _SHAPE_SMOOTHING) for way in (-0.5, 0.5)
    )
    cycles = ratio(np.array(2 * np.pi), np.angle(after * before.conj()))
    return Crests(index, heights, np.clip(cosines, 0, 1), cycles, at_top, is_peak & (cycles > 0))
