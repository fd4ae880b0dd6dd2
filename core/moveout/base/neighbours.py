"""Which of some CMPs lie next to which: along a line, or along both axes of a 3-D survey."""

import numpy as np
from numpy.typing import ArrayLike

from moveout.base.arrays import Array, kernel
from moveout.base.bins import bin_places

AXES = np.array([1, 1j])
"""In the plane of `bin_places`: along an inline, and along a crossline."""
_SIDEWAYS_COST = 3.0


def next_each_way(places: Array, origins: Array) -> Array:
    """`[origin, axis, side]`: the index of the next of `places` back and forward; or else -1.

    It lies within 45° of the axis, and one that is straight ahead is preferred.
    """
    found = np.empty((origins.size, 2, 2), int)
    for axis, side in np.ndindex(2, 2):
        turn = np.conj(AXES[axis]) * (1 if side else -1)
        order = np.argsort((places * turn).real, kind="stable")
        found[:, axis, side] = np.append(order, -1)[
            _next_ahead(places[order] * turn, origins * turn)
        ]
    return found


def neighbour_chains(cmps: ArrayLike, count: int) -> Array:
    """`[cmp, axis, side, count]`: the indexes of the next few each way, nearest first; or else -1.

    A line has one axis.
    """
    places = bin_places(cmps)
    following = next_each_way(places, places)[:, : 2 if np.unique(places.imag).size > 1 else 1]
    chains = [following]
    for _ in range(count - 1):
        chains.append(np.where(chains[-1] < 0, -1, np.take_along_axis(following, chains[-1], 0)))
    return np.stack(chains, axis=-1)


def mirrored_windows(cmps: ArrayLike, reach: int) -> Array:
    """`[cmp, member]`: the index of each and of `reach` more each way, turned back at edges."""
    following = neighbour_chains(cmps, 1)[..., 0]
    own = np.arange(len(following))
    members = [own]
    for axis, first_side in np.ndindex(following.shape[1:]):
        if (following[:, axis] < 0).all():
            continue
        at, sides = own, np.full(own.size, first_side)
        for _ in range(reach):
            sides = np.where(following[at, axis, sides] < 0, 1 - sides, sides)
            ahead = following[at, axis, sides]
            at = np.where(ahead < 0, at, ahead)
            members.append(at)
    return np.column_stack(members)


@kernel
def _next_ahead(points: Array, origins: Array) -> Array:
    """`points` are in order of their real parts, and the direction is that of the real axis."""
    found = np.full(origins.size, -1)
    firsts = np.searchsorted(points.real, origins.real, side="right")
    for row in range(origins.size):
        least = np.inf
        for other in range(firsts[row], points.size):
            step = points[other] - origins[row]
            if step.real >= least:
                break
            cost = step.real + _SIDEWAYS_COST * abs(step.imag)
            if abs(step.imag) <= step.real and cost < least:
                least, found[row] = cost, other
    return found
