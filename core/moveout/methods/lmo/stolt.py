"""Stolt's imaging at one velocity: a change of variable from ω to the image's frequency."""

import math

import numpy as np
from scipy import fft

from moveout.base import Array, kernel
from moveout.methods.lmo.slant import SlantedGather, plane_waves

_LENGTHS, _IMAGE_LENGTHS = 2.0, 1.1
_MOST_WIDTHS = 8.0
"""Energy that has travelled this many cables has spread too thin to matter."""


def stolt(slanted: SlantedGather, velocity: float, limit: float = 0) -> Array:
    """The image `[half_offset, tau]`, from stepouts within `limit` if there is one."""
    across, time, sine = slanted.half_offsets, slanted.time, slanted.p0 * velocity
    widths = 1 + _travel(sine, velocity, limit, time.last) / (across.count * across.step)
    samples = 2 * fft.next_fast_len(math.ceil(_LENGTHS * time.count / 2), real=True)
    # The spectrum is interpolated by a cubic B-spline, which is most exact in the middle of the
    # record and scales the traces by sinc⁴. So they are centred, and divided by that first.
    middle = time.count // 2
    gain = np.sinc((np.arange(time.count) - middle) / samples) ** -4
    waves = plane_waves(slanted, min(widths, _MOST_WIDTHS), _LENGTHS, limit, gain)
    step = waves.frequencies.step
    centring = np.exp(1j * waves.frequencies.values * middle * time.step).astype(np.complex64)
    rows = fft.next_fast_len(math.ceil(_IMAGE_LENGTHS * time.count), real=True)
    image = np.zeros((waves.wavenumbers.size, rows // 2 + 1), np.complex64)
    places = np.zeros(image.shape, np.float32)
    lateral = -waves.wavenumbers * velocity / (2 * step)
    _remap(waves.values * centring, lateral, sine, samples / rows, image, places)
    angles = places * np.float32(step * middle * time.step)
    image *= np.cos(angles) - 1j * np.sin(angles)
    return np.asarray(fft.irfft(fft.ifft(image, axis=0)[: across.count], rows)[:, : time.count])


def _travel(sine: float, velocity: float, limit: float, time: float) -> float:
    """The farthest in h that imaging moves anything recorded by this time."""
    reach = limit * velocity / 2 if limit else 2.0
    angles = np.arcsin(np.clip([sine - reach, sine + reach], -1, 1))
    turn = min(np.abs(angles - math.asin(sine)).max(), math.pi / 2)
    return float(velocity * time / 2 * math.sin(turn) / math.sqrt(1 - sine**2))


@kernel
def _remap(
    spectrum: Array, lateral: Array, sine: float, spacing: float, image: Array, places: Array
) -> None:
    """Frequencies are in steps of the spectrum's. `places` receives the one that each came from."""
    square = 1 - sine * sine
    for row in range(image.shape[0]):
        a, values = lateral[row], spectrum[row]
        for column in range(1, image.shape[1]):
            b = square * spacing * column - sine * a
            root = math.sqrt(a * a + b * b)
            place = (sine * a + root) / square
            below = int(place)
            if b > 0 and 1 <= below < values.size - 2:
                u = place - below
                w = 1 - u
                image[row, column] = (b / (6 * root)) * (
                    w * w * w * values[below - 1]
                    + (4 - 3 * u * u * (1 + w)) * values[below]
                    + (4 - 3 * w * w * (1 + u)) * values[below + 1]
                    + u * u * u * values[below + 2]
                )
                places[row, column] = place
