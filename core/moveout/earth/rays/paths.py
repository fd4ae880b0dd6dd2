"""The rays from a point at depth to places on the surface, as the traveltime tables see them."""

import math
from typing import NamedTuple

import numpy as np

from moveout.base import Array, require
from moveout.earth.model import EarthModel
from moveout.earth.rays import shooting as ray
from moveout.earth.rays.medium import Medium, smooth_medium
from moveout.earth.rays.shooting import follow
from moveout.earth.rays.tables import TableLayout

_FAN, _MOST_HALVINGS = 345, 12
_MISS = 0.05  # Of the model's grain.


class RayPath(NamedTuple):
    """A ray from a point at depth up to the ground, and its one-way time."""

    y: Array
    z: Array
    time: float


def rays_to_surface(
    earth: EarthModel, layout: TableLayout, y: float, z: float, places: Array
) -> list[RayPath]:
    """The shortest ray to each of `places`, leaving out those that lie in a shadow."""
    require(z > earth.ground(y), "Rays need a point below the surface. Choose a deeper one.")
    reach = 1.1 * float(np.abs(places - y).max()) + z / 10
    medium = smooth_medium(earth, (y - reach, y + reach), z, layout.grain, layout.smoothing)
    grounds = earth.ground(places)
    found: dict[float, RayPath] = {}
    for ground in np.unique(grounds[grounds < z]):
        depths = np.linspace(z, ground, math.ceil((z - ground) / layout.grain) + 1)
        found |= _rays_to_level(medium, y, depths, reach, places[grounds == ground])
    return [found[place] for place in places if place in found]


def _rays_to_level(
    medium: Medium, y: float, depths: Array, reach: float, places: Array
) -> dict[float, RayPath]:
    """The rays from the first of `depths` to those `places` at the last that any reaches."""
    z = depths[0]

    def shoot(angle: float) -> Array:
        """A ray that never surfaces ends in NaN."""
        path = np.full((depths.size, ray.RECORDS), np.nan)
        follow(medium, complex(y, z), z, depths[1] - z, angle, reach, path)
        return path

    def aim(low: float, high: float, place: float) -> Array | None:
        """Bisect between the angles of a ray that falls short and of one that goes too far."""
        for _ in range(_MOST_HALVINGS):
            path = shoot(angle := (low + high) / 2)
            if abs(miss := path[-1, ray.Y] - place) < _MISS * medium.step:
                return path
            low, high = (angle, high) if miss < 0 else (low, angle)
        return None

    angles = np.linspace(-ray.STEEPEST, ray.STEEPEST, _FAN)
    ends = np.array([shoot(angle)[-1, ray.Y] for angle in angles])
    found = {}
    for place in places:
        misses = ends - place
        aimed = (
            aim(angles[k + (misses[k] > 0)], angles[k + (misses[k] <= 0)], place)
            for k in np.flatnonzero(misses[:-1] * misses[1:] <= 0)
        )
        if paths := [path for path in aimed if path is not None]:
            path = min(paths, key=lambda one: one[-1, ray.LENGTH])
            found[place] = RayPath(path[:, ray.Y], depths, float(path[-1, ray.TIME]))
    return found
