"""The delays of reflections by an anomaly, on a grid of midpoints, offsets and reflectors."""

import math
from dataclasses import replace
from functools import cached_property
from threading import Lock

import numpy as np
from scipy import sparse

from moveout.base import Array, Sampling, kernel
from moveout.earth import EarthModel, ReflectedRays, bend_rays, cubic_taps, time_derivatives

_LEVEL_REFLECTORS, _CURVED_REFLECTORS = (48, 12), (12, 2)
"""How many lie within the model, and how many below it."""
_SEGMENTS, _PARTS = 20, 6
"""Those of a leg, and the parts of each over which a level model's thin layers are summed."""
_MIDPOINTS_AT_ONCE = 16
_ROUGHNESS = 2e-3
"""The third difference of vertical delay between nodes, in seconds. A cubic misses 1/60 of it."""
_GRAZING = 0.97
"""Rays with a larger sine run along a layer, as head waves do, and stand for no reflection."""


class DelayTable:
    """The time of each reflection in `earth`, less that in its layered trend.

    Offsets reach `cable`, and times `latest`. A model with no horizons comes from a linear theory,
    and so are its delays: the trend's own rays are kept. The anomaly ends at the depth `base`.
    Midpoints are traced when they are first asked for.
    """

    def __init__(self, earth: EarthModel, base: float, cable: float, latest: float) -> None:
        earth = replace(earth, delays=np.zeros(1))
        varying = earth.trend, earth.velocities, earth.elevation
        self._is_level = not earth.interfaces.size and all((one == one[0]).all() for one in varying)
        step = _node_step(earth, cable)
        # Offsets are symmetric, so one node lies before zero.
        self._halves = Sampling(-step, step, math.ceil(cable / 2 / step) + 3)
        self._y = Sampling(earth.y.first - step, step, math.ceil(np.ptp(earth.y.values) / step) + 3)
        if self._is_level:
            self._relative = earth.along(np.expm1(earth.anomaly), self._y.values)
            reach = self._halves.count + 1
            earth = EarthModel(
                Sampling(-reach * step, step, 2 * reach + 1), earth.velocities[0, :1], z=earth.z,
                gradients=earth.gradients, trend=earth.trend[0], datum=earth.ground(0).item(),
            )  # fmt: skip
        counts = _LEVEL_REFLECTORS if self._is_level else _CURVED_REFLECTORS
        self._earth = _with_reflectors(earth, base, latest, *counts)
        self._trend = self._earth.background
        shape = self._halves.count, self._earth.interfaces.shape[1]
        self._delays = np.zeros((self._y.count, *shape), np.float32)
        self._squares = np.zeros((1 if self._is_level else self._y.count, *shape), np.float32)
        self._is_traced = np.zeros(self._y.count // _MIDPOINTS_AT_ONCE + 1, bool)
        self._locks = [Lock() for _ in self._is_traced]

    def at(self, sources: Array, receivers: Array, offsets: Array, times: Array) -> Array:
        """Δt `[trace, time]` of the reflection that arrives at each time in the trend."""
        y, midpoints = self._y, (sources + receivers) / 2
        nodes = np.floor((midpoints[:, None] - y.first) / y.step + [-1, 2]).clip(0, y.count - 1)
        for block in np.unique(nodes.astype(int) // _MIDPOINTS_AT_ONCE):
            with self._locks[block]:
                if not self._is_traced[block]:
                    self._trace(slice(block * _MIDPOINTS_AT_ONCE, (block + 1) * _MIDPOINTS_AT_ONCE))
                    self._is_traced[block] = True
        found = np.empty((midpoints.size, times.size))
        _interpolate(
            self._delays, self._squares, float(y.first), 1 / y.step, midpoints,
            np.abs(receivers - sources) / 2, np.abs(offsets) / 2, np.array(times, float), found,
        )  # fmt: skip
        return found

    def _rays(self, earth: EarthModel, midpoints: Array) -> ReflectedRays:
        y, halves = midpoints[:, None, None], self._halves.values[1:, None]
        which = np.arange(earth.interfaces.shape[1])
        return bend_rays(earth, which, y - halves, y + halves, _SEGMENTS)

    @cached_property
    def _fan(self) -> tuple[ReflectedRays, sparse.csr_array]:
        """A level model's rays under any midpoint, and their `[ray, node]` weights: equation 10."""
        rays = self._rays(self._trend, np.zeros(1))
        places = np.arange(_SEGMENTS * _PARTS + 1) / _PARTS
        finer = np.maximum(1 - np.abs(places - np.arange(_SEGMENTS + 1)[:, None]), 0)
        each = sparse.eye_array(rays.times.size, format="csr")
        weights = time_derivatives(self._trend, rays._replace(paths=rays.paths @ finer), each)
        unknowns = np.arange(weights.shape[1]).reshape(self._trend.shape)
        return rays, weights[:, unknowns[:, self._trend.columns["anomaly"]].ravel()]

    def _trace(self, some: slice) -> None:
        if self._is_level:
            (rays, weights), reach = self._fan, self._trend.y.count // 2
            nodes = np.arange(self._y.count)[some, None] + np.arange(-reach, reach + 1)
            around = self._relative[nodes.clip(0, self._y.count - 1)]
            delays = (weights @ around.reshape(len(nodes), -1).T).T
        else:
            rays = self._rays(self._trend, self._y.values[some])
            delays = self._rays(self._earth, self._y.values[some]).times - rays.times
        count, reflectors = self._delays.shape[1:]
        shape, mirrored = (-1, count - 1, reflectors), np.abs(np.arange(count) - 1)
        runs = np.diff(rays.paths)
        is_grazing = (np.abs(runs.real) > _GRAZING * np.abs(runs)).any(axis=(1, 2)).reshape(shape)
        delays = delays.reshape(shape)
        for k in range(reflectors - 2, -1, -1):
            delays[..., k] = np.where(is_grazing[..., k], delays[..., k + 1], delays[..., k])
        self._delays[some] = delays[:, mirrored]
        squares = rays.times.reshape(shape)[:, mirrored] ** 2
        self._squares[slice(None) if self._is_level else some] = squares


def _node_step(earth: EarthModel, cable: float) -> float:
    """The longest step along the line at which a cubic follows the delays."""
    change = np.expm1(earth.anomaly) * np.exp(earth.trend) / earth.velocities[:, :1]
    delays = np.cumsum(change, axis=1)[:, :: math.ceil(earth.z.count / 12)] * earth.z.step
    longest = min(earth.z.last / 4, max(cable, earth.y.step) / 8, earth.y.step * earth.y.count / 6)
    stride = 1
    while (stride + 1) * earth.y.step <= longest:
        third = np.diff(delays[:: stride + 1], 3, axis=0)
        if np.abs(third).max() > _ROUGHNESS:
            break
        stride += math.ceil(stride / 8)
    return stride * earth.y.step


def _with_reflectors(
    earth: EarthModel, base: float, latest: float, within: int, below: int
) -> EarthModel:
    """The same earth, with further interfaces that follow its own, and that bend no ray."""
    y = earth.y.values
    ground, tops = earth.ground(y)[:, None], earth.tops(y)
    bottom = max(earth.z.last - 1.5 * earth.z.step, ground.max() + earth.z.step)
    level = np.union1d(np.linspace(0, bottom, within + 1)[1:], min(base, bottom))
    bounds = np.maximum(np.hstack([ground, tops if tops.size else level + 0 * ground]), ground)
    thicknesses = np.diff(bounds).mean(axis=0)
    parts = np.maximum(np.round(within * thicknesses / thicknesses.sum()), 1).astype(int)
    layers = np.repeat(np.arange(parts.size), parts)
    shares = np.concatenate([np.arange(1, count + 1) / count for count in parts])
    inside = bounds[:, layers] + shares * np.diff(bounds)[:, layers]
    depth = bounds[:, -1].mean()
    deepest = max(latest / 2 / earth.slowness(y, bottom).min(), 1.1 * depth)
    deep = bounds[:, -1:] + np.geomspace(depth, deepest, below + 1)[1:] - depth
    layers = np.append(layers, [parts.size] * (below + 1)).clip(0, earth.gradients.size - 1)
    return replace(
        earth,
        interfaces=np.hstack([inside, deep]),
        velocities=earth.velocities[:, layers],
        gradients=earth.gradients[layers],
    )


@kernel
def _add_reflectors(
    table: Array, first: float, rate: float, midpoint: float, half: float, found: Array
) -> None:
    rows, along, _ = cubic_taps(midpoint, first, rate, table.shape[0])
    columns, across, _ = cubic_taps(half, -1 / rate, rate, table.shape[1])
    found.fill(0)
    for row in range(4):
        for column in range(4):
            weight, values = along[row] * across[column], table[rows[row], columns[column]]
            for k in range(found.size):
                found[k] += weight * values[k]


@kernel
def _interpolate(
    delays: Array, squares: Array, first: float, rate: float, midpoints: Array, runs: Array,
    halves: Array, times: Array, found: Array,
) -> None:  # fmt: skip
    """`halves` are half of each offset, and `runs` the part of that which lies along the line."""
    count = delays.shape[2]
    own, arrivals, in_plane = np.empty(count), np.empty(count), np.empty(count)
    for trace in range(midpoints.size):
        _add_reflectors(delays, first, rate, midpoints[trace], runs[trace], own)
        _add_reflectors(squares, first, rate, midpoints[trace], runs[trace], in_plane)
        _add_reflectors(squares, first, rate, midpoints[trace], halves[trace], arrivals)
        # Where reflections cross, the deeper wins: the shallower is stretched past use.
        top = count
        for k in range(count - 1, -1, -1):
            arrival = math.sqrt(max(arrivals[k], 1e-12))
            if top == count or arrival < arrivals[top]:
                top -= 1
                own[top] = own[k] * arrival / math.sqrt(max(in_plane[k], 1e-12))
                arrivals[top] = arrival
        k = top
        for sample in range(times.size):
            time = min(max(times[sample], arrivals[top]), arrivals[-1])
            k = k if time >= arrivals[k] else top
            while k < count - 2 and time > arrivals[k + 1]:
                k += 1
            after = min(k + 1, count - 1)
            share = (time - arrivals[k]) / (arrivals[after] - arrivals[k] + 1e-30)
            found[trace, sample] = own[k] + share * (own[after] - own[k])
