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
from moveout.inversion.doubts import describe_unseen, doubts
from moveout.inversion.errors import noise_operator, standard_error
from moveout.inversion.problem import Problem, pose_problem
from moveout.inversion.resolution import UNRESOLVED, resolution
from moveout.inversion.solver import Solver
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

    @property
    def residual(self) -> Array:
        return self.observed - self.predicted

    @property
    def misfit(self) -> float:
        """The norm of the weighted residual, as a fraction of that of the weighted data."""
        return float(ratio(*np.linalg.norm(self.weights * [self.residual, self.observed], axis=1)))


@dataclass(frozen=True, eq=False)
class Inversion:
    """`model[layer, node]` is Δw_in on the problem's grid. The panels show it under the line."""

    problem: Problem
    model: Array
    solver: Solver | None = None

    @property
    def method(self) -> Solver:
        assert self.solver, "Only a solved model can be appraised."
        return self.solver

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

    @property
    def strongest(self) -> tuple[float, float, float]:
        """The relative anomaly of greatest size, with its distance and its depth."""
        panel = self.relative
        column, layer = np.unravel_index(np.abs(panel.values).argmax(), panel.values.shape)
        return panel.values[column, layer], panel.across.values[column], panel.down.values[layer]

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
        return self._fits(self.problem.rows, 1.0)

    @cached_property
    def time_fits(self) -> tuple[HorizonFit, ...]:
        """The same for the zero-offset times in seconds, if they were data."""
        problem = self.problem
        blocks = problem.blocks[len(problem.rows) :]
        return self._fits(blocks, problem.time_scale) if blocks else ()

    def _fits(self, blocks: list[slice], scale: float) -> tuple[HorizonFit, ...]:
        problem = self.problem
        return tuple(
            HorizonFit(
                one.horizon.name,
                one.spreads.positions,
                lit.reflector.depth_at(one.spreads.positions),
                problem.data[rows] / scale,
                self.predicted[rows] / scale,
                one.weights,
            )
            for one, lit, rows in zip(problem.observed, problem.illuminations, blocks, strict=True)
        )

    @cached_property
    def misfit(self) -> float:
        """The norm of the weighted residual of Δw_s, as a fraction of that of the weighted data."""
        weighted = np.hstack([fit.weights * [fit.residual, fit.observed] for fit in self.fits])
        return float(ratio(*np.linalg.norm(weighted, axis=1)))

    @cached_property
    def resolution(self) -> Panel:
        """The share of a spike that comes back in its place, before any focusing."""
        return self.panel(resolution(self.method), "Resolution", Quantity.FRACTION)

    @cached_property
    def unresolved(self) -> Array:
        """`[y, z]`: True where the data say too little for the model to be read."""
        return self.resolution.values < UNRESOLVED * self.resolution.values.max()

    def standard_error(self, progress: Progress = silent) -> Panel:
        """The scatter of Δw_in that the picks' noise causes. It leaves out the smearing."""
        noise = noise_operator(self.problem, self.problem.data - self.predicted)
        errors = standard_error(self.method, noise, progress)
        return self.panel(errors, "Standard error", Quantity.SLOWNESS)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        unseen = [describe_unseen(self.solver)] if self.solver else []
        return (*unseen, *doubts(self.problem, self.model, self.misfit))


def solve(
    decomposition: Decomposition, damping: float, focus: bool = False, progress: Progress = silent
) -> Inversion:
    problem, solver = decomposition.problem, Solver(decomposition, damping, focus)
    model = solver.solve(problem.data, progress)
    progress(1.0)
    return Inversion(problem, model, solver)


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
        part(progress, 0, 0.3), settings,
    )  # fmt: skip
    decomposition = decompose(problem, part(progress, 0.3, 0.8))
    return solve(decomposition, settings.damping, settings.focus, part(progress, 0.8, 1))
