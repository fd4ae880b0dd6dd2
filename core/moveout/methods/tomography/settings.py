"""The tomography's settings."""

import math
from dataclasses import dataclass
from enum import Enum

import numpy as np

from moveout.base import AUTOMATIC, FRACTION, LENGTH, Settings, require, setting
from moveout.earth import KeptModel

FOCUS_ASSUMPTION = (
    "Focusing assumes that anomalies are compact. It narrows and strengthens a broad one, and can "
    "sharpen noise into bodies."
)

Outline = tuple[tuple[float, float], ...]
"""The (distance, depth) corners of a polygon, in order round it."""


class Start(Enum):
    """The model that a run starts from. It is also the prior's mean."""

    AUTOMATIC = "automatic"
    SCAN = "scan"
    PICKS = "picks"
    ANOMALY = "anomaly"


_START_TITLES = {
    Start.AUTOMATIC: AUTOMATIC,
    Start.PICKS: "the picks",
    Start.ANOMALY: "the Δwᵢₙ model",
    Start.SCAN: "a scan",
}


@dataclass(frozen=True)
class TomographySettings(Settings, title="Tomography"):
    """How a smooth velocity is fitted to the beam stacks, and the model that was kept.

    >>> coarse = moveout.TomographySettings(knot_spacing=300, damping=0.1)
    """

    # fmt: off
    start: Start = setting(
        Start.AUTOMATIC, "Start",
        "The starting model. By default the picks, else the Δwᵢₙ model, else a scan.",
        choices=_START_TITLES, flag=None,
    )
    focus: bool = setting(False, "Focused", FOCUS_ASSUMPTION)
    damping: float = setting(
        0.0, "Damping", "The damping, as a fraction of the largest singular value. By default "
        "the fit chooses it, from its own noise.", FRACTION, AUTOMATIC, within=(0, 1),
    )
    beam_length: float = setting(
        0.0, "Beam length", "The beam's length in full offset. By default seven traces, or six "
        "wavelengths.", LENGTH, AUTOMATIC, flag="length",
    )
    knot_spacing: float = setting(
        0.0, "Knot spacing", "The distance between the model's knots. By default about one and a "
        "half wavelengths.", LENGTH, AUTOMATIC,
    )
    kept: KeptModel | None = setting(None, "Kept model", "The result of an earlier run.")
    joint: bool = setting(
        False, "With horizons and wells",
        "Fit the horizons' picks and the wells together with the beam stacks.",
    )
    held: Outline = setting(
        (), "Held region", "The model does not change in the polygon with these (distance, depth) "
        "corners.", LENGTH, within=(-math.inf, math.inf), flag="hold", placeholder="Y,Z,...",
    )
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            not self.held
            or (
                len(self.held) >= 3
                and all(len(one) == 2 for one in self.held)
                and np.isfinite(self.held).all()
            ),
            "A held region (`held`) needs three corners or more, each a distance and a depth.",
        )
        object.__setattr__(self, "held", tuple((float(y), float(z)) for y, z in self.held))
