"""Where a survey lies: its bins as pixels of a north-up map, and its sources and receivers."""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from moveout.base import LENGTH, Array, Axis, Panel, Quantity, require
from moveout.files import Survey
from moveout.methods.wells import map_points

_PIXELS = 600
"""Along the longer side of the map."""
_THINNEST_LINE = 0.025
"""A 2-D line's least half-width, as a share of the map, so that it shows beside its marks."""
_MOST_STATIONS, _TRACES_SEARCHED = 3000, 300_000


@dataclass(frozen=True, eq=False)
class Footprint:
    """Points are east + i·north, in metres. `points` has one for each of the survey's CMPs.

    `shown[east, north]` is the index of the CMP in each pixel, or -1 for none.
    """

    survey: Survey
    points: Array
    east: Axis
    north: Axis
    shown: Array
    sources: Array
    receivers: Array

    def painted(self, values: Array, name: str, quantity: Quantity = Quantity.NUMBER) -> Panel:
        """A value for each CMP as a panel `[east, north]`, which is NaN off the survey."""
        pixels = np.append(values, np.nan).astype(np.float32)[self.shown]
        return Panel(pixels, self.east, self.north, name, quantity)

    def points_of(self, cmps: ArrayLike) -> Array:
        """Where any CMPs lie, whether they have traces or not."""
        if self.survey.grid.is_area:
            return np.asarray(self.survey.grid.point(np.asarray(cmps, np.int64)))
        return np.asarray(np.interp(np.asarray(cmps, float), self.survey.cmps, self.points))

    def nearest_cmp(self, point: complex) -> int:
        return int(self.survey.cmps[np.abs(self.points - point).argmin()])


def has_map(survey: Survey) -> bool:
    """True for a 3-D survey, and for a line of several CMPs with coordinates."""
    if survey.problem:
        return False
    return survey.grid.is_area or (survey.geometry.stations is not None and survey.cmps.size > 1)


def find_footprint(survey: Survey) -> Footprint:
    """The bins of a 3-D survey keep their shape. A line is a ribbon through its midpoints."""
    grid, stations = survey.grid, survey.geometry.stations
    require(has_map(survey), f"{survey.name} has no coordinates along a line to draw a map from.")
    points = map_points(survey)
    size = max(np.ptp(points.real), np.ptp(points.imag))
    reach = max(grid.bin_size) if grid.is_area else max(survey.spacing, _THINNEST_LINE * size)
    step = (size + 2 * reach) / _PIXELS
    east, north = (
        Axis(name, LENGTH, np.arange(values.min() - reach, values.max() + reach + step, step))
        for name, values in (("East", points.real), ("North", points.imag))
    )
    pixels = east.values[:, None] + 1j * north.values
    shown = _bins_at(survey, pixels) if grid.is_area else _nearest_within(points, pixels, reach)
    sources, receivers = map(_thinned, stations) if stations else np.empty((2, 0), complex)
    return Footprint(survey, points, east, north, shown.astype(np.int32), sources, receivers)


def _bins_at(survey: Survey, pixels: Array) -> Array:
    cmps = survey.grid.cmp_at(pixels)
    at = np.searchsorted(survey.cmps, cmps).clip(max=survey.cmps.size - 1)
    return np.where(survey.cmps[at] == cmps, at, -1)


def _nearest_within(points: Array, pixels: Array, reach: float) -> Array:
    tree = scipy.spatial.KDTree(np.column_stack([points.real, points.imag]))
    apart, at = tree.query(np.dstack([pixels.real, pixels.imag]), distance_upper_bound=reach)
    return np.where(np.isfinite(apart), at, -1)


def _thinned(points: Array) -> Array:
    """The distinct stations; or of too many, one from each cell of a mesh over the survey."""
    if points.size > _TRACES_SEARCHED:
        points = np.random.default_rng(0).choice(points, _TRACES_SEARCHED)
    points = np.unique(points)
    cell = max(np.ptp(points.real), np.ptp(points.imag)) / _PIXELS
    while points.size > _MOST_STATIONS:
        points = points[np.unique(np.round(points / cell), return_index=True)[1]]
        cell *= 1.5
    return points
