"""Recognise a 3-D survey, so that it is never read as one wrong 2-D line."""

import numpy as np
import scipy

from moveout.base import Array
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.geometry.course import (
    bin_along,
    group_numbers,
    main_direction,
    receiver_step,
)

_WINDING = 1.8
"""A path through stations on one line, however crooked, is shorter than this times its extent."""


def find_inlines(words: Array, stations: Stations | None, named: bool) -> Array | None:
    """Each trace's inline number if the survey is 3-D, else None.

    `named` says that the inline and crossline words can be meant as such, which in SU they are not.
    """
    numbered = named and _form_a_grid(words)
    if stations is None:
        return words["inline"] if numbered else None
    if numbered and _lie_side_by_side(words, stations):
        return words["inline"]
    step = _nearest_step(stations)
    if not _cover_an_area(stations, step):
        return None
    across = (stations.midpoint / main_direction(stations.receiver - stations.source)).imag
    bins = bin_along(across, step / 2, refine=False)[0]
    return group_numbers(bins) + 1


def _distinct(*columns: Array) -> int:
    """How many different values one four-byte word has, or a pair of them."""
    return np.unique(columns[0].astype(np.int64) * 2**32 + columns[-1]).size


def _form_a_grid(words: Array) -> bool:
    inline, crossline = words["inline"], words["crossline"]
    rows, columns, cells = _distinct(inline), _distinct(crossline), _distinct(inline, crossline)
    if cells < max(1.5 * max(rows, columns), 0.3 * rows * columns):
        return False
    # In a 2-D line these bytes may hold shot and channel or CDP, and then a cell is one trace.
    return _distinct(words["offset"]) == 1 or cells < words.size


def _lie_side_by_side(words: Array, stations: Stations) -> bool:
    """Whether midpoints move one way with the inline number and another with the crossline."""
    numbers = np.column_stack([words["inline"], words["crossline"]]).astype(float)
    points = stations.midpoint - stations.midpoint.mean()
    steps = np.linalg.lstsq(numbers - numbers.mean(axis=0), points)[0]
    return bool(abs((steps[0] * steps[1].conjugate()).imag) > 0.5 * np.abs(steps).prod() > 1e-6)


def _largest_shot(stations: Stations) -> Array:
    """The receivers of the shot that has the most."""
    sources, counts = np.unique(stations.source, return_counts=True)
    return stations.receiver[stations.source == sources[counts.argmax()]]


def _nearest_step(stations: Stations) -> float:
    """The receiver spacing, measured so that the cables alongside do not count."""
    points = np.unique(_largest_shot(stations))
    if points.size < 6:
        return receiver_step(stations)
    pairs = np.column_stack([points.real, points.imag])
    return float(np.median(scipy.spatial.KDTree(pairs).query(pairs, 2)[0][:, 1]))


def _cover_an_area(stations: Stations, step: float) -> bool:
    """Whether the sources, or the receivers of one shot, fill more than one line, or they cross."""
    swath = float(np.quantile(stations.distance, 0.95)) / 2
    heading = main_direction(stations.receiver - stations.receiver.mean())
    sources = (stations.source - stations.source.mean()) / heading
    are_crossed = np.ptp(sources.imag) > max(2 * np.ptp(sources.real), 8 * step)
    return (
        _winds(stations.source, step, swath)
        or _winds(_largest_shot(stations), step, swath)
        or bool(are_crossed and np.ptp((stations.receiver / heading).real) > 4 * step)
    )


def _winds(points: Array, step: float, swath: float) -> bool:
    """Points within `swath` of one another across the line count only if they form rows."""
    # Snapping merges the repeats of one station that differ only by positioning noise.
    points = points[np.sort(np.unique(np.round(points / step), return_index=True)[1])]
    local = (points - points.mean()) / main_direction(points - points.mean())
    if points.size < 6 or np.ptp(local.imag) < 1.9 * step:
        return False
    across = np.sort(local.imag)[points.size // 6 : points.size - points.size // 6]
    gaps = np.diff(across)
    form_rows = gaps.max() > 1.5 * step and gaps[gaps > step].sum() > 0.8 * np.ptp(across)
    paths = (np.abs(np.diff(path)).sum() for path in (local, np.sort(local)))
    is_long = min(paths) > _WINDING * np.ptp(local.real)
    return bool(is_long and (form_rows or np.ptp(across) > swath))
