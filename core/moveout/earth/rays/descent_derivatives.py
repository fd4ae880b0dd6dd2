"""How each beam's miss changes with each coefficient of the velocity, from one pass up its rays.

This is the adjoint of the ray equations. Carried from the meeting depth up to the surface, it says
how much a kick to the ray's position, slowness or time at each depth would change the miss.
"""

import math

import numpy as np
from numba.extending import register_jitable
from scipy import sparse

from moveout.base import Array, kernel
from moveout.earth.rays.descent import BeamPoints, Ray, advance, depth_step, ray_rates
from moveout.earth.rays.spline import (
    KnotGrid,
    VelocitySpline,
    basis_slopes,
    basis_values,
    locate_cell,
    velocity_at,
)

_ENTRIES_AT_ONCE = 2**20


def miss_derivatives(spline: VelocitySpline, beams: BeamPoints, depths: Array) -> sparse.csr_array:
    """The derivative of each miss by each of the spline's coefficients, `[point, coefficient]`.

    `depths` are those that `intersect` gives. The row of a point whose ray turns is empty.
    """
    launches, size = beams.launches().reshape(-1, 5), spline.coefficients.size
    entries = np.empty(_ENTRIES_AT_ONCE + size, np.float32)
    columns = np.empty(entries.size, np.int32)
    parts, done = [sparse.csr_array((0, size), dtype=np.float32)], 0
    while done < depths.size:
        starts = np.zeros(depths.size - done + 1, np.int32)
        rows = _differentiate(
            spline.coefficients, spline.grid, launches[done:], np.array(depths[done:]),
            entries, columns, starts,
        )  # fmt: skip
        filled = entries[: starts[rows]], columns[: starts[rows]], starts[: rows + 1]
        parts.append(sparse.csr_array(filled, (rows, size), copy=True))
        done += rows
    return sparse.vstack(parts, "csr")


@kernel
def _differentiate(
    coefficients: Array,
    grid: KnotGrid,
    launches: Array,
    depths: Array,
    entries: Array,
    columns: Array,
    starts: Array,
) -> int:
    """Fill compressed rows until the next might not fit, and return how many were filled."""
    row: Array = np.zeros(coefficients.shape)
    count, layers = 0, coefficients.shape[1]
    for k in range(depths.size):
        if count + row.size > entries.size:
            return k
        if depths[k] > 0:
            steps = math.ceil(depths[k] / depth_step(grid, depths[k]))
            step, nodes = depths[k] / steps, np.empty((2, steps + 1, 2))
            closing, delay, left, right = 0.0, 0.0, math.inf, -math.inf
            for leg in range(2):
                ray: Ray = launches[k, 1 + 2 * leg], launches[k, 2 + 2 * leg], 0.0
                for node in range(steps + 1):
                    if node:
                        ray = advance(coefficients, grid, ray, (node - 1) * step, step)
                    nodes[leg, node, 0], nodes[leg, node, 1] = ray[0], ray[1]
                    left, right = min(left, ray[0]), max(right, ray[0])
                dy, _, dt = ray_rates(coefficients, grid, ray[0], ray[1], depths[k])
                closing, delay = closing + (2 * leg - 1) * dy, delay + dt
            if not math.isnan(delay):
                # A later ray stops higher, where the two are further apart.
                for leg in range(2):
                    _adjoint_pass(
                        coefficients, grid, nodes[leg], step, 2.0 * leg - 1, -closing / delay, row
                    )
                first = locate_cell(left, grid[0], grid[1], row.shape[0])[0]
                for i in range(first, locate_cell(right, grid[0], grid[1], row.shape[0])[0] + 4):
                    for j in range(layers):
                        if row[i, j]:
                            entries[count], columns[count] = row[i, j], i * layers + j
                            row[i, j], count = 0.0, count + 1
        starts[k + 1] = count
    return depths.size


@register_jitable  # type: ignore[untyped-decorator]
def _adjoint_pass(
    coefficients: Array,
    grid: KnotGrid,
    nodes: Array,
    step: float,
    by_y: float,
    by_t: float,
    row: Array,
) -> None:
    """Add one ray's part to `row`. `by_x` is the derivative of the miss with respect to x."""
    by_p = y_rate = p_rate = 0.0
    last = nodes.shape[0] - 1
    for node in range(last, -1, -1):
        y, p, z = nodes[node, 0], nodes[node, 1], node * step
        v, gradient, bend = velocity_at(coefficients, grid, y, z)
        secant = 1 / math.sqrt(1 - (p * v) ** 2)
        cube, rise = secant**3, step if node < last else 0.0
        # Heun's rule: the rates at this node are found from Euler's guess at it.
        guess_y, guess_p = by_y + rise * y_rate, by_p + rise * p_rate
        by_y, by_p = by_y + rise * y_rate / 2, by_p + rise * p_rate / 2
        by_velocity = (
            guess_y * p * cube
            + guess_p * gradient * (2 * secant / v**3 - p * p * cube / v)
            + by_t * (p * p * cube - secant / v**2)
        )
        by_gradient = -guess_p * secant / v**2
        y_rate = by_velocity * gradient + by_gradient * bend
        p_rate = cube * (guess_y * v - guess_p * gradient * p + by_t * p * v)
        by_y, by_p = by_y + rise * y_rate / 2, by_p + rise * p_rate / 2

        i, u, per_metre = locate_cell(y, grid[0], grid[1], row.shape[0])
        j, w, _ = locate_cell(z, grid[2], grid[3], row.shape[1])
        across, slope, down = basis_values(u), basis_slopes(u), basis_values(w)
        length = step if 0 < node < last else step / 2
        for a in range(4):
            share = length * (by_velocity * across[a] + by_gradient * slope[a] * per_metre)
            for b in range(4):
                row[i + a, j + b] += share * down[b]
