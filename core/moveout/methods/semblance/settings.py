"""The velocities that a spectrum tries."""

import math
from dataclasses import dataclass

import numpy as np

from moveout.base import Array, require


@dataclass(frozen=True)
class Scan:
    """The velocities that a spectrum tries, its coherence measure, and its window in seconds."""

    vmin: float
    vmax: float
    window: float
    count: int = 151
    measure: str = "semblance"

    def __post_init__(self) -> None:
        require(
            0 < self.vmin < self.vmax < math.inf,
            "The lowest velocity must be positive and below the highest; change one of them.",
        )
        require(2 <= self.count <= 5000, f"A scan takes 2 to 5000 velocities, not {self.count}.")
        require(0 < self.window < math.inf, "The coherence window must be positive.")

    @property
    def velocities(self) -> Array:
        return np.linspace(self.vmin, self.vmax, self.count)
