"""Two-point reflection rays through an `EarthModel` by bending, and their times' derivatives.

A point is y + iz. Each leg is a chain of segments from the ground to the reflection point, whose
nodes lie at even shares of the chord and move across it. The reflection point slides along its
interface. Below that interface the layer above it goes on, so that no ray turns into a head wave.
"""

import math
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable
from numpy.typing import ArrayLike
from scipy import sparse

from moveout.base import Array, kernel, require
from moveout.earth.depth import MIN_VELOCITY
from moveout.earth.model import EarthModel
from moveout.earth.rays.cubic import Grid, cubic_taps, grid_of, weighted_sum

_Medium = tuple[Array, Array, Array, Array, Array, Grid]
_PLACES_TRIED, _MOST_STEPS, _MOST_HALVINGS = 33, 40, 4
_TOLERANCE = 0.1
"""Bending ends at a gain under this share of the time, over the fourth power of the segments."""


class ReflectedRays(NamedTuple):
    """Each ray's time, its interface, and its `paths[ray, leg, node]` as y + iz.

    Leg 0 starts at the source and leg 1 at the receiver. Both end at the reflection point.
    """

    times: Array
    interfaces: Array
    paths: Array

    @property
    def points(self) -> Array:
        """The reflection points."""
        return self.paths[:, 0, -1]


def bend_rays(
    earth: EarthModel,
    interfaces: ArrayLike,
    sources: ArrayLike,
    receivers: ArrayLike,
    segments: int = 32,
) -> ReflectedRays:
    """The rays of least time from sources on the ground, by way of interfaces, to receivers.

    The three broadcast together, and are then flattened. Times include the surface delays. Their
    error falls as the square of the `segments` in a leg, or as the first power at a velocity step.
    """
    which, *ends = (one.ravel() for one in np.broadcast_arrays(interfaces, sources, receivers))
    count = earth.interfaces.shape[1]
    require(((which >= 0) & (which < count)).all(), f"The model has only {count} interfaces.")
    places = np.column_stack(ends).astype(float)
    which, times = which.astype(np.int64), np.empty(which.size)
    paths = np.empty((which.size, 2, segments + 1), complex)
    paths[:, :, 0] = places + 1j * earth.ground(places)
    _bend(_medium(earth), which, paths, times)
    return ReflectedRays(times + earth.along(earth.delays, places).sum(axis=1), which, paths)


def time_derivatives(
    earth: EarthModel, rays: ReflectedRays, weights: sparse.csr_array
) -> sparse.csr_array:
    """The derivatives of `weights @ rays.times`, `[row, unknown]`.

    The unknowns are the model's `[y, column]`, flattened: see `EarthModel.columns`.
    """
    mix = weights.indptr.astype(np.int64), weights.indices.astype(np.int64), weights.data + 0.0
    found = _differentiate(_medium(earth), rays.interfaces, rays.paths, *mix, np.zeros(earth.shape))
    return sparse.csr_array(found, (weights.shape[0], math.prod(earth.shape)))


def _medium(earth: EarthModel) -> _Medium:
    depths = earth.interfaces
    overshoot = np.abs(np.diff(depths, axis=0)).max(axis=0, initial=0) / 4
    bounds = np.array([depths.min(axis=0) - overshoot, depths.max(axis=0) + overshoot])
    grid = grid_of(earth.y, earth.z)
    return earth.smooth, earth.velocities, earth.gradients, depths, bounds, grid


@register_jitable(forceinline=True)  # type: ignore[untyped-decorator]
def _depth(depths: Array, first: float, rate: float, which: int, y: float) -> tuple[float, float]:
    """An interface's depth and slope."""
    nodes, weights, slopes = cubic_taps(y, first, rate, depths.shape[0])
    return weighted_sum(depths, nodes, which, weights), weighted_sum(depths, nodes, which, slopes)


@register_jitable(forceinline=True)  # type: ignore[untyped-decorator]
def _add(row: Array, first: float, rate: float, column: int, y: float, amount: float) -> None:
    nodes, weights, _ = cubic_taps(y, first, rate, row.shape[0])
    for tap in range(4):
        row[nodes[tap], column] += amount * weights[tap]


@kernel
def _leg_time(
    medium: _Medium, which: int, path: Array, pulls: Array, means: Array, weight: float, row: Array
) -> float:
    """The time along a leg, with its gradient at each node and each segment's mean slowness.

    With a `weight`, that much of its derivatives by the model is added to `row[y, column]`.
    """
    smooth, velocities, gradients, depths, bounds, (first, rate, top, z_rate) = medium
    layer_column, interface_column = smooth.shape[1], smooth.shape[1] + gradients.size
    time, pulls[0] = 0.0, 0
    for k in range(path.size - 1):
        start, end = path[k], path[k + 1]
        middle, run = 0.5 * (start + end), end - start
        length = math.sqrt(run.real**2 + run.imag**2) + 1e-12
        nodes, across, slopes = cubic_taps(middle.real, first, rate, smooth.shape[0])
        levels, down, z_slopes = cubic_taps(middle.imag, top, z_rate, smooth.shape[1])
        log = along = below = 0.0
        for tap in range(4):
            value = weighted_sum(smooth, nodes, levels[tap], across)
            log += down[tap] * value
            along += down[tap] * weighted_sum(smooth, nodes, levels[tap], slopes)
            below += z_slopes[tap] * value
        factor = math.exp(log)
        scale = weight * factor * length

        # From the deepest layer up, each takes the share of the segment that is beneath its top.
        mean = covered = lower = by_start = by_end = start_tilt = end_tilt = 0.0
        at_start = at_end = 0j
        crossed, high, low = 0, min(start.imag, end.imag), max(start.imag, end.imag)
        for layer in range(which, -1, -1):
            share, gap, other_gap, tilt, other_tilt = 1.0, 0.0, 0.0, 0.0, 0.0
            if layer and low < bounds[0, layer - 1]:
                continue
            if layer and high < bounds[1, layer - 1]:
                gap, tilt = _depth(depths, first, rate, layer - 1, start.real)
                other_gap, other_tilt = _depth(depths, first, rate, layer - 1, end.real)
                gap, other_gap = start.imag - gap, end.imag - other_gap
                share = min(max(gap, other_gap) / (abs(gap - other_gap) + 1e-12), 1.0)
                if share <= covered:
                    continue
            speed = weighted_sum(velocities, nodes, layer, across) + gradients[layer] * middle.imag
            slowness = 1 / max(speed, MIN_VELOCITY)
            mean += (share - covered) * slowness
            by_speed = (share - covered) * slowness**2
            rise = complex(weighted_sum(velocities, nodes, layer, slopes), gradients[layer])
            jump = lower - slowness
            at_start += jump * by_start * complex(-start_tilt, 1) - 0.5 * by_speed * rise
            at_end += jump * by_end * complex(-end_tilt, 1) - 0.5 * by_speed * rise
            if weight:
                for tap in range(4):
                    own = across[tap] * velocities[nodes[tap], layer]
                    row[nodes[tap], layer_column + layer] += scale * by_speed * own
                if covered:
                    _add(row, first, rate, crossed, start.real, -scale * jump * by_start)
                    _add(row, first, rate, crossed, end.real, -scale * jump * by_end)
            if share >= 1:
                break
            covered, lower, crossed = share, slowness, interface_column + layer - 1
            square = (gap - other_gap) ** 2
            by_start, by_end = abs(other_gap) / square, abs(gap) / square
            start_tilt, end_tilt = tilt, other_tilt

        means[k] = factor * mean
        time += means[k] * length
        shared, tension = 0.5 * mean * complex(along, below), means[k] / length * run
        pulls[k] += factor * length * (shared + at_start) - tension
        pulls[k + 1] = factor * length * (shared + at_end) + tension
        if weight:
            for tap in range(4):
                for level in range(4):
                    row[nodes[tap], levels[level]] += scale * mean * across[tap] * down[level]
    return time


@register_jitable  # type: ignore[untyped-decorator]
def _pull_on_point(path: Array, pulls: Array) -> complex:
    """The gradient of a leg's time at its reflection point, as the nodes follow that."""
    total = 0j
    for k in range(1, path.size):
        total += pulls[k] * (path[k] - path[0]).conjugate()
    return total / ((path[-1] - path[0]).conjugate() + 1e-12)


@register_jitable  # type: ignore[untyped-decorator]
def _nearest_mirror(medium: _Medium, which: int, source: complex, receiver: complex) -> float:
    """Roughly where the shortest straight path meets the interface."""
    depths, first, rate = medium[3], medium[5][0], medium[5][1]
    centre = 0.5 * (source + receiver)
    reach = abs(_depth(depths, first, rate, which, centre.real)[0] - centre.imag)
    reach += 0.5 * abs(receiver.real - source.real)
    best, least = centre.real, np.inf
    for k in range(_PLACES_TRIED):
        y = centre.real + reach * (2 * k / (_PLACES_TRIED - 1) - 1)
        z = _depth(depths, first, rate, which, y)[0]
        length = math.sqrt((y - source.real) ** 2 + (z - source.imag) ** 2)
        length += math.sqrt((y - receiver.real) ** 2 + (z - receiver.imag) ** 2)
        if length < least:
            best, least = y, length
    return best


@kernel
def _bend(medium: _Medium, interfaces: Array, paths: Array, times: Array) -> None:
    """Newton's steps, with the Hessian of a taut string, which is always positive.

    The unknowns are the reflection point's distance, and each segment's `sways` across its chord.
    Those of a leg add up to zero, so one multiplier a leg solves the system.
    """
    depths, first, rate = medium[3], medium[5][0], medium[5][1]
    count, no_row = paths.shape[2] - 1, np.empty((0, 0))
    trial, pulls = np.empty((2, count + 1), np.complex128), np.empty((2, count + 1), np.complex128)
    sways, moves, means = np.empty((2, count)), np.empty((2, count)), np.empty((2, count))
    forces, gives, turns = np.empty((2, count)), np.empty((2, count)), np.empty((2, count))
    for ray in range(times.size):
        which, trial[0, 0], trial[1, 0] = interfaces[ray], paths[ray, 0, 0], paths[ray, 1, 0]
        y = _nearest_mirror(medium, which, trial[0, 0], trial[1, 0])
        sways.fill(0)
        moves.fill(0)
        least, slide, share, halvings = np.inf, 0.0, 1.0, 0
        for _ in range(_MOST_STEPS):
            place = y + share * slide
            depth, slope = _depth(depths, first, rate, which, place)
            time = 0.0
            for leg in range(2):
                chord = complex(place, depth) - trial[leg, 0]
                for k in range(count):
                    sway = sways[leg, k] + share * moves[leg, k]
                    trial[leg, k + 1] = trial[leg, k] + chord * complex(1 / count, sway)
                time += _leg_time(medium, which, trial[leg], pulls[leg], means[leg], 0.0, no_row)
            if least < np.inf and not time < least:
                share, halvings = share / 2, halvings + 1
                if halvings > _MOST_HALVINGS:
                    break
                continue
            gain, least, y = least - time, time, place
            for leg in range(2):
                for k in range(count):
                    sways[leg, k] += share * moves[leg, k]
                    paths[ray, leg, k + 1] = trial[leg, k + 1]
            enough = _TOLERANCE * time / count**4
            if gain < enough:
                break

            tangent = complex(1, slope)
            force = stiffness = lift = 0.0
            for leg in range(2):
                chord = trial[leg, count] - trial[leg, 0] + 1e-9j
                square, spin = chord.real**2 + chord.imag**2, (tangent / chord).imag
                pull, beyond = _pull_on_point(trial[leg], pulls[leg]), 0.0
                for k in range(count - 1, -1, -1):
                    beyond += (pulls[leg, k + 1] * chord.conjugate()).imag
                    stretch = 1 + (count * sways[leg, k]) ** 2
                    forces[leg, k], turns[leg, k] = beyond, stretch * spin / count
                    gives[leg, k] = stretch * math.sqrt(stretch / square) / (count * means[leg, k])
                    force -= beyond * turns[leg, k]
                turn, give = turns[leg].sum(), gives[leg].sum()
                force += (pull * tangent.conjugate()).real
                force += turn * _dot(forces[leg], gives[leg]) / give
                stiffness += turn**2 / give
                lift += pull.imag
            bow = (_depth(depths, first, rate, which, y + 0.5 / rate)[1] - slope) * rate
            bow -= (_depth(depths, first, rate, which, y - 0.5 / rate)[1] - slope) * rate
            longest = 0.3 * math.sqrt(square)
            slide = -force / max(stiffness + lift * bow, 0.3 * stiffness, 1e-30)
            slide = min(max(slide, -longest), longest)
            promise = -force * slide
            for leg in range(2):
                give, bias = gives[leg].sum(), _dot(forces[leg], gives[leg])
                tension = (turns[leg].sum() * slide + bias) / give
                for k in range(count):
                    moves[leg, k] = (tension - forces[leg, k]) * gives[leg, k]
                    moves[leg, k] -= turns[leg, k] * slide
                    promise += (forces[leg, k] - bias / give) ** 2 * gives[leg, k]
            if promise < enough:
                break
            share = min(2 * share, 1.0)
        times[ray] = least


@register_jitable  # type: ignore[untyped-decorator]
def _dot(first: Array, second: Array) -> float:
    total = 0.0
    for k in range(first.size):
        total += first[k] * second[k]
    return total


@register_jitable  # type: ignore[untyped-decorator]
def _doubled(values: Array) -> Array:
    longer = np.empty(2 * values.size, values.dtype)
    for k in range(values.size):
        longer[k] = values[k]
    return longer


@kernel
def _differentiate(
    medium: _Medium, interfaces: Array, paths: Array, starts: Array, rays: Array, weights: Array,
    row: Array,
) -> tuple[Array, Array, Array]:  # fmt: skip
    """The three arrays of a CSR matrix. By Fermat's principle the rays need not move."""
    first, rate = medium[5][0], medium[5][1]
    count, width = row.shape
    interface_column = medium[0].shape[1] + medium[2].size
    pulls, means = np.empty(paths.shape[2], np.complex128), np.empty(paths.shape[2])
    values, columns = np.empty(row.size, np.float32), np.empty(row.size, np.int32)
    ends, size = np.zeros(starts.size, np.int32), 0
    for k in range(starts.size - 1):
        left, right = np.inf, -np.inf
        for entry in range(starts[k], starts[k + 1]):
            which, weight = interfaces[rays[entry]], weights[entry]
            for leg in range(2):
                path = paths[rays[entry], leg]
                _leg_time(medium, which, path, pulls, means, weight, row)
                lift = weight * _pull_on_point(path, pulls).imag
                _add(row, first, rate, interface_column + which, path[-1].real, lift)
                _add(row, first, rate, width - 1, path[0].real, weight)
                for point in path:
                    left, right = min(left, point.real), max(right, point.real)
        if size + row.size > values.size:
            values, columns = _doubled(values), _doubled(columns)
        if left <= right:
            leftmost = cubic_taps(left, first, rate, count)[0][0]
            for node in range(leftmost, cubic_taps(right, first, rate, count)[0][3] + 1):
                for column in range(width):
                    if row[node, column]:
                        values[size], columns[size] = row[node, column], node * width + column
                        row[node, column], size = 0, size + 1
        ends[k + 1] = size
    return values[:size], columns[:size], ends
