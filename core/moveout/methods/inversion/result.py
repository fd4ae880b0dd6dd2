"""An inverted model, with its fit to the picks and its warnings."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from moveout.base import Array, Drawable, Panel, Progress, Quantity, Sampling, Unit, ratio, silent
from moveout.base.plots import Figure
from moveout.methods.inversion.appraisal.errors import noise_operator, standard_error
from moveout.methods.inversion.appraisal.l_curve import LCurve, l_curve
from moveout.methods.inversion.appraisal.resolution import UNRESOLVED, resolution
from moveout.methods.inversion.appraisal.warnings import describe_unseen, find_warnings
from moveout.methods.inversion.problem import Problem
from moveout.methods.inversion.solver import DenseSolver, IterativeSolver, LongLine, Solver
from moveout.methods.inversion.stretch import Solvable, inner_part
from moveout.methods.inversion.svd import Decomposition


class HorizonFit(NamedTuple):
    """One horizon's picks at `y`: its depth, and observed and predicted Δw_s."""

    name: str
    y: Array
    depths: Array
    observed: Array
    predicted: Array
    weights: Array

    @property
    def plane(self) -> tuple[Array, Array]:
        """The distances and depths of the reflector's two ends."""
        return self.y[[0, -1]], self.depths[[0, -1]]

    @property
    def residual(self) -> Array:
        return self.observed - self.predicted

    @property
    def misfit(self) -> float:
        """The norm of the weighted residual, as a fraction of that of the weighted data."""
        return weighted_misfit(self)


def weighted_misfit(*fits: HorizonFit) -> float:
    """The misfit of some horizons taken together."""
    weighted = np.hstack([fit.weights * [fit.residual, fit.observed] for fit in fits])
    return float(ratio(*np.linalg.norm(weighted, axis=1)))


@dataclass(frozen=True, eq=False)
class Inversion(Drawable):
    """The interval-slowness anomaly under a line, with its fit to the picks and its resolution.

    `anomaly` (s/m), `relative` and `velocity` (m/s) are panels `[distance, depth]`, in metres.
    `fits`, `misfit`, `resolution`, `l_curve` and `warnings` say how far to trust them.

    `model[layer, node]` is Δw_in on the `problem`'s own grid. What needs singular vectors comes
    from `decomposition`, which on a long line is of a stretch. `peaks` are the sizes of the model
    in each round of focusing.

    >>> earth = line.invert()
    >>> share, distance, depth = earth.strongest
    >>> earth.plot()
    """

    problem: Problem
    model: Array
    solver: Solver | None = None
    decomposition: Decomposition | None = None
    peaks: tuple[float, ...] = ()

    def __repr__(self) -> str:
        names, (peak, y, z) = ", ".join(fit.name for fit in self.fits), self.strongest
        return (
            f"<Inversion of {names}: strongest {peak:+.1%} in slowness at {y:.0f} m, {z:.0f} m "
            f"deep; misfit {self.misfit:.0%}>"
        )

    def _description(self, unit: Unit) -> Figure:
        from moveout.methods.inversion.plots import inversion_figure

        return inversion_figure(self, unit)

    @cached_property
    def method(self) -> DenseSolver:
        """The solver that the checks use: the same damping and focusing, on the decomposition."""
        solver, decomposition = self.solver, self.decomposition
        assert solver, "Only a solved model can be appraised."
        assert decomposition, "A long line needs a stretch to be appraised on."
        peaks = self.peaks if decomposition.is_of_stretch else ()
        return DenseSolver(decomposition, solver.damping, solver.focus, peaks)

    @property
    def is_long(self) -> bool:
        """True if the L-curve, the maps and the unseen wavelengths are those of a stretch."""
        return self.method.decomposition.is_of_stretch

    @cached_property
    def appraised(self) -> Sampling:
        """The distances at which `resolution` and `standard_error` are known."""
        return inner_part(self.method.problem, self.problem)

    def panel(self, values: Array, name: str, quantity: Quantity) -> Panel:
        """Values `[layer, node]` at the line's CMP spacing, as `[y, z]`."""
        panel = self.problem.grid.panel(values, self.problem.line, name, quantity)
        return replace(panel, datum=self.problem.datum)

    @property
    def unit(self) -> Unit:
        """The line's own unit of length, in which messages are worded."""
        return self.problem.unit

    @property
    def edges(self) -> Array:
        """The depths between which each row of the panels lies, in metres."""
        return self.problem.grid.edges

    @cached_property
    def background(self) -> Panel:
        """The velocity without the anomaly, in m/s."""
        return self.panel(1 / (self._background + 0 * self.model), "Velocity", Quantity.VELOCITY)

    @cached_property
    def _background(self) -> Array:
        return self.problem.background.mean_slowness(self.problem.grid.edges)[:, None]

    @cached_property
    def anomaly(self) -> Panel:
        """Δw_in in s/m."""
        return self.panel(self.model, "Δwᵢₙ", Quantity.SLOWNESS)

    @cached_property
    def relative(self) -> Panel:
        """Δw_in as a fraction of the background's slowness."""
        return self.panel(self.model / self._background, "Δwᵢₙ / w", Quantity.FRACTION)

    @property
    def strongest(self) -> tuple[float, float, float]:
        """The relative anomaly of greatest size, with its distance and its depth."""
        return self.relative.strongest()

    @cached_property
    def velocity(self) -> Panel:
        """The total velocity, held under ten times the background where the picks go wild."""
        slowness = np.maximum(self._background + self.model, 0.1 * self._background)
        return self.panel(1 / slowness, "Velocity", Quantity.VELOCITY)

    @cached_property
    def predicted(self) -> Array:
        """The model's Δw_s in s/m, at the picks of each horizon in turn."""
        return self.problem.predict(self.model)

    @cached_property
    def fits(self) -> tuple[HorizonFit, ...]:
        """Each horizon's observed and predicted Δw_s in s/m, from the top down."""
        return self._fits(self.problem.rows, 1.0)

    @cached_property
    def time_fits(self) -> tuple[HorizonFit, ...]:
        """Like `fits`, for the zero-offset times in seconds; empty unless they were data."""
        problem = self.problem
        blocks = problem.blocks[len(problem.rows) :]
        return self._fits(blocks, problem.time_scale) if blocks else ()

    def _fits(self, blocks: list[slice], scale: float) -> tuple[HorizonFit, ...]:
        problem = self.problem
        return tuple(
            HorizonFit(
                one.horizon.name,
                one.positions,
                lit.reflector.depth_at(one.positions),
                problem.data[rows] / scale,
                self.predicted[rows] / scale,
                one.weights,
            )
            for one, lit, rows in zip(problem.observed, problem.illuminations, blocks, strict=True)
        )

    @cached_property
    def misfit(self) -> float:
        """The norm of the weighted residual of Δw_s, as a fraction of that of the weighted data."""
        return weighted_misfit(*self.fits)

    @cached_property
    def l_curve(self) -> LCurve:
        """Misfit against model size, and the damping that its corner suggests."""
        return l_curve(self.method.decomposition)

    @cached_property
    def resolution(self) -> Panel:
        """The share of a spike that comes back in its place, before any focusing."""
        return self._map(resolution(self.method), "Resolution", Quantity.FRACTION)

    @cached_property
    def unresolved(self) -> Array:
        """`[y, z]`: True where the data say too little for the model to be read, if `appraised`."""
        line, shares = self.problem.line, self.resolution.values
        first = line.nearest(self.appraised.first)
        beyond = first, line.count - first - len(shares)
        return np.pad(shares < UNRESOLVED * shares.max(), (beyond, (0, 0)))

    def standard_error(self, progress: Progress = silent) -> Panel:
        """The scatter of Δw_in that the picks' noise causes. It leaves out the smearing."""
        problem = self.method.problem
        first = self.problem.grid.y.nearest(problem.grid.y.first)
        predicted = problem.predict(self.model[:, first : first + problem.grid.y.count])
        noise = noise_operator(problem, problem.data - predicted)
        errors = standard_error(self.method, noise, progress)
        return self._map(errors, "Standard error", Quantity.SLOWNESS)

    def _map(self, values: Array, name: str, quantity: Quantity) -> Panel:
        return self.method.problem.grid.panel(values, self.appraised, name, quantity)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Sentences on what the model cannot show, and on why it may be wrong."""
        unseen = [describe_unseen(self.method)] if self.solver else []
        return (*unseen, *find_warnings(self.problem, self.model, self.misfit))


def solve(
    system: Solvable, damping: float, focus: bool = False, progress: Progress = silent
) -> Inversion:
    """The damped or focused model. A long line's still needs a stretch's `decomposition`."""
    solver: Solver
    if isinstance(system, LongLine):
        solver, decomposition = IterativeSolver(system, damping, focus), None
    else:
        solver, decomposition = DenseSolver(system, damping, focus), system
    models = solver.rounds(system.problem.data, progress)
    progress(1.0)
    peaks = tuple(float(np.abs(model).max()) for model in models)
    return Inversion(system.problem, models[-1], solver, decomposition, peaks)
