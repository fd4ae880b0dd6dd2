"""Things that the user sets at some CMPs and that are interpolated at the rest."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping
from typing import Self, TypeVar

from moveout.base.errors import counted, describe_range

_Value = TypeVar("_Value")


class AlongLine(Mapping[int, _Value]):
    """An immutable, hashable mapping from CMP number, in rising order. Empty values are dropped."""

    def __init__(self, items: Mapping[int, _Value] | Iterable[tuple[int, _Value]] = ()) -> None:
        given = {cmp: self._tidy(value) for cmp, value in dict(items).items()}
        self._items = {int(cmp): given[cmp] for cmp in sorted(given) if given[cmp]}
        self._cmps = list(self._items)
        self._hash: int | None = None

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
        return f"{counted(len(self), 'CMP')} ({describe_range(self._cmps)})"

    def replacing(self, cmp: int, value: _Value) -> Self:
        """A copy with `value` at `cmp`. An empty value removes that CMP."""
        # The rest are tidy already, and a drag replaces one of thousands at every move.
        changed = type(self)({cmp: value})
        items = {**self._items, **changed._items}
        if not changed:
            items.pop(cmp, None)
        changed._items = items if cmp in self._items else dict(sorted(items.items()))
        changed._cmps = list(changed._items)
        return changed

    def neighbours(self, cmp: int) -> tuple[int | None, int | None]:
        """The nearest set CMP on each side, leaving out `cmp` itself."""
        below, above = bisect_left(self._cmps, cmp), bisect_left(self._cmps, cmp + 1)
        return (
            self._cmps[below - 1] if below else None,
            self._cmps[above] if above < len(self._cmps) else None,
        )

    def blend(self, cmp: int) -> tuple[tuple[_Value, float], ...]:
        """The one or two values to interpolate at `cmp`, with their weights. The ends are held."""
        if cmp in self._items:
            return ((self._items[cmp], 1.0),)
        before, after = self.neighbours(cmp)
        if before is None or after is None:
            return tuple((self._items[end], 1.0) for end in (before, after) if end is not None)
        weight = (cmp - before) / (after - before)
        return (self._items[before], 1 - weight), (self._items[after], weight)
