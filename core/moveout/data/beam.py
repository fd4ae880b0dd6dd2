"""How beam stacks are made."""

from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class BeamSettings:
    """The trajectory and its length."""

    def scaled(self, factor: float) -> Self:
        """The same on a line whose every length is `factor` times as long."""
        return self
