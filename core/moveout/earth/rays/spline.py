"""Velocity as a bicubic B-spline, whose second derivatives are continuous (Biondi, §2.3.3)."""

from dataclasses import dataclass

import numpy as np
import scipy
from numba.extending import register_jitable
from scipy import sparse

from moveout.base import Array, Axis, Panel, Sampling, frozen, require
from moveout.earth.depth import depth_panel, values_along
from moveout.earth.model import ground_depths
from moveout.earth.rays.cubic import Four

KnotGrid = tuple[float, float, float, float]
"""The first knot and the knots' spacing along the line, then the same in depth."""


@dataclass(frozen=True, eq=False)
class VelocitySpline:
    """`coefficients[y, z]`: one for each knot, and one more beyond each end of either axis.

    Outside its knots the velocity is that of the nearest edge.
    """

    coefficients: Array
    y: Sampling
    z: Sampling

    def __post_init__(self) -> None:
        object.__setattr__(self, "coefficients", frozen(self.coefficients))
        require(
            min(self.y.count, self.z.count) > 1
            and self.coefficients.shape == (self.y.count + 2, self.z.count + 2),
            "A spline needs two knots each way, and two coefficients more than it has knots.",
        )

    @classmethod
    def from_panel(cls, velocity: Panel) -> "VelocitySpline":
        """The spline with a panel's values as coefficients: exact for a gradient, never ringing."""
        require(
            np.isfinite(velocity.values).all() and (velocity.values > 0).all(),
            "Rays need a velocity that is positive everywhere; mend the model.",
        )
        require(
            not ground_depths(velocity, velocity.across.values).any(),
            "The beams' rays start at depth 0. Give a model whose ground lies at its datum.",
        )
        y, z = _regular(velocity.across), _regular(velocity.down)
        return cls(_extended(values_along(velocity, y.values[:, None], z.values)), y, z)

    @property
    def grid(self) -> KnotGrid:
        """The knots as plain numbers, for compiled loops."""
        return float(self.y.first), float(self.y.step), float(self.z.first), float(self.z.step)

    def at(self, y: Array, z: Array) -> Array:
        """The velocity `[y, z]` at each of these distances and each of these depths."""
        return _design_matrix(self.y, y) @ self.coefficients @ _design_matrix(self.z, z).T

    def panel(self, y: Array, z: Array) -> Panel:
        return depth_panel(self.at(y, z), y, z)


def _regular(axis: Axis) -> Sampling:
    sampling = axis.sampling
    return Sampling(sampling.first, sampling.step, max(sampling.count, 2))


def _extended(at_knots: Array) -> Array:
    """Coefficients from values at the knots, continued in a straight line past each end."""
    return np.pad(at_knots, 1, "reflect", reflect_type="odd")


def _design_matrix(knots: Sampling, points: Array) -> sparse.csr_array:
    """Each basis function at each point, `[point, coefficient]`."""
    places = np.clip((points - knots.first) / knots.step, 0, knots.count - 1)
    return scipy.interpolate.BSpline.design_matrix(places, np.arange(-3.0, knots.count + 3), 3)


@register_jitable  # type: ignore[untyped-decorator]
def basis_values(u: float) -> Four:
    """The four basis functions that reach a point `u` of the way across a cell."""
    w = 1 - u
    return w**3 / 6, 2 / 3 - u * u * (1 - u / 2), 2 / 3 - w * w * (1 - w / 2), u**3 / 6


@register_jitable  # type: ignore[untyped-decorator]
def basis_slopes(u: float) -> Four:
    """The derivatives of `basis_values`."""
    w = 1 - u
    return -w * w / 2, u * (1.5 * u - 2), w * (2 - 1.5 * w), u * u / 2


@register_jitable  # type: ignore[untyped-decorator]
def locate_cell(point: float, first: float, step: float, count: int) -> tuple[int, float, float]:
    """The cell that holds a point, the fraction of the way across it, and that fraction's rate.

    `count` is the number of coefficients. Outside the knots, the point is at the nearest edge.
    """
    place = (point - first) / step
    if not place >= 0:
        return 0, 0.0, 0.0
    if place >= count - 3:
        return count - 4, 1.0, 0.0
    return int(place), place - int(place), 1 / step


@register_jitable  # type: ignore[untyped-decorator]
def velocity_at(
    coefficients: Array, grid: KnotGrid, y: float, z: float
) -> tuple[float, float, float]:
    """The velocity at a point, and its first and second derivatives along the line."""
    i, u, rate = locate_cell(y, grid[0], grid[1], coefficients.shape[0])
    j, w, _ = locate_cell(z, grid[2], grid[3], coefficients.shape[1])
    down, across, slope = basis_values(w), basis_values(u), basis_slopes(u)
    bend = 1 - u, 3 * u - 2, 1 - 3 * u, u
    value = first = second = 0.0
    for a in range(4):
        column = 0.0
        for b in range(4):
            column += down[b] * coefficients[i + a, j + b]
        value += across[a] * column
        first += slope[a] * column
        second += bend[a] * column
    return value, first * rate, second * rate * rate
