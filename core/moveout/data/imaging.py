"""How shots are migrated."""

from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class ImagingSettings:
    """The grid, the aperture and the filters."""

    def scaled(self, factor: float) -> Self:
        """The same on a line whose every length is `factor` times as long."""
        return self
