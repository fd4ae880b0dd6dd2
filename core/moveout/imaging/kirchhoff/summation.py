"""The weighted sum of one shot's traces along their diffraction curves.

β₁ = Σ Δξ·W·d(t_s + t_r), with W = √(8π)·(cos α_r/c_r)·√((σ_s + σ_r)·|∇α_r|/|∇α_s|) divided by the
transmission of both legs. β has a further factor cos θ, where θ is the angle of incidence.

Times and weights are found at the tables' depths, in loops that vectorise. Between those depths
they are linear, which leaves one load and two sums for each point of the image.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import float32, uint32

from moveout.data.arrays import Array, kernel
from moveout.data.gather import Gather
from moveout.imaging.kirchhoff.operator import DEPTHS_PER_ROW, Operator
from moveout.imaging.kirchhoff.traces import Traces, prepare_traces, receiver_widths
from moveout.rays.tables import ANGLE, FIELDS, RECEIVING, SENDING, SIGMA, SLOPE, TIME, Tables

_TRACES_AT_ONCE = 64
_SHARPEST_TAPER = 1e-4


class _Grid(NamedTuple):
    """Where the tables lie."""

    first_station: float
    station_step: float
    first_side: float
    side_step: float


class _Limits(NamedTuple):
    aperture: float
    dip: float
    angle: float
    taper: float
    is_oblique: bool


def blank_image(operator: Operator, columns: int, parts: int = 1) -> Array:
    """Zeros `[part, column, depth]`. The depths fill whole rows, and so may pass the image's."""
    depths = DEPTHS_PER_ROW * (operator.layout.depths.count - 1)
    return np.zeros((parts, columns, depths), np.float32)


def add_shot(
    image: Array,
    y: Array,
    operator: Operator,
    tables: Tables,
    gather: Gather,
    source: float,
    parts: Array | None = None,
    is_oblique: bool = True,
) -> None:
    """Add a shot's β, or else its β₁, to a `blank_image` whose columns stand at the rising `y`.

    `parts[trace]` says which part of the image each trace joins.
    """
    settings, sides = operator.settings, operator.layout.sides
    live = np.flatnonzero(gather.live)
    if not live.size:
        return
    offsets = gather.offsets[live]
    widths = receiver_widths(offsets, operator.layout.sides.step / 4)
    spacing = float(np.median(widths))
    midpoints = source + offsets / 2
    is_near = (midpoints > y[0] - settings.aperture) & (midpoints < y[-1] + settings.aperture)
    live, widths = live[is_near], widths[is_near]
    parts = np.zeros(gather.offsets.size, np.int64) if parts is None else parts
    grid = _Grid(tables.stations.first, tables.stations.step, sides.first, sides.step)
    taper = max(settings.taper, _SHARPEST_TAPER)
    given = settings.aperture, settings.dip_limit, settings.angle_limit, taper
    limits = _Limits(*map(float, given), is_oblique)  # type: ignore[call-arg]
    values = tables.values.reshape(tables.stations.count, sides.count, -1)
    for start in range(0, live.size, _TRACES_AT_ONCE):
        batch = slice(start, start + _TRACES_AT_ONCE)
        some = Gather(gather.traces[live[batch]], gather.time, gather.offsets[live[batch]])
        traces = prepare_traces(operator, some, source, widths[batch], spacing)
        receivers = source + some.offsets
        _sum(values, grid, limits, traces, float(source), receivers, parts[live[batch]], y, image)


@kernel
def _sum(
    tables: Array,
    grid: _Grid,
    limits: _Limits,
    traces: Traces,
    source: float,
    receivers: Array,
    parts: Array,
    y: Array,
    image: Array,
) -> None:
    rows = tables.shape[2] // FIELDS
    first = np.searchsorted(y, (source + receivers.min()) / 2 - limits.aperture)
    stop = np.searchsorted(y, (source + receivers.max()) / 2 + limits.aperture)
    down = np.empty((stop - first, FIELDS * rows), np.float32)
    for column in range(first, stop):
        _blend(tables, grid, source, y[column], down[column - first])
    up = np.empty(SENDING * rows, np.float32)
    places, weights = np.empty(rows, np.float32), np.empty(rows, np.float32)
    for trace in range(receivers.size):
        midpoint = (source + receivers[trace]) / 2
        for column in range(first, stop):
            inside = 1 - abs(y[column] - midpoint) / limits.aperture
            if inside <= 0:
                continue
            _blend(tables, grid, receivers[trace], y[column], up)
            scale = math.sqrt(8 * math.pi) * _fade(float32(inside / limits.taper))
            _weigh(down[column - first], up, limits, traces, scale, places, weights)
            _spread(traces, trace, places, weights, up, image[parts[trace], column])


@kernel
def _blend(tables: Array, grid: _Grid, station: float, y: float, out: Array) -> None:
    """The leading fields below `y` for any surface position, from the four nearest columns."""
    u = min(max((station - grid.first_station) / grid.station_step, 0.0), tables.shape[0] - 1.0001)
    v = min(max((y - station - grid.first_side) / grid.side_step, 0.0), tables.shape[1] - 1.0001)
    i, j = int(u), int(v)
    u, v = u - i, v - j
    a, b = float32((1 - u) * (1 - v)), float32((1 - u) * v)
    c, d = float32(u * (1 - v)), float32(u * v)
    for k in range(out.size):
        near = a * tables[i, j, k] + b * tables[i, j + 1, k]
        out[k] = near + c * tables[i + 1, j, k] + d * tables[i + 1, j + 1, k]


@kernel
def _fade(share: float) -> float:
    """A smooth rise from 0 to 1 as `share` does the same."""
    share = min(max(share, float32(0)), float32(1))
    return share * share * (float32(3) - float32(2) * share)


@kernel
def _weigh(
    down: Array,
    up: Array,
    limits: _Limits,
    traces: Traces,
    scale: float,
    places: Array,
    weights: Array,
) -> None:
    """Each row's place in the trace and its weight, from the source's leg and the receiver's."""
    rows = places.size
    rate, shift = float32(traces.rate), float32(0.5 - traces.start * traces.rate)
    edge, one = float32(1 / limits.taper), float32(1)
    per_dip, per_angle = float32(0.5 / limits.dip), float32(1 / limits.angle)
    obliquity = float32(limits.is_oblique)
    for k in range(rows):
        places[k] = (down[TIME * rows + k] + up[TIME * rows + k]) * rate + shift
    for k in range(rows):
        going, coming = down[ANGLE * rows + k], up[ANGLE * rows + k]
        angle = float32(0.5) * abs(going - coming)
        kept = _fade(edge * (one - per_dip * abs(going + coming)))
        kept *= _fade(edge * (one - per_angle * angle))
        square = obliquity * angle * angle  # The cosine, to 0.001.
        cosine = one + square * (float32(-0.49670) + square * float32(0.03705))
        weight = math.sqrt(down[SIGMA * rows + k] + up[SIGMA * rows + k])
        weight *= down[SENDING * rows + k] * up[RECEIVING * rows + k]
        weights[k] = float32(scale) * weight * cosine * kept


@kernel
def _spread(
    traces: Traces, trace: int, places: Array, weights: Array, up: Array, column: Array
) -> None:
    rows, samples, copies = places.size, traces.samples, traces.copies
    last, part = float32(samples.shape[2] - 1), float32(1 / DEPTHS_PER_ROW)
    per_slope, steepest = float32(traces.per_slope), float32(copies.size - 1)
    for k in range(rows - 1):
        place, end, weight, next_weight = places[k], places[k + 1], weights[k], weights[k + 1]
        if weight + next_weight > 0 and min(place, end) >= 0 and max(place, end) < last:
            copy = uint32(copies[uint32(min(up[SLOPE * rows + k] * per_slope, steepest))])
            advance, growth = (end - place) * part, (next_weight - weight) * part
            for j in range(DEPTHS_PER_ROW):
                sample = samples[trace, copy, uint32(place + float32(j) * advance)]
                column[DEPTHS_PER_ROW * k + j] += (weight + float32(j) * growth) * sample
