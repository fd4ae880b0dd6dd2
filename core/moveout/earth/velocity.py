"""Stacking-velocity functions, their interpolation between CMPs, and Dix's formula."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import chain
from operator import add
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import AlongLine, Array, Drawable, Unit, counted, describe_range, require
from moveout.base.plots import Plot
from moveout.earth.normal_moveout import ETA_RANGE, MoveoutLaw
from moveout.earth.plots import functions_plot

NO_PICKS = "There are no velocity picks; pick at least one CMP first."
SLOWEST_WATER = 1450.0
_FASTEST_ROCK = 8000.0
_DEEPEST_REVERSAL = 0.5
_LARGE_ETA = 0.05
"""From here on, a hyperbola fitted to twice the depth is some 3 % too fast."""


class _Fields(NamedTuple):
    time: float
    velocity: float
    automatic: bool = False


class Pick(_Fields):
    """A zero-offset time (s) and its stacking velocity (m/s); `automatic` unless made by hand.

    `eta` is the anellipticity η, which is 0 for a hyperbola. It is reached only by name: as a
    tuple, a pick is (time, velocity, automatic).

    >>> function = picks.interpolated(40).adding(moveout.Pick(0.85, 2100, eta=0.1))
    """

    eta: float = 0.0

    def __new__(
        cls, time: float, velocity: float, automatic: bool = False, *, eta: float = 0.0
    ) -> Self:
        pick = super().__new__(cls, time, velocity, automatic)
        vars(pick)["eta"] = eta
        return pick

    def _replace(self, **changes: Any) -> Self:
        eta = changes.pop("eta", self.eta)
        return type(self)(*super()._replace(**changes), eta=eta)

    __replace__ = _replace  # What `copy.replace` calls.

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"A pick cannot be changed. Use pick._replace({name}=...).")

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Pick) and self.eta != other.eta:
            return False
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = tuple.__hash__

    def __repr__(self) -> str:
        plain = super().__repr__()
        return f"{plain[:-1]}, eta={self.eta!r})" if self.eta else plain


@dataclass(frozen=True, init=False)
class VelocityFunction(Drawable):
    """The picks of one CMP, from (time in s, stacking velocity in m/s) pairs in any order.

    Velocity and η are linear in time, and held at the ends. Of two picks at one time, the later
    stands. To give η, give a `Pick`.

    >>> moveout.VelocityFunction([(0.4, 1800), (0.9, 2300)]).at([0.5, 0.6])
    """

    picks: tuple[Pick, ...]

    def __init__(self, picks: Iterable[tuple[float, float] | Pick] = ()) -> None:
        by_time = {pick.time: pick for pick in map(_checked, picks)}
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

    @property
    def etas(self) -> Array:
        """The η of the picks."""
        return np.array([pick.eta for pick in self.picks])

    def at(self, times: ArrayLike) -> Array:
        """The stacking velocity (m/s) at each of `times` (s)."""
        return self._between(self.velocities, times)

    def eta_at(self, times: ArrayLike) -> Array:
        """η at each of `times` (s)."""
        return self._between(self.etas, times)

    def _between(self, values: Array, times: ArrayLike) -> Array:
        require(self.picks, "This velocity function has no picks; add one first.")
        return np.asarray(np.interp(np.asarray(times, float), self.times, values))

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


def adding_if_plausible(function: VelocityFunction, pick: Pick) -> VelocityFunction:
    """The function with `pick`, unless that would make more of its intervals doubtful."""
    longer = function.adding(pick)
    is_worse = sum(map(bool, longer.doubts())) > sum(map(bool, function.doubts()))
    return function if is_worse else longer


def _checked(given: tuple[float, float] | Pick) -> Pick:
    time, velocity, *automatic = given
    eta, (least, most) = given.eta if isinstance(given, Pick) else 0.0, ETA_RANGE
    require(
        0 <= time < math.inf and 0 < velocity < math.inf,
        f"A pick needs a time from 0 and a positive velocity, not ({time}, {velocity}).",
    )
    require(least <= eta <= most, f"η is a fraction from {least:g} to {most:g}, not {eta}.")
    return Pick(float(time), float(velocity), any(automatic), eta=float(eta))


def _describe(picks: Iterable[Pick]) -> str:
    times, velocities = np.array([(round(t, 4), round(v)) for t, v, _ in picks]).T
    ranges = f"{describe_range(times, 's')}, {describe_range(velocities, 'm/s')}"
    return f"{counted(times.size, 'pick')}, {ranges}"


def _doubt(interval: float, stacking_above: float) -> str:
    if math.isnan(interval):
        return "imaginary"
    if is_plausible(interval, stacking_above):
        return ""
    return "too fast" if interval > _FASTEST_ROCK else "too slow"


def is_plausible(intervals: ArrayLike, stacking_above: ArrayLike) -> Array:
    """True for each interval velocity (m/s) that rock may have under this stacking velocity."""
    above = np.asarray(stacking_above)
    # Under water, or under rock as fast, pores are full. The 0.9 allows for the scatter of picks.
    slowest = np.maximum(_DEEPEST_REVERSAL * above, 0.9 * SLOWEST_WATER * (above >= SLOWEST_WATER))
    return np.asarray((slowest <= intervals) & np.less_equal(intervals, _FASTEST_ROCK))


def dix(times: Array, velocities: Array) -> Array:
    """Interval velocities from RMS ones at rising times; NaN where one is imaginary."""
    squares = np.concatenate([velocities[:1] ** 2, np.diff(times * velocities**2) / np.diff(times)])
    return np.sqrt(np.where(squares > 0, squares, np.nan))


Blend = tuple[tuple[VelocityFunction, float], ...]
"""The functions that are in force at one CMP, with their weights."""


def blended_moveout(blend: Blend, times: ArrayLike) -> MoveoutLaw:
    """The velocity and η that a `Picks.blend` gives at `times` (s)."""
    return MoveoutLaw(_blended_velocity(blend, times), _blended_eta(blend, times))


def _blended_velocity(blend: Blend, times: ArrayLike) -> Array:
    squares = (weight / function.at(times) ** 2 for function, weight in blend)
    return 1 / np.sqrt(reduce(add, squares))


def _blended_eta(blend: Blend, times: ArrayLike) -> Array:
    shares = (weight * function.eta_at(times) for function, weight in blend)
    return reduce(add, shares, np.zeros(np.shape(times)))


class Picks(AlongLine[VelocityFunction], Drawable):
    """A line's or a survey's stacking velocities: a frozen mapping, CMP to `VelocityFunction`.

    Each function may be given as (time in s, velocity in m/s) pairs.

    >>> moveout.Picks({20: [(0.4, 1800), (0.9, 2300)], 50: [(0.4, 1900), (0.9, 2500)]}).plot()
    """

    @staticmethod
    def _tidy(value: VelocityFunction) -> VelocityFunction:
        return value if isinstance(value, VelocityFunction) else VelocityFunction(value)

    def at(self, cmp: int, times: ArrayLike) -> Array:
        """The velocity (m/s) at `times` (s) of any CMP. As in `sunmo`, 1/v² is linear in CMP."""
        require(self, NO_PICKS)
        return _blended_velocity(self.blend(cmp), times)

    def eta_at(self, cmp: int, times: ArrayLike) -> Array:
        """η at `times` (s) of any CMP. It is linear in CMP, and 0 if there are no picks."""
        return _blended_eta(self.blend(cmp), times)

    def moveout_at(self, cmp: int, times: ArrayLike) -> MoveoutLaw:
        """The velocity and η at `times` (s) of any CMP, as `nmo` takes them."""
        require(self, NO_PICKS)
        return blended_moveout(self.blend(cmp), times)

    @property
    def has_eta(self) -> bool:
        """Whether any pick departs from a hyperbola."""
        return any(pick.eta for pick in chain(*self.values()))

    def _description(self, unit: Unit) -> Plot:
        return functions_plot(self)

    def _summary(self) -> str:
        return f"{super()._summary()}, {_describe(chain(*self.values()))}"

    def own(self, cmp: int) -> VelocityFunction:
        """The picks made at this very CMP, which may be none."""
        return self.get(cmp, VelocityFunction())

    def interpolated(self, cmp: int) -> VelocityFunction:
        """The function in force at `cmp`, with a knot at every time picked round it."""
        blend = self.blend(cmp)
        times = sorted({pick.time for function, _ in blend for pick in function})
        if not times:
            return VelocityFunction()
        knots = zip(times, *map(np.ravel, blended_moveout(blend, times)), strict=True)
        return VelocityFunction(Pick(time, velocity, eta=eta) for time, velocity, eta in knots)

    def scaled(self, factor: float) -> "Picks":
        """The same picks on a line whose every length is `factor` times as long."""
        return Picks(
            (cmp, VelocityFunction(one._replace(velocity=factor * one.velocity) for one in picks))
            for cmp, picks in self.items()
        )


def isotropy_notes(picks: Picks) -> list[str]:
    """What an isotropic method must say when the picks' η is large: one sentence, or none."""
    largest = max((pick.eta for pick in chain(*picks.values())), key=abs, default=0.0)
    if abs(largest) < _LARGE_ETA:
        return []
    return [
        f"η is large (up to {largest:.2f} in the picks), and this method is isotropic: far offsets "
        "will not fit, and depths may be wrong. Shorten the offsets (`offset_max`), and check the "
        "depths against a well."
    ]
