"""Interpolation between scattered locations, of which those along a line are the simple case."""

from functools import cached_property

import numpy as np
import scipy

from moveout.base.arrays import Array

_HAIR = 1e-9
_BESIDE_EDGE = 0.5
"""A location stands beside an edge of the hull if it is this much nearer to it than its ends."""
_BLOCK = 20_000


class Locations:
    """Distinct `points` of a plane, as complex numbers, and how a value between them is mixed.

    It is linear on their Delaunay triangles, so it is exact at each and never overshoots. Beyond
    their hull it is that of the hull's nearest point. The hull of points in a row is that row.
    """

    def __init__(self, points: Array) -> None:
        self.points = np.asarray(points, complex)
        self._corners = _hull(self.points)
        self._has_inside = self._corners.size > 2
        edges = np.diff(self._corners)
        self._lengths = np.abs(edges)
        self._directions = edges / np.where(self._lengths, self._lengths, 1)
        self._starts = np.cumsum(self._lengths) - self._lengths
        self._rim_distances, self._rim_members, self._rim_points = self._rim()

    def weights(self, wanted: Array) -> tuple[Array, Array]:
        """For each of the `wanted` points, the indexes `[point, 3]` of locations, and weights."""
        if wanted.size > _BLOCK:  # Each is compared with every edge of the hull.
            blocks = map(self.weights, np.array_split(wanted, wanted.size // _BLOCK + 1))
            members, weights = map(np.concatenate, zip(*blocks, strict=True))
            return members, weights
        distances, is_inside = self._on_hull(wanted)
        rim, last = self._rim_distances, self._rim_distances.size - 1
        after = np.minimum(np.searchsorted(rim, distances, side="right"), last)
        before = np.maximum(after - 1, 0)
        weights = np.zeros((wanted.size, 3))
        weights[:, 1] = (distances - rim[before]) / np.maximum(rim[after] - rim[before], _HAIR)
        weights[:, 0] = 1 - weights[:, 1]
        members = self._rim_members[np.column_stack([before, after, after])]
        if is_inside.any():
            members[is_inside], weights[is_inside] = self._in_triangles(wanted[is_inside])
        weights[weights < _HAIR] = 0
        return members, weights

    def interpolate(self, values: Array, wanted: Array) -> Array:
        """One value for each location, carried to the `wanted` points."""
        members, weights = self.weights(wanted)
        return np.asarray((values[members] * weights).sum(axis=1))

    def _from_edges(self, points: Array) -> tuple[Array, Array]:
        """`[point, edge]`: the place along and inside each edge, and the nearest along it."""
        local = (points[:, None] - self._corners[:-1]) * self._directions.conj()
        return local, np.minimum(np.maximum(local.real, 0), self._lengths)

    def _on_hull(self, points: Array) -> tuple[Array, Array]:
        """How far round the hull each point's nearest lies, and whether it is inside the hull."""
        local, feet = self._from_edges(points)
        edges = np.abs(local - feet).argmin(axis=1)
        is_inside = (local.imag > 1e3 * _HAIR).all(axis=1) & self._has_inside
        return self._starts[edges] + feet[np.arange(points.size), edges], np.asarray(is_inside)

    def _rim(self) -> tuple[Array, Array, Array]:
        """The knots round the hull: how far round, whose value each has, and where it lies.

        Where the locations' outline is ragged, an edge of the hull joins two that are far apart.
        Those that stand beside it are held out to it, so that it does not pass them over.
        """
        local, feet = self._from_edges(self.points)
        gaps = np.abs(local - feet)
        to_ends = np.minimum(feet, self._lengths - feet)
        members, edges = np.nonzero(gaps <= _BESIDE_EDGE * to_ends + 1e3 * _HAIR)
        points = self._corners[edges] + self._directions[edges] * feet[members, edges]
        kept = np.arange(members.size)
        if self._has_inside:
            nearest, _ = scipy.spatial.KDTree(as_pairs(self.points)).query(as_pairs(points))
            kept = kept[gaps[members, edges] <= nearest + _HAIR]
        distances = self._starts[edges] + feet[members, edges]
        kept = kept[np.argsort(distances[kept], kind="stable")]
        return distances[kept], members[kept], points[kept]

    @cached_property
    def _triangles(self) -> "scipy.spatial.Delaunay":
        every = np.concatenate([self.points, self._rim_points])
        return scipy.spatial.Delaunay(as_pairs(every - self.points[0]))

    def _in_triangles(self, points: Array) -> tuple[Array, Array]:
        mesh, pairs = self._triangles, as_pairs(points - self.points[0])
        found = mesh.find_simplex(pairs, tol=_HAIR)
        transforms = mesh.transform[found]
        shares = np.einsum("pij,pj->pi", transforms[:, :2], pairs - transforms[:, 2])
        members = np.append(np.arange(self.points.size), self._rim_members)
        return members[mesh.simplices[found]], np.column_stack([shares, 1 - shares.sum(axis=1)])


def as_pairs(points: Array) -> Array:
    """Complex points as `[point, 2]`, as scipy takes them."""
    return np.column_stack([points.real, points.imag])


def _hull(points: Array) -> Array:
    """The corners anticlockwise, with the first again at the end; or the two ends of a row."""
    first, last = np.sort(points)[[0, -1]]
    sideways = ((points - first) * np.conj(last - first)).imag
    if np.abs(sideways).max() <= _HAIR * abs(last - first) ** 2:
        return np.array([first, last])
    corners = scipy.spatial.ConvexHull(as_pairs(points - first)).vertices
    return points[np.append(corners, corners[0])]
