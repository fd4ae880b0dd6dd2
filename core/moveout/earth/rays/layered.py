"""Exact rays through flat layers, to a flat or dipping reflector."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from moveout.base import Array, frozen, kernel, require


@dataclass(frozen=True, eq=False)
class FlatLayers:
    """v(z): layer k has `velocities[k]` down to `bases[k]`. The last has no bottom."""

    bases: Array
    velocities: Array

    def __post_init__(self) -> None:
        object.__setattr__(self, "bases", frozen(self.bases))
        object.__setattr__(self, "velocities", frozen(self.velocities))
        require(
            self.bases.size == self.velocities.size > 0
            and (np.diff(self.bases, prepend=0) > 0).all()
            and (self.velocities > 0).all(),
            "Layers need rising depths, and a positive velocity for each.",
        )

    @classmethod
    def in_time(cls, times: Array, velocities: Array) -> "FlatLayers":
        """The layers whose bases lie at these two-way vertical times."""
        return cls(np.cumsum(velocities * np.diff(times, prepend=0)) / 2, velocities)

    @property
    def times(self) -> Array:
        """The two-way vertical time of each base."""
        return 2 * self.vertical_time(self.bases)

    def top(self, count: int) -> "FlatLayers":
        return FlatLayers(self.bases[:count], self.velocities[:count])

    def vertical_time(self, depths: Array) -> Array:
        """The one-way time down to each depth."""
        edges = np.concatenate([[0], self.bases])
        times = np.concatenate([[0], np.cumsum(np.diff(edges) / self.velocities)])
        below = np.maximum(depths - edges[-1], 0)
        return np.interp(depths, edges, times) + below / self.velocities[-1]

    def depth_at(self, times: Array | float) -> Array:
        """The depth from which a vertical ray is back at each time."""
        own = np.append(0, self.times)
        below = np.maximum(times - own[-1], 0) * self.velocities[-1] / 2
        return np.asarray(np.interp(times, own, np.append(0, self.bases)) + below)

    def mean_slowness(self, edges: Array) -> Array:
        return np.diff(self.vertical_time(edges)) / np.diff(edges)


class Reflections(NamedTuple):
    """For each reflected ray: its time, reflection point, and the ray parameters of its two legs.

    `shift` is the point's horizontal distance from the midpoint. `legs[ray, 2]` are signed, for
    the ways up from that point to the surface behind and ahead.
    """

    times: Array
    shift: Array
    depths: Array
    legs: Array


def reflect_rays(
    layers: FlatLayers, offsets: Array, depths: Array | float, dip: float = 0
) -> Reflections:
    """Rays to a plane that lies at `depths` below each midpoint and deepens ahead by `dip`."""
    half = np.abs(offsets, dtype=float) / 2
    found = np.empty((5, half.size))
    _reflect(layers.bases, layers.velocities, half, depths + 0 * half, math.tan(dip), found)
    return Reflections(found[0], found[1], found[2], np.ascontiguousarray(found[3:].T))


@register_jitable  # type: ignore[untyped-decorator]
def cross_layer(height: float, sine: float) -> tuple[float, float]:
    """A ray's length within a layer, and its signed run along the line."""
    length = height / math.sqrt(max(1 - sine**2, 1e-12))
    return length, sine * length


@register_jitable  # type: ignore[untyped-decorator]
def _rise(
    bases: Array, velocities: Array, depth: float, distance: float
) -> tuple[float, float, float]:
    """The ray from `depth` to the surface `distance` away: its p, its time and dp/d(distance)."""
    count = min(int(np.searchsorted(bases, depth)) + 1, bases.size)
    fastest = velocities[:count].max()
    # Distance is concave in the tangent in the fastest layer, so Newton's steps never overshoot.
    tangent, time, slope = 0.0, 0.0, 1.0
    for _ in range(50):
        reached, slope, time, top = 0.0, 0.0, 0.0, 0.0
        for k in range(count):
            thickness = (depth if k == count - 1 else bases[k]) - top
            share = velocities[k] / fastest
            inverse = 1 / math.sqrt(1 + (1 - share**2) * tangent**2)
            reached += thickness * share * tangent * inverse
            slope += thickness * share * inverse**3
            time += thickness / velocities[k] * inverse
            top += thickness
        if abs(distance) - reached < 1e-10 * depth:
            break
        tangent += (abs(distance) - reached) / slope
    secant = math.sqrt(1 + tangent**2)
    parameter = math.copysign(tangent / secant / fastest, distance)
    return parameter, time * secant, 1 / (slope * fastest * secant**3)


@kernel
def _reflect(
    bases: Array, velocities: Array, half: Array, depths: Array, slope: float, found: Array
) -> None:
    """Slide each reflection point along the plane until the time is stationary."""
    for ray in range(half.size):
        h, z = half[ray], depths[ray]
        shift = -slope * (z + h * h / z) / (1 + slope**2)  # Exact in a uniform earth.
        shallowest = 0.02 * z
        for _ in range(30):
            depth = max(z + slope * shift, shallowest)
            behind, time_behind, bend_behind = _rise(bases, velocities, depth, -h - shift)
            ahead, time_ahead, bend_ahead = _rise(bases, velocities, depth, h - shift)
            found[0, ray], found[1, ray], found[2, ray] = time_behind + time_ahead, shift, depth
            found[3, ray], found[4, ray] = behind, ahead
            slowness = 1 / velocities[min(np.searchsorted(bases, depth), bases.size - 1)]
            gradient, curvature = 0.0, 0.0
            for p, bend in ((behind, bend_behind), (ahead, bend_ahead)):
                vertical = math.sqrt(max(slowness**2 - p * p, 1e-6 * slowness**2))
                gradient += slope * vertical - p
                curvature += bend * (1 + slope * p / vertical) ** 2
            step = min(max(-gradient / curvature, -0.2 * z), 0.2 * z)
            if abs(step) < 1e-6 * z or depth == shallowest:
                break
            shift += step
