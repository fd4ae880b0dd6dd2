"""Biondi's §2.4: a round lens over a dipping bed, and what it does to the beam stacks' peaks."""

import math
from dataclasses import dataclass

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
    depth_panel,
    peaks_of_reflector,
    sampled_medium,
)

LENS_BACKGROUND, LENS_Y, LENS_Z, LENS_RADIUS = 2500.0, 3270.0, 1000.0, 300.0
LENS_BED = Reflector(1900 - 3000 * math.tan(math.radians(20)), math.radians(20))
LENS_MIDPOINTS = np.arange(1500, 5001, 25.0)
_Y, _Z = Sampling(0, 20, 351), Sampling(0, 40, 101)


@dataclass(frozen=True, eq=False)
class LensEarth:
    """The lens's relative `change` of slowness, and the earth with it and without."""

    change: Panel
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
    perturbed, uniform = (
        sampled_medium(EarthModel.from_nodes(_Y, _Z, LENS_BACKGROUND + k * change), _Y, _Z)
        for k in (1, 0)
    )
    slower = -change / (LENS_BACKGROUND + change)
    return LensEarth(
        depth_panel(slower, _Y.values, _Z.values, "Δw / w", Quantity.FRACTION), perturbed, uniform
    )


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
