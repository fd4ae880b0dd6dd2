"""The plain shapes of modelled earths: a Gaussian body and a plane."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Array


class Anomaly(NamedTuple):
    """A Gaussian change of slowness. `width` and `height` are standard deviations."""

    y: float
    z: float
    width: float
    height: float
    slowness: float

    def on(self, y: Array, z: Array) -> Array:
        """The change at the nodes `[y, z]`."""
        across, down = (y - self.y) / self.width, (z - self.z) / self.height
        return self.slowness * np.outer(np.exp(-(across**2) / 2), np.exp(-(down**2) / 2))


def slowness_of(anomalies: Iterable[Anomaly], y: Array, z: Array) -> Array:
    """The change that the bodies make together, `[y, z]`."""
    return sum((one.on(y, z) for one in anomalies), np.zeros((y.size, z.size)))


class Reflector(NamedTuple):
    """A plane at `depth` below y = 0 that deepens with y by `dip` radians."""

    depth: float
    dip: float = 0.0

    def depth_at(self, y: Array) -> Array:
        return self.depth + y * math.tan(self.dip)


def is_inside(corners: ArrayLike, across: ArrayLike, down: ArrayLike) -> Array:
    """Whether each point lies in the polygon `corners[:, (across, down)]`. The two broadcast."""
    across, down = np.broadcast_arrays(np.asarray(across, float), np.asarray(down, float))
    corners, inside = np.asarray(corners, float), np.zeros(across.shape, bool)
    # A line drawn upwards from a point inside crosses the outline an odd number of times.
    for (x0, z0), (x1, z1) in zip(corners, np.roll(corners, 1, axis=0), strict=True):
        if x0 != x1:
            is_above = z0 + (across - x0) * (z1 - z0) / (x1 - x0) < down
            inside ^= ((x0 <= across) != (x1 <= across)) & is_above
    return inside
