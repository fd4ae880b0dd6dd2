"""An `EarthModel` sampled for the rays that are shot through it."""

import math
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable
from scipy import ndimage

from moveout.base import Array, Sampling
from moveout.earth.model import EarthModel

_LEVELS_PER_STEP = 3
# In smoothing lengths: no wider ridge of the gradient is an interface.
_WIDEST_INTERFACE = 8
_FAINTEST_INTERFACE = 0.002


class Medium(NamedTuple):
    """`nodes[y, z]` hold slowness, its derivative along the line, and 1 within an interface.

    They are `width` apart from the distance `first`, and `step` apart from the depth `top`.
    `ground[y]` holds the ground's depth and its slope. All are held beyond their edges.
    """

    nodes: Array
    ground: Array
    first: float
    width: float
    top: float
    step: float


def sampled_medium(earth: EarthModel, y: Sampling, z: Sampling) -> Medium:
    """The earth as it is at these nodes, with no interface marked."""
    slowness = 1 / earth.velocity(y.values, z.values).values
    return _medium(earth, y, z, slowness, np.zeros_like(slowness))


def smooth_medium(
    earth: EarthModel, between: tuple[float, float], depth: float, step: float, smoothing: float
) -> Medium:
    """The earth's smoothed slowness between two distances. Overlapping parts agree exactly.

    Slowness is smoothed, not velocity, so that the time through an interface is kept.
    """
    width = smoothing / step
    margin = math.ceil((_WIDEST_INTERFACE + 4) * width) + 1
    first, last = math.floor(between[0] / step) - margin, math.ceil(between[1] / step) + margin
    y = Sampling(step * first, step, last - first + 1)
    z = Sampling(0.0, step, math.ceil(depth / step) + margin)
    above = _LEVELS_PER_STEP // 2
    levels = step * np.arange(_LEVELS_PER_STEP * z.count - above) / _LEVELS_PER_STEP
    slowness = np.pad(1 / earth.velocity(y.values, levels).values, ((0, 0), (above, 0)), "edge")
    slowness = np.mean([slowness[:, k::_LEVELS_PER_STEP] for k in range(_LEVELS_PER_STEP)], axis=0)
    slowness = ndimage.gaussian_filter(slowness, width, mode="nearest")
    change = np.hypot(*np.gradient(slowness, step)) * smoothing / slowness
    size = 2 * math.ceil(_WIDEST_INTERFACE * width / 2) + 1
    is_sharp = ndimage.white_tophat(change, size, mode="nearest") > _FAINTEST_INTERFACE
    return _medium(earth, y, z, slowness, is_sharp)


def _medium(
    earth: EarthModel, y: Sampling, z: Sampling, slowness: Array, is_sharp: Array
) -> Medium:
    along, ground = np.gradient(slowness, y.step, axis=0), earth.ground(y.values)
    along[[0, -1]] = 0  # Beyond the ends nothing changes along the line.
    return Medium(
        np.stack([slowness, along, is_sharp], axis=-1, dtype=np.float32),
        np.column_stack([ground, np.gradient(ground, y.step)]),
        *map(float, (y.first, y.step, z.first, z.step)),
    )


@register_jitable(forceinline=True)  # type: ignore[untyped-decorator]
def _cell(point: float, first: float, step: float, count: int) -> tuple[int, float]:
    """The node before a point, and the share of the way to the next. NaN is at the first."""
    place = (point - first) / step
    place = min(place, count - 1.000001) if place > 0 else 0.0
    return int(place), place - int(place)


@register_jitable(forceinline=True)  # type: ignore[untyped-decorator]
def medium_at(medium: Medium, y: float, z: float) -> tuple[float, float, bool]:
    """Slowness, its derivative along the line, and whether the point is within an interface."""
    nodes = medium.nodes
    i, u = _cell(y, medium.first, medium.width, nodes.shape[0])
    k, v = _cell(z, medium.top, medium.step, nodes.shape[1])
    a, b, c, d = (1 - u) * (1 - v), (1 - u) * v, u * (1 - v), u * v
    j, m = i + 1, k + 1
    slowness = a * nodes[i, k, 0] + b * nodes[i, m, 0] + c * nodes[j, k, 0] + d * nodes[j, m, 0]
    along = a * nodes[i, k, 1] + b * nodes[i, m, 1] + c * nodes[j, k, 1] + d * nodes[j, m, 1]
    return slowness, along, nodes[i, k, 2] > 0


@register_jitable(forceinline=True)  # type: ignore[untyped-decorator]
def ground_at(medium: Medium, y: float) -> tuple[float, float]:
    """The ground's depth and slope."""
    ground = medium.ground
    i, u = _cell(y, medium.first, medium.width, ground.shape[0])
    depth = (1 - u) * ground[i, 0] + u * ground[i + 1, 0]
    return depth, (1 - u) * ground[i, 1] + u * ground[i + 1, 1]
