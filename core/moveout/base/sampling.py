"""A regular axis, shared by numerics and plots."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from moveout.base.arrays import Array
from moveout.base.errors import require


@dataclass(frozen=True)
class Sampling:
    """A regular axis: `count` values that start at `first` and rise by `step`, in s or m.

    >>> times = moveout.Sampling(first=0, step=0.004, count=501).values
    """

    first: float
    step: float
    count: int

    def __post_init__(self) -> None:
        require(
            math.isfinite(self.first) and 0 < self.step < math.inf and self.count > 0,
            f"A sampling needs a finite start, a positive step and a positive count, not {self}.",
        )

    @classmethod
    def of(cls, values: "Sampling | ArrayLike", name: str) -> "Sampling":
        """The sampling of values that rise evenly. `name` is for the error, if they do not."""
        if isinstance(values, Sampling):
            return values
        given = np.asarray(values, float)
        steps = np.diff(given) if given.ndim == 1 else np.empty(0)
        require(
            steps.size and steps[0] > 0 and np.allclose(steps, steps.mean(), 1e-4, 0),
            f"Give the {name} as two or more values that rise in even steps.",
        )
        return cls(float(given[0]), float(steps.mean()), given.size)

    @property
    def last(self) -> float:
        return self.first + self.step * (self.count - 1)

    @property
    def values(self) -> Array:
        """Every value on the axis, `[count]`."""
        return self.first + self.step * np.arange(self.count)

    def nearest(self, value: float) -> int:
        """The index closest to `value`, always a valid one."""
        return min(max(round((value - self.first) / self.step), 0), self.count - 1)

    def odd_count(self, length: float) -> int:
        """The odd number of samples, and so a centred window, that best spans `length`."""
        return 2 * round(max(length / self.step - 1, 0) / 2) + 1
