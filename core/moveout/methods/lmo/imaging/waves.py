"""A slanted gather as plane waves, with the filter that limits their angles."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import fft

from moveout.base import Array, Sampling, ratio
from moveout.methods.lmo.imaging.slant import Slanted


@dataclass(frozen=True, eq=False)
class Waves:
    """`values[wavenumber, frequency]`, in radians. A wave's stepout dt′/dh is −k/ω."""

    values: Array
    wavenumbers: Array
    frequencies: Sampling
    samples: int
    """The length of the padded traces."""

    @property
    def stepouts(self) -> Array:
        k, omega = self.wavenumbers.astype(np.float32), self.frequencies.values.astype(np.float32)
        return ratio(-k[:, None], omega)


def plane_waves(
    slanted: Slanted, widths: float, lengths: float, limit: float, gain: Array | None = None
) -> Waves:
    """Transform the traces, padded to this many `widths` and `lengths`, and times `gain[time]`.

    A `limit` q weights each wave by cos²(πk/2ωq), and removes those of greater stepout than q.
    """
    across, time = slanted.half_offsets, slanted.time
    columns = fft.next_fast_len(math.ceil(widths * across.count))
    samples = 2 * fft.next_fast_len(math.ceil(lengths * time.count / 2), real=True)
    traces = slanted.traces if gain is None else slanted.traces * gain.astype(np.float32)
    values = fft.fft(fft.rfft(traces, samples), columns, axis=0)
    values[:, [0, -1]] = 0  # A constant has no stepout, and the Nyquist frequency no sign.
    frequencies = Sampling(0.0, 2 * np.pi / (samples * time.step), values.shape[1])
    waves = Waves(values, 2 * np.pi * fft.fftfreq(columns, across.step), frequencies, samples)
    if limit:
        shares = np.abs(waves.stepouts) / np.float32(limit)
        values *= (shares < 1) * np.cos(np.float32(np.pi / 2) * shares) ** 2
    return waves
