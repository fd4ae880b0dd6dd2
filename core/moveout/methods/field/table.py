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

    @property
    def functions(self) -> Array:
        """Which function each pick belongs to, counted from 0."""
        return np.arange(self.starts.size - 1).repeat(np.diff(self.starts))

    def keeping(self, is_kept: Array) -> Self:
        """The table of some of the picks. A function may be left with none."""
        cmps, times, velocities, is_automatic = (column[is_kept] for column in self[:-1])
        starts = np.append(0, is_kept.cumsum())[self.starts]
        return type(self)(cmps, times, velocities, is_automatic, starts)

    def at(self, values: Array, functions: Array, times: Array, is_stepped: bool = False) -> Array:
        """One value for each pick, read at these times of these functions, and held at the ends.

        It is linear in time, or if `is_stepped` that of the next pick down.
        """
        # Laid end to end, all the functions are one to be interpolated.
        span = self.times.max() + 1
        joined = span * self.functions + self.times
        first, last = self.starts[functions], self.starts[functions + 1] - 1
        wanted = np.clip(span * functions + times, joined.take(first, mode="clip"), joined[last])
        if is_stepped:
            return values[np.searchsorted(joined, wanted)]
        return np.asarray(np.interp(wanted, joined, values))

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
