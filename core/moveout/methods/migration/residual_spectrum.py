"""How an image gather's events curve with offset, and so how flat it lies.

In a model that is too fast by the share ε, a reflector at the depth z under the ground appears at
the half-offset h at √(z² + ((1 + ε)² − 1)·h²). That is exact for a level bed in a uniform earth
(Al-Yahya, "Velocity analysis by iterative profile migration"), and holds to order h² at any dip.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft, ndimage

from moveout.base import Array, Sampling, fft_length, kernel, ratio

LARGEST_RESIDUAL = 0.25
FEWEST_TRACES = 3
_WIDEST_ANGLE = 1.2
"""Half-offset over depth. Further out, the stretch outweighs the moveout."""
_STEPS_PER_WAVELENGTH = 10
_OVERSAMPLING = 16
"""Reading between samples by a straight line would weaken every curve but the flat one."""
_TIMES_CHANCE, _NO_EVENT = 3, 1e-4
_FINEST_STEP, _COARSEST_STEP = 0.002, 0.01
_GAIN_WAVELENGTHS, _FAINTEST, _MUTED = 2, 1e-4, 0.06


@dataclass(frozen=True, eq=False)
class ResidualSpectrum:
    """The `semblance` and the stack's `power`, `[residual, depth]`, along each of the `residuals`.

    Both leave out each trace's product with itself, so that noise gives zero at any fold.
    `live[trace, depth]` marks what was summed, and `wavelength` is counted in samples.
    """

    residuals: Sampling
    semblance: Array
    power: Array
    live: Array
    wavelength: float

    @property
    def chance(self) -> Array:
        """At each depth, a semblance that noise on so many traces seldom reaches."""
        return _TIMES_CHANCE / np.maximum(self.live.sum(axis=0), FEWEST_TRACES + 1)

    @property
    def flatness_by_depth(self) -> tuple[Array, Array]:
        """The stack's power as a share of the most that any residual gives, and its weight.

        The weight is that of a clear event on many traces, however it curves.
        """
        power = ndimage.gaussian_filter1d(self.power, self.wavelength / 2)
        most, flat = power.max(axis=0), power[self.residuals.count // 2]
        clarity = np.maximum(self.semblance.max(axis=0) - self.chance, 0)
        return ratio(flat, most), (most * clarity) ** 2 * self.live.mean(axis=0)


def flatness(spectra: Iterable[ResidualSpectrum]) -> float:
    """From 0 to 1: the share of their events' power that gathers stack to, as they lie.

    It is 0 if they hold no event.
    """
    shares, weights = np.hstack([one.flatness_by_depth for one in spectra])
    return float(shares @ weights / (weights.sum() + _NO_EVENT * weights.size))


def residual_depths(depth: ArrayLike, residual: ArrayLike, half_offsets: ArrayLike) -> Array:
    """The depth under the ground at which an event lies at each half-offset; NaN above it."""
    squares = np.square(depth) + (np.add(1, residual) ** 2 - 1) * np.square(half_offsets)
    return np.sqrt(np.where(squares > 0, squares, np.nan))


def balanced(traces: Array, wavelength: float) -> Array:
    """Traces `[…, depth]` of one size, so that no reflector or offset outweighs the others.

    Neighbours share their gain, which keeps a mute's faint edge faint. `wavelength` is in samples.
    """
    traces = ratio(traces, np.abs(traces).max())
    lengths = *[1] * (traces.ndim - 1), _GAIN_WAVELENGTHS * wavelength
    energy = ndimage.gaussian_filter(traces**2, lengths)
    return ratio(traces, np.sqrt(energy + _FAINTEST * energy.mean()))


def residual_spectrum(
    traces: Array, half_offsets: Array, z: Sampling, ground: float, wavelength: float
) -> ResidualSpectrum:
    """That of a gather `[offset, depth]` at the depths `z`, under a `ground` at that depth."""
    samples, depths = wavelength / z.step, z.values - ground
    traces = balanced(traces.astype(np.float32), samples)
    sizes = ndimage.uniform_filter1d(np.abs(traces), math.ceil(2 * samples))
    live = (sizes > _MUTED) & (half_offsets[:, None] < _WIDEST_ANGLE * depths)
    step = wavelength / (_STEPS_PER_WAVELENGTH * half_offsets.max())
    steps = math.ceil(LARGEST_RESIDUAL / np.clip(step, _FINEST_STEP, _COARSEST_STEP))
    residuals = Sampling(-LARGEST_RESIDUAL, LARGEST_RESIDUAL / steps, 2 * steps + 1)
    sums = np.zeros((2, residuals.count, z.count))
    curvatures = (1 + residuals.values) ** 2 - 1
    padded = fft_length(z.count)
    fine = _OVERSAMPLING * fft.irfft(fft.rfft(traces, padded), _OVERSAMPLING * padded)
    _sum_along_curves(fine, live, half_offsets / z.step, depths / z.step, curvatures, sums)
    products, energies = ndimage.gaussian_filter1d(sums, samples / 3).clip(0)
    semblance = ratio(products, energies + 1e-3 * energies.max())
    power = products / np.maximum(live.sum(axis=0), FEWEST_TRACES + 1) ** 2
    return ResidualSpectrum(residuals, semblance, power, live, samples)


@kernel
def _sum_along_curves(
    fine: Array, live: Array, half_offsets: Array, depths: Array, curvatures: Array, sums: Array
) -> None:
    """The products of different traces, and the most that those could be. Lengths are samples."""
    for trial in range(curvatures.size):
        for k in range(depths.size):
            total = energy = count = 0.0
            for trace in range(half_offsets.size):
                square = depths[k] ** 2 + curvatures[trial] * half_offsets[trace] ** 2
                if live[trace, k] and square > 0:
                    place = math.sqrt(square) - depths[0]
                    if 0 <= place < depths.size - 1:
                        value = fine[trace, int(_OVERSAMPLING * place + 0.5)]
                        total, energy, count = total + value, energy + value**2, count + 1
            if count >= FEWEST_TRACES:
                sums[0, trial, k], sums[1, trial, k] = total**2 - energy, (count - 1) * energy
