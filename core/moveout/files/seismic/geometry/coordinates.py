"""Sources and receivers on the map, and measures of whether their distances make sense."""

import math
from typing import NamedTuple

import numpy as np

from moveout.base import Array, Sampling, Unit
from moveout.files.seismic.geometry.projection import Projection, in_radians

ANGLE_CODES = {2: "arcseconds", 3: "degrees", 4: "dms"}
_FASTEST_ARRIVAL = 30_000.0
"""Offsets past this speed times the record's length cannot hold any arrival."""


class Stations(NamedTuple):
    """Each trace's source and receiver on the map, as complex numbers x + iy in metres."""

    source: Array
    receiver: Array

    @property
    def distance(self) -> Array:
        return np.abs(self.receiver - self.source)

    @property
    def midpoint(self) -> Array:
        return (self.source + self.receiver) / 2

    def take(self, rows: Array | slice) -> "Stations":
        return Stations(self.source[rows], self.receiver[rows])

    def scaled(self, factor: float) -> "Stations":
        return Stations(self.source * factor, self.receiver * factor)


def longest_reach(time: Sampling) -> float:
    return _FASTEST_ARRIVAL * max(time.last, time.step * time.count, 0.01)


def looks_like_degrees(points: Stations) -> bool:
    """Whether the points lie too close for lengths, and within the range of degrees."""
    is_tiny = points.source.imag.any() and points.distance.max() <= 0.2
    return bool(is_tiny and project(points, "degrees"))


def project(angles: Stations, kind: str) -> tuple[Stations, Projection] | None:
    """Longitude and latitude on a local plane, or None if they are out of range."""
    radians = in_radians(np.concatenate(angles), kind)
    if not (projection := Projection.around(radians)):
        return None
    return Stations(*np.split(projection.metres(radians), 2)), projection


def disagreeing(stations: Stations, offsets: Array, unit: Unit) -> Array:
    """Both are rounded to whole units, and surveyed offsets differ a little from nominal ones."""
    longest = float(np.quantile(np.abs(offsets), 0.9))
    tolerance = min(1.5 * unit.metres, 0.25 * longest) + 0.01 * longest
    return np.abs(stations.distance - np.abs(offsets)) > tolerance


def match_offsets(stations: Stations, offsets: Array, unit: Unit) -> bool:
    return bool(disagreeing(stations, offsets, unit).mean() <= 0.1)


def strangeness(longest_offset: float, time: Sampling) -> float:
    """Powers of ten between a spread and the usual one for this record's length and interval."""
    usual = math.sqrt((500 * time.step * time.count) * (4e5 * time.step))
    return abs(math.log10(longest_offset / usual))
