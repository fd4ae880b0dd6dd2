"""The velocity model in depth that the user chose or drew."""

from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class Layers:
    """Interfaces, from the top down."""

    def scaled(self, factor: float) -> Self:
        """The same on a line whose every length is `factor` times as long."""
        return self
