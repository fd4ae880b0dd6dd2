"""An inverted model, with its fit to the picks and what should be doubted about it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from moveout.data.arrays import Array, ratio
from moveout.data.horizon import Horizon
from moveout.data.inversion_settings import InversionSettings
from moveout.data.panel import Axis, Panel
from moveout.data.progress import Progress, part, silent
from moveout.data.settings import Processing
from moveout.data.units import Quantity
from moveout.inversion.doubts import doubts
from moveout.inversion.problem import Problem, pose_problem
from moveout.inversion.svd import Decomposition, decompose
from moveout.io.survey import Survey


class HorizonFit(NamedTuple):
    """One horizon's picks at `y`: its depth, and observed and predicted Δw_s."""

    name: str
    y: Array
    depths: Array
    observed: Array
    predicted: Array
    weights: Array


@dataclass(frozen=True, eq=False)
class Inversion:
    """`model[layer, node]` is Δw_in on the problem's grid. The panels show it under the line."""

    problem: Problem
    model: Array

    def panel(self, values: Array, name: str, quantity: Quantity) -> Panel:
        """Values `[layer, node]` at the line's CMP spacing, as `[y, z]`."""
        grid, y = self.problem.grid, self.problem.line.values
        resampled = np.column_stack([np.interp(y, grid.y.values, layer) for layer in values])
        distance = Axis("Distance", Quantity.LENGTH, y)
        return Panel(
            resampled, distance, Axis("Depth", Quantity.LENGTH, grid.depths), name, quantity
        )

    @cached_property
    def _background(self) -> Array:
        return self.problem.background.mean_slowness(self.problem.grid.edges)[:, None]

    @cached_property
    def anomaly(self) -> Panel:
        """Δw_in in s/m."""
        return self.panel(self.model, "Δw_in", Quantity.SLOWNESS)

    @cached_property
    def relative(self) -> Panel:
        """Δw_in as a fraction of the background's slowness."""
        return self.panel(self.model / self._background, "Δw_in / w", Quantity.FRACTION)

    @cached_property
    def velocity(self) -> Panel:
        """The total velocity, held under ten times the background where the picks go wild."""
        slowness = np.maximum(self._background + self.model, 0.1 * self._background)
        return self.panel(1 / slowness, "Velocity", Quantity.VELOCITY)

    @cached_property
    def predicted(self) -> Array:
        return self.problem.predict(self.model)

    @cached_property
    def fits(self) -> tuple[HorizonFit, ...]:
        problem = self.problem
        return tuple(
            HorizonFit(
                one.horizon.name,
                one.spreads.positions,
                lit.reflector.depth_at(one.spreads.positions),
                problem.data[rows],
                self.predicted[rows],
                one.weights,
            )
            for one, lit, rows in zip(
                problem.observed, problem.illuminations, problem.rows, strict=True
            )
        )

    @cached_property
    def misfit(self) -> float:
        """The norm of the weighted residual, as a fraction of that of the weighted data."""
        weights, data = self.problem.weights, self.problem.data
        norms = np.linalg.norm(weights * [data - self.predicted, data], axis=1)
        return float(ratio(*norms))

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        return tuple(doubts(self.problem, self.model, self.misfit))


def solve(decomposition: Decomposition, damping: float) -> Inversion:
    return Inversion(
        decomposition.problem, decomposition.solve(decomposition.problem.data, damping)
    )


def invert(
    survey: Survey,
    horizons: Sequence[Horizon],
    settings: InversionSettings | None = None,
    processing: Processing | None = None,
    progress: Progress = silent,
) -> Inversion:
    """The interval-slowness anomaly that explains the horizons' stacking slownesses.

    After Toldi, "Estimation of a near-surface velocity anomaly from stacking velocities", and the
    chapter "Linear Theory" of his thesis. `processing` only sets the dominant period, and so the
    default cut-off.
    """
    settings = settings or InversionSettings()
    problem = pose_problem(
        survey, processing or Processing(), horizons, settings.layers, settings.cutoff,
        part(progress, 0, 0.3),
    )  # fmt: skip
    return solve(decompose(problem, part(progress, 0.3, 1)), settings.damping)
