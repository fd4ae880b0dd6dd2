"""The set of traces that the user has killed."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from moveout.base import Array, counted, require


@dataclass(frozen=True)
class KilledTraces:
    """The `numbers` of traces that count as dead, from 1 in the order of the line's files.

    A killed shot or receiver is kept as its traces, so no change of geometry or unit moves it.
    """

    numbers: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        numbers = tuple(sorted({int(number) for number in self.numbers}))
        require(all(0 < number < 2**62 for number in numbers), "Traces are numbered from 1.")
        object.__setattr__(self, "numbers", numbers)

    def __bool__(self) -> bool:
        return bool(self.numbers)

    def __str__(self) -> str:
        return counted(len(self.numbers), "trace")

    def __repr__(self) -> str:
        return f"<KilledTraces: {self}>"

    @cached_property
    def _indexes(self) -> Array:
        return np.array(self.numbers, np.int64) - 1

    def holds(self, indexes: Array) -> Array:
        """True for each killed trace of these, which count from 0 as the geometry's do."""
        return np.isin(indexes, self._indexes)

    def adding(self, numbers: Iterable[int]) -> "KilledTraces":
        return KilledTraces((*self.numbers, *numbers))

    def removing(self, numbers: Iterable[int]) -> "KilledTraces":
        return KilledTraces(tuple(set(self.numbers).difference(numbers)))
