"""Known models, sent through the line's own geometry and inverted as its picks were."""

from typing import NamedTuple

import numpy as np

from moveout.base import Array, Panel, Progress, Quantity, ratio, require, silent
from moveout.methods.inversion.problem import Problem
from moveout.methods.inversion.result import Inversion

_STRENGTH = 0.05
"""Of the test models, as a share of the mean slowness."""


class Recovery(NamedTuple):
    """Δw_in put in and got back; their correlation; and the ratio of their peaks."""

    true: Panel
    recovered: Panel
    correlation: float
    strength: float


def checkerboard(
    inversion: Inversion, width: float = 0.0, *, rows: int = 3, progress: Progress = silent
) -> Recovery:
    """Smooth squares of alternate sign. By default each is as wide as the cut-off."""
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
    """The narrowest anomaly that the basis holds, at this distance and depth."""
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
