"""How horizons are inverted."""

import math
from dataclasses import dataclass

from moveout.base import require

ASSUMPTIONS = {
    "smooth": "The smoothing prior assumes that slowness changes gradually, in depth too.",
    "focus": "Focusing assumes that anomalies are compact. It narrows and strengthens a broad "
    "one, and can sharpen noise into bodies.",
    "zero_offset": "Zero-offset times as data assume that the reflectors are planes. Real "
    "structure and statics become anomalies.",
    "constant_background": "A constant background assumes straight rays, and gives one velocity "
    "for all depths.",
    "effective_cable": "The effective cable assumes that every ray has the shape of the farthest "
    "offset's, and that the reflector is level under each midpoint.",
}
"""What each switch of the settings takes for granted."""


@dataclass(frozen=True)
class InversionSettings:
    """`damping` is a fraction of the largest singular value; `cutoff` a wavelength in metres.

    Zero takes `layers` and `cutoff` from the data. The switches are those of `ASSUMPTIONS`, and
    `omitted` names the horizons that are left out. A long line is appraised on a stretch round
    the distance `examine_at`, or if that is zero, where the picks vary most.
    """

    damping: float = 0.07
    layers: int = 0
    cutoff: float = 0.0
    smooth: bool = False
    focus: bool = False
    zero_offset: bool = False
    constant_background: bool = False
    effective_cable: bool = False
    omitted: tuple[str, ...] = ()
    examine_at: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "omitted", tuple(sorted(set(self.omitted))))
        require(
            0 < self.damping <= 1,
            "Damping is a fraction of the largest singular value, above 0 and at most 1: "
            f"give 0.07 for 7%, not {self.damping:g}.",
        )
        require(0 <= self.layers <= 100, f"Give 1 to 100 layers, not {self.layers}.")
        require(0 <= self.cutoff < math.inf, "The cut-off wavelength cannot be negative.")
        require(0 <= self.examine_at < math.inf, "The distance to examine cannot be negative.")

    @property
    def assumptions(self) -> list[str]:
        return [text for name, text in ASSUMPTIONS.items() if getattr(self, name)]
