"""Stacking-velocity functions, their interpolation along the line, and Dix's formula."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import chain
from operator import add
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import AlongLine, Array, Drawable, Unit, counted, describe_range, require
from moveout.base.plots import Plot
from moveout.earth.plots import functions_plot

_FASTEST_ROCK = 8000.0
_DEEPEST_REVERSAL = 0.5


class Pick(NamedTuple):
    """A zero-offset time (s) and its stacking velocity (m/s); `automatic` unless made by hand.

    >>> function = picks.interpolated(40).adding(moveout.Pick(0.85, 2100))
    """

    time: float
    velocity: float
    automatic: bool = False


@dataclass(frozen=True, init=False)
class VelocityFunction(Drawable):
    """The picks of one CMP, from (time in s, stacking velocity in m/s) pairs in any order.

    Velocity is linear in time, and held at the ends. Of two picks at one time, the later stands.

    >>> moveout.VelocityFunction([(0.4, 1800), (0.9, 2300)]).at([0.5, 0.6])
    """

    picks: tuple[Pick, ...]

    def __init__(self, picks: Iterable[tuple[float, float] | Pick] = ()) -> None:
        by_time: dict[float, Pick] = {}
        for time, velocity, *automatic in picks:
            require(
                0 <= time < math.inf and 0 < velocity < math.inf,
                f"A pick needs a time from 0 and a positive velocity, not ({time}, {velocity}).",
            )
            by_time[float(time)] = Pick(float(time), float(velocity), any(automatic))
        object.__setattr__(self, "picks", tuple(sorted(by_time.values())))

    def __repr__(self) -> str:
        return f"<VelocityFunction: {_describe(self.picks) if self else 'no picks'}>"

    def _description(self, unit: Unit) -> Plot:
        return functions_plot(Picks({0: self}))

    def __len__(self) -> int:
        return len(self.picks)

    def __iter__(self) -> Iterator[Pick]:
        return iter(self.picks)

    @property
    def times(self) -> Array:
        """The times of the picks in seconds, rising."""
        return np.array([pick.time for pick in self.picks])

    @property
    def velocities(self) -> Array:
        """The stacking velocities of the picks, in m/s."""
        return np.array([pick.velocity for pick in self.picks])

    def at(self, times: ArrayLike) -> Array:
        """The stacking velocity (m/s) at each of `times` (s)."""
        require(self.picks, "This velocity function has no picks; add one first.")
        return np.asarray(np.interp(np.asarray(times, float), self.times, self.velocities))

    def adding(self, pick: Pick) -> "VelocityFunction":
        """A copy with `pick`, in place of any at the same time."""
        return VelocityFunction([*self.picks, pick])

    def removing(self, pick: Pick) -> "VelocityFunction":
        """A copy without `pick`."""
        return VelocityFunction(kept for kept in self.picks if kept != pick)

    def interval_velocities(self) -> Array:
        """Dix's velocity (m/s) of the interval that ends at each pick; NaN if it is imaginary."""
        return dix(self.times, self.velocities)

    def doubts(self) -> list[str]:
        """For the interval above each pick: "imaginary", "too fast", "too slow", or "" if sound."""
        above = np.concatenate([[0], self.velocities[:-1]])
        return [
            _doubt(interval, stacking)
            for interval, stacking in zip(self.interval_velocities(), above, strict=False)
        ]


def _describe(picks: Iterable[Pick]) -> str:
    times, velocities = np.array([(round(t, 4), round(v)) for t, v, _ in picks]).T
    ranges = f"{describe_range(times, 's')}, {describe_range(velocities, 'm/s')}"
    return f"{counted(times.size, 'pick')}, {ranges}"


def _doubt(interval: float, stacking_above: float) -> str:
    if math.isnan(interval):
        return "imaginary"
    if interval > _FASTEST_ROCK:
        return "too fast"
    return "too slow" if interval < _DEEPEST_REVERSAL * stacking_above else ""


def dix(times: Array, velocities: Array) -> Array:
    """Interval velocities from RMS ones at rising times; NaN where one is imaginary."""
    squares = np.concatenate([velocities[:1] ** 2, np.diff(times * velocities**2) / np.diff(times)])
    return np.sqrt(np.where(squares > 0, squares, np.nan))


class Picks(AlongLine[VelocityFunction], Drawable):
    """The stacking velocities of a line: a frozen mapping from CMP to its `VelocityFunction`.

    Each function may be given as (time in s, velocity in m/s) pairs.

    >>> moveout.Picks({20: [(0.4, 1800), (0.9, 2300)], 50: [(0.4, 1900), (0.9, 2500)]}).plot()
    """

    @staticmethod
    def _tidy(value: VelocityFunction) -> VelocityFunction:
        return value if isinstance(value, VelocityFunction) else VelocityFunction(value)

    def at(self, cmp: int, times: ArrayLike) -> Array:
        """The velocity (m/s) at `times` (s) of any CMP. As in `sunmo`, 1/v² is linear in CMP."""
        require(self, "There are no velocity picks; pick at least one CMP first.")
        squares = (weight / function.at(times) ** 2 for function, weight in self.blend(cmp))
        return 1 / np.sqrt(reduce(add, squares))

    def _description(self, unit: Unit) -> Plot:
        return functions_plot(self)

    def _summary(self) -> str:
        return f"{super()._summary()}, {_describe(chain(*self.values()))}"

    def own(self, cmp: int) -> VelocityFunction:
        """The picks made at this very CMP, which may be none."""
        return self.get(cmp, VelocityFunction())

    def interpolated(self, cmp: int) -> VelocityFunction:
        """The function in force at `cmp`, with a knot at every time picked on either side."""
        times = sorted({pick.time for function, _ in self.blend(cmp) for pick in function})
        return VelocityFunction(zip(times, self.at(cmp, times), strict=True) if times else ())

    def scaled(self, factor: float) -> "Picks":
        """The same picks on a line whose every length is `factor` times as long."""
        return Picks(
            (cmp, VelocityFunction(one._replace(velocity=factor * one.velocity) for one in picks))
            for cmp, picks in self.items()
        )
