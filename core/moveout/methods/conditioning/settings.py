"""What is done to every gather before it is used."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from moveout.base import Array, require
from moveout.earth import DEFAULT_STRETCH, Mute, Picks, Statics
from moveout.methods.dip_filter.settings import DipFilter


@dataclass(frozen=True)
class Processing:
    """What happens to every gather before it is analysed, stacked or exported.

    Zero switches `offset_max`, `low_cut`, `high_cut` and `agc` (a window in seconds) off.
    `stretch` is the largest t/t₀ kept. `undo_nmo` holds the picks that the file was corrected with.
    `statics` are removed from every trace. With no `supergather`, `steady` lets a horizon whose
    picks scatter merge a few CMPs of its own.
    """

    stretch: float = DEFAULT_STRETCH
    offset_min: float = 0.0
    offset_max: float = 0.0
    low_cut: float = 0.0
    high_cut: float = 0.0
    time_power: float = 0.0
    agc: float = 0.0
    balance: bool = False
    supergather: int = 1
    top_mute: Mute = field(default_factory=Mute)
    bottom_mute: Mute = field(default_factory=Mute)
    undo_nmo: Picks = field(default_factory=Picks)
    statics: Statics = field(default_factory=Statics)
    steady: bool = True
    dip_filter: DipFilter = field(default_factory=DipFilter)

    def __post_init__(self) -> None:
        require(
            1 < self.stretch < math.inf,
            f"The stretch mute is the largest t/t₀ kept: give more than 1, not {self.stretch:g}.",
        )
        _require_range("offset range", self.offset_min, self.offset_max)
        _require_range("pass band", self.low_cut, self.high_cut)
        require(abs(self.time_power) <= 6, "The power of time must lie between −6 and 6.")
        require(0 <= self.agc < math.inf, "The AGC window cannot be negative; 0 turns it off.")
        require(
            self.supergather > 0 and self.supergather % 2,
            f"A supergather is centred, so give an odd number of CMPs, not {self.supergather}.",
        )

    def keeps(self, offsets: Array) -> Array:
        """True for the offsets inside the offset range."""
        distances = np.abs(offsets)
        return (distances >= self.offset_min) & (distances <= (self.offset_max or math.inf))

    @property
    def in_effect(self) -> "Processing":
        """The same without the settings of a dip filter that is off, which change nothing."""
        return self if self.dip_filter else replace(self, dip_filter=DipFilter())


def _require_range(name: str, low: float, high: float) -> None:
    require(
        0 <= low < math.inf and (high == 0 or low < high < math.inf),
        f"The {name} must run from a lower value to a higher one, neither negative; "
        "0 leaves an end open.",
    )
