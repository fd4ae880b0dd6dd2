"""A velocity field as flat arrays, for work on thousands of functions at once."""

from itertools import chain
from typing import NamedTuple, Self

import numpy as np

from moveout.base import Array
from moveout.earth import Picks


class PickTable(NamedTuple):
    """Every pick, by CMP and then by time. Function k has the rows `starts[k]:starts[k + 1]`."""

    cmps: Array
    times: Array
    velocities: Array
    is_automatic: Array
    starts: Array

    @classmethod
    def of(cls, picks: Picks) -> Self:
        functions = [function.picks for function in picks.values()]
        counts = np.array([len(function) for function in functions], int)
        numbers = np.fromiter(chain.from_iterable(chain.from_iterable(functions)), float)
        times, velocities, automatic = numbers.reshape(-1, 3).T.copy()
        cmps = np.array(list(picks), int).repeat(counts)
        return cls(cmps, times, velocities, automatic > 0, np.append(0, counts.cumsum()))

    @property
    def function_cmps(self) -> Array:
        """The CMP of each function."""
        return self.cmps[self.starts[:-1]]

    def rows(self, function: int) -> slice:
        return slice(self.starts[function], self.starts[function + 1])

    def interval_velocities(self) -> Array:
        """Dix's velocity of the interval that ends at each pick; NaN if it is imaginary."""
        with np.errstate(divide="ignore", invalid="ignore"):
            squares = np.diff(self.times * self.velocities**2, prepend=0)
            squares /= np.diff(self.times, prepend=0)
        firsts = self.starts[:-1]
        squares[firsts] = self.velocities[firsts] ** 2
        return np.sqrt(np.where(squares > 0, squares, np.nan))
