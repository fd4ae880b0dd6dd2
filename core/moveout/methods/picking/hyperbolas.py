"""The pick whose hyperbola passes through points of a gather, each an (offset, time)."""

import math

from moveout.earth import Pick

Point = tuple[float, float]


def pick_through_points(first: Point, second: Point) -> Pick | None:
    """The pick whose hyperbola joins two points; None if its apex or velocity is imaginary."""
    (near, early), (far, late) = first, second
    if abs(near) == abs(far):
        return None
    slope = (late**2 - early**2) / (far**2 - near**2)
    return pick_with_velocity(first, slope**-0.5) if slope > 0 else None


def pick_with_velocity(point: Point, velocity: float) -> Pick | None:
    """The pick of this velocity through a point; None if that is above the direct arrival."""
    offset, time = point
    square = time**2 - (offset / velocity) ** 2
    return Pick(math.sqrt(square), velocity) if square > 0 and time > 0 else None
