"""Known models, sent through the line's own geometry and inverted as its picks were."""

from typing import NamedTuple

import numpy as np

from moveout.base import Array, Drawable, Panel, Progress, Quantity, Unit, ratio, require, silent
from moveout.base.plots import Figure
from moveout.methods.inversion.problem import Problem
from moveout.methods.inversion.result import Inversion

_STRENGTH = 0.05
"""Of the test models, as a share of the mean slowness."""


class _Fields(NamedTuple):
    true: Panel
    recovered: Panel
    correlation: float
    strength: float


class Recovery(_Fields, Drawable):
    """A test's `true` and `recovered` Δw_in in s/m, their `correlation`, and their peaks' ratio."""

    def __repr__(self) -> str:
        return f"<Recovery: correlation {self.correlation:.2f}, {self.strength:.0%} of the peak>"

    def _description(self, unit: Unit) -> Figure:
        from moveout.methods.inversion.plots import recovery_plots

        return Figure("", unit, [[one] for one in recovery_plots(self)], size=(10, 7))


def checkerboard(
    inversion: Inversion, width: float = 0.0, *, rows: int = 3, progress: Progress = silent
) -> Recovery:
    """What an inversion gets back of smooth squares of alternate sign, with no noise.

    They are `width` metres wide, or as wide as the cut-off, and lie in `rows` down the model. The
    result's `true` and `recovered` are Δw_in in s/m, `[distance, depth]`.

    >>> moveout.checkerboard(line.invert(), 400, rows=2).plot()
    """
    problem = inversion.problem
    grid, width = problem.grid, width or problem.cutoff
    require(rows >= 1, "A checkerboard needs at least one row.")
    least = 2 * grid.y.step
    require(
        least <= width < np.inf,
        f"The model cannot hold squares under {problem.unit.show(least, Quantity.LENGTH)} wide. "
        "Widen them, or shorten the cut-off.",
    )
    down = np.sin(np.pi * min(rows, grid.layers) * grid.depths / grid.edges[-1])
    along = np.cos(np.pi * (grid.y.values - problem.line.last / 2) / width)
    return _recover(inversion, np.outer(down, along), progress)


def spike(inversion: Inversion, y: float, z: float, *, progress: Progress = silent) -> Recovery:
    """What an inversion gets back of its narrowest anomaly, put at `y` along and `z` down (m).

    The result's `true` and `recovered` are Δw_in in s/m, `[distance, depth]`.

    >>> moveout.spike(line.invert(), 800, 150).recovered.plot()
    """
    problem = inversion.problem
    length, depth = problem.line.last, problem.grid.edges[-1]
    along, down = (problem.unit.show(size, Quantity.LENGTH) for size in (length, depth))
    require(
        0 <= y <= length and 0 <= z <= depth,
        f"The spike lies outside the model. Put it within {along} along the line and {down} down.",
    )
    return _recover(inversion, _narrowest(problem, y, z), progress)


def _narrowest(problem: Problem, y: float, z: float) -> Array:
    point = np.zeros(problem.grid.shape)
    point[np.abs(problem.grid.depths - z).argmin(), problem.grid.y.nearest(y)] = 1
    return problem.expand(problem.reduce(point))


def _recover(inversion: Inversion, shape: Array, progress: Progress) -> Recovery:
    assert inversion.solver, "Only a solved model can be tested."
    problem = inversion.problem
    slowness = problem.background.mean_slowness(problem.grid.edges[[0, -1]])
    model = shape * (_STRENGTH * slowness / np.abs(shape).max())
    found = inversion.solver.solve(problem.predict(model), progress)
    true, recovered = (inversion.panel(one, "Δw_in", Quantity.SLOWNESS) for one in (model, found))
    first, second = (
        one.values.ravel().astype(float) - one.values.mean() for one in (true, recovered)
    )
    likeness = ratio(first @ second, np.sqrt((first @ first) * (second @ second)))
    strength = np.abs(recovered.values).max() / np.abs(true.values).max()
    return Recovery(true, recovered, float(likeness), float(strength))
