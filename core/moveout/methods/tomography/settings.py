"""The tomography's settings."""

from dataclasses import dataclass
from enum import Enum

from moveout.base import AUTOMATIC, FRACTION, LENGTH, Settings, setting
from moveout.earth import KeptModel

FOCUS_ASSUMPTION = (
    "Focusing assumes that anomalies are compact. It narrows and strengthens a broad one, and can "
    "sharpen noise into bodies."
)


class Start(Enum):
    """The model that a run starts from. It is also the prior's mean."""

    AUTOMATIC = "automatic"
    SCAN = "scan"
    PICKS = "picks"
    ANOMALY = "anomaly"


_START_TITLES = {
    Start.AUTOMATIC: AUTOMATIC,
    Start.PICKS: "the picks",
    Start.ANOMALY: "the Δw_in model",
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
        "The starting model. By default the picks, else the Δw_in model, else a scan.",
        choices=_START_TITLES, flag=None,
    )
    focus: bool = setting(False, "Focused", FOCUS_ASSUMPTION)
    damping: float = setting(
        0.0, "Damping", "The damping, as a fraction of the largest singular value. By default "
        "4.5%, or more on noisy data.", FRACTION, AUTOMATIC, within=(0, 1),
    )
    beam_length: float = setting(
        0.0, "Beam length", "The beam's length in full offset. By default seven traces, or six "
        "wavelengths.", LENGTH, AUTOMATIC, flag="length",
    )
    knot_spacing: float = setting(
        0.0, "Knot spacing", "The distance between the model's knots. By default two wavelengths.",
        LENGTH, AUTOMATIC,
    )
    kept: KeptModel | None = setting(None, "Kept model", "The result of an earlier run.")
    # fmt: on
