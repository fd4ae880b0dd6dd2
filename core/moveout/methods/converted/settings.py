"""Where, and under what water, converted waves are looked for."""

import math
from dataclasses import dataclass, replace
from typing import Self

from moveout.base import require

_MOST_PANELS = 8


@dataclass(frozen=True)
class ConvertedSettings:
    """Water over a layer that may convert waves, and where on the line they are looked for.

    A zero velocity or length is taken from the data, and a zero CMP is the line's end. With
    `post_critical`, only slopes past the critical one are searched, if the offsets reach them.
    `trial_velocity` is that of the constant-velocity stack.
    """

    water_velocity: float = 0.0
    water_depth: float = 0.0
    thickness: float = 0.0
    p_velocity: float = 0.0
    s_velocity: float = 0.0
    density_ratio: float = 1.0
    first_cmp: int = 0
    last_cmp: int = 0
    panels: int = 4
    supergather: int = 5
    post_critical: bool = True
    trial_velocity: float = 0.0

    def __post_init__(self) -> None:
        for name in WITH_LENGTH:
            require(
                0 <= getattr(self, name) < 1e6,
                f"The {name.replace('_', ' ')} must be positive and under a million; 0 takes it "
                "from the data.",
            )
        require(
            0 < self.density_ratio < math.inf,
            "The density ratio is the layer's density over the water's, and must be positive.",
        )
        require(
            not (self.first_cmp and self.last_cmp) or self.first_cmp <= self.last_cmp,
            "The search's first CMP lies beyond its last. Change one; 0 is the line's end.",
        )
        require(
            1 <= self.panels <= _MOST_PANELS,
            f"The search takes 1 to {_MOST_PANELS} panels, not {self.panels}.",
        )
        require(
            self.supergather > 0 and self.supergather % 2,
            f"A supergather is centred, so give an odd number of CMPs, not {self.supergather}.",
        )

    def scaled(self, factor: float) -> Self:
        """The same on a line whose every length is `factor` times as long."""
        return replace(self, **{name: factor * getattr(self, name) for name in WITH_LENGTH})


WITH_LENGTH = (
    "water_velocity", "water_depth", "thickness", "p_velocity", "s_velocity", "trial_velocity",
)  # fmt: skip
"""The fields of `ConvertedSettings` that are lengths or velocities."""
