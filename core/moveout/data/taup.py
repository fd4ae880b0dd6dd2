"""The dip filter, and the search for converted waves."""

from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class DipFilter:
    """A mute in τ–p."""

    def scaled(self, factor: float) -> Self:
        """The same on a line whose every length is `factor` times as long."""
        return self

    def __bool__(self) -> bool:
        return False


@dataclass(frozen=True)
class ConvertedSearch:
    """The layers that may convert a wave."""

    def scaled(self, factor: float) -> Self:
        """The same on a line whose every length is `factor` times as long."""
        return self
