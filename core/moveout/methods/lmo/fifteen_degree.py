"""Imaging by the 15° equation in (h, τ, ω), whose velocity may vary with offset."""

import math
from collections.abc import Callable

import numpy as np
from scipy import fft

from moveout.base import Array, Progress, kernel, silent
from moveout.methods.lmo.coordinates import cosine
from moveout.methods.lmo.slant import SlantedGather, plane_waves

Velocities = Callable[[Array, Array], Array]
"""From half-offsets and the edges of steps in τ, the velocity `[step, half_offset]`."""

_STRIDE = 4
"""Samples of τ in one step. Diffraction is slow in the slanted frame."""
_BAND = 64
_E, _GIVEN, _INVERSE = 2 * _BAND, 4 * _BAND, 6 * _BAND
"""Where the solver's row keeps each complex band. The first is f, and later u."""
_COMPACT = 1 / 8
_SPONGE, _LENGTHS = 0.33, 1.15
_ABSORPTION = 1.25
"""The sponge on either side is gentle, because a strong one reflects the long waves."""
_WRAP_DAMPING = 4.0


def fifteen_degrees(
    slanted: SlantedGather,
    velocities: Velocities,
    stepout_filter: float = 0,
    limit: float = 0,
    progress: Progress = silent,
) -> Array:
    """The image `[half_offset, tau]`. `stepout_filter` is the ω₀ of equation 6.8, in rad/s."""
    across, time = slanted.half_offsets, slanted.time
    sponge = math.ceil(_SPONGE * across.count)
    columns = np.arange(-sponge, across.count + sponge)
    waves = plane_waves(slanted, 2, _LENGTHS, limit)
    traces = fft.irfft(fft.ifft(waves.values, axis=0)[columns], waves.samples)
    # At a complex frequency, what wraps round in time comes back damped.
    damping = _WRAP_DAMPING / (waves.samples * time.step)
    gain = np.exp(damping * time.values).astype(np.float32)
    field = fft.rfft(traces[:, : time.count] * gain, waves.samples)
    field[:, [0, -1]] /= 2

    # Each step is centred on the samples that are imaged from the field before it.
    steps = math.ceil(time.count / _STRIDE)
    edges = np.maximum(_STRIDE * np.arange(steps + 1) - (_STRIDE + 1) / 2, 0) * time.step
    speeds = velocities(across.first + across.step * columns, edges)
    speeds = np.broadcast_to(speeds, (steps, columns.size))
    thickness = np.diff(edges)[:, None]
    rates = thickness * (speeds / cosine(slanted.p0, speeds) ** 2 / (4 * across.step)) ** 2
    depth = np.maximum(np.maximum(-columns, columns - across.count + 1), 0) / sponge
    kept = np.exp(-_ABSORPTION * depth**2 * thickness * speeds / (sponge * across.step))

    image = np.zeros((steps * _STRIDE, columns.size), np.float32)
    rates, kept = (np.ascontiguousarray(table, np.float32) for table in (rates, kept))
    for first in range(0, waves.frequencies.count, _BAND):
        progress(first / waves.frequencies.count)
        omega = waves.frequencies.values[first : first + _BAND]
        inverse = 1 / (stepout_filter + damping - 1j * omega)
        band, turn = _parts(field[:, first : first + _BAND]), np.exp(1j * omega * time.step)
        _descend(band, _parts(inverse), _parts(turn), rates, kept, image)
    return np.asarray(2 / waves.samples * image[: time.count, sponge:-sponge].T / gain)


def _parts(values: Array) -> Array:
    """A band's real parts, then its imaginary parts. At a fixed distance apart, they vectorise."""
    parts = np.zeros((*values.shape[:-1], 2, _BAND), np.float32)
    parts[..., : values.shape[-1]] = np.stack([values.real, values.imag], axis=-2)
    return parts.reshape(*values.shape[:-1], -1)


@kernel
def _descend(
    field: Array, inverse: Array, turn: Array, rates: Array, kept: Array, image: Array
) -> None:
    """Carry a band of frequencies all the way down, adding its share of the image."""
    work = np.zeros((field.shape[0], 4 * _BAND), np.float32)
    phases = np.zeros(2 * _BAND, np.float32)  # exp(−iωτ), whose dot with a column is its image.
    phases[:_BAND] = 1
    for step in range(rates.shape[0]):
        _diffract(field, inverse, rates[step], kept[step], work)
        for sample in range(step * _STRIDE, (step + 1) * _STRIDE):
            for column in range(field.shape[0]):
                total = np.float32(0)
                for at in range(2 * _BAND):
                    total += field[column, at] * phases[at]
                image[sample, column] += total
            for at in range(_BAND):
                x, y = phases[at], phases[at + _BAND]
                phases[at] = x * turn[at] + y * turn[at + _BAND]
                phases[at + _BAND] = y * turn[at] - x * turn[at + _BAND]


@kernel
def _diffract(field: Array, inverse: Array, rates: Array, kept: Array, work: Array) -> None:
    """One Crank–Nicolson step: (1 + (β − a)δ²) new = (1 + (β + a)δ²) old, a = rate / (ω₀ − iω).

    With u = new + old and c = β − a this is (1 + cδ²) u = 2 (1 + βδ²) old. Elimination leaves
    u[j] = f[j] − e[j] u[j + 1], and `work[j]` holds f, then e.
    """
    columns = field.shape[0]
    one, two, compact = np.float32(1), np.float32(2), np.float32(_COMPACT)
    side, centre = two * compact, two - two * two * compact
    # One local row for all that is carried along lets the compiler see that nothing overlaps.
    row = np.zeros(8 * _BAND, np.float32)
    for at in range(2 * _BAND):
        row[at + _INVERSE] = inverse[at]
    for j in range(columns):
        before, after, rate = max(j - 1, 0), min(j + 1, columns - 1), rates[j]
        for at in range(2 * _BAND):
            row[at + _GIVEN] = centre * field[j, at] + side * (field[before, at] + field[after, at])
        for x in range(_BAND):
            y = x + _BAND
            cx, cy = compact - rate * row[x + _INVERSE], -rate * row[y + _INVERSE]
            ex, ey = two + row[x + _E], row[y + _E]
            dx, dy = one - cx * ex + cy * ey, cx * ey + cy * ex
            scale = one / (dx * dx + dy * dy)
            dx, dy = dx * scale, dy * scale
            fx = row[x + _GIVEN] - cx * row[x] + cy * row[y]
            fy = row[y + _GIVEN] - cx * row[y] - cy * row[x]
            row[x], row[y] = fx * dx - fy * dy, fx * dy + fy * dx
            row[x + _E], row[y + _E] = cx * dx - cy * dy, cx * dy + cy * dx
        for at in range(4 * _BAND):
            work[j, at] = row[at]
    row[:] = 0
    for j in range(columns - 1, -1, -1):
        for x in range(_BAND):
            y = x + _BAND
            ux, uy, ex, ey = row[x], row[y], work[j, x + _E], work[j, y + _E]
            row[x], row[y] = work[j, x] - ex * ux + ey * uy, work[j, y] - ex * uy - ey * ux
        share = kept[j]
        for at in range(2 * _BAND):
            field[j, at] = share * (row[at] - field[j, at])
