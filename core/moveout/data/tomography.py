"""The tomography's settings and its kept result."""

from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class TomographyWork:
    """What the user decided about the tomography."""

    def scaled(self, factor: float) -> Self:
        """The same on a line whose every length is `factor` times as long."""
        return self
