"""Traveltimes and amplitudes from surface positions to the points below them.

A table moves with its surface position, so that blending two neighbours is exact in flat layers.
Where several rays reach a point, the shortest is kept: the earliest is often a feeble head wave.
"""

import math
from dataclasses import dataclass

import numpy as np

from moveout.base import Array, Progress, Sampling, frozen, kernel, require, silent
from moveout.earth.model import EarthModel
from moveout.earth.rays import shooting as ray
from moveout.earth.rays.medium import Medium, medium_at, smooth_medium
from moveout.earth.rays.shooting import follow

# The fields of a table. With α the ray's angle at the surface, c the velocity there and T the
# transmission: time; the angle from the vertical at depth; σ; |sin α|/c; a receiver's weight,
# √|∇α|·cos α/(c·T); and a source's, 1/(√|∇α|·T). Both weights are zero where no ray arrives.
RAY_TIME, RAY_ANGLE, RAY_SIGMA, RAY_SLOPE, RECEIVER_WEIGHT, SOURCE_WEIGHT = range(6)
TABLE_FIELDS = 6

_FAN, _MOST_HALVINGS = 86, 5
_WIDEST_TUBE = 4  # Columns.
# |∇α| is held within this factor of its value without focusing, which tames caustics and shadows.
_MOST_FOCUSING = 10.0
_LEAST_TRANSMISSION = 0.3
_COLUMNS_PER_STATION = 2
_FEWEST_STATIONS = 4


@dataclass(frozen=True)
class TableLayout:
    """The grid of a traveltime table: horizontal distances `sides` from its station, by `depths`.

    The model is sampled every `grain` metres and smoothed over `smoothing`. No set of tables takes
    more than `memory` bytes.
    """

    sides: Sampling
    depths: Sampling
    grain: float
    smoothing: float
    memory: float

    def __post_init__(self) -> None:
        least = _FEWEST_STATIONS * self.table_bytes
        require(
            least <= self.memory,
            f"The traveltime tables need at least {math.ceil(least / 2**20)} MB. Allow them more "
            "memory, or choose a larger depth step or a smaller aperture.",
        )

    @property
    def table_bytes(self) -> int:
        return 4 * TABLE_FIELDS * self.sides.count * self.depths.count

    def stations(self, first: float, last: float) -> Sampling:
        """Surface positions that span `first` to `last`, as close together as memory allows."""
        most = int(self.memory // self.table_bytes)
        closest = _COLUMNS_PER_STATION * self.sides.step
        step = closest * max(math.ceil((last - first) / (most - 3) / closest), 1)
        start = math.floor(first / step)
        return Sampling(start * step, step, math.floor(last / step) - start + 2)


@dataclass(frozen=True, eq=False)
class TraveltimeTables:
    """One table for each station, `values[station, side, field, depth]`, from its `ground`."""

    values: Array
    stations: Sampling
    ground: Array
    layout: TableLayout


def traveltime_tables(
    earth: EarthModel, layout: TableLayout, first: float, last: float, progress: Progress = silent
) -> TraveltimeTables:
    """The tables that serve every place on the ground from `first` to `last`."""
    stations, sides, depths = layout.stations(first, last), layout.sides, layout.depths
    reach = sides.last + 2 * _WIDEST_TUBE * sides.step
    between = stations.first - reach, stations.last + reach
    medium = smooth_medium(earth, between, depths.last, layout.grain, layout.smoothing)
    values = np.zeros((stations.count, sides.count, TABLE_FIELDS, depths.count), np.float32)
    rays = np.empty((_MOST_HALVINGS + 2, depths.count, ray.RECORDS))
    starts = stations.values + 1j * earth.ground(stations.values)
    for index, (start, table) in enumerate(zip(starts, values, strict=True)):
        progress(index / stations.count)
        costs = np.full((sides.count, depths.count), np.inf)
        _sweep(medium, start, sides.step, depths.step, reach, rays, costs, table)
        _fill_shadows(medium, start, sides.step, depths.step, costs, table)
    return TraveltimeTables(frozen(values, np.float32), stations, starts.imag, layout)


@kernel
def _sweep(
    medium: Medium,
    start: complex,
    width: float,
    step: float,
    reach: float,
    rays: Array,
    costs: Array,
    table: Array,
) -> None:
    """Paint the tube between each two neighbouring rays, halving it first while it is too wide.

    `rays[0]` is the tube's left side, and the others are a stack of right sides.
    """
    angles, counts = np.empty(rays.shape[0]), np.empty(rays.shape[0], np.int64)
    spacing, edge = 2 * ray.STEEPEST / _FAN, width * (table.shape[0] // 2)
    station, surface = start.real, medium_at(medium, start.real, start.imag)[0]
    angles[0] = -ray.STEEPEST
    counts[0] = follow(medium, start, 0.0, step, angles[0], reach, rays[0])
    for tube in range(1, _FAN + 1):
        top, angle, is_new = 0, tube * spacing - ray.STEEPEST, True
        while is_new or top:
            if is_new:
                top += 1
                angles[top] = angle
                counts[top] = follow(medium, start, 0.0, step, angle, reach, rays[top])
            left, right = rays[0, : counts[0]], rays[top, : counts[top]]
            angle, opening = (angles[0] + angles[top]) / 2, angles[top] - angles[0]
            is_new = opening > 1.5 * spacing / 2**_MOST_HALVINGS and _diverge(
                left, right, station, edge, _WIDEST_TUBE * width
            )
            if not is_new:
                _paint(
                    left, right, angles[0], opening, surface, station - edge, width, costs, table
                )
                for row in range(counts[top]):
                    for record in range(ray.RECORDS):
                        rays[0, row, record] = right[row, record]
                angles[0], counts[0] = angles[top], counts[top]
                top -= 1


@kernel
def _diverge(left: Array, right: Array, station: float, edge: float, widest: float) -> bool:
    """Whether two rays draw apart within the table, or one ends well before the other."""
    shared = min(len(left), len(right))
    for row in range(shared):
        a, b = left[row, ray.Y] - station, right[row, ray.Y] - station
        if abs(a - b) > widest and min(a, b) < edge and max(a, b) > -edge:
            return True
    longer = left if len(left) > shared else right
    return len(longer) > shared + 2 and abs(longer[shared, ray.Y] - station) < edge


@kernel
def _paint(
    left: Array,
    right: Array,
    takeoff: float,
    opening: float,
    surface: float,
    first: float,
    width: float,
    costs: Array,
    table: Array,
) -> None:
    """Give the nodes between two rays their values, unless a shorter ray has been there."""
    sine, cosine = math.sin(takeoff), math.cos(takeoff)
    for row in range(min(len(left), len(right))):
        a, b = left[row], right[row]
        gap = b[ray.Y] - a[ray.Y]
        start = max(math.ceil((min(a[ray.Y], b[ray.Y]) - first) / width - 1e-9), 0)
        stop = min(math.floor((max(a[ray.Y], b[ray.Y]) - first) / width) + 1, table.shape[0])
        if start >= stop or gap == 0:
            continue
        angle_a, angle_b = math.atan(a[ray.P_Y] / a[ray.P_Z]), math.atan(b[ray.P_Y] / b[ray.P_Z])
        unfocused = opening * surface * (a[ray.SIGMA] + b[ray.SIGMA]) / 2
        focusing = unfocused / abs(gap * math.cos((angle_a + angle_b) / 2))
        trust = min(focusing * _MOST_FOCUSING, 1.0)
        focusing = min(max(focusing, 1 / _MOST_FOCUSING), _MOST_FOCUSING)
        for side in range(start, stop):
            f = (first + side * width - a[ray.Y]) / gap
            g = 1 - f
            cost = (g * a[ray.LENGTH] + f * b[ray.LENGTH]) / trust
            if cost >= costs[side, row]:
                continue
            costs[side, row] = cost
            # Hermite's cubic, since the slope of time along a row is the ray's own slowness.
            delay = b[ray.TIME] - a[ray.TIME]
            bend = g * (gap * a[ray.P_Y] - delay) - f * (gap * b[ray.P_Y] - delay)
            sigma = g * a[ray.SIGMA] + f * b[ray.SIGMA]
            spread = math.sqrt(focusing / (surface * sigma))
            transmission = g * a[ray.TRANSMISSION] + f * b[ray.TRANSMISSION]
            gain = trust / max(transmission, _LEAST_TRANSMISSION)
            table[side, RAY_TIME, row] = a[ray.TIME] + f * (delay + g * bend)
            table[side, RAY_ANGLE, row] = g * angle_a + f * angle_b
            table[side, RAY_SIGMA, row] = sigma
            table[side, RAY_SLOPE, row] = surface * abs(sine + f * opening * cosine)
            table[side, RECEIVER_WEIGHT, row] = (
                gain * spread * surface * (cosine - f * opening * sine)
            )
            table[side, SOURCE_WEIGHT, row] = gain / spread


@kernel
def _fill_shadows(
    medium: Medium, start: complex, width: float, step: float, costs: Array, table: Array
) -> None:
    """Carry the wave outward to the nodes that no ray reached, with no weight.

    Their times are blended with those of lit neighbours, and so must continue them.
    """
    centre, station = table.shape[0] // 2, start.real
    for row in range(table.shape[2]):
        if row and row * step > start.imag and costs[centre, row] == np.inf:
            slowness = medium_at(medium, station, row * step)[0]
            table[centre, RAY_TIME, row] = table[centre, RAY_TIME, row - 1] + step * slowness
        for way in (-1, 1):
            for side in range(centre + way, centre + way * (centre + 1), way):
                if costs[side, row] == np.inf:
                    y = station + (side - centre - way / 2) * width
                    slowness = medium_at(medium, y, row * step)[0]
                    for field in range(RECEIVER_WEIGHT):
                        table[side, field, row] = table[side - way, field, row]
                    table[side, RAY_TIME, row] += width * slowness
                    table[side, RAY_ANGLE, row] = way * math.pi / 2
