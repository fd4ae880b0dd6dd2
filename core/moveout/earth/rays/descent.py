"""Rays sent down from the surface with the slopes that a beam stack measures (Biondi, §2.3.1).

Depth is the independent variable, so a ray that turns is lost, and whatever it would give is NaN.
Every function takes a velocity panel or a spline. For many calls, make the spline once.
"""

import math
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable
from numpy.typing import ArrayLike

from moveout.base import Array, Panel, kernel
from moveout.earth.rays.spline import KnotGrid, VelocitySpline, velocity_at

RayModel = Panel | VelocitySpline
"""A velocity in depth that rays can be traced in."""
Ray = tuple[float, float, float]
"""Position along the line, horizontal slowness, and time from the surface."""

_FLATTEST = 0.01
"""The squared cosine of the angle from the vertical, 84°, at which a ray counts as turned."""
_STEPS_PER_KNOT, _FEWEST_STEPS, _MOST_STEPS = 3, 12, 200


class BeamPoints(NamedTuple):
    """Points of the data with their slopes, `p_y` = dt/dy and `p_h` = dt/dh. The fields broadcast.

    The source is at `midpoint` − `half_offset`, so `half_offset` and `p_h` share a sign.
    """

    time: ArrayLike
    midpoint: ArrayLike
    half_offset: ArrayLike
    p_y: ArrayLike
    p_h: ArrayLike

    def launches(self) -> Array:
        """`[..., 5]`: the time, then the position and horizontal slowness of each ray."""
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


class DescentPaths(NamedTuple):
    """The distance, depth and time along rays, each `[..., node]`, from the surface down."""

    y: Array
    z: Array
    time: Array


def as_spline(model: RayModel) -> VelocitySpline:
    """The model as a spline, if it is not one already."""
    return model if isinstance(model, VelocitySpline) else VelocitySpline.from_panel(model)


def intersect(model: RayModel, beams: BeamPoints) -> Intersections:
    """Where each point's source and receiver rays end, and by how far they miss each other."""
    spline, launches = as_spline(model), beams.launches()
    found = np.full((4, launches.size // 5), np.nan)
    _intersect(spline.coefficients, spline.grid, launches.reshape(-1, 5), found)
    return Intersections(*found.reshape(4, *launches.shape[:-1]))


def descend(
    model: RayModel, starts: ArrayLike, slownesses: ArrayLike, depths: ArrayLike, nodes: int = 65
) -> DescentPaths:
    """The paths of rays that leave `starts` with horizontal `slownesses`, down to `depths`."""
    spline = as_spline(model)
    rays = np.stack(np.broadcast_arrays(starts, slownesses, depths), axis=-1).astype(float)
    found = np.full((2, rays.size // 3, nodes), np.nan)
    _descend(spline.coefficients, spline.grid, rays.reshape(-1, 3), found)
    y, time = found.reshape(2, *rays.shape[:-1], nodes)
    return DescentPaths(y, rays[..., 2:] * np.linspace(0, 1, nodes), time)


def beam_paths(model: RayModel, beams: BeamPoints, nodes: int = 65) -> DescentPaths:
    """The paths `[..., 2, node]` of the source's ray and the receiver's, down to where they end."""
    spline, launches = as_spline(model), beams.launches()
    depths = intersect(spline, beams).z[..., None]
    return descend(spline, launches[..., 1::2], launches[..., 2::2], depths, nodes)


@register_jitable  # type: ignore[untyped-decorator]
def ray_rates(coefficients: Array, grid: KnotGrid, y: float, p: float, z: float) -> Ray:
    """The ray equations: how position, horizontal slowness and time change with depth."""
    velocity, gradient, _ = velocity_at(coefficients, grid, y, z)
    cosine_squared = 1 - (p * velocity) ** 2
    if not (cosine_squared > _FLATTEST and velocity > 0):
        return math.nan, math.nan, math.nan
    delay = 1 / (velocity * math.sqrt(cosine_squared))
    return p * velocity * velocity * delay, -gradient * delay / velocity, delay


@register_jitable  # type: ignore[untyped-decorator]
def advance(coefficients: Array, grid: KnotGrid, ray: Ray, z: float, step: float) -> Ray:
    """The ray one `step` deeper, by Runge–Kutta of the fourth order."""
    y, p, time = ray
    dy = dp = 0.0
    for reach, share in ((0.0, 1 / 6), (0.5, 1 / 3), (0.5, 1 / 3), (1.0, 1 / 6)):
        ahead = reach * step
        dy, dp, dt = ray_rates(
            coefficients, grid, ray[0] + ahead * dy, ray[1] + ahead * dp, z + ahead
        )
        y, p, time = y + share * step * dy, p + share * step * dp, time + share * step * dt
    return y, p, time


@register_jitable  # type: ignore[untyped-decorator]
def depth_step(grid: KnotGrid, depth: float) -> float:
    """The step in depth: a third of a knot, unless `depth` would take too few or too many."""
    return min(max(grid[3] / _STEPS_PER_KNOT, depth / _MOST_STEPS), depth / _FEWEST_STEPS)


@kernel
def _intersect(coefficients: Array, grid: KnotGrid, launches: Array, found: Array) -> None:
    for k in range(launches.shape[0]):
        time, z = launches[k, 0], 0.0
        one, other = (launches[k, 1], launches[k, 2], 0.0), (launches[k, 3], launches[k, 4], 0.0)
        longest = depth_step(grid, velocity_at(coefficients, grid, one[0], 0.0)[0] * time / 2)
        for _ in range(20 * _MOST_STEPS if time > 0 else 0):
            dy, _, dt = ray_rates(coefficients, grid, one[0], one[1], z)
            other_dy, _, other_dt = ray_rates(coefficients, grid, other[0], other[1], z)
            left = (time - one[2] - other[2]) / (dt + other_dt)
            if math.isnan(left):
                break
            if abs(left) < 1e-7 * longest:
                found[0, k], found[1, k], found[2, k] = (
                    other[0] - one[0],
                    (other[0] + one[0]) / 2,
                    z,
                )
                found[3, k] = -(math.atan(dy) + math.atan(other_dy)) / 2
                break
            step = min(left, longest)  # Near the end, these are Newton's steps.
            one = advance(coefficients, grid, one, z, step)
            other = advance(coefficients, grid, other, z, step)
            z += step


@kernel
def _descend(coefficients: Array, grid: KnotGrid, rays: Array, found: Array) -> None:
    nodes = found.shape[2]
    for k in range(rays.shape[0]):
        ray, depth = (rays[k, 0], rays[k, 1], 0.0), rays[k, 2]
        if not 0 < depth < math.inf:
            continue
        between = math.ceil(depth / (nodes - 1) / depth_step(grid, depth))
        step = depth / (nodes - 1) / between
        found[0, k, 0], found[1, k, 0] = ray[0], 0.0
        for node in range(1, nodes):
            for done in range((node - 1) * between, node * between):
                ray = advance(coefficients, grid, ray, done * step, step)
            found[0, k, node], found[1, k, node] = ray[0], ray[2]
