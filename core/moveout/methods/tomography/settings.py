"""The tomography's settings and its kept result."""

import math
from dataclasses import dataclass, replace
from enum import Enum
from typing import Self

import numpy as np

from moveout.base import AUTOMATIC, FRACTION, LENGTH, Settings, require, setting

FOCUS_ASSUMPTION = (
    "Focusing assumes that anomalies are compact. It narrows and strengthens a broad one, and can "
    "sharpen noise into bodies."
)

Rows = tuple[tuple[float, ...], ...]


class Start(Enum):
    """The model that a run starts from. It is also the prior's mean."""

    AUTOMATIC = "automatic"
    SCAN = "scan"
    PICKS = "picks"
    ANOMALY = "anomaly"


START_TITLES = {
    Start.AUTOMATIC: AUTOMATIC,
    Start.PICKS: "the picks",
    Start.ANOMALY: "the Δw_in model",
    Start.SCAN: "a scan",
}


@dataclass(frozen=True)
class KeptModel:
    """Two cubic B-splines of velocity, `[y][z]`, on knots `spacing` apart from (`first`, 0).

    Each has a coefficient beyond either end of each axis. The `start` has one row if it does not
    change along the line. `profile` is the factor at each depth that the whole line has gained.
    `made_with` is a checksum of the settings that it was fitted with, if they are known.
    """

    first: float = 0.0
    spacing: float = 1.0
    coefficients: Rows = ()
    start: Rows = ()
    profile: tuple[float, ...] = ()
    made_with: int | None = None

    def __post_init__(self) -> None:
        rows = *self.coefficients, *self.start, self.profile
        require(
            math.isfinite(self.first)
            and 0 < self.spacing < math.inf
            and len(self.coefficients) >= 4
            and len(self.start) in (1, len(self.coefficients))
            and len({len(row) for row in rows}) == 1
            and len(rows[0]) >= 4
            and 0 < np.min(rows) <= np.max(rows) < math.inf,
            "A kept tomography needs a full grid of positive velocities.",
        )

    def scaled(self, factor: float) -> Self:
        coefficients, start = (
            tuple(tuple(factor * value for value in row) for row in rows)
            for rows in (self.coefficients, self.start)
        )
        first, spacing = factor * self.first, factor * self.spacing
        return replace(self, first=first, spacing=spacing, coefficients=coefficients, start=start)


@dataclass(frozen=True)
class TomographySettings(Settings, title="Tomography"):
    """How a smooth velocity is fitted to the beam stacks, and the model that was kept."""

    # fmt: off
    start: Start = setting(
        Start.AUTOMATIC, "Start",
        "The starting model. By default the picks, else the Δw_in model, else a scan.",
        choices=START_TITLES, flag=None,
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
