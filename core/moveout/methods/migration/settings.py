"""How shots are migrated."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

from moveout.base import Band, require

_LENGTHS = "depth", "depth_step", "distance_step", "aperture", "smoothing"


@dataclass(frozen=True)
class ImagingSettings:
    """The grid, the aperture and the filters. Zero takes a length, time or corner from the data.

    `aperture` is how far a trace is spread to either side of its midpoint. `dip_limit` and
    `angle_limit` bound the reflector's dip and the angle of incidence; `taper` is the share of
    these three over which the weight falls to zero. The mute ends `mute_length` after the direct
    wave. `smoothing` is the Gaussian's width in the model that the rays see, and `table_megabytes`
    bounds the tables that one thread holds.
    """

    depth: float = 0.0
    depth_step: float = 0.0
    distance_step: float = 0.0
    aperture: float = 0.0
    dip_limit: float = math.radians(60)
    angle_limit: float = math.radians(60)
    taper: float = 0.2
    anti_alias: bool = True
    mute_direct: bool = True
    mute_length: float = 0.0
    low_cut: float = 0.0
    low_pass: float = 0.0
    high_pass: float = 0.0
    high_cut: float = 0.0
    smoothing: float = 0.0
    table_megabytes: int = 256

    def __post_init__(self) -> None:
        for name in (*_LENGTHS, "mute_length", *Band._fields):
            require(
                0 <= getattr(self, name) < math.inf,
                f"The migration's {name.replace('_', ' ')} must be a finite number, and not "
                "negative; 0 takes it from the data.",
            )
        for name, limit in (("dip", self.dip_limit), ("angle", self.angle_limit)):
            require(
                0 < limit <= math.pi / 2 + 1e-9, f"The {name} limit must be above 0°, up to 90°."
            )
        require(0 <= self.taper <= 1, "The taper must lie between 0 and 100%.")
        require(
            all(low <= high for low, high in pairwise(filter(None, self.band))),
            "The band's corners must rise: low cut, low pass, high pass, high cut.",
        )
        require(self.table_megabytes > 0, "The traveltime tables need at least 1 MB.")

    @property
    def band(self) -> Band:
        return Band(self.low_cut, self.low_pass, self.high_pass, self.high_cut)

    def scaled(self, factor: float) -> Self:
        """The same on a line whose every length is `factor` times as long."""
        return replace(self, **{name: getattr(self, name) * factor for name in _LENGTHS})
