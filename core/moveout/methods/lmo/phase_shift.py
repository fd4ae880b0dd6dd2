"""Exact downward continuation through flat layers (5.3), and the image that it gives (5.5)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import fft

from moveout.base import Array, Panel, Progress, Sampling, kernel, silent
from moveout.earth import FlatLayers
from moveout.methods.lmo.coordinates import cosine, exact_dispersion, layer_foci, velocities_in_tau
from moveout.methods.lmo.slant import PlaneWaves, SlantedGather, plane_waves

_SLAB = 16
"""The most samples of τ that share one velocity."""
_STEPOUTS = 1025
_WIDTHS, _IMAGE_LENGTHS, _MOVIE_LENGTHS = 2.2, 1.15, 2.2


@dataclass(frozen=True, eq=False)
class _Rays:
    """What has become of each stepout at the foot of each slab, as `[slab, stepout]`.

    The slabs lie between `edges`, which are samples of τ. `rates` is 1 − T within each. `travel` is
    how far the stepout's energy has moved in h, and `arrival` the t′ at which it was recorded. Both
    are infinite once it is evanescent.
    """

    edges: Array
    stepouts: Sampling
    rates: Array
    travel: Array
    arrival: Array


def _trace(slanted: SlantedGather, layers: FlatLayers, limit: float) -> _Rays:
    p0, time = slanted.p0, slanted.time
    bases = layer_foci(layers, p0)[1]
    bases = np.round(bases[bases < time.last] / time.step).astype(int)
    edges = np.union1d(np.arange(0, time.count, _SLAB), [*bases, time.count])
    thickness = time.step * np.diff(edges)[:, None]
    velocities = velocities_in_tau(layers, p0, time.step * edges)[:, None]
    widest = min(limit or math.inf, 2 * (1 / velocities[0, 0] + p0))
    stepouts = Sampling(-widest, 2 * widest / (_STEPOUTS - 1), _STEPOUTS)
    sine, stepout = p0 * velocities, stepouts.values * velocities / 2
    rates = 1 - exact_dispersion(sine, stepout)
    cos0, cos = cosine(1, sine), cosine(1, sine + stepout)
    sideways = velocities * thickness / (2 * cos0) * ((sine + stepout) / cos - sine / cos0)
    later = thickness * (1 - sine * (sine + stepout)) / (cos * cos0)
    travel, arrival = (
        np.cumsum(np.where(rates > 0, step, np.inf), axis=0) for step in (sideways, later)
    )
    return _Rays(edges, stepouts, np.where(rates > 0, rates, 0), np.abs(travel), arrival)


def _fade(distance: Array, size: float, padded: float) -> Array:
    """1 while energy may still be in the picture, and 0 by the time it would wrap back in."""
    return np.clip((padded - distance) / (padded - size), 0, 1)


def phase_shift_image(
    slanted: SlantedGather, layers: FlatLayers, limit: float = 0, progress: Progress = silent
) -> Array:
    """The image `[half_offset, tau]`, from stepouts within `limit` if there is one."""
    across, time = slanted.half_offsets, slanted.time
    waves = plane_waves(slanted, _WIDTHS, _IMAGE_LENGTHS, limit)
    rays, width = _trace(slanted, layers, limit), across.count * across.step
    weights = _fade(rays.travel, width, (_WIDTHS - 1) * width)
    weights *= _fade(rays.arrival, time.last, _IMAGE_LENGTHS * time.last + _SLAB * time.step)
    tables = np.stack([rays.rates, weights], axis=-1).astype(np.float32)
    stepouts, turns = waves.stepouts, (waves.frequencies.values * time.step).astype(np.float32)
    image = np.zeros((waves.wavenumbers.size, time.count), np.complex64)
    for row, field in enumerate(waves.values):
        progress(row / len(image))
        # Stepout falls with frequency, so those that are kept are the last.
        first = 1 + np.count_nonzero(np.abs(stepouts[row, 1:]) >= rays.stepouts.last)
        places = (stepouts[row, first:] - rays.stepouts.first) / rays.stepouts.step
        real, imaginary = field.real[first:].copy(), field.imag[first:].copy()
        _descend(real, imaginary, places, turns[first:], rays.edges, tables, image[row])
    return np.asarray(2 / waves.samples * fft.ifft(image, axis=0)[: across.count].real)


@kernel
def _descend(
    real: Array,
    imaginary: Array,
    places: Array,
    turns: Array,
    edges: Array,
    tables: Array,
    image: Array,
) -> None:
    """Turn each frequency of one wavenumber by ω(1 − T)Δτ a sample, and sum them into `image`."""
    count, one, two = real.size, np.float32(1), np.float32(2)
    cosines, sines, weights = np.empty_like(real), np.empty_like(real), np.empty_like(real)
    below = np.minimum(np.maximum(places, 0), tables.shape[1] - 2).astype(np.uint32)
    shares = places - below.astype(np.float32)
    for slab in range(tables.shape[0]):
        table = tables[slab]
        for at in range(count):
            low, high = below[at], below[at] + np.uint32(1)
            sines[at] = table[low, 0] + shares[at] * (table[high, 0] - table[low, 0])
            weights[at] = table[low, 1] + shares[at] * (table[high, 1] - table[low, 1])
        for at in range(count):
            # A series for the half-angle, which is at most π/2, vectorises where sin does not.
            half = sines[at] * turns[at] / two
            sine = cos = one
            for n in range(12, 0, -2):
                sine = one - sine * half * half * np.float32(1 / (n * (n + 1)))
                cos = one - cos * half * half * np.float32(1 / (n * (n - 1)))
            sine *= half
            cosines[at], sines[at] = one - two * sine * sine, two * sine * cos
        for sample in range(edges[slab], edges[slab + 1]):
            summed_real = summed_imaginary = np.float32(0)
            for at in range(count):
                x, y = real[at], imaginary[at]
                summed_real += weights[at] * x
                summed_imaginary += weights[at] * y
                real[at] = x * cosines[at] - y * sines[at]
                imaginary[at] = x * sines[at] + y * cosines[at]
            image[sample] = complex(summed_real, summed_imaginary)


@dataclass(frozen=True, eq=False)
class Wavefield:
    """The wavefield of one gather, ready to be shown at any depth (figures 5.2 and 5.3)."""

    slanted: SlantedGather
    waves: PlaneWaves
    rays: _Rays

    def frame(self, tau: float) -> Panel:
        """The gather as if recorded at `tau`. Its row t′ = τ is that row of the image."""
        across, time, rays = self.slanted.half_offsets, self.slanted.time, self.rays
        edges, width = time.step * rays.edges, across.count * across.step
        crossed = np.diff(np.minimum(edges, tau))
        weights = np.ones(_STEPOUTS)
        if slabs := np.count_nonzero(crossed):
            weights = _fade(rays.travel[slabs - 1], width, (_WIDTHS - 1) * width)
            risen = rays.arrival[slabs - 1] - edges[slabs]
            weights *= _fade(risen, time.last, (_MOVIE_LENGTHS - 1) * time.last)
        stepouts = self.waves.stepouts
        advance, kept = (
            np.interp(stepouts, rays.stepouts.values, table).astype(np.float32)
            for table in (crossed @ (rays.rates - 1), weights)
        )
        angles = advance * self.waves.frequencies.values.astype(np.float32)
        field = self.waves.values * kept * (np.cos(angles) + 1j * np.sin(angles))
        traces = fft.irfft(fft.ifft(field, axis=0)[: across.count], self.waves.samples)
        return self.slanted.panel(traces[:, : time.count], "Time t′")


def wavefield(slanted: SlantedGather, layers: FlatLayers, limit: float = 0) -> Wavefield:
    waves = plane_waves(slanted, _WIDTHS, _MOVIE_LENGTHS, limit)
    return Wavefield(slanted, waves, _trace(slanted, layers, limit))
