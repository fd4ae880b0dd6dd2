"""The pick whose curve passes through points of a gather, each an (offset, time)."""

import math

import numpy as np

from moveout.earth import ETA_RANGE, Pick, longest_offset, moveout_time

Point = tuple[float, float]
_ETAS = np.linspace(*ETA_RANGE, 261)
_LEAST_ETA = 0.005
"""Less than this is taken for none, so that a drag can return to the hyperbola."""


def pick_through_points(first: Point, second: Point) -> Pick | None:
    """The pick whose hyperbola joins two points; None if its apex or velocity is imaginary."""
    (near, early), (far, late) = first, second
    if abs(near) == abs(far):
        return None
    slope = (late**2 - early**2) / (far**2 - near**2)
    return moved_through(Pick(0, slope**-0.5), first) if slope > 0 else None


def moved_through(pick: Pick, point: Point) -> Pick | None:
    """The pick at the time that takes it through a point; None above the direct arrival."""
    offset, time = point
    slowness = 1 / pick.velocity
    if time <= moveout_time(0, offset, slowness, pick.eta):
        return None
    # Times are searched for because, with η, the law has no simple inverse in t₀.
    squares = np.linspace(0, time**2, 1001)
    reached = moveout_time(np.sqrt(squares), offset, slowness, pick.eta) ** 2
    return Pick(math.sqrt(np.interp(time**2, reached, squares)), pick.velocity, eta=pick.eta)


def bent_through(pick: Pick, point: Point) -> Pick | None:
    """The pick with the velocity that takes it through a point; None if that is above its apex."""
    offset, time = point
    if not offset or not 0 < pick.time < time:
        return None
    slowness = longest_offset(pick.time, 1.0, time / pick.time, pick.eta) / abs(offset)
    return Pick(pick.time, float(1 / slowness), eta=pick.eta)


def with_eta_through(pick: Pick, point: Point) -> Pick:
    """The pick with the η that takes it nearest to a point."""
    offset, time = point
    falling_times = moveout_time(pick.time, offset, 1 / pick.velocity, _ETAS)
    eta = round(float(np.interp(-time, -falling_times, _ETAS)), 3)
    return Pick(pick.time, pick.velocity, eta=eta if abs(eta) >= _LEAST_ETA else 0.0)
