"""Longitude and latitude on a plane that touches the earth at the line, and back."""

import math
from typing import NamedTuple

import numpy as np

from moveout.base import Array

_EQUATOR_RADIUS, _ECCENTRICITY_SQUARED = 6378137.0, 6.69438e-3  # WGS 84


class Projection(NamedTuple):
    """The plane whose origin is at this longitude and latitude, in radians.

    Points are complex: east + i·north in metres, or longitude + i·latitude.
    """

    longitude: float
    latitude: float

    @classmethod
    def around(cls, radians: Array) -> "Projection | None":
        """The plane for these points, or None if they are no longitudes and latitudes."""
        if np.abs(radians.imag).max() > math.pi / 2 or np.abs(radians.real).max() > 2 * math.pi:
            return None
        return cls(float(radians.real[0]), float(np.median(radians.imag)))

    def metres(self, radians: Array) -> Array:
        """The points on the plane."""
        normal, meridional = self._radii
        turn = np.angle(np.exp(1j * (radians.real - self.longitude)))  # Across the date line too.
        north = (radians.imag - self.latitude) * meridional
        return turn * normal * np.cos(radians.imag) + 1j * north

    def arcseconds(self, metres: Array) -> Array:
        """The longitudes and latitudes of points on the plane, in seconds of arc."""
        normal, meridional = self._radii
        latitude = self.latitude + metres.imag / meridional
        longitude = self.longitude + metres.real / (normal * np.cos(latitude))
        return 3600 * (np.degrees(longitude) + 1j * np.degrees(latitude))

    @property
    def _radii(self) -> tuple[float, float]:
        """The earth's radii of curvature at the origin: across the meridian, and along it."""
        flattening = 1 - _ECCENTRICITY_SQUARED * math.sin(self.latitude) ** 2
        normal = _EQUATOR_RADIUS / math.sqrt(flattening)
        return normal, normal * (1 - _ECCENTRICITY_SQUARED) / flattening


def in_radians(points: Array, kind: str) -> Array:
    """Points in "degrees", "arcseconds" or "dms" (DDDMMSS), in radians."""

    def converted(values: Array) -> Array:
        if kind == "dms":
            degrees, rest = np.divmod(np.abs(values), 10000)
            minutes, seconds = np.divmod(rest, 100)
            return np.radians(np.sign(values) * (degrees + minutes / 60 + seconds / 3600))
        return np.radians(values / 3600 if kind == "arcseconds" else values)

    return converted(points.real) + 1j * converted(points.imag)
