"""Things that the user sets at some CMPs and that are interpolated at the rest.

The CMPs are those of a line, or the bins of a 3-D survey.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property, lru_cache
from typing import Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from moveout.base.arrays import Array
from moveout.base.bins import bin_places, describe_places, is_bin
from moveout.base.errors import MoveoutError, require
from moveout.base.locations import Locations
from moveout.base.neighbours import next_each_way

_Value = TypeVar("_Value")


class AlongLine(Mapping[int, _Value]):
    """An immutable, hashable mapping from CMP number, in rising order. Empty values are dropped."""

    def __init__(self, items: Mapping[int, _Value] | Iterable[tuple[int, _Value]] = ()) -> None:
        given = {cmp: self._tidy(value) for cmp, value in dict(items).items()}
        self._items = {int(cmp): given[cmp] for cmp in sorted(given) if given[cmp]}
        self._cmps = list(self._items)
        self._hash: int | None = None
        self._require_one_kind()

    def _require_one_kind(self) -> None:
        require(
            not self._cmps or is_bin(self._cmps[0]) == is_bin(self._cmps[-1]),
            "CMPs of a 2-D line and bins of a 3-D survey cannot be mixed. Give only one kind.",
        )

    @property
    def is_on_area(self) -> bool:
        """Whether the values are at bins of a 3-D survey, and not at CMPs of a line."""
        return bool(self._cmps) and is_bin(self._cmps[0])

    @staticmethod
    def _tidy(value: _Value) -> _Value:
        """A value as it is kept."""
        return value

    def __getitem__(self, cmp: int) -> _Value:
        return self._items[cmp]

    def __iter__(self) -> Iterator[int]:
        return iter(self._cmps)

    def __len__(self) -> int:
        return len(self._cmps)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, AlongLine) and self._items == other._items)

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash(tuple(self._items.items()))
        return self._hash

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._summary() if self else 'none'}>"

    def _summary(self) -> str:
        return describe_places(self._cmps)

    def replacing(self, cmp: int, value: _Value) -> Self:
        """A copy with `value` at `cmp`. An empty value removes that CMP."""
        # The rest are tidy already, and a drag replaces one of thousands at every move.
        changed = type(self)({cmp: value})
        items = {**self._items, **changed._items}
        if not changed:
            items.pop(cmp, None)
        changed._items = items if cmp in self._items else dict(sorted(items.items()))
        changed._cmps = list(changed._items)
        changed._require_one_kind()
        return changed

    def neighbours(self, cmp: int) -> tuple[int | None, int | None]:
        """The nearest set CMP on each side in their numbering, leaving out `cmp` itself."""
        below, above = bisect_left(self._cmps, cmp), bisect_left(self._cmps, cmp + 1)
        return (
            self._cmps[below - 1] if below else None,
            self._cmps[above] if above < len(self._cmps) else None,
        )

    def around(self, cmp: int) -> tuple[int, ...]:
        """The nearest set CMP each way along the line; on a survey, also each way across it."""
        if not self:
            return ()
        found = next_each_way(self._locations.points, bin_places([cmp])).ravel()
        return tuple(dict.fromkeys(self._cmps[index] for index in found if index >= 0))

    def blend(self, cmp: int) -> tuple[tuple[_Value, float], ...]:
        """The values to interpolate at `cmp`, with their weights: up to two, or three on a survey.

        Beyond the outermost, those of the edge are held.
        """
        return tuple((self._items[one], weight) for one, weight in self.shares(cmp).items())

    def shares(self, cmp: int) -> dict[int, float]:
        """The weights of `blend`, by the CMP that each value is at."""
        if cmp in self._items:
            return {cmp: 1.0}
        shares: dict[int, float] = {}
        if self:
            (members,), (weights,) = (one.tolist() for one in self.weights([cmp]))
            for member, weight in sorted(zip(members, weights, strict=True)):
                shares[self._cmps[member]] = shares.get(self._cmps[member], 0) + weight
        return {one: weight for one, weight in shares.items() if weight}

    def weights(self, cmps: ArrayLike) -> tuple[Array, Array]:
        """`blend` at many CMPs: which values `[cmp, 3]`, counted in order, and their weights."""
        places = np.asarray(cmps)
        if places.size:
            self.require_kind_of(places[0])
        return self._locations.weights(bin_places(places))

    def require_kind_of(self, cmp: int) -> None:
        """Refuse a line's values on a survey, or a survey's on a line. A lone one serves either."""
        if len(self) > 1 and is_bin(cmp) != self.is_on_area:
            raise MoveoutError(
                f"Picks or mutes at {describe_places(self._cmps)} cannot be used on a "
                f"{'2-D line' if self.is_on_area else '3-D survey'}. Give those of these traces."
            )

    def differs_at(self, other: Self, cmps: Array) -> Array:
        """True for each of `cmps` at which `other` blends to another value."""
        if not (self and other):
            return np.full(cmps.size, bool(self or other))
        labels: dict[tuple[int, _Value], int] = {}
        blends = []
        for one in (self, other):
            own = np.array([labels.setdefault(item, len(labels)) for item in one.items()])
            members, weights = one.weights(cmps)
            blends.append(np.sort(np.where(weights > 0, own[members] + 1j * weights, -1)))
        return np.asarray(np.abs(blends[0] - blends[1]).max(axis=1) > 1e-12)

    def interpolated(self, cmp: int) -> _Value:
        """The value in force at `cmp`."""
        raise NotImplementedError

    def knots_on(self, cmps: Array) -> list[int]:
        """Of the rising `cmps` of an inline or crossline, those between which the blend is linear.

        A line with the values that are in force at these has the survey's values throughout.
        """
        if not self:
            return []
        members, weights = self.weights(cmps)
        used, columns = np.unique(members, return_inverse=True)
        table = np.zeros((cmps.size, used.size))
        np.add.at(table, (np.arange(cmps.size)[:, None], columns), weights)
        slopes = np.diff(table, axis=0) / np.abs(np.diff(bin_places(cmps)))[:, None]
        bends = np.abs(np.diff(slopes, axis=0, prepend=0, append=0)).max(axis=1) > 1e-9
        return cmps[bends | np.isin(cmps, self._cmps)].tolist() or [int(cmps[cmps.size // 2])]

    @cached_property
    def _locations(self) -> Locations:
        return _locations_of(tuple(self._cmps))


@lru_cache(16)  # Most edits leave the picked CMPs as they were.
def _locations_of(cmps: tuple[int, ...]) -> Locations:
    return Locations(bin_places(cmps))
