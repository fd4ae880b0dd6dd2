"""Where a velocity model puts the peaks of the beam stacks. NaN marks those that no ray reaches."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Array
from moveout.earth.rays.beams import BeamPoints, Intersections, descend, intersect
from moveout.earth.rays.medium import Medium
from moveout.earth.shapes import Reflector

_ITERATIONS, _TOLERANCE, _NUDGE, _LONGEST_STEP = 30, 1e-6, 1e-4, 0.2


def peaks_at_times(
    medium: Medium, times: ArrayLike, midpoints: ArrayLike, p_h: ArrayLike, p_y: ArrayLike = 0.0
) -> BeamPoints:
    """The half-offsets at which the rays meet: the curve t(h) of Biondi's figure 2.5."""
    times, midpoints, p_h, p_y = np.broadcast_arrays(times, midpoints, p_h, p_y)
    reach = times / (2 * _top_slowness(medium))

    def misfit(unknowns: Array) -> Array:
        miss = intersect(
            medium, BeamPoints(times, midpoints, unknowns[..., 0] * reach, p_y, p_h)
        ).miss
        return (miss / reach)[..., None]

    half_offsets = _newton(misfit, np.zeros((*times.shape, 1)), np.inf)[..., 0] * reach
    return BeamPoints(times, midpoints, half_offsets, p_y, p_h)


def peaks_of_reflector(
    medium: Medium, reflector: Reflector, midpoints: ArrayLike, p_h: ArrayLike
) -> BeamPoints:
    """The time, half-offset and p_y at which a plane's reflection has the slope `p_h`."""
    midpoints, p_h = np.broadcast_arrays(np.asarray(midpoints, float), p_h)
    depths, dip = reflector.depth_at(midpoints), reflector.dip
    down = descend(medium, midpoints, 0.0, depths, 2)
    heights = down.z[..., 1] - down.z[..., 0]
    velocity = heights / down.time[..., 1]
    # The first guess is the answer in a uniform earth.
    normal_time, stacking = 2 * heights * np.cos(dip) / velocity, velocity / np.cos(dip)
    with np.errstate(invalid="ignore"):
        times = normal_time / np.sqrt(1 - (p_h * stacking / 2) ** 2)
    p_y = 2 * np.sin(dip) / velocity * normal_time / times
    guess = BeamPoints(times, midpoints, p_h * times * stacking**2 / 4, p_y, p_h)
    return _reflected(medium, Intersections(0 * depths, midpoints, depths, dip + 0 * depths), guess)


def peak_curvatures(medium: Medium, peaks: BeamPoints) -> Array:
    """The ρ = d²t/dh² of equation 2.9, at peaks of this model. Each reflector is locally plane."""
    mirrors, nudge = intersect(medium, peaks), 0.01 * _top_slowness(medium)
    before, after = (
        np.asarray(_reflected(medium, mirrors, peaks._replace(p_h=p_h)).half_offset)
        for p_h in (np.subtract(peaks.p_h, nudge), np.add(peaks.p_h, nudge))
    )
    return 2 * nudge / (after - before)


def _top_slowness(medium: Medium) -> float:
    return float(medium.nodes[:, 0, 0].mean())


def _reflected(medium: Medium, mirrors: Intersections, guess: BeamPoints) -> BeamPoints:
    """The `guess`, with time, half-offset and p_y moved until its rays reflect off `mirrors`."""
    time = np.asarray(guess.time)
    depth = time / (2 * _top_slowness(medium))  # Only a scale.

    def moved(by: Array) -> BeamPoints:
        return guess._replace(
            time=time * (1 + by[..., 0]),
            half_offset=guess.half_offset + by[..., 1] * depth,
            p_y=guess.p_y + by[..., 2] * time / depth,
        )

    def misfit(by: Array) -> Array:
        ends = intersect(medium, moved(by))
        below = ends.z - mirrors.z - (ends.y - mirrors.y) * np.tan(mirrors.dip)
        return np.stack([below / depth, ends.miss / depth, ends.dip - mirrors.dip], axis=-1)

    return moved(_newton(misfit, np.zeros((*mirrors.z.shape, 3)), _LONGEST_STEP))


def _newton(misfit: Callable[[Array], Array], unknowns: Array, longest: float) -> Array:
    """The roots of many small systems `[..., n]`, or NaN. Both sides must be of order one."""
    identity = np.eye(unknowns.shape[-1])
    with np.errstate(invalid="ignore", divide="ignore"):
        for _ in range(_ITERATIONS):
            left = misfit(unknowns)
            if not (np.abs(left) > _TOLERANCE).any():
                break
            nudged = np.stack([misfit(unknowns + _NUDGE * axis) for axis in identity], axis=-1)
            slopes = (nudged - left[..., None]) / _NUDGE
            is_regular = np.abs(np.linalg.det(slopes))[..., None, None] > 0
            step = np.linalg.solve(np.where(is_regular, slopes, identity), left[..., None])[..., 0]
            unknowns = unknowns - step / np.maximum(
                np.abs(step).max(-1, keepdims=True) / longest, 1
            )
    return np.where((np.abs(left) <= _TOLERANCE).all(-1, keepdims=True), unknowns, np.nan)
