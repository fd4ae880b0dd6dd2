"""The plain shapes of modelled earths: a Gaussian body and a plane."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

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
