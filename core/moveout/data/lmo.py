"""The linear velocity spectrum's settings and foci."""

from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class Lmo:
    """How the Snell image is made, and the foci picked on it."""

    def scaled(self, factor: float) -> Self:
        """The same on a line whose every length is `factor` times as long."""
        return self
