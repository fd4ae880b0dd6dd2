"""What is decomposed: the whole of a short line, and a stretch of a long one."""

from dataclasses import replace

import numpy as np

from moveout.base import Progress, Quantity, Sampling, Unit, require, silent
from moveout.methods.inversion.background import ObservedPicks, illuminate
from moveout.methods.inversion.problem import LEAST_REACHES, Problem
from moveout.methods.inversion.solver import LongLine
from moveout.methods.inversion.spreads import LEAST_PICKS
from moveout.methods.inversion.svd import Decomposition, decompose

Solvable = Decomposition | LongLine
"""A problem made ready to solve, with any damping."""

_STRETCH_UNKNOWNS, _STRETCH_ROWS = 2000, 15_000
_MOST_STRETCHES = 2
"""A line of up to this many times those sizes is decomposed whole."""


def prepare_system(problem: Problem, progress: Progress = silent) -> Solvable:
    is_short = problem.line.last <= LEAST_REACHES * problem.reach
    if is_short or _stretches_in(problem) <= _MOST_STRETCHES:
        return decompose(problem, progress)
    return LongLine.of(problem, progress)


def decompose_stretch(
    system: Solvable, middle: float = 0.0, progress: Progress = silent
) -> Decomposition:
    """Of a short line, or of the stretch of a long one round the distance `middle`.

    By default that is where the picks vary most.
    """
    if isinstance(system, Decomposition):
        return system
    problem = system.problem
    require_on_line(middle, problem.line, problem.unit)
    span = problem.grid.y.last - problem.grid.y.first
    affordable = span / _stretches_in(problem) - (span - problem.line.last)
    length = max(affordable, LEAST_REACHES * problem.reach)
    start = min(max((middle or _liveliest(problem)) - length / 2, 0), problem.line.last - length)
    stretch = _between(problem, start, start + length)
    return replace(decompose(stretch, progress), line_largest=system.largest)


def require_on_line(middle: float, line: Sampling, unit: Unit) -> None:
    require(
        middle <= line.last + line.step,
        f"The distance to examine lies past the line, which runs {describe_span(line, unit)}. "
        "Give one along it (`examine_at`).",
    )


def inner_part(stretch: Problem, whole: Problem) -> Sampling:
    """The part of the stretch's line that is out of reach of where it was cut off."""
    first, last, step = stretch.line.first, stretch.line.last, stretch.line.step
    first += whole.reach * (first > step / 2)
    last -= whole.reach * (last < whole.line.last - step / 2)
    return part_between(whole.line, first, last)


def describe_span(line: Sampling, unit: Unit) -> str:
    first, last = (unit.show(y, Quantity.LENGTH) for y in (line.first, line.last))
    return f"from {first} to {last}"


def _stretches_in(problem: Problem) -> float:
    return max(problem.unknowns / _STRETCH_UNKNOWNS, problem.weights.size / _STRETCH_ROWS)


def _liveliest(problem: Problem) -> float:
    """The middle of the cable's length of line that holds the most weighted Δw_s."""
    y = np.concatenate([one.positions for one in problem.observed])
    squares = (problem.weights * problem.data)[: y.size] ** 2
    by_cable = np.bincount((y / problem.cable).astype(int), squares)
    return float(by_cable.argmax() + 0.5) * problem.cable


def _between(problem: Problem, start: float, stop: float) -> Problem:
    """The problem that the picks between two distances pose alone, in the line's background."""
    line, grid = part_between(problem.line, start, stop), problem.grid
    inside = [(one.positions >= start) & (one.positions <= stop) for one in problem.observed]
    inside = [picks & (picks.sum() >= LEAST_PICKS) for picks in inside]
    observed, illuminations = [], []
    for one, lit, picks in zip(problem.observed, problem.illuminations, inside, strict=True):
        if picks.any():
            assert one.survey, "A long line's picks come from a survey."
            observed.append(ObservedPicks.of(one.survey, one.horizon, one.used[picks]))
            illuminations.append(illuminate(lit.layers, lit.reflector, observed[-1].spreads))
    require(
        observed,
        f"The stretch {describe_span(line, problem.unit)} has no usable picks. Give another "
        "distance to examine (`examine_at`).",
    )
    margin = -grid.y.first
    y = part_between(grid.y, start - margin, stop + margin)
    nodes = grid.y.nearest(y.first) + np.arange(y.count)
    rows = np.flatnonzero(np.concatenate(inside * (2 if problem.time_scale else 1)))
    columns = (grid.y.count * np.arange(grid.layers)[:, None] + nodes).ravel()
    return replace(
        problem,
        observed=tuple(observed),
        illuminations=tuple(illuminations),
        grid=replace(grid, y=y),
        operator=problem.operator[rows][:, columns].astype(float),
        baseline=problem.baseline[rows],
        line=line,
    )


def part_between(whole: Sampling, start: float, stop: float) -> Sampling:
    first, last = whole.nearest(start), whole.nearest(stop)
    return Sampling(whole.first + first * whole.step, whole.step, last - first + 1)
