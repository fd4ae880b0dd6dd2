"""Biondi's §2.4: a round lens over a dipping bed, and what it does to the beam stacks' peaks."""

import math
from dataclasses import dataclass

import numpy as np

from moveout.base import Array, Panel, Quantity, Sampling
from moveout.earth import EarthModel, Reflector, bend_rays, depth_panel

LENS_BACKGROUND, LENS_Y, LENS_Z, LENS_RADIUS = 2500.0, 3270.0, 1000.0, 300.0
LENS_BED = Reflector(1900 - 3000 * math.tan(math.radians(20)), math.radians(20))
LENS_MIDPOINTS, LENS_HALF_OFFSETS = Sampling(1500, 25, 141), Sampling(0, 25, 37)
_Y, _Z = Sampling(0, 40, 176), Sampling(0, 40, 101)


@dataclass(frozen=True, eq=False)
class LensEarth:
    """The lens's relative `change` of slowness, and the bed's `times[midpoint, half-offset]`."""

    change: Panel
    model: EarthModel
    times: Array

    @property
    def slopes(self) -> Array:
        """dt/dh, at each of the `times`."""
        return np.gradient(self.times, LENS_HALF_OFFSETS.step, axis=1, edge_order=2)


@dataclass(frozen=True, eq=False)
class LensPeaks:
    """The half-offset and time at which each midpoint's reflection has one slope.

    They are NaN where several offsets have it.
    """

    earth: LensEarth
    half_offsets: Array
    times: Array

    def legs(self, index: int) -> Array:
        """The path `[leg, node]`, as y + iz, of the ray at one midpoint. It may be empty."""
        midpoint, half = LENS_MIDPOINTS.values[index], self.half_offsets[index]
        if math.isnan(half):
            return np.empty((0, 0), complex)
        return np.asarray(bend_rays(self.earth.model, 0, midpoint - half, midpoint + half).paths[0])


def lens_earth(strength: float) -> LensEarth:
    """The earth whose lens adds `strength`, in m/s, at its centre."""
    squares = (_Y.values[:, None] - LENS_Y) ** 2 + (_Z.values - LENS_Z) ** 2
    slower = 1 / (1 + strength / LENS_BACKGROUND * np.exp(-squares / (2 * LENS_RADIUS**2))) - 1
    bed = LENS_BED.depth_at(_Y.values)[:, None]
    model = EarthModel(_Y, np.array(LENS_BACKGROUND), bed, z=_Z, anomaly=np.log1p(slower))
    midpoints, halves = LENS_MIDPOINTS.values[:, None], LENS_HALF_OFFSETS.values
    times = bend_rays(model, 0, midpoints - halves, midpoints + halves).times
    change = depth_panel(slower, _Y.values, _Z.values, "Δwᵢₙ / w", Quantity.FRACTION)
    return LensEarth(change, model, times.reshape(midpoints.size, -1))


def lens_peaks(earth: LensEarth, ph: float) -> LensPeaks:
    found = np.full((2, LENS_MIDPOINTS.count), np.nan)
    for index, (times, slopes) in enumerate(zip(earth.times, earth.slopes, strict=True)):
        crossings = np.flatnonzero(np.diff(slopes > ph))
        if crossings.size == 1:
            around = slice(crossings[0], crossings[0] + 2)
            for row, values in enumerate((LENS_HALF_OFFSETS.values, times)):
                found[row, index] = np.interp(ph, slopes[around], values[around])
    return LensPeaks(earth, *found)
