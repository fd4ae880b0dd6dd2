"""Where, and under what water, converted waves are looked for."""

import math
from dataclasses import dataclass

from moveout.base import AUTOMATIC, LENGTH, VELOCITY, Settings, require, require_centred, setting


@dataclass(frozen=True)
class ConvertedSettings(Settings, title="Converted waves"):
    """Water over a layer that may convert waves, and where on the line they are looked for.

    >>> sea = moveout.ConvertedSettings(water_velocity=1500, water_depth=200, thickness=100)
    """

    # fmt: off
    water_velocity: float = setting(
        0.0, "Water velocity", "The velocity at the surface. By default the first reflection's.",
        VELOCITY, AUTOMATIC, below=1e6, section="Water", step=50,
    )
    water_depth: float = setting(
        0.0, "Water depth", "The sea floor's depth. By default that of the first reflection.",
        LENGTH, AUTOMATIC, below=1e6, step=10,
    )
    thickness: float = setting(
        0.0, "Thickness", "The layer's thickness. By default down to the second reflection.",
        LENGTH, AUTOMATIC, below=1e6, section="Layer under it", step=10,
    )
    p_velocity: float = setting(
        0.0, "P velocity", "The layer's: one over the critical slope. By default Dix's.",
        VELOCITY, AUTOMATIC, below=1e6, step=50,
    )
    s_velocity: float = setting(
        0.0, "S velocity",
        "The layer's, for the coefficients and the offset needed. The locus tries every one.",
        VELOCITY, "half of P", below=1e6, step=50,
    )
    density_ratio: float = setting(
        1.0, "Density ratio", "The layer's density over the water's.",
        above=0, placeholder="RATIO", form_max=10,
    )
    first_cmp: int = setting(
        0, "First CMP", "Where the search starts. The layers should be flat.",
        unset="first", within=(-math.inf, math.inf), section="Search", step=10,
    )
    last_cmp: int = setting(
        0, "Last CMP", "Where the search stops. The layers should be flat.",
        unset="last", within=(-math.inf, math.inf), step=10,
    )
    panels: int = setting(4, "Panels", "How many supergathers are searched.", within=(1, 8))
    supergather: int = setting(
        5, "CMPs in each", "The odd number of CMPs in each supergather.",
        above=0, flag=None, step=2, form_max=99,
    )
    post_critical: bool = setting(
        True, "Past the critical p only",
        "Dip filter out every P reflection from under the sea floor, if offsets allow.",
    )
    trial_velocity: float = setting(
        0.0, "Stack at", "The trial stack's velocity. By default the peak's.",
        VELOCITY, AUTOMATIC, below=1e6, step=50,
    )
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            not (self.first_cmp and self.last_cmp) or self.first_cmp <= self.last_cmp,
            "The search's first CMP lies beyond its last. Change one; 0 is the line's end.",
        )
        require_centred(self.supergather)
