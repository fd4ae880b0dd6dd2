"""A regular axis, shared by numerics and plots."""

import math
from dataclasses import dataclass

import numpy as np

from moveout.data.arrays import Array
from moveout.data.errors import require


@dataclass(frozen=True)
class Sampling:
    """`count` values that start at `first` and rise by `step`."""

    first: float
    step: float
    count: int

    def __post_init__(self) -> None:
        require(
            math.isfinite(self.first) and 0 < self.step < math.inf and self.count > 0,
            f"A sampling needs a finite start, a positive step and a positive count, not {self}.",
        )

    @property
    def last(self) -> float:
        return self.first + self.step * (self.count - 1)

    @property
    def values(self) -> Array:
        return self.first + self.step * np.arange(self.count)

    def nearest(self, value: float) -> int:
        """The index closest to `value`, always a valid one."""
        return min(max(round((value - self.first) / self.step), 0), self.count - 1)

    def odd_count(self, length: float) -> int:
        """The odd number of samples, and so a centred window, that best spans `length`."""
        return 2 * round(max(length / self.step - 1, 0) / 2) + 1
