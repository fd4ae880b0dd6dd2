"""Velocity in depth, from stacking velocities or from layers."""

import math

import numpy as np
from scipy import ndimage

from moveout.base import Array, Panel, require
from moveout.earth.depth import MAX_VELOCITY, MIN_VELOCITY, depth_panel
from moveout.earth.interfaces import Layer, layer_tops, require_layers
from moveout.earth.rays.layered import FlatLayers
from moveout.earth.velocity import Picks, VelocityFunction

_DEPTHS, _MOST_COLUMNS, _PROBES, _TIME_STEPS = 601, 2000, 16, 200


def model_from_picks(
    picks: Picks, cmps: Array, positions: Array, end_time: float, smoothing: float = 0.0
) -> Panel:
    """Dix's interval velocities, down to the depth of `end_time`.

    Slowness is linear between picked CMPs, and then smoothed along the line by a Gaussian whose
    deviation is `smoothing`. A pick that makes an interval implausible is passed over.
    """
    require(picks, "There are no velocity picks; pick at least one CMP first.")
    columns = [_dix_layers(function) for function in picks.values()]
    z = np.linspace(0, max(float(layers.depth_at(end_time)) for layers in columns), _DEPTHS)
    slowness = np.array([layers.mean_slowness(_cell_edges(z)) for layers in columns])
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


def model_columns(first: float, last: float, count: int) -> Array:
    """About `count` regular distances from `first` to `last`, and never a single one."""
    return np.linspace(first, max(last, first + 1), min(max(count, 2), _MOST_COLUMNS))


def model_from_layers(layers: tuple[Layer, ...], y: Array, end_time: float) -> Panel:
    """The layers down to the depth of `end_time`.

    A node holds the mean slowness round it, so that vertical times through interfaces are kept.
    """
    require(layers, "There are no layers; draw some first.")
    require_layers(layers)
    tops = layer_tops(layers, y)
    probes = tops[:, :: math.ceil(y.size / _PROBES)]
    z = np.linspace(0, _depth_reached(layers, probes, end_time), _DEPTHS)
    edges = _cell_edges(z).astype(np.float32)
    slowness, above = np.zeros((y.size, z.size), np.float32), np.zeros(z.size, np.float32)
    for layer, top in zip(layers, tops.astype(np.float32), strict=True):
        own = (1 / layer.velocity_at(z)).astype(np.float32)
        slowness += (own - above) * np.clip((edges[1:] - top[:, None]) / np.diff(edges), 0, 1)
        above = own
    return depth_panel(1 / slowness, y, z)


def _depth_reached(layers: tuple[Layer, ...], tops: Array, end_time: float) -> float:
    """The greatest depth of a vertical ray that is back by `end_time`."""
    speeds, gradients = np.array([(layer.velocity, layer.gradient) for layer in layers]).T
    depths = np.zeros(tops.shape[1])
    for _ in range(_TIME_STEPS):
        within = (tops <= depths).sum(axis=0) - 1
        velocities = np.clip(
            speeds[within] + gradients[within] * depths, MIN_VELOCITY, MAX_VELOCITY
        )
        depths += velocities * end_time / 2 / _TIME_STEPS
    return float(depths.max())


def _cell_edges(z: Array) -> Array:
    return np.maximum(np.append(z, 2 * z[-1] - z[-2]) - (z[1] - z[0]) / 2, 0)
