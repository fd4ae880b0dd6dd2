"""A thin layer whose slowness is a sinusoid: Toldi's resonance, figures 4.7 to 4.9."""

import math
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

import numpy as np

from moveout.base import Array
from moveout.methods.inversion import (
    gain,
    normalised_cable,
    normalised_transfer,
    normalised_wavenumber,
    resonance,
    zeros,
)
from moveout.synthetic.uniform import UNIFORM_VELOCITY, DelayedGather, Fan

LAYER_AMPLITUDE, LAYER_THICKNESS, LAYER_REACH = 0.04, 150.0, 2000.0
"""The layer's Δw_in / w at a crest, its thickness, and the line's length to either side."""
_LEAST_FOLD, _TRACES_PER_K = 40, 4
_SHOWN_K = 11.0
_NEAR_ZERO, _NEAR_RESONANCE = 0.02, 0.97
"""Shares of the resonant response that count as none of it, and as all of it."""


class WaveRegime(StrEnum):
    LONG = "long"
    BLIND = "blind"
    REVERSED = "reversed"
    RESONANT = "resonant"
    SHORT = "short"


@dataclass(frozen=True, eq=False)
class Landmarks:
    """The k of the resonance and of the first zeros, and the resonant Δw_s / Δw_in."""

    resonance: float
    zeros: Array
    peak: float


@dataclass(frozen=True, eq=False)
class SinusoidResponse:
    """`anomaly` is Δw_in and `changes` is Δw_s, at `midpoints`, as fractions of the background's.

    `changes` and `gather`, which lies at `midpoint`, come from t²–x² fits. `gain` is Δw_s / Δw_in
    by equation 4.20, at this `k`; `gains` is the same at each of `wavenumbers`.
    """

    fan: Fan
    depth: float
    wavelength: float
    midpoint: float
    midpoints: Array
    anomaly: Array
    changes: Array
    gather: DelayedGather
    k: float
    gain: float
    wavenumbers: Array
    gains: Array
    landmarks: Landmarks

    @property
    def regime(self) -> WaveRegime:
        share = self.gain / self.landmarks.peak
        if abs(share) < _NEAR_ZERO and self.k > 0.8 * self.landmarks.zeros[0]:
            return WaveRegime.BLIND
        if share > 0:
            return WaveRegime.RESONANT if share > _NEAR_RESONANCE else WaveRegime.REVERSED
        return WaveRegime.LONG if self.k < self.landmarks.resonance else WaveRegime.SHORT

    @property
    def terms(self) -> tuple[float, float]:
        """The terms in sin k and in cos k of equation 4.20. At small k they nearly cancel."""
        k, c = self.k, normalised_cable(self.fan.depth, self.fan.cable)
        sine = ((2 + 2 * c) * k**4 - (6 + 34 * c) * k**2 + 72 * c) * math.sin(k) / k**5
        return sine, ((6 + 10 * c) * k**2 - 72 * c) * math.cos(k) / k**4

    def anomaly_at(self, y: Array) -> Array:
        return _wave(y, self.wavelength)


@lru_cache(64)
def landmarks(fan: Fan) -> Landmarks:
    c = normalised_cable(fan.depth, fan.cable)
    peak = resonance(c)
    return Landmarks(peak, zeros(c), float(_gains(fan, peak)))


def sinusoid_response(
    fan: Fan, depth: float, wavelength: float, midpoint: float = 0.0
) -> SinusoidResponse:
    """The delays and Δw_s of a layer that is slowest at y = 0. A ray's leg samples it once."""
    narrowing = fan.narrowing(depth)
    k = float(normalised_wavenumber(wavelength, depth, fan.depth, fan.cable))
    offsets = fan.offsets(max(_LEAST_FOLD, math.ceil(_TRACES_PER_K * k)))
    paths = LAYER_THICKNESS * np.hypot(1, offsets / (2 * fan.depth))
    apart = narrowing * offsets / 2

    def delays(y: Array) -> Array:
        crossed = _wave(y[:, None] - apart, wavelength) + _wave(y[:, None] + apart, wavelength)
        return crossed * paths / UNIFORM_VELOCITY

    one_period = np.linspace(0, wavelength, 129)
    midpoints = np.linspace(
        -LAYER_REACH, LAYER_REACH, max(401, round(24 * LAYER_REACH / wavelength) | 1)
    )
    changes = fan.changes(offsets, delays(one_period))
    wavenumbers = np.linspace(0, max(_SHOWN_K, 1.1 * k), max(221, round(8 * k)))
    return SinusoidResponse(
        fan, depth, wavelength, midpoint, midpoints, _wave(midpoints, wavelength),
        np.interp(midpoints % wavelength, one_period, changes),
        fan.gather(offsets, delays(np.array([midpoint]))[0]),
        k, float(_gains(fan, k)), wavenumbers, _gains(fan, wavenumbers), landmarks(fan),
    )  # fmt: skip


def _wave(y: Array, wavelength: float) -> Array:
    return LAYER_AMPLITUDE * np.cos(2 * np.pi * y / wavelength)


def _gains(fan: Fan, k: Array | float) -> Array:
    shape = normalised_transfer(k, normalised_cable(fan.depth, fan.cable))
    return LAYER_THICKNESS * gain(fan.depth, fan.cable) * shape
