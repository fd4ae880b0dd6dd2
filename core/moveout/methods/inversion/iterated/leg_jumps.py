"""Steps in a horizon's time, at a fault or where its tracking slipped to the next leg."""

import numpy as np
from scipy import ndimage

from moveout.base import Array, true_runs
from moveout.methods.inversion.iterated.fit import Picked

_LEAST_JUMP = 0.45
"""In periods."""


def time_steps(picked: Picked, reach: float, period: float) -> list[tuple[Array, float]]:
    """Where the time steps by much of a period within twice `reach`, beyond its slope, and how far.

    A step leaves the trend of both its sides, which a bend does not.
    """
    y, times = picked.y, ndimage.median_filter(picked.times, 3, mode="nearest")
    places = (y[:-1] + y[1:]) / 2
    starts, ends = np.minimum(y[:-1], places - reach), np.maximum(y[1:], places + reach)
    edges = np.array([starts - 2 * reach, starts, ends, ends + 2 * reach])
    before, across, after = np.diff(np.interp(edges, y, times), axis=0)
    steps = across - np.array([before, after]) * (ends - starts) / (2 * reach)
    is_inside = (edges[0] >= y[0] - reach) & (edges[-1] <= y[-1] + reach)
    sizes = np.abs(steps).min(axis=0) * (steps[0] * steps[1] > 0) * is_inside
    found = []
    for first, last in true_runs(sizes > _LEAST_JUMP * period):
        peak = first + int(sizes[first : last + 1].argmax())
        found.append((y[first : last + 2], float(steps[:, peak].mean())))
    return found
