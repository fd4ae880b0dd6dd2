"""The weighted sum of one shot's traces along their diffraction curves.

β₁ = Σ Δξ·W·d(t_s + t_r), with W = √(8π)·(cos α_r/c_r)·√((σ_s + σ_r)·|∇α_r|/|∇α_s|) divided by the
transmission of both legs. β has a further factor cos θ, where θ is the angle of incidence.

Times and weights are found at the tables' depths, in loops that vectorise. Between those depths
they are linear, which leaves one load and one sum for each point of the image.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import float32, uint32

from moveout.base import Array, Gather, kernel
from moveout.earth import (
    RAY_ANGLE,
    RAY_SIGMA,
    RAY_SLOPE,
    RAY_TIME,
    RECEIVER_WEIGHT,
    SOURCE_WEIGHT,
    TABLE_FIELDS,
    EarthModel,
    TraveltimeTables,
)
from moveout.methods.migration.operator import DEPTHS_PER_ROW, MigrationOperator
from moveout.methods.migration.traces import prepare_traces, receiver_widths

_TRACES_AT_ONCE = 64
_STRIP = 48  # Columns: few enough that their tables and image stay in the processor's cache.
_SHARPEST_TAPER = 1e-4


class _Rules(NamedTuple):
    """The numbers of one sum: where the tables lie, the limits, and how to read the traces."""

    first_station: float
    station_step: float
    first_side: float
    side_step: float
    aperture: float
    dip_limit: float
    angle_limit: float
    taper: float
    obliquity: float
    source: float
    start: float
    rate: float
    per_slope: float


def blank_image(operator: MigrationOperator, columns: int, parts: int = 1) -> Array:
    """Zeros `[part, column, depth]`. The depths fill whole rows, and so may pass the image's."""
    depths = DEPTHS_PER_ROW * (operator.layout.depths.count - 1)
    return np.zeros((parts, columns, depths), np.float32)


def add_shot(
    image: Array,
    y: Array,
    operator: MigrationOperator,
    tables: TraveltimeTables,
    gather: Gather,
    source: float,
    parts: Array | None = None,
    is_oblique: bool = True,
) -> None:
    """Add a shot's β, or else its β₁, to a `blank_image` whose columns stand at the rising `y`.

    `parts[trace]` says which part of the image each trace joins.
    """
    settings, stations, sides = operator.settings, tables.stations, operator.layout.sides
    live = np.flatnonzero(gather.live)
    if not live.size:
        return
    parts = np.zeros(gather.offsets.size, np.int64) if parts is None else parts
    widths = receiver_widths(gather.offsets[live], sides.step / 4)
    spacing, midpoints = float(np.median(widths)), source + gather.offsets[live] / 2
    reached = np.searchsorted(y, midpoints[:, None] + [-settings.aperture, settings.aperture])
    used = np.flatnonzero(reached[:, 0] < reached[:, 1])
    delays = _surface_delays(operator.earth, tables, source + np.append(0, gather.offsets[live]))
    delays = delays[0] + delays[1:]
    for start in range(0, used.size, _TRACES_AT_ONCE):
        batch = used[start : start + _TRACES_AT_ONCE]
        some = Gather(gather.traces[live[batch]], gather.time, gather.offsets[live[batch]])
        traces = prepare_traces(operator, some, source, widths[batch], spacing, delays[batch])
        numbers = (
            stations.first, stations.step, sides.first, sides.step, settings.aperture,
            settings.dip_limit, settings.angle_limit, max(settings.taper, _SHARPEST_TAPER),
            is_oblique, source, traces.start, traces.rate, traces.per_slope,
        )  # fmt: skip
        rules, receivers = _Rules(*map(float, numbers)), source + some.offsets
        targets = np.column_stack([parts[live[batch]], reached[batch]])
        _sum(tables.values, rules, traces.samples, traces.copies, receivers, targets, y, image)


def _surface_delays(earth: EarthModel, tables: TraveltimeTables, places: Array) -> Array:
    """What the tables leave out: the earth's delays, and its relief between their stations."""
    if not (earth.delays.any() or np.ptp(earth.elevation)):
        return np.zeros(places.size)
    heights = np.interp(places, tables.stations.values, tables.ground) - earth.ground(places)
    return earth.along(earth.delays, places) + heights * earth.slowness_at_ground(places)


@kernel
def _sum(
    tables: Array,
    rules: _Rules,
    samples: Array,
    copies: Array,
    receivers: Array,
    targets: Array,
    y: Array,
    image: Array,
) -> None:
    """`targets[trace]` holds its part of the image, its first column, and that after its last."""
    first, stop, rows = y.size, 0, tables.shape[3]
    for trace in range(receivers.size):
        first, stop = min(first, targets[trace, 1]), max(stop, targets[trace, 2])
    # The helpers take indexes and not views, whose reference counts are slow.
    down = np.empty((_STRIP, TABLE_FIELDS, rows), np.float32)
    up, curve = np.empty((1, SOURCE_WEIGHT, rows), np.float32), np.empty((2, rows), np.float32)
    flat = tables.reshape(tables.shape[0], tables.shape[1], TABLE_FIELDS * rows)
    flat_down, flat_up = (
        down.reshape(_STRIP, TABLE_FIELDS * rows),
        up.reshape(1, SOURCE_WEIGHT * rows),
    )
    for left in range(first, stop, _STRIP):
        right = min(left + _STRIP, stop)
        for column in range(left, right):
            _blend(flat, rules, rules.source, y[column], flat_down, column - left)
        for trace in range(receivers.size):
            midpoint = (rules.source + receivers[trace]) / 2
            own, part = samples[trace], image[targets[trace, 0]]
            for column in range(max(targets[trace, 1], left), min(targets[trace, 2], right)):
                inside = (1 - abs(y[column] - midpoint) / rules.aperture) / rules.taper
                _blend(flat, rules, receivers[trace], y[column], flat_up, 0)
                _weigh(down, column - left, up, rules, _fade(float32(inside)), curve)
                _spread(own, copies, rules, up, curve, part, column)


@kernel
def _blend(tables: Array, rules: _Rules, station: float, y: float, out: Array, at: int) -> None:
    """The leading fields below `y` for any surface position, from the four nearest columns."""
    u = (station - rules.first_station) / rules.station_step
    v = (y - station - rules.first_side) / rules.side_step
    u, v = min(max(u, 0.0), tables.shape[0] - 1.0001), min(max(v, 0.0), tables.shape[1] - 1.0001)
    i, j = int(u), int(v)
    u, v = u - i, v - j
    a, b = float32((1 - u) * (1 - v)), float32((1 - u) * v)
    c, d = float32(u * (1 - v)), float32(u * v)
    for k in range(out.shape[1]):
        near = a * tables[i, j, k] + b * tables[i, j + 1, k]
        out[at, k] = near + c * tables[i + 1, j, k] + d * tables[i + 1, j + 1, k]


@kernel
def _fade(share: float) -> float:
    """A smooth rise from 0 to 1 as `share` does the same."""
    share = min(max(share, float32(0)), float32(1))
    return share * share * (float32(3) - float32(2) * share)


@kernel
def _weigh(down: Array, at: int, up: Array, rules: _Rules, kept: float, curve: Array) -> None:
    """Each row's place in the trace and its weight, from the source's leg and the receiver's."""
    rate, shift = float32(rules.rate), float32(0.5 - rules.start * rules.rate)
    edge, one, obliquity = float32(1 / rules.taper), float32(1), float32(rules.obliquity)
    per_dip, per_angle = float32(0.5 / rules.dip_limit), float32(1 / rules.angle_limit)
    scale = float32(math.sqrt(8 * math.pi) * kept)
    for k in range(curve.shape[1]):
        curve[0, k] = (down[at, RAY_TIME, k] + up[0, RAY_TIME, k]) * rate + shift
    for k in range(curve.shape[1]):
        angle = float32(0.5) * abs(down[at, RAY_ANGLE, k] - up[0, RAY_ANGLE, k])
        window = _fade(edge * (one - per_dip * abs(down[at, RAY_ANGLE, k] + up[0, RAY_ANGLE, k])))
        window *= _fade(edge * (one - per_angle * angle))
        square = obliquity * angle * angle
        series = float32(0.4999) - square * (float32(0.0415) - square * float32(0.00127))
        cosine = one - square * series  # To 10⁻⁴, where a call would not vectorise.
        weight = (
            math.sqrt(down[at, RAY_SIGMA, k] + up[0, RAY_SIGMA, k])
            * down[at, SOURCE_WEIGHT, k]
            * up[0, RECEIVER_WEIGHT, k]
        )
        curve[1, k] = scale * weight * cosine * window


@kernel
def _spread(
    samples: Array, copies: Array, rules: _Rules, up: Array, curve: Array, image: Array, column: int
) -> None:
    """Add `samples[copy, sample]` to one column. No place outside the trace is ever read."""
    last, part = float32(samples.shape[1] - 1), float32(1 / DEPTHS_PER_ROW)
    per_slope, steepest = float32(rules.per_slope), float32(copies.size - 1)
    for k in range(curve.shape[1] - 1):
        place, end, weight, next_weight = curve[0, k], curve[0, k + 1], curve[1, k], curve[1, k + 1]
        if weight + next_weight > 0 and min(place, end) >= 0 and max(place, end) < last:
            copy = uint32(copies[uint32(min(up[0, RAY_SLOPE, k] * per_slope, steepest))])
            advance, growth = (end - place) * part, (next_weight - weight) * part
            for j in range(DEPTHS_PER_ROW):
                sample = samples[copy, uint32(place + float32(j) * advance)]
                image[column, uint32(DEPTHS_PER_ROW * k + j)] += (
                    weight + float32(j) * growth
                ) * sample
