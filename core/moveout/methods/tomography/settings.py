"""The tomography's settings and its kept result."""

import math
from dataclasses import dataclass, replace
from enum import Enum
from typing import Self

import numpy as np

from moveout.base import one_of, require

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
class TomographySettings:
    """`damping` is a fraction of the largest singular value, and `beam_length` in full offset.

    Zero takes `damping`, `beam_length` and `knot_spacing` from the data.
    """

    start: Start = Start.AUTOMATIC
    focus: bool = False
    damping: float = 0.0
    beam_length: float = 0.0
    knot_spacing: float = 0.0
    kept: KeptModel | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "start", one_of(Start, self.start, "starting model"))
        require(
            0 <= self.damping <= 1,
            "Damping is a fraction of the largest singular value, at most 1: "
            f"give 0.05 for 5%, not {self.damping:g}.",
        )
        require(0 <= self.beam_length < math.inf, "The beams' length must be a positive distance.")
        require(
            0 <= self.knot_spacing < math.inf, "The knots' spacing must be a positive distance."
        )

    def scaled(self, factor: float) -> Self:
        """The same on a line whose every length is `factor` times as long."""
        return replace(
            self,
            beam_length=factor * self.beam_length,
            knot_spacing=factor * self.knot_spacing,
            kept=self.kept and self.kept.scaled(factor),
        )
