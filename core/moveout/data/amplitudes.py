"""Reflectors picked for their amplitudes."""

from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class AmplitudeWork:
    """What the user decided about amplitudes."""

    def scaled(self, factor: float) -> Self:
        """The same on a line whose every length is `factor` times as long."""
        return self
