"""The course of a 2-D line on the map, and common-midpoint bins along it."""

from dataclasses import dataclass

import numpy as np
import scipy

from moveout.base import Array
from moveout.files.seismic.geometry.coordinates import Stations


def main_direction(vectors: Array) -> complex:
    """The unit vector that the given ones mostly lie along, toward rising x or y."""
    direction = complex(np.exp(0.5j * np.angle(np.sum(vectors**2))))
    leading = direction.real if abs(direction.real) >= abs(direction.imag) else direction.imag
    return direction if leading >= 0 else -direction


def group_numbers(keys: Array) -> Array:
    """The index of each key among the distinct keys, in rising order."""
    return np.unique(keys, return_inverse=True)[1]


def group_means(groups: Array, values: Array) -> Array:
    """The mean of `values` in each group. Groups are numbered from 0, with none empty."""
    sums = np.zeros(groups.max() + 1, np.result_type(values, float))
    np.add.at(sums, groups, values)
    return sums / np.bincount(groups)


@dataclass(frozen=True, eq=False)
class Course:
    """A polyline through the midpoints, which runs on straight past its ends."""

    vertices: Array

    @classmethod
    def through(cls, stations: Stations, order: Array) -> "Course":
        """The course of the midpoints, heading the way in which `order` rises, if it does."""
        points = stations.midpoint
        centre = points.mean()
        direction = main_direction(np.concatenate(stations) - centre)
        along = ((points - centre) / direction).real
        if np.dot(along, order - order.mean()) < 0:
            direction, along = -direction, -along
        # Bends shorter than a quarter of the spread are scatter, not course.
        piece = max(float(np.median(stations.distance)) / 2, np.ptp(along) / 500, 1e-6)
        pieces = group_numbers(np.round((along - along.min()) / piece))
        vertices = group_means(pieces, points)
        if vertices.size < 4:
            return cls(np.array([centre, centre + direction]))
        return cls(vertices)

    def project(self, points: Array) -> tuple[Array, Array]:
        """Each point's distance along the course, and across it."""
        steps = np.diff(self.vertices)
        middles = self.vertices[:-1] + steps / 2
        tree = scipy.spatial.KDTree(np.column_stack([middles.real, middles.imag]))
        nearest = tree.query(np.column_stack([points.real, points.imag]))[1]
        local = (points - self.vertices[nearest]) * (np.abs(steps) / steps)[nearest]
        return (np.cumsum(np.abs(steps)) - np.abs(steps))[nearest] + local.real, local.imag


def receiver_step(stations: Stations) -> float:
    """The usual distance between neighbouring receivers of one shot, or else between shots."""
    direction = main_direction(stations.receiver - stations.source)
    for fixed, moving in (stations, stations[::-1], (0 * stations.source, stations.midpoint * 2)):
        order = np.lexsort(((moving / direction).real, fixed.imag, fixed.real))
        steps = np.abs(np.diff(moving[order]))[np.diff(fixed[order]) == 0]
        if (steps := steps[steps > 1e-6]).size:
            # Rounded coordinates make steps alternate, as 12 and 13 for 12.5, so average them.
            return float(
                steps[np.abs(steps / np.quantile(steps, 0.5, method="lower") - 1) < 0.3].mean()
            )
    return 1.0


def bin_along(along: Array, spacing: float, refine: bool) -> tuple[Array, float]:
    """Bin numbers from 1, with the bins centred on the midpoints' clusters, and the spacing."""
    along = along - along.min()
    if refine:
        spacing = _refine_spacing(along, spacing)
    centre = np.angle(np.exp(2j * np.pi * along / spacing).sum() + 1e-3 * along.size) / (2 * np.pi)
    # The nudge keeps midpoints that lie right on an edge together.
    bins = np.floor(along / spacing - centre + 0.5 + 1e-4).astype(np.int64)
    return bins - bins.min() + 1, spacing


def _refine_spacing(along: Array, spacing: float) -> float:
    """Fit the spacing to the clusters, so that a small error does not grow along the line."""
    some = along[:: max(along.size // 5000, 1)]
    trials = spacing * (1 + np.linspace(-1, 1, 201) * min(2 * spacing / (along.max() + 1e-9), 0.02))
    sharpness = np.abs(np.exp(2j * np.pi * some / trials[:, None]).mean(axis=1))
    is_better = sharpness.max() > max(sharpness[100] + 0.05, 0.5)
    return float(trials[sharpness.argmax()]) if is_better else spacing
