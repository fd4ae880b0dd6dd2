"""Recognise a 3-D survey, so that it is never read as one wrong 2-D line."""

import numpy as np

from moveout.data.arrays import Array
from moveout.io.coordinates import Stations
from moveout.io.line import bin_along, main_direction, receiver_step

_WINDING = 2.5
"""A path through stations on one line, however crooked, is shorter than this times its extent."""


def find_inlines(words: Array, stations: Stations | None, named: bool) -> Array | None:
    """Each trace's inline number if the survey is 3-D, else None.

    `named` says that the inline and crossline words can be meant as such, which in SU they are not.
    """
    numbered = named and _form_a_grid(words)
    if stations is None:
        return words["inline"] if numbered else None
    if numbered:
        return words["inline"] if _lie_side_by_side(words, stations) else None
    if not _cover_an_area(stations):
        return None
    across = (stations.midpoint / main_direction(stations.receiver - stations.source)).imag
    bins = bin_along(across, receiver_step(stations) / 2, refine=False)[0]
    return np.unique(bins, return_inverse=True)[1] + 1


def _distinct(*columns: Array) -> int:
    return np.unique(columns[0] + 1j * columns[-1]).size


def _form_a_grid(words: Array) -> bool:
    inline, crossline = words["inline"], words["crossline"]
    rows, columns, cells = _distinct(inline), _distinct(crossline), _distinct(inline, crossline)
    if cells < max(1.5 * max(rows, columns), 0.3 * rows * columns):
        return False
    # In a 2-D line these bytes may hold shot and channel, and then one of them fixes the offset.
    offsets = words["offset"]
    return _distinct(offsets) == 1 or all(
        _distinct(word, offsets) > _distinct(word) for word in (inline, crossline)
    )


def _lie_side_by_side(words: Array, stations: Stations) -> bool:
    """Whether midpoints move one way with the inline number and another with the crossline."""
    numbers = np.column_stack([words["inline"], words["crossline"]]).astype(float)
    points = stations.midpoint - stations.midpoint.mean()
    steps = np.linalg.lstsq(numbers - numbers.mean(axis=0), points)[0]
    return bool(abs((steps[0] * steps[1].conjugate()).imag) > 0.5 * np.abs(steps).prod() > 1e-6)


def _cover_an_area(stations: Stations) -> bool:
    """Whether the sources, or the receivers of the largest shot, fill more than one line."""
    sources, counts = np.unique(stations.source, return_counts=True)
    largest = stations.receiver[stations.source == sources[counts.argmax()]]
    step = receiver_step(stations)
    return _winds(stations.source, step) or _winds(largest, step)


def _winds(points: Array, step: float) -> bool:
    # Snapping merges the repeats of one station that differ only by positioning noise.
    snapped = np.round(points / (2 * step))
    points = snapped[np.sort(np.unique(snapped, return_index=True)[1])]
    local = (points - points.mean()) / main_direction(points - points.mean())
    if points.size < 6 or np.ptp(local.imag) < 2:
        return False
    paths = (np.abs(np.diff(path)).sum() for path in (local, np.sort(local)))
    return bool(min(paths) > _WINDING * np.ptp(local.real))
