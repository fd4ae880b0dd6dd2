"""Biondi's §2.4: a round lens over a dipping bed, and what it does to the beam stacks' peaks."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Array, Panel, Quantity, Sampling
from moveout.earth import (
    BeamPaths,
    BeamPoints,
    EarthModel,
    Medium,
    Reflector,
    beam_paths,
    bend_rays,
    depth_panel,
    peaks_of_reflector,
    sampled_medium,
)

LENS_BACKGROUND, LENS_Y, LENS_Z, LENS_RADIUS = 2500.0, 3270.0, 1000.0, 300.0
LENS_BED = Reflector(1900 - 3000 * math.tan(math.radians(20)), math.radians(20))
LENS_MIDPOINTS = np.arange(1500, 5001, 25.0)
LENS_HALF_OFFSETS = np.arange(0, 1101, 20.0)
_Y, _Z = Sampling(0, 20, 351), Sampling(0, 40, 101)


@dataclass(frozen=True, eq=False)
class LensEarth:
    """The lens's relative `change` of slowness, and the earth with it and without.

    `models` are the same two earths, with the bed as their one interface.
    """

    change: Panel
    models: tuple[EarthModel, EarthModel]
    perturbed: Medium
    uniform: Medium

    def peaks(self, midpoints: ArrayLike, ph: float) -> tuple[BeamPoints, BeamPoints]:
        """The bed's peaks, with the lens and without."""
        perturbed, uniform = (
            peaks_of_reflector(model, LENS_BED, midpoints, ph)
            for model in (self.perturbed, self.uniform)
        )
        return perturbed, uniform


@dataclass(frozen=True, eq=False)
class PeakShifts:
    """What the lens adds to a peak's full offset, and the shares it adds to offset and time."""

    offset: Array
    offset_share: Array
    time_share: Array


@dataclass(frozen=True, eq=False)
class LensRays:
    """The two legs of one peak's ray, with the lens and without."""

    perturbed: BeamPaths
    uniform: BeamPaths
    shifts: PeakShifts


def lens_earth(strength: float) -> LensEarth:
    """The earth whose lens adds `strength`, in m/s, at its centre."""
    squares = (_Y.values[:, None] - LENS_Y) ** 2 + (_Z.values - LENS_Z) ** 2
    change = strength * np.exp(-squares / (2 * LENS_RADIUS**2))
    slower = -change / (LENS_BACKGROUND + change)
    bed = LENS_BED.depth_at(_Y.values)[:, None]
    uniform = EarthModel(_Y, np.array(LENS_BACKGROUND), bed, z=_Z)
    models = replace(uniform, anomaly=np.log1p(slower)), uniform
    panel = depth_panel(slower, _Y.values, _Z.values, "Δwᵢₙ / w", Quantity.FRACTION)
    return LensEarth(panel, models, *(sampled_medium(model, _Y, _Z) for model in models))


def reflection_slopes(earth: LensEarth, midpoint: float) -> Array:
    """The slope dt/dh at each of `LENS_HALF_OFFSETS`, `[with the lens | without, half-offset]`."""
    ends = midpoint - LENS_HALF_OFFSETS, midpoint + LENS_HALF_OFFSETS
    times = [bend_rays(model, 0, *ends).times for model in earth.models]
    return np.gradient(times, LENS_HALF_OFFSETS, axis=1, edge_order=2)


def shifts_along_line(earth: LensEarth, ph: float) -> PeakShifts:
    return _shifts(*earth.peaks(LENS_MIDPOINTS, ph))


def lens_rays(earth: LensEarth, midpoint: float, ph: float) -> LensRays:
    perturbed, uniform = earth.peaks([midpoint], ph)
    paths = beam_paths(earth.perturbed, perturbed), beam_paths(earth.uniform, uniform)
    return LensRays(*paths, _shifts(perturbed, uniform))


def _shifts(perturbed: BeamPoints, uniform: BeamPoints) -> PeakShifts:
    return PeakShifts(
        2 * np.subtract(perturbed.half_offset, uniform.half_offset),
        np.divide(perturbed.half_offset, uniform.half_offset) - 1,
        np.divide(perturbed.time, uniform.time) - 1,
    )
