"""A velocity model made fit for rays: smooth slowness, and where its interfaces were."""

import math
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from moveout.base import Array, Panel
from moveout.earth.depth import resampled

_LEVELS_PER_STEP = 3
# In smoothing lengths: no wider ridge of the gradient is an interface.
_WIDEST_INTERFACE = 8
_FAINTEST_INTERFACE = 0.002


class Medium(NamedTuple):
    """`nodes[y, z]` hold slowness, its derivative along the line, and 1 within an interface.

    They are `step` apart, from the distance `first` and the surface.
    """

    nodes: Array
    first: float
    step: float


def smooth_medium(
    velocity: Panel, between: tuple[float, float], depth: float, step: float, smoothing: float
) -> Medium:
    """The model's smoothed slowness between two distances. Overlapping parts agree exactly.

    Slowness is smoothed, not velocity, so that the time through an interface is kept.
    """
    width = smoothing / step
    margin = math.ceil((_WIDEST_INTERFACE + 4) * width) + 1
    first, last = math.floor(between[0] / step) - margin, math.ceil(between[1] / step) + margin
    y = step * np.arange(first, last + 1)
    levels = np.arange(_LEVELS_PER_STEP * (math.ceil(depth / step) + margin))
    z = step * (levels - _LEVELS_PER_STEP // 2) / _LEVELS_PER_STEP
    slowness = (1 / resampled(velocity, y, z).values).reshape(y.size, -1, _LEVELS_PER_STEP)
    slowness = ndimage.gaussian_filter(slowness.mean(axis=2), width, mode="nearest")
    along, down = np.gradient(slowness, step)
    change = np.hypot(along, down) * smoothing / slowness
    size = 2 * math.ceil(_WIDEST_INTERFACE * width / 2) + 1
    is_sharp = ndimage.white_tophat(change, size, mode="nearest") > _FAINTEST_INTERFACE
    nodes = np.stack([slowness, along, is_sharp], axis=-1)
    return Medium(np.ascontiguousarray(nodes, np.float32), float(y[0]), float(step))
