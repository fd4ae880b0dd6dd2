"""How each beam's miss changes with an earth's smooth slowness, from one pass up its rays.

This is the adjoint of the ray equations. Carried from the meeting depth up to the ground, it says
how much a kick to the ray's position, slowness or time at each depth would change the miss. Below,
`by_x` is the derivative of the miss with respect to x.
"""

import math

import numpy as np
from numba.extending import register_jitable
from scipy import sparse

from moveout.base import Array, kernel
from moveout.earth.model import EarthModel
from moveout.earth.rays.beams import BeamPoints, leave_ground
from moveout.earth.rays.cubic import Grid, cubic_taps, grid_of
from moveout.earth.rays.medium import Medium, ground_at, medium_at
from moveout.earth.rays.shooting import advance

_ENTRIES_AT_ONCE = 2**20
_FLATTEST = 0.03
"""The least squared cosine that counts, 80°, or one grazing ray would outweigh all the others."""


def miss_derivatives(
    earth: EarthModel, medium: Medium, beams: BeamPoints, depths: Array
) -> sparse.csr_array:
    """The derivative of each miss by the earth's trend or anomaly, `[point, unknown]`.

    The unknowns are the model's `[y, column]`, flattened. `medium` is the earth's, and `depths` are
    those that `intersect` gives in it. The row of a point whose ray turns is empty.
    """
    launches, row = beams.launches().reshape(-1, 5), np.zeros(earth.shape)
    entries = np.empty(_ENTRIES_AT_ONCE + row.size, np.float32)
    columns = np.empty(entries.size, np.int32)
    parts, done = [sparse.csr_array((0, row.size), dtype=np.float32)], 0
    while done < depths.size:
        starts = np.zeros(depths.size - done + 1, np.int32)
        rows = _differentiate(
            medium, grid_of(earth.y, earth.z), launches[done:], np.array(depths[done:]),
            row, earth.z.count, entries, columns, starts,
        )  # fmt: skip
        filled = entries[: starts[rows]], columns[: starts[rows]], starts[: rows + 1]
        parts.append(sparse.csr_array(filled, (rows, row.size), copy=True))
        done += rows
    return sparse.vstack(parts, "csr")


@kernel
def _differentiate(
    medium: Medium, grid: Grid, launches: Array, depths: Array, row: Array, levels: int,
    entries: Array, columns: Array, starts: Array,
) -> int:  # fmt: skip
    """Fill compressed rows until the next might not fit, and return how many were filled."""
    count, smooth = 0, row[:, :levels]
    for k in range(depths.size):
        if count + row.size > entries.size:
            return k
        source = _path(medium, launches[k, 1], launches[k, 2], depths[k])
        receiver = _path(medium, launches[k, 3], launches[k, 4], depths[k])
        tangent, delay = _rates_at_end(medium, source)
        other_tangent, other_delay = _rates_at_end(medium, receiver)
        # A later ray stops higher, where the two are further apart.
        by_time = (tangent - other_tangent) / (delay + other_delay)
        if math.isfinite(by_time):
            _adjoint_pass(medium, grid, source, -1.0, by_time, smooth)
            _adjoint_pass(medium, grid, receiver, 1.0, by_time, smooth)
            left = min(source[:, 0].min(), receiver[:, 0].min())
            right = max(source[:, 0].max(), receiver[:, 0].max())
            first = cubic_taps(left, grid[0], grid[1], len(row))[0][0]
            for i in range(first, cubic_taps(right, grid[0], grid[1], len(row))[0][3] + 1):
                for j in range(levels):
                    if row[i, j]:
                        entries[count], columns[count] = row[i, j], i * row.shape[1] + j
                        row[i, j], count = 0.0, count + 1
        starts[k + 1] = count
    return depths.size


@register_jitable  # type: ignore[untyped-decorator]
def _path(medium: Medium, y: float, along: float, depth: float) -> Array:
    """`[node, (y, z, p_y)]` from the ground to `depth`, which may be NaN."""
    ray = leave_ground(medium, y, along)
    height = depth - ray.z
    steps = math.ceil(height / medium.step) if height > 0 else 1
    path = np.empty((steps + 1, 3))
    for node in range(steps + 1):
        if node:
            ray = advance(medium, ray, height / steps)
        path[node, 0], path[node, 1], path[node, 2] = ray.y, ray.z, ray.p_y
    return path


@register_jitable  # type: ignore[untyped-decorator]
def _rates_at_end(medium: Medium, path: Array) -> tuple[float, float]:
    """How a ray's place and time change with depth."""
    w, p = medium_at(medium, path[-1, 0], path[-1, 1])[0], path[-1, 2]
    q = math.sqrt(w * w - p * p) if w > abs(p) else math.nan
    return p / q, w * w / q


@register_jitable  # type: ignore[untyped-decorator]
def _adjoint_pass(
    medium: Medium, grid: Grid, path: Array, by_y: float, by_time: float, smooth: Array
) -> None:
    """Add one ray's part to `smooth[y, z]`. (p, q) is its slowness vector, of length w."""
    by_p, step = 0.0, path[1, 1] - path[0, 1]
    for node in range(len(path) - 2, -1, -1):
        y, z = (path[node, 0] + path[node + 1, 0]) / 2, path[node, 1] + step / 2
        p = (path[node, 2] + path[node + 1, 2]) / 2
        w, w_y, _ = medium_at(medium, y, z)
        ahead = medium_at(medium, y + medium.width / 2, z)[1]
        w_yy = (ahead - medium_at(medium, y - medium.width / 2, z)[1]) / medium.width
        square = max(w * w - p * p, _FLATTEST * w * w)
        gain = step / (square * math.sqrt(square))
        # The midpoint rule: the rates are found again, at the first round's guess of the middle.
        y_gain = p_gain = by_w = by_w_y = 0.0
        for _round in range(2):
            mid_y, mid_p = by_y + y_gain / 2, by_p + p_gain / 2
            by_w = gain * (by_time * w * (square - p * p) - p * (mid_y * w + mid_p * w_y * p))
            by_w_y = gain * mid_p * w * square
            y_gain = by_w * w_y + by_w_y * w_yy
            p_gain = gain * w * (mid_y * w + p * (mid_p * w_y + by_time * w))
        by_y, by_p = by_y + y_gain, by_p + p_gain
        _add(smooth, grid, y, z, by_w * w + by_w_y * w_y, by_w_y * w)
    # On a slope, the direction that a measured slowness implies depends on the slowness there.
    y, z, p = path[0, 0], path[0, 1], path[0, 2]
    w, slope = medium_at(medium, y, z)[0], ground_at(medium, y)[1]
    _add(smooth, grid, y, z, -by_p * slope * w * w / (math.sqrt(w * w - p * p) - slope * p), 0.0)


@register_jitable(forceinline=True)  # type: ignore[untyped-decorator]
def _add(smooth: Array, grid: Grid, y: float, z: float, by_log: float, by_slope: float) -> None:
    """Share among the nodes the derivatives by ln w at a point, and by its slope along the line."""
    nodes, across, slopes = cubic_taps(y, grid[0], grid[1], smooth.shape[0])
    levels, down, _ = cubic_taps(z, grid[2], grid[3], smooth.shape[1])
    for a in range(4):
        share = by_log * across[a] + by_slope * slopes[a]
        for b in range(4):
            smooth[nodes[a], levels[b]] += share * down[b]
