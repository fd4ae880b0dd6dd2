"""A smooth velocity in depth as B-splines, and the form in which a project keeps it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from moveout.base import Array, Panel, Quantity, Sampling, require
from moveout.earth.depth import depth_panel
from moveout.earth.rays.spline import VelocitySpline

Rows = tuple[tuple[float, ...], ...]


@dataclass(frozen=True, eq=False)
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

    @cached_property
    def _hash(self) -> int:
        return hash((self.first, self.spacing, self.coefficients))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        """Quick for the same model and for another, since the work is compared on every drag."""
        if not isinstance(other, KeptModel) or self._hash != other._hash:
            return False
        return self is other or vars(self) == vars(other)

    def scaled(self, factor: float) -> Self:
        coefficients, start = (
            tuple(tuple(factor * value for value in row) for row in rows)
            for rows in (self.coefficients, self.start)
        )
        first, spacing = factor * self.first, factor * self.spacing
        return replace(self, first=first, spacing=spacing, coefficients=coefficients, start=start)


NODES_PER_KNOT = 8


@dataclass(frozen=True, eq=False)
class SmoothModel:
    """A velocity, the `start` that it came from, and the factor on that at each depth knot."""

    spline: VelocitySpline
    start: VelocitySpline
    profile: Array

    @classmethod
    def restored(cls, kept: KeptModel) -> Self:
        coefficients = np.array(kept.coefficients)
        y = Sampling(kept.first, kept.spacing, coefficients.shape[0] - 2)
        spline = VelocitySpline(coefficients, y, Sampling(0, y.step, coefficients.shape[1] - 2))
        start = replace(spline, coefficients=np.broadcast_to(kept.start, coefficients.shape))
        return cls(spline, start, np.array(kept.profile))

    def kept(self) -> KeptModel:
        start = _rounded(self.start.coefficients)
        return KeptModel(
            self.spline.y.first,
            self.spline.y.step,
            _rounded(self.spline.coefficients),
            start[:1] if len(set(start)) == 1 else start,
            _rounded(self.profile[None])[0],
        )

    @property
    def background(self) -> VelocitySpline:
        """What anomalies are measured from. It is level, so that those of the start count too."""
        start = self.start.coefficients
        level = np.broadcast_to(np.median(start, axis=0) * self.profile, start.shape)
        return replace(self.start, coefficients=level)

    @property
    def nodes(self) -> tuple[Array, Array]:
        """The distances and depths at which the model is shown and written."""
        y, z = (
            np.linspace(knots.first, knots.last, NODES_PER_KNOT * (knots.count - 1) + 1)
            for knots in (self.spline.y, self.spline.z)
        )
        return y, z

    @property
    def velocity(self) -> Panel:
        return self.spline.panel(*self.nodes)

    @property
    def relative(self) -> Panel:
        """The slowness's excess over the background's, as a fraction of it."""
        excess = self.background.at(*self.nodes) / self.spline.at(*self.nodes) - 1
        return depth_panel(excess, *self.nodes, "Δw / w", Quantity.FRACTION)


def _rounded(values: Array) -> Rows:
    return tuple(tuple(float(f"{value:.7g}") for value in row) for row in values.tolist())
