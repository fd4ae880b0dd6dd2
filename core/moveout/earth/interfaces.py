"""Layers between spline interfaces, as a user draws them."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np
import scipy
from numpy.typing import ArrayLike

from moveout.base import Array, require
from moveout.earth.depth import MAX_VELOCITY, MIN_VELOCITY

MIN_DENSITY, MAX_DENSITY = 100.0, 25_000.0
STEEPEST_GRADIENT = 1000.0
_FARTHEST = 1e8
_OUTLINE_POINTS = 600


class Knot(NamedTuple):
    """A point of a curve in depth. At a corner the slope may jump."""

    y: float
    z: float
    corner: bool = False

    def scaled(self, factor: float) -> Self:
        """The same point on a line whose every length is `factor` times as long."""
        return self._replace(y=factor * self.y, z=factor * self.z)


def require_curve(knots: tuple[Knot, ...]) -> None:
    """Refuse knots that are above the surface, not finite, or out of order along the line."""
    require(
        all(abs(knot.y) < _FARTHEST and 0 <= knot.z < _FARTHEST for knot in knots),
        "A curve's points need finite distances, and depths from 0.",
    )
    require(
        all(left.y < right.y for left, right in pairwise(knots)),
        "A curve's points must follow one another along the line, no two at one distance.",
    )


def curve_depths(knots: tuple[Knot, ...], y: ArrayLike) -> Array:
    """The depth at each `y`: a natural cubic spline between corners, level beyond the ends."""
    places, depths = np.array([knot[:2] for knot in knots], float).T
    y = np.clip(y, places[0], places[-1])
    curve = np.asarray(np.interp(y, places, depths))
    breaks = sorted({0, len(knots) - 1, *(k for k, knot in enumerate(knots) if knot.corner)})
    for first, last in pairwise(breaks):
        if last - first > 1:
            piece, inside = slice(first, last + 1), (places[first] < y) & (y < places[last])
            spline = scipy.interpolate.CubicSpline(places[piece], depths[piece], bc_type="natural")
            curve[inside] = spline(y[inside])
    return np.maximum(curve, 0)


def curve_outline(knots: tuple[Knot, ...], first: float, last: float) -> tuple[Array, Array]:
    """The y and z of a curve between two distances: fine enough to draw, and sharp at corners."""
    y = np.union1d(np.linspace(first, last, _OUTLINE_POINTS), [knot.y for knot in knots])
    return y, curve_depths(knots, y)


@dataclass(frozen=True)
class Layer:
    """The rock below the interface `top`, or below the surface if that has no points.

    Its velocity at depth z is `velocity + gradient·z`. A density (kg/m³) of zero is unknown.
    """

    velocity: float = 1500.0
    density: float = 0.0
    gradient: float = 0.0
    top: tuple[Knot, ...] = ()

    def __post_init__(self) -> None:
        require(
            MIN_VELOCITY <= self.velocity <= MAX_VELOCITY,
            f"A layer's velocity lies between {MIN_VELOCITY:g} and {MAX_VELOCITY:g} m/s.",
        )
        require(
            self.density == 0 or MIN_DENSITY <= self.density <= MAX_DENSITY,
            f"A layer's density is between {MIN_DENSITY / 1e3:g} and {MAX_DENSITY / 1e3:g} g/cm³.",
        )
        require(
            math.fabs(self.gradient) <= STEEPEST_GRADIENT,
            f"A layer's gradient is within ±{STEEPEST_GRADIENT:g} per second.",
        )
        require_curve(self.top)

    def scaled(self, factor: float) -> Self:
        """The same layer on a line whose every length is `factor` times as long."""
        velocity = min(max(factor * self.velocity, MIN_VELOCITY), MAX_VELOCITY)
        return replace(self, velocity=velocity, top=tuple(knot.scaled(factor) for knot in self.top))


def require_layers(layers: tuple[Layer, ...]) -> None:
    """Refuse layers unless all but the first have a top."""
    require(
        all(bool(layer.top) == (k > 0) for k, layer in enumerate(layers)),
        "The first layer starts at the surface, and each of the others at an interface.",
    )


def layer_tops(layers: tuple[Layer, ...], y: ArrayLike) -> Array:
    """The depths `[layer, y]` at which layers start. One that rises cuts off those before it."""
    y = np.atleast_1d(np.asarray(y, float))
    drawn = np.array([curve_depths(layer.top, y) if layer.top else 0 * y for layer in layers])
    return np.minimum.accumulate(drawn[::-1])[::-1]
