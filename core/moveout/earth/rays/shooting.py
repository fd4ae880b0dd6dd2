"""The one integrator of rays that are shot from a point in a given direction.

With depth as the parameter, a fan of rays meets each row of a table together, and Snell's law holds
exactly in flat layers. A ray is lost where it turns, and is NaN from there on.
"""

import math
from typing import NamedTuple

from numba.extending import register_jitable

from moveout.base import Array, kernel
from moveout.earth.rays.medium import Medium, medium_at

# What `follow` records at each depth: the ray's place, slowness vector, time, σ and length, and the
# product of √(1 − R²) over the interfaces that it has crossed.
Y, P_Y, P_Z, TIME, SIGMA, LENGTH, TRANSMISSION = range(7)
RECORDS = 7
STEEPEST = math.radians(86)

_STRIDE = 2  # The longest step along a ray that is followed, in steps of the medium.
_LEAST_COSINE = 0.05
_MOST_REFLECTED = 0.9


class Ray(NamedTuple):
    """The tip of a ray: its place, slowness vector, time, σ = ∫c ds and length.

    `p_z` is positive, up or down. It and `is_sharp` are those of the middle of the last step.
    """

    y: float
    z: float
    p_y: float
    p_z: float
    time: float
    sigma: float
    length: float
    is_sharp: bool


@register_jitable(forceinline=True)  # type: ignore[untyped-decorator]
def _vertical(slowness: float, p_y: float) -> float:
    square = slowness**2 - p_y**2
    return math.sqrt(square) if square > (_LEAST_COSINE * slowness) ** 2 else math.nan


@register_jitable  # type: ignore[untyped-decorator]
def launch(medium: Medium, y: float, z: float, angle: float) -> Ray:
    """The ray that leaves a point at `angle` from the vertical."""
    slowness = medium_at(medium, y, z)[0]
    p_z = slowness * math.cos(angle) if abs(angle) < math.pi / 2 else math.nan
    return Ray(y, z, slowness * math.sin(angle), p_z, 0.0, 0.0, 0.0, False)


@register_jitable(forceinline=True)  # type: ignore[untyped-decorator]
def advance(medium: Medium, ray: Ray, drop: float) -> Ray:
    """The ray `drop` deeper, by the midpoint rule. Its error falls as the square of the step."""
    gain = abs(drop) / ray.p_z  # Of σ, as the last step suggests.
    slowness, along, is_sharp = medium_at(medium, ray.y + gain * ray.p_y / 2, ray.z + drop / 2)
    mid_y = ray.p_y + gain * slowness * along / 2
    mid_z = _vertical(slowness, mid_y)
    gain = abs(drop) / mid_z
    return Ray(
        ray.y + gain * mid_y, ray.z + drop, ray.p_y + gain * slowness * along, mid_z,
        ray.time + gain * slowness**2, ray.sigma + gain, ray.length + gain * slowness, is_sharp,
    )  # fmt: skip


@register_jitable  # type: ignore[untyped-decorator]
def carry(medium: Medium, ray: Ray, depth: float) -> Ray:
    """The ray carried down to `depth`, unless it is there already, in the medium's own steps."""
    while depth - ray.z > 1e-9 * medium.step:
        ray = advance(medium, ray, min(depth - ray.z, medium.step))
    return ray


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
    medium: Medium, start: complex, top: float, step: float, angle: float, reach: float, rows: Array
) -> int:
    """Fill `rows[row]` at the depths `top + row·step`, and count those that a ray reaches.

    It leaves `start`, y + iz, at `angle` from the vertical, and ends when further than `reach`
    along the line. Rows that lie behind its start hold that.
    """
    ray = launch(medium, start.real, start.imag, angle)
    entry_y, entry_z, crossed = ray.p_y, ray.p_z, 1.0
    secant = 1 / math.cos(angle)
    for row in range(rows.shape[0]):
        drop = top + row * step - ray.z
        parts = int(abs(drop) * secant / (_STRIDE * medium.step)) + 1
        for _ in range(parts if drop / step > 1e-6 else 0):
            before, ray = ray, advance(medium, ray, drop / parts)
            if not ray.is_sharp:
                mid_y = (before.p_y + ray.p_y) / 2
                if before.is_sharp:
                    crossed *= _transmitted(entry_y, entry_z, mid_y, ray.p_z)
                entry_y, entry_z = mid_y, ray.p_z
        slowness = medium_at(medium, ray.y, ray.z)[0]
        p_z = _vertical(slowness, ray.p_y)
        if math.isnan(p_z):
            return row
        secant = slowness / p_z
        rows[row, Y], rows[row, P_Y], rows[row, P_Z] = ray.y, ray.p_y, p_z
        rows[row, TIME], rows[row, SIGMA], rows[row, LENGTH] = ray.time, ray.sigma, ray.length
        crossing = _transmitted(entry_y, entry_z, ray.p_y, p_z) if ray.is_sharp else 1.0
        rows[row, TRANSMISSION] = crossed * crossing
        if abs(ray.y - start.real) > reach:
            return row + 1
    return rows.shape[0]
