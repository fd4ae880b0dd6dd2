"""The settings that the window, the commands and a project all share."""

import math
from dataclasses import dataclass, field

import numpy as np

from moveout.data.arrays import Array
from moveout.data.errors import require
from moveout.data.mute import Mute
from moveout.data.statics import Statics
from moveout.data.taup import DipFilter
from moveout.data.velocity import Picks

DEFAULT_STRETCH = 1.5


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


def _require_range(name: str, low: float, high: float) -> None:
    require(
        0 <= low < math.inf and (high == 0 or low < high < math.inf),
        f"The {name} must run from a lower value to a higher one, neither negative; "
        "0 leaves an end open.",
    )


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
