"""Residual picks, as the times and slopes that their events have in the recorded data.

Those belong to no model, so the tomography can fit them as it does the peaks of beam stacks,
through many iterations with no new migration.
"""

import math

import numpy as np
from numba.extending import register_jitable

from moveout.base import Array, kernel
from moveout.earth import BeamPoints, Medium, advance, ground_at, launch, medium_at

_WIDEST, _HALVINGS, _MOST_STEPS = math.radians(83), 14, 20_000
_NEAR_ENOUGH = 0.02


def demigrated(medium: Medium, events: Array) -> BeamPoints:
    """The points of the data that give `events[event, (y, z, dip, half-offset, dz/dh)]`.

    They are NaN where no pair of rays has the half-offset.
    """
    found = np.full((5, len(events)), np.nan)
    _demigrate(medium, np.ascontiguousarray(events, float), found)
    return BeamPoints(*found)


@kernel
def _demigrate(medium: Medium, events: Array, found: Array) -> None:
    for k in range(len(events)):
        y, z, dip, half_offset, slope = events[k]
        low, high = 0.0, _WIDEST - abs(dip)
        for _ in range(_HALVINGS):
            angle = (low + high) / 2
            source, time_down, p_source = _rise(medium, y, z, dip - angle)
            receiver, time_up, p_receiver = _rise(medium, y, z, dip + angle)
            reached = (receiver - source) / 2
            low, high = (angle, high) if reached < half_offset else (low, angle)
        if abs(reached - half_offset) < _NEAR_ENOUGH * half_offset:
            delay_per_metre = 2 * medium_at(medium, y, z)[0] * math.cos(angle) * math.cos(dip)
            found[0, k], found[1, k] = time_down + time_up, (source + receiver) / 2
            found[2, k], found[3, k] = reached, p_source + p_receiver
            found[4, k] = p_receiver - p_source + delay_per_metre * slope


@register_jitable  # type: ignore[untyped-decorator]
def _rise(medium: Medium, y: float, z: float, angle: float) -> tuple[float, float, float]:
    """Where a ray from a point meets the ground, its time, and its slowness along the ground."""
    ray = launch(medium, y, z, angle)
    for _ in range(_MOST_STEPS):
        height = ray.z - ground_at(medium, ray.y)[0]
        if not height > 1e-4 * medium.step:
            break
        ray = advance(medium, ray, -min(height, medium.step))
    square = medium_at(medium, ray.y, ray.z)[0] ** 2 - ray.p_y**2
    return ray.y, ray.time, ray.p_y - ground_at(medium, ray.y)[1] * math.sqrt(max(square, 0.0))
