"""How horizons are inverted."""

import math
from dataclasses import dataclass

from moveout.data.errors import require


@dataclass(frozen=True)
class InversionSettings:
    """`damping` is a fraction of the largest singular value; `cutoff` a wavelength in metres.

    Zero takes `layers` and `cutoff` from the data.
    """

    damping: float = 0.07
    layers: int = 0
    cutoff: float = 0.0

    def __post_init__(self) -> None:
        require(
            0 < self.damping <= 1,
            "Damping is a fraction of the largest singular value, above 0 and at most 1: "
            f"give 0.07 for 7 %, not {self.damping:g}.",
        )
        require(0 <= self.layers <= 100, f"Give 1 to 100 layers, not {self.layers}.")
        require(0 <= self.cutoff < math.inf, "The cut-off wavelength cannot be negative.")
