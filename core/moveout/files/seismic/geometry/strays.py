"""The few traces whose geometry words are junk, and would bend the whole line if kept."""

import numpy as np

from moveout.base import Array
from moveout.files.seismic.geometry.coordinates import Stations


def stray_offsets(offsets: Array) -> Array:
    distances = np.abs(offsets)
    usual = np.quantile(distances, 0.9, method="lower")
    return (distances > 20 * usual) & (usual > 0)


def stray_stations(stations: Stations) -> Array:
    """True where a source or receiver lies far off the line, as unset coordinates do."""
    unset = (stations.source == 0) & (stations.receiver == 0)
    if unset.sum() > max(0.1 * unset.size, 1):
        return unset
    middle = stations.midpoint
    centre = complex(np.median(middle.real), np.median(middle.imag))
    size = np.median(np.abs(middle - centre)) + np.median(stations.distance)
    farthest = np.maximum(np.abs(stations.source - centre), np.abs(stations.receiver - centre))
    return (farthest > 30 * size) & (size > 0)


def stray_numbers(cdps: Array) -> Array:
    """True for a few CDP numbers far from all the others, and for zeros that mean 'not binned'."""
    apart = np.abs(cdps - np.median(cdps))
    stray = apart > 1000 * (np.median(apart) + 10)
    stray &= stray.mean() <= 0.05
    numbered = np.unique(cdps[(cdps != 0) & ~stray]).astype(float)
    if numbered.size > 2 and np.abs(numbered).min() > 10 * np.median(np.diff(numbered)):
        stray |= (cdps == 0) & (np.mean(cdps == 0) < 0.5)
    return stray
