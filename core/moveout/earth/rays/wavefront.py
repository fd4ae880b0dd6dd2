"""One ray through a smooth medium, followed from depth to depth.

With depth as the parameter, a fan of rays meets each row of a table together, and Snell's law holds
exactly in flat layers. A ray ends where it turns.
"""

import math

from moveout.base import Array, kernel
from moveout.earth.rays.wavefront_medium import Medium

# What a ray records at each depth: its place, slowness vector, time, σ = ∫c ds, length, and the
# product of √(1 − R²) over the interfaces that it has crossed.
Y, P_Y, P_Z, TIME, SIGMA, LENGTH, TRANSMISSION = range(7)
RECORDS = 7
STEEPEST = math.radians(86)

_STRIDE = 2  # The longest step along a ray, in steps of the medium.
_LEAST_COSINE = 0.05
_MOST_REFLECTED = 0.9


@kernel
def medium_at(medium: Medium, y: float, z: float) -> tuple[float, float, bool]:
    """Slowness, its derivative along the line, and whether the point is within an interface."""
    nodes = medium.nodes
    u = min(max((y - medium.first) / medium.step, 0.0), nodes.shape[0] - 1.001)
    v = min(max(z / medium.step, 0.0), nodes.shape[1] - 1.001)
    i, k = int(u), int(v)
    u, v = u - i, v - k
    a, b, c, d = (1 - u) * (1 - v), (1 - u) * v, u * (1 - v), u * v
    j, m = i + 1, k + 1
    slowness = a * nodes[i, k, 0] + b * nodes[i, m, 0] + c * nodes[j, k, 0] + d * nodes[j, m, 0]
    along = a * nodes[i, k, 1] + b * nodes[i, m, 1] + c * nodes[j, k, 1] + d * nodes[j, m, 1]
    return slowness, along, nodes[i, k, 2] > 0


@kernel
def _transmitted(p_y: float, p_z: float, q_y: float, q_z: float) -> float:
    """√(1 − R²) at constant density, from the slowness vectors before and after an interface.

    They differ only along its normal, so R = |q − p|² / ||q|² − |p|²| at any dip.
    """
    turn = (q_y - p_y) ** 2 + (q_z - p_z) ** 2
    contrast = abs(q_y**2 + q_z**2 - p_y**2 - p_z**2)
    # A thin wedge bends a ray with no net contrast.
    contrast = max(contrast, 0.5 * math.sqrt(turn) * (p_z + q_z))
    return math.sqrt(1 - min(turn / contrast, _MOST_REFLECTED) ** 2) if turn > 0 else 1.0


@kernel
def follow(
    medium: Medium, start: complex, top: float, step: float, angle: float, reach: float, ray: Array
) -> int:
    """Fill `ray[row]` at the depths `top + row·step`, and count the rows that it reaches.

    It leaves `start`, y + iz, at `angle` from the vertical, and ends when further than `reach`
    along the line. Rows that lie behind its start hold that.
    """
    y, z, time, sigma, length = start.real, start.imag, 0.0, 0.0, 0.0
    slowness = medium_at(medium, y, z)[0]
    p_y, p_z = slowness * math.sin(angle), slowness * math.cos(angle)
    entry_y, entry_z, was_sharp, crossed = p_y, p_z, False, 1.0
    for row in range(ray.shape[0]):
        drop = top + row * step - z
        parts = int(abs(drop) * slowness / (p_z * _STRIDE * medium.step)) + 1
        rise = drop / parts
        gain = abs(rise) / p_z  # Of σ, in one part.
        for _ in range(parts if drop / step > 1e-6 else 0):
            slowness, along, is_sharp = medium_at(medium, y + gain * p_y / 2, z + rise / 2)
            mid_y = p_y + gain * slowness * along / 2
            square = slowness**2 - mid_y**2
            if square < (_LEAST_COSINE * slowness) ** 2:
                return row
            mid_z = math.sqrt(square)
            gain = abs(rise) / mid_z
            y, z, p_y = y + gain * mid_y, z + rise, p_y + gain * slowness * along
            time, sigma, length = time + gain * slowness**2, sigma + gain, length + gain * slowness
            if not is_sharp:
                if was_sharp:
                    crossed *= _transmitted(entry_y, entry_z, mid_y, mid_z)
                entry_y, entry_z = mid_y, mid_z
            was_sharp = is_sharp
        slowness = medium_at(medium, y, z)[0]
        if slowness**2 - p_y**2 < (_LEAST_COSINE * slowness) ** 2:
            return row
        p_z = math.sqrt(slowness**2 - p_y**2)
        ray[row, Y], ray[row, P_Y], ray[row, P_Z] = y, p_y, p_z
        ray[row, TIME], ray[row, SIGMA], ray[row, LENGTH] = time, sigma, length
        crossing = _transmitted(entry_y, entry_z, p_y, p_z) if was_sharp else 1.0
        ray[row, TRANSMISSION] = crossed * crossing
        if abs(y - start.real) > reach:
            return row + 1
    return ray.shape[0]
