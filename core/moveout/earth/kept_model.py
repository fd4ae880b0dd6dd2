"""The form in which a project keeps a tomography, and the `EarthModel` that it stands for."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import ndimage

from moveout.base import Array, Sampling, require
from moveout.earth.gauss_newton import Estimate
from moveout.earth.model import EarthModel

Rows = tuple[tuple[float, ...], ...]
NODES_PER_KNOT = 8


@dataclass(frozen=True, eq=False)
class KeptModel:
    """Two grids of velocity, `[y][z]`, on knots `spacing` apart from (`first`, 0).

    Each has one more node beyond every edge. `start` has a single row if it does not change along
    the line. `profile` is the factor at each depth that the whole line has gained. `made_with` is a
    checksum of the settings that it was fitted with, if they are known.

    The grids are the coefficients of cubic B-splines, as in projects of format 1, unless the model
    `has_nodes`: those of an `EarthModel`, with its `datum` and any `elevation[y]`.
    """

    first: float = 0.0
    spacing: float = 1.0
    coefficients: Rows = ()
    start: Rows = ()
    profile: tuple[float, ...] = ()
    made_with: int | None = None
    has_nodes: bool = False
    datum: float = 0.0
    elevation: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        rows = *self.coefficients, *self.start, self.profile
        require(
            np.isfinite([self.first, self.datum, *self.elevation]).all()
            and 0 < self.spacing < math.inf
            and len(self.coefficients) >= 4
            and len(self.start) in (1, len(self.coefficients))
            and len(self.elevation) in (0, len(self.coefficients))
            and len({len(row) for row in rows}) == 1
            and len(rows[0]) >= 4
            and 0 < np.min(rows) <= np.max(rows) < math.inf,
            "A kept tomography needs a full grid of positive velocities.",
        )

    @classmethod
    def of(cls, estimate: Estimate) -> Self:
        """A tomography's model, whose nodes are its knots and one more beyond each edge."""
        earth, start = estimate.earth, estimate.start
        y, z = earth.y, earth.z
        now, before = (1 / one.slowness(y.values[:, None], z.values) for one in (earth, start))
        rows = _rounded(before)
        return cls(
            y.first + y.step,
            y.step,
            _rounded(now),
            rows[:1] if len(set(rows)) == 1 else rows,
            _rounded(np.exp(start.trend - earth.trend)[:1])[0],
            has_nodes=True,
            datum=earth.datum,
            elevation=_rounded(earth.elevation[None])[0] if earth.elevation.any() else (),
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
        def times(row: tuple[float, ...]) -> tuple[float, ...]:
            return tuple(factor * value for value in row)

        return replace(
            self,
            first=factor * self.first,
            spacing=factor * self.spacing,
            coefficients=tuple(map(times, self.coefficients)),
            start=tuple(map(times, self.start)),
            datum=factor * self.datum,
            elevation=times(self.elevation),
        )

    @property
    def knots(self) -> tuple[Sampling, Sampling]:
        """The distances and depths of the grids' nodes."""
        return (
            Sampling(self.first - self.spacing, self.spacing, len(self.coefficients)),
            Sampling(-self.spacing, self.spacing, len(self.profile)),
        )

    def estimate(self) -> Estimate:
        """The model on its knots, as changes from its start: what a tomography goes on from."""
        y, z = self.knots
        now, before = self._at(self.coefficients, y, z), self._at(self.start, y, z)
        start = EarthModel.from_nodes(y, z, before)
        start = replace(start, elevation=np.array(self.elevation or 0.0), datum=self.datum)
        trend = np.broadcast_to(-np.log(self.profile), now.shape)
        return Estimate(start, {"trend": trend, "anomaly": np.log(before / now) - trend})

    def earth(self) -> EarthModel:
        """The model. Its background is level, so that the anomalies of its start count too."""
        if self.has_nodes:
            return self.estimate().earth
        y, z = (between_knots(knots) for knots in self.knots)
        level = self._at(np.median(self.start, axis=0, keepdims=True) * self.profile, y, z)
        anomaly = np.log(level / self._at(self.coefficients, y, z))
        return replace(EarthModel.from_nodes(y, z, level), anomaly=anomaly)

    def _at(self, rows: Rows | Array, y: Sampling, z: Sampling) -> Array:
        """A grid's velocities: at its own knots if it has nodes, and otherwise anywhere."""
        values = np.broadcast_to(rows, (len(self.coefficients), len(self.profile)))
        if self.has_nodes:
            return values
        places = (
            np.array(np.meshgrid(y.values - self.first, z.values, indexing="ij")) / self.spacing + 1
        )
        # Straight on past the edges, so that the outermost nodes keep the gradient.
        padded = np.pad(np.log(values), 1, "reflect", reflect_type="odd")
        return ndimage.map_coordinates(np.exp(padded), places + 1, order=3, prefilter=False)


def between_knots(knots: Sampling, parts: int = NODES_PER_KNOT) -> Sampling:
    """The finer nodes at which a tomography is shown, without the knots beyond its edges."""
    return Sampling(knots.first + knots.step, knots.step / parts, parts * (knots.count - 3) + 1)


def _rounded(values: Array) -> Rows:
    return tuple(tuple(float(f"{value:.7g}") for value in row) for row in values.tolist())
