"""How beam stacks are made."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Self

from moveout.base import one_of, require


class Trajectory(StrEnum):
    """Biondi's 2.1, 2.8 and 2.11, and 2.9 with the curvature of the hyperbola or of rays."""

    SLANT = "slant"
    HYPERBOLIC = "hyperbolic"
    PARABOLIC = "parabolic"
    EXACT_PARABOLIC = "exact-parabolic"
    RAYS = "rays"


@dataclass(frozen=True)
class BeamSettings:
    """The slopes `ph` = dt/dh and `py` = dt/dy, and the trajectory that has them.

    `length` is in full offset, and `late_length` is what it grows to by the end of the record.
    Zero leaves a setting to the data, but a dip can be zero, so there None does.
    """

    ph: float = 0.0
    py: float | None = None
    trajectory: Trajectory = Trajectory.HYPERBOLIC
    length: float = 0.0
    late_length: float = 0.0
    midpoint_length: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "trajectory", one_of(Trajectory, self.trajectory, "trajectory"))
        require(
            0 <= self.ph <= 1,
            "The ray parameter p_h must lie between 0 and 1000 s/km; 0 leaves it to the data.",
        )
        require(
            abs(self.py or 0) <= 1, "The ray parameter p_y must lie between −1000 and 1000 s/km."
        )
        require(
            all(0 <= x < math.inf for x in (self.length, self.late_length, self.midpoint_length)),
            "A beam's length must be a positive distance; 0 leaves it to the data.",
        )

    def scaled(self, factor: float) -> Self:
        """The same on a line whose every length is `factor` times as long."""
        return replace(
            self,
            ph=min(self.ph / factor, 1),
            py=self.py and min(max(self.py / factor, -1), 1),
            length=factor * self.length,
            late_length=factor * self.late_length,
            midpoint_length=factor * self.midpoint_length,
        )
