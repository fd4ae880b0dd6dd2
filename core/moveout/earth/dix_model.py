"""Velocity in depth, from stacking velocities by Dix's formula."""

import numpy as np
from scipy import ndimage

from moveout.base import Array, Panel, require
from moveout.earth.depth import MODEL_DEPTHS, depth_panel, model_columns
from moveout.earth.rays.layered import FlatLayers
from moveout.earth.velocity import Picks, VelocityFunction


def model_from_picks(
    picks: Picks, cmps: Array, positions: Array, end_time: float, smoothing: float = 0.0
) -> Panel:
    """Dix's interval velocities, down to the depth of `end_time`.

    Slowness is linear between picked CMPs, and then smoothed along the line by a Gaussian whose
    deviation is `smoothing`. A pick that makes an interval implausible is passed over.
    """
    require(picks, "There are no velocity picks; pick at least one CMP first.")
    columns = [_dix_layers(function) for function in picks.values()]
    z = np.linspace(0, max(float(layers.depth_at(end_time)) for layers in columns), MODEL_DEPTHS)
    edges = np.maximum(np.append(z, z[-1] + z[1]) - z[1] / 2, 0)
    slowness = np.array([layers.mean_slowness(edges) for layers in columns])
    y = model_columns(positions[0], positions[-1], positions.size)
    numbers = np.interp(y, positions, cmps)
    slowness = np.array([np.interp(numbers, list(picks), row) for row in slowness.T]).T
    if smoothing:
        slowness = ndimage.gaussian_filter1d(slowness, smoothing / (y[1] - y[0]), 0, mode="nearest")
    return depth_panel(1 / slowness, y, z)


def _dix_layers(function: VelocityFunction) -> FlatLayers:
    """A layer above each plausible pick, and under the last, one more of the same velocity."""
    while any(doubts := function.doubts()[1:]):
        function = function.removing(function.picks[1 + [*map(bool, doubts)].index(True)])
    times, velocities = function.times, function.interval_velocities()
    times, velocities = np.append(times, times[-1] + 1), np.append(velocities, velocities[-1])
    return FlatLayers.in_time(times[times > 0], velocities[times > 0])
