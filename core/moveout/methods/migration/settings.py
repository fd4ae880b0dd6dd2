"""How shots are migrated."""

import math
from dataclasses import dataclass
from itertools import pairwise

from moveout.base import (
    AUTOMATIC,
    DELAY,
    FRACTION,
    FREQUENCY,
    LENGTH,
    RECORD,
    SPACING,
    Band,
    Quantity,
    Settings,
    require,
    setting,
)

_RIGHT_ANGLE = math.pi / 2 + 1e-9  # 90° passes, however it was rounded.


@dataclass(frozen=True)
class ImagingSettings(Settings, title="Migration"):
    """The grid, the aperture and the filters of a migration. Lengths are in metres.

    >>> image = moveout.migrate(survey, 2000, moveout.ImagingSettings(depth=900, depth_step=10))
    """

    # fmt: off
    depth: float = setting(
        0.0, "Depth", "How deep the image goes. By default as deep as the record reaches.",
        LENGTH, AUTOMATIC, section="Image", step=500,
    )
    depth_step: float = setting(
        0.0, "Depth step", "The image's step in depth. By default what the band needs.",
        LENGTH, AUTOMATIC, step=5, at_least=0.005 * SPACING,
    )
    distance_step: float = setting(
        0.0, "Trace step", "Its step along the line. By default the CMP spacing.",
        LENGTH, AUTOMATIC, step=5, at_least=0.02 * SPACING,
    )
    aperture: float = setting(
        0.0, "Aperture", "How far a trace is spread to either side of its midpoint.",
        LENGTH, AUTOMATIC, section="Operator", step=500, at_least=SPACING,
    )
    dip_limit: float = setting(
        math.radians(60), "Dip limit", "The steepest reflector that is imaged.", Quantity.ANGLE,
        within=(0, _RIGHT_ANGLE), above=0, flag="max-dip",
    )
    angle_limit: float = setting(
        math.radians(60), "Angle limit", "The widest incidence: a stretch mute.", Quantity.ANGLE,
        within=(0, _RIGHT_ANGLE), above=0, flag="max-angle",
    )
    taper: float = setting(
        0.2, "Taper", "The share of the aperture and the two limits over which the weight falls "
        "to zero.", FRACTION, within=(0, 1), step=5,
    )
    anti_alias: bool = setting(
        True, "Anti-aliasing",
        "Leave out the frequencies that the receivers' spacing aliases on steep rays.",
    )
    mute_direct: bool = setting(
        True, "Mute the direct wave",
        "Mute the direct wave and all before it. Its speed is that at the top of the model.",
    )
    mute_length: float = setting(
        0.0, "Mute length", "How long after the direct wave the mute ends. By default one period.",
        DELAY, AUTOMATIC, at_most=RECORD,
    )
    low_cut: float = setting(
        0.0, "Low cut", "Nothing passes below the first corner.", FREQUENCY, AUTOMATIC,
        section="Trapezoid band-pass", flag="band", placeholder="F1",
    )
    low_pass: float = setting(
        0.0, "Low pass", "All passes from the second corner.", FREQUENCY, AUTOMATIC,
        flag="band", placeholder="F2",
    )
    high_pass: float = setting(
        0.0, "High pass", "All passes up to the third.", FREQUENCY, AUTOMATIC,
        flag="band", placeholder="F3",
    )
    high_cut: float = setting(
        0.0, "High cut", "Nothing passes above the fourth.", FREQUENCY, AUTOMATIC,
        flag="band", placeholder="F4",
    )
    smoothing: float = setting(
        0.0, "Smoothing", "The width of the Gaussian that smooths the model which the rays see.",
        LENGTH, AUTOMATIC, section="Traveltime tables", flag="ray-smoothing", step=20,
    )
    table_megabytes: int = setting(
        256, "Memory, MB", "The megabytes of tables that one thread holds. With less, tables lie "
        "further apart.", above=0, flag=None, step=64, form_max=65536,
    )
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            all(low <= high for low, high in pairwise(filter(None, self.band))),
            "The band's corners must rise: low cut, low pass, high pass, high cut.",
        )

    @property
    def band(self) -> Band:
        return Band(self.low_cut, self.low_pass, self.high_pass, self.high_cut)
