"""A part of the line, in CMP and time, which selects the picks inside it."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Array, require
from moveout.earth import Picks, VelocityFunction

_HAIR = 1e-9
_LATEST = 1e6
"""Stands for the end of any record, in seconds."""


@dataclass(frozen=True)
class Region:
    """A polygon, whose `corners` are (CMP, time in s). Times are those of the picks.

    >>> Region([(20, 0.4), (60, 0.4), (40, 1.2)]).select(line.picks)
    """

    corners: tuple[tuple[float, float], ...]

    def __post_init__(self) -> None:
        corners = tuple((float(cmp), float(time)) for cmp, time in self.corners)
        require(
            len(corners) >= 3 and np.isfinite(corners).all(),
            "A region needs three corners or more, each a CMP and a time.",
        )
        object.__setattr__(self, "corners", corners)

    @classmethod
    def between(cls, cmps: tuple[float, float], times: tuple[float, float] = (0, _LATEST)) -> Self:
        """The range between two CMPs and two times, with its ends."""
        left, right = min(cmps) - 0.5, max(cmps) + 0.5
        top, base = min(times) - _HAIR, min(max(times), _LATEST) + _HAIR
        return cls(((left, top), (right, top), (right, base), (left, base)))

    def contains(self, cmps: ArrayLike, times: ArrayLike) -> Array:
        """Whether each place lies inside. The two are broadcast together."""
        cmps, times = np.broadcast_arrays(np.asarray(cmps, float), np.asarray(times, float))
        is_inside = np.zeros(cmps.shape, bool)
        # A line drawn upwards from a place inside crosses the outline an odd number of times.
        for (x0, t0), (x1, t1) in zip(self.corners, np.roll(self.corners, 1, axis=0), strict=True):
            if x0 != x1:
                is_above = t0 + (cmps - x0) * (t1 - t0) / (x1 - x0) < times
                is_inside ^= ((x0 <= cmps) != (x1 <= cmps)) & is_above
        return is_inside

    def select(self, picks: Picks) -> Picks:
        """The picks that lie inside."""
        cmps = [cmp for cmp, function in picks.items() for _ in function]
        times = [pick.time for function in picks.values() for pick in function]
        is_inside = iter(self.contains(cmps, times))
        return Picks(
            (cmp, VelocityFunction(pick for pick in function if next(is_inside)))
            for cmp, function in picks.items()
        )
