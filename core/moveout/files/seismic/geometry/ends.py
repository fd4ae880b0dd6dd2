"""Where along the line each trace's source and receiver stand, and which traces share one."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from moveout.base import Array
from moveout.files.seismic.geometry.cmps import Geometry
from moveout.files.seismic.geometry.course import group_means, group_numbers

_SAME_PLACE = 0.01
_LEAST_TRACES = 2


@dataclass(frozen=True, eq=False)
class End:
    """The source, or the receiver, of every trace: its distance `along` the line, and its point.

    `members[trace]` indexes the points, which lie at the rising distances `places`, and on the map
    at `points` if the line has coordinates.
    """

    along: Array
    members: Array
    places: Array
    points: Array | None


class Ends(NamedTuple):
    source: End
    receiver: End


def cmp_spacing(positions: Array) -> float:
    return float(np.median(np.diff(positions))) if positions.size > 1 else _SAME_PLACE


def find_ends(geometry: Geometry, positions: Array, shots: Array) -> Ends:
    midpoints = positions[np.searchsorted(geometry.cmps, geometry.cmp_of)]
    along = [midpoints - geometry.half_spans, midpoints + geometry.half_spans]
    if geometry.stations is None and np.ptp(shots):
        # Without coordinates, only the shots tell which way a positive offset points.
        along.sort(key=lambda places: _scatter(shots, places))
    pairs = zip(along, geometry.stations or (None, None), strict=True)
    return Ends(*(_end(places, points, cmp_spacing(positions)) for places, points in pairs))


def _scatter(shots: Array, places: Array) -> float:
    members = group_numbers(shots)
    return float(np.abs(places - group_means(members, places)[members]).sum())


def _end(along: Array, points: Array | None, spacing: float) -> End:
    """Points go by their coordinates or, where those hardly repeat, by bins one CMP wide."""
    members = None if points is None else group_numbers(np.round(points / _SAME_PLACE))
    if members is None or np.median(np.bincount(members)) < _LEAST_TRACES:
        members = group_numbers(np.round((along - along.min()) / spacing))
    members = group_numbers(np.round(group_means(members, along) / _SAME_PLACE))[members]
    on_map = None if points is None else group_means(members, points)
    return End(along, members, group_means(members, along), on_map)
