"""Rays sent down from the ground with the slopes that a beam stack measures (Biondi, §2.3.1).

A ray that turns is lost, and whatever it would give is NaN.
"""

import math
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable
from numpy.typing import ArrayLike

from moveout.base import Array, kernel
from moveout.earth.rays.medium import Medium, ground_at, medium_at
from moveout.earth.rays.shooting import Ray, advance, carry, launch

_MOST_STEPS, _LAST_STEPS = 20_000, 4


class BeamPoints(NamedTuple):
    """Points of the data with their slopes, `p_y` = dt/dy and `p_h` = dt/dh. The fields broadcast.

    The source is at `midpoint` − `half_offset`, so `half_offset` and `p_h` share a sign. Times and
    slopes are those of sources and receivers that stand on the ground.
    """

    time: ArrayLike
    midpoint: ArrayLike
    half_offset: ArrayLike
    p_y: ArrayLike
    p_h: ArrayLike

    def launches(self) -> Array:
        """`[..., 5]`: the time, then each ray's place and its slowness along the ground."""
        time, y, h, p_y, p_h = np.broadcast_arrays(*(np.asarray(field, float) for field in self))
        return np.stack([time, y - h, (p_h - p_y) / 2, y + h, -(p_h + p_y) / 2], axis=-1)


class Intersections(NamedTuple):
    """Where a beam's two rays are, at the one depth at which their times add up to the beam's.

    `miss` is the receiver's ray less the source's, along the line, and zero in the true model.
    (`y`, `z`) is the point between them, and `dip` that of the mirror, deepening with y.
    """

    miss: Array
    y: Array
    z: Array
    dip: Array


class BeamPaths(NamedTuple):
    """The distance, depth and time along rays, each `[..., node]`, from the ground down."""

    y: Array
    z: Array
    time: Array


def intersect(medium: Medium, beams: BeamPoints) -> Intersections:
    """Where each point's source and receiver rays end, and by how far they miss each other."""
    launches = beams.launches()
    found = np.full((4, launches.size // 5), np.nan)
    _intersect(medium, launches.reshape(-1, 5), found)
    return Intersections(*found.reshape(4, *launches.shape[:-1]))


def descend(
    medium: Medium, starts: ArrayLike, slownesses: ArrayLike, depths: ArrayLike, nodes: int = 65
) -> BeamPaths:
    """The paths of rays that leave `starts` with `slownesses` along the ground, to `depths`."""
    rays = np.stack(np.broadcast_arrays(starts, slownesses, depths), axis=-1).astype(float)
    found = np.full((3, rays.size // 3, nodes), np.nan)
    _descend(medium, rays.reshape(-1, 3), found)
    return BeamPaths(*found.reshape(3, *rays.shape[:-1], nodes))


def beam_paths(medium: Medium, beams: BeamPoints, nodes: int = 65) -> BeamPaths:
    """The paths `[..., 2, node]` of the source's ray and the receiver's, down to where they end."""
    launches, depths = beams.launches(), intersect(medium, beams).z[..., None]
    return descend(medium, launches[..., 1::2], launches[..., 2::2], depths, nodes)


@register_jitable  # type: ignore[untyped-decorator]
def leave_ground(medium: Medium, y: float, along: float) -> Ray:
    """The ray whose time falls by `along` for each metre that its start moves along the line."""
    z, slope = ground_at(medium, y)
    sine = along / (medium_at(medium, y, z)[0] * math.sqrt(1 + slope**2))
    angle = math.asin(sine) - math.atan(slope) if abs(sine) < 1 else math.nan
    ray: Ray = launch(medium, y, z, angle)
    return ray


@register_jitable  # type: ignore[untyped-decorator]
def _angle(medium: Medium, ray: Ray) -> float:
    return math.asin(min(max(ray.p_y / medium_at(medium, ray.y, ray.z)[0], -1.0), 1.0))


@kernel
def _intersect(medium: Medium, launches: Array, found: Array) -> None:
    for k in range(launches.shape[0]):
        one = leave_ground(medium, launches[k, 1], launches[k, 2])
        other = leave_ground(medium, launches[k, 3], launches[k, 4])
        one, other = carry(medium, one, other.z), carry(medium, other, one.z)
        step, last_steps = medium.step, 0
        for _ in range(_MOST_STEPS):
            left = launches[k, 0] - one.time - other.time
            below, other_below = advance(medium, one, step), advance(medium, other, step)
            taken = below.time - one.time + other_below.time - other.time
            if not left > 0 or math.isnan(taken):
                break
            if last_steps == _LAST_STEPS:
                found[0, k], found[1, k] = other_below.y - below.y, (other_below.y + below.y) / 2
                found[2, k] = below.z
                found[3, k] = -(_angle(medium, below) + _angle(medium, other_below)) / 2
                break
            if last_steps or taken >= left:  # Try again, with the step that uses up the time.
                step, last_steps = step * left / taken, last_steps + 1
            else:
                one, other = below, other_below


@kernel
def _descend(medium: Medium, rays: Array, found: Array) -> None:
    nodes = found.shape[2]
    for k in range(rays.shape[0]):
        ray = leave_ground(medium, rays[k, 0], rays[k, 1])
        top, height = ray.z, rays[k, 2] - ray.z
        for node in range(nodes if 0 < height < math.inf else 0):
            ray = carry(medium, ray, top + height * node / (nodes - 1))
            found[0, k, node], found[1, k, node], found[2, k, node] = ray.y, ray.z, ray.time
