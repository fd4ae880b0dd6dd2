"""Where along the line each trace's source and receiver stand, and which traces share one."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from moveout.base import Array, Grid
from moveout.files.seismic.geometry.cmps import Geometry, numbering_step
from moveout.files.seismic.geometry.course import group_means, group_numbers

_SAME_PLACE = 0.01
_ROUNDING = 1.5
"""The most (m) that rounding x and y to whole metres changes a step by."""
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


def cmp_spacing(cmps: Array, positions: Array) -> float:
    """The usual distance between neighbouring CMPs, whatever gaps and jumps the line has."""
    if positions.size < 2:
        return _SAME_PLACE
    steps, numbering = np.diff(positions), np.diff(cmps)
    are_neighbours = numbering == np.quantile(numbering, 0.5, method="lower")
    usual = float(np.quantile(steps[are_neighbours], 0.5, method="lower"))
    is_usual = are_neighbours & (np.abs(steps - usual) <= _ROUNDING)
    if np.ptp(steps[is_usual]) < _SAME_PLACE:
        return float(np.median(steps[is_usual]))
    # Rounded coordinates make steps alternate, as 2 and 3 for 2.5, so fit a slope to each run.
    runs, order = np.cumsum(np.append(False, ~is_usual)), np.arange(positions.size)
    from_middle = order - group_means(runs, order)[runs]
    return float(from_middle @ positions / (from_middle @ from_middle))


def line_grid(cmps: Array, positions: Array | None, points: Array | None) -> Grid:
    """A line as a grid of one row, which runs straight from its first CMP toward its last."""
    along = 1 + 0j if positions is None else cmp_spacing(cmps, positions) + 0j
    if points is not None:
        along *= np.exp(1j * np.angle(points[-1] - points[0]))
    return Grid(
        range(1), range(cmps[0], cmps[-1] + 1, numbering_step(cmps)),
        0j if points is None else complex(points[0]), complex(along), complex(1j * along),
        is_area=False, is_on_map=points is not None, is_to_scale=positions is not None,
    )  # fmt: skip


def find_ends(geometry: Geometry, positions: Array, shots: Array) -> Ends:
    midpoints = positions[np.searchsorted(geometry.cmps, geometry.cmp_of)]
    along = [midpoints - geometry.half_spans, midpoints + geometry.half_spans]
    if geometry.stations is None and np.ptp(shots):
        # Without coordinates, only the shots tell which way a positive offset points.
        along.sort(key=lambda places: _scatter(shots, places))
    spacing = cmp_spacing(geometry.cmps, positions)
    pairs = zip(along, geometry.stations or (None, None), strict=True)
    return Ends(*(_end(places, points, spacing) for places, points in pairs))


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
