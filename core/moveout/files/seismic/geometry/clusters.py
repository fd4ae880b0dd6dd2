"""The periods at which midpoints cluster, from the peaks of their spectrum."""

import numpy as np
from scipy import fft, ndimage

from moveout.base import Array

CLUSTERED, FAINT = 0.4, 0.12
"""The least coherence of midpoints that lie in rows. It is 1 if they lie exactly on them.

Shot and receiver lines make faint rows of their own, so `FAINT` serves only where there are none.
"""

_SAMPLE = 20_000
_PATCHES = 2**15, 2**12, 2**9
_PIXELS, _PADDING = 192, 3
_MOST_OBLONG = 8


def sample_of(count: int) -> Array:
    """Enough traces to fit a grid to. They are drawn at random, since any stride may alias."""
    if count <= _SAMPLE:
        return np.arange(count)
    return np.sort(np.random.default_rng(0).choice(count, _SAMPLE, replace=False))


def phase_of(places: Array, period: float) -> complex:
    """Its size says how closely the places keep to this period, and its angle where they lie."""
    return complex(np.exp(2j * np.pi * places / period).mean() + 1e-3)


def period_of(places: Array, shortest: float, longest: float, least: float) -> float:
    """The longest distance in this range at which the places repeat, or 0 if they do not."""
    width = max(shortest / 8, np.ptp(places) / 1e5)
    counts = np.bincount(np.round((places - places.min()) / width).astype(int))
    size = fft.next_fast_len(64 * counts.size)
    coherence = np.abs(fft.rfft(counts, size)) / places.size
    waves = fft.rfftfreq(size, width)
    is_peak = (coherence >= np.roll(coherence, 1)) & (coherence > np.roll(coherence, -1))
    peaks = np.flatnonzero(is_peak & (waves > 1 / longest) & (waves < 1 / shortest))
    if not peaks.size or coherence[peaks].max() < least:
        return 0.0
    return float(1 / waves[peaks[coherence[peaks] > 0.9 * coherence[peaks].max()][0]])


def cell_sides(points: Array, least: float) -> tuple[complex, complex] | None:
    """Roughly, the two sides of the rectangles at whose corners the points cluster, if they do."""
    distances = np.abs(points - points.mean())
    for count in sorted({min(count, points.size) for count in _PATCHES}, reverse=True):
        patch = points[np.argpartition(distances, count - 1)[:count]]
        waves = _strong_waves(patch - patch.mean(), least)
        for other in waves[1:]:
            turn = other / waves[0]
            if abs(turn.real) < 0.05 * abs(turn) and abs(turn) <= 1.05 * _MOST_OBLONG:
                return complex(1 / waves[0].conjugate()), complex(1 / other.conjugate())
    return None


def _strong_waves(points: Array, least: float) -> Array:
    """The wave vectors, in cycles a metre, with which the points are in phase: longest first."""
    reach = float(np.abs(points).max()) + 1e-6
    image = np.histogram2d(points.real, points.imag, _PIXELS, [(-reach, reach)] * 2)[0]
    size = _PIXELS * _PADDING
    coherence = np.abs(fft.fft2(image, (size, size))) / points.size
    is_peak = (coherence == ndimage.maximum_filter(coherence, 3, mode="wrap")) & (coherence > least)
    numbers = fft.fftfreq(size, 2 * reach / _PIXELS)
    rows, columns = np.nonzero(is_peak)
    waves = numbers[rows] + 1j * numbers[columns]
    waves = waves[np.argsort(np.abs(waves))][1:100]
    # False peaks come from clusters finer than the pixels, from chance, and from holes and edges.
    some = points[sample_of(points.size)]
    cycles = (waves.conjugate()[:, None] * some).real
    strengths = np.abs(np.exp(2j * np.pi * cycles).mean(axis=1))
    least = max(least, 4 / np.sqrt(some.size), strengths.max(initial=0) / 3)
    by_edges = np.minimum(1 / np.ptp(cycles, axis=1), CLUSTERED)
    return np.asarray(waves[strengths > np.maximum(by_edges, least)])
