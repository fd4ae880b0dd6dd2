"""Cubic convolution: a curve through regular nodes, with a continuous slope, level beyond them."""

import numpy as np
from numba.extending import register_jitable
from numpy.typing import ArrayLike
from scipy import sparse

from moveout.base import Array, Sampling, kernel

Four = tuple[float, float, float, float]
Nodes = tuple[int, int, int, int]
Grid = Four
"""The first node and the nodes to a metre: along the line, and then in depth."""


def grid_of(y: Sampling, z: Sampling) -> Grid:
    return float(y.first), 1 / y.step, float(z.first), 1 / z.step


@register_jitable(forceinline=True)  # type: ignore[untyped-decorator]
def cubic_taps(point: float, first: float, rate: float, count: int) -> tuple[Nodes, Four, Four]:
    """The four nodes that reach a point, their weights, and the weights of the slope there.

    `rate` is the number of nodes to a metre.
    """
    place = (point - first) * rate
    if not 0 < place < count - 1:
        place, rate = (count - 1.0 if place > 0 else 0.0), 0.0
    cell = int(place)
    u = place - cell
    w, last = 1 - u, count - 1
    return (
        (max(cell - 1, 0), cell, min(cell + 1, last), min(cell + 2, last)),
        (-u * w * w / 2, 1 + u * u * (1.5 * u - 2.5), 1 + w * w * (1.5 * w - 2.5), -w * u * u / 2),
        (
            rate * w * (1.5 * u - 0.5),
            rate * u * (4.5 * u - 5),
            rate * w * (5 - 4.5 * w),
            rate * u * (0.5 - 1.5 * w),
        ),
    )


@register_jitable(forceinline=True)  # type: ignore[untyped-decorator]
def weighted_sum(table: Array, nodes: Nodes, column: int, weights: Four) -> float:
    total: float = weights[0] * table[nodes[0], column] + weights[1] * table[nodes[1], column]
    total += weights[2] * table[nodes[2], column] + weights[3] * table[nodes[3], column]
    return total


def cubic_basis(nodes: Sampling, points: ArrayLike) -> sparse.csr_array:
    """The matrix `[point, node]` that interpolates values at the nodes."""
    places = np.array(points, float).ravel()
    columns, weights = np.empty((places.size, 4), np.int64), np.empty((places.size, 4))
    _fill_basis(places, float(nodes.first), 1 / nodes.step, nodes.count, columns, weights)
    parts = weights.ravel(), columns.ravel(), 4 * np.arange(places.size + 1)
    return sparse.csr_array(parts, (places.size, nodes.count))


@kernel
def _fill_basis(
    points: Array, first: float, rate: float, count: int, columns: Array, weights: Array
) -> None:
    for k in range(points.size):
        nodes, values, _ = cubic_taps(points[k], first, rate, count)
        for tap in range(4):
            columns[k, tap], weights[k, tap] = nodes[tap], values[tap]
