"""The picks that an edit may change."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from moveout.base import Array
from moveout.earth import Horizon, Pick, Picks, VelocityFunction
from moveout.methods.field import Region

_SAME_REFLECTOR = 0.05
"""Picks of neighbouring CMPs whose times differ by under this fraction stand for one reflector."""


@dataclass(frozen=True)
class Choice:
    """A field, the `region` of it to edit (None is all), and whether hand picks may move."""

    picks: Picks
    region: Region | None = None
    moves_hand_picks: bool = True
    horizons: tuple[Horizon, ...] = ()

    @cached_property
    def inside(self) -> Picks:
        return self.region.select(self.picks) if self.region else self.picks

    @cached_property
    def free(self) -> Picks:
        """Those that the edit may move. Whoever chooses only hand picks means them to move."""
        automatic = Picks(
            (cmp, VelocityFunction(pick for pick in function if pick.automatic))
            for cmp, function in self.inside.items()
        )
        return self.inside if self.moves_hand_picks or not automatic else automatic

    def fixed(self, cmp: int) -> list[Pick]:
        """The picks of a CMP that must stay as they are."""
        free = set(self.free.own(cmp))
        return [pick for pick in self.picks.own(cmp) if pick not in free]

    def covers(self, cmp: int, time: float) -> bool:
        return self.region is None or bool(self.region.contains(cmp, time))

    def spanned(self, cmps: Array) -> list[int]:
        """Those of `cmps` that lie between the region's two ends."""
        return list(map(int, cmps[self.region.spans(cmps)] if self.region else cmps))

    def changing(self, change: Callable[[int, Pick], Pick]) -> Picks:
        """The field with `change(cmp, pick)` in place of each free pick."""
        changed = {
            cmp: VelocityFunction([*self.fixed(cmp), *(change(cmp, pick) for pick in free)])
            for cmp, free in self.free.items()
        }
        return Picks({**self.picks, **changed})


def each_pick(picks: Picks) -> Iterator[tuple[int, Pick]]:
    return ((cmp, pick) for cmp, function in picks.items() for pick in function)


def picks_in_force(picks: Picks, cmp: int, times: Array, automatic: bool) -> list[Pick]:
    """Picks with the field's velocity and η at these times of any CMP."""
    values = zip(times.tolist(), picks.at(cmp, times), picks.eta_at(cmp, times), strict=True)
    return [Pick(time, velocity, automatic, eta=eta) for time, velocity, eta in values]


def times_in_force(picks: Picks, cmp: int) -> Array:
    """The times of the nearest function, and those of the others round it that it lacks."""
    nearest, *others = sorted(picks.blend(cmp), key=lambda share: -share[1])
    times = nearest[0].times
    for other, _ in others:
        gaps = np.abs(other.times[:, None] - times).min(axis=1)
        times = np.union1d(times, other.times[gaps > _SAME_REFLECTOR * other.times])
    return times
