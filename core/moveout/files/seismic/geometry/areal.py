"""Recognise a 3-D survey, so that it is never read as one wrong 2-D line."""

import numpy as np
import scipy

from moveout.base import Array
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.geometry.course import main_direction, receiver_step

_WINDING = 1.8
"""A path through stations on one line, however crooked, is shorter than this times its extent."""


def form_a_grid(cmps: Array, shape: tuple[int, int], offsets: Array) -> bool:
    """Whether the traces' bins fill much of a rectangle with so many inlines and crosslines."""
    cells = np.unique(cmps).size
    if cells < max(1.5 * max(shape), 0.3 * shape[0] * shape[1]):
        return False
    # In a 2-D line these bytes may hold shot and channel or CDP, and then a cell is one trace.
    return cells < cmps.size or not np.ptp(offsets)


def largest_shot(stations: Stations) -> Array:
    """The receivers of the shot that has the most."""
    sources, counts = np.unique(stations.source, return_counts=True)
    return stations.receiver[stations.source == sources[counts.argmax()]]


def nearest_steps(points: Array) -> Array:
    """From each distinct point to the one nearest it."""
    points = np.unique(points)
    pairs = np.column_stack([points.real, points.imag])
    nearest = scipy.spatial.KDTree(pairs).query(pairs, min(2, points.size))[1]
    return np.asarray(points[nearest.reshape(points.size, -1)[:, -1]] - points)


def receiver_spacing(stations: Stations) -> float:
    """The distance between receivers, measured so that the cables alongside do not count."""
    steps = nearest_steps(largest_shot(stations))
    return receiver_step(stations) if steps.size < 6 else float(np.median(np.abs(steps)))


def cover_an_area(stations: Stations) -> bool:
    """Whether the sources, or the receivers of one shot, fill more than one line, or they cross."""
    step = receiver_spacing(stations)
    swath = float(np.quantile(stations.distance, 0.95)) / 2
    heading = main_direction(stations.receiver - stations.receiver.mean())
    sources = (stations.source - stations.source.mean()) / heading
    are_crossed = np.ptp(sources.imag) > max(2 * np.ptp(sources.real), 8 * step)
    return (
        _winds(stations.source, step, swath)
        or _winds(largest_shot(stations), step, swath)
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
