"""The singular value decomposition of the weighted G, on thin layers by lateral sinusoids."""

from dataclasses import dataclass

import numpy as np

from moveout.base import Array, Progress, silent
from moveout.methods.inversion.problem import Problem

_SMALLEST = 1e-6
"""Singular values under this fraction of the largest are lost in the rounding of GᵀG."""


@dataclass(frozen=True, eq=False)
class Decomposition:
    """Singular `values`, falling, with the model-space `vectors[coefficient, rank]`.

    If the problem is a stretch of a line, `line_largest` is the whole line's largest value.
    """

    problem: Problem
    values: Array
    vectors: Array
    line_largest: float = 0.0

    @property
    def is_of_stretch(self) -> bool:
        return self.line_largest > 0

    @property
    def largest(self) -> float:
        """What the damping is a share of."""
        return self.line_largest or float(self.values[0])

    def model(self, amounts: Array) -> Array:
        """The model `[layer, node]` that holds these amounts of each vector."""
        return self.problem.expand(self.vectors @ amounts)

    def coefficients(self, data: Array) -> Array:
        """Uᵀd: how much of each data-space vector the weighted `data` hold."""
        problem = self.problem
        gradient = problem.reduce(problem.back_project(problem.weights * data))
        return gradient @ self.vectors / self.values

    def filter_factors(self, damping: float) -> Array:
        return self.values**2 / (self.values**2 + (damping * self.largest) ** 2)

    def solve(self, data: Array, damping: float) -> Array:
        return self.model(self.filter_factors(damping) * self.coefficients(data) / self.values)


def decompose(problem: Problem, progress: Progress = silent) -> Decomposition:
    """By way of GᵀG, built a few rows at a time, so that it needs little memory."""
    gram = np.zeros((problem.unknowns, problem.unknowns))
    for rows in problem.blocks:
        total, weights = np.zeros(len(gram)), problem.weights
        for some, block in problem.weighted_rows(rows):
            progress(0.5 * some.start / weights.size)
            gram += block.T @ block
            total += weights[some] @ block
        gram -= np.outer(total, total / np.sum(weights[rows] ** 2))  # The horizon's mean.
    squares, vectors = np.linalg.eigh(gram)
    progress(1.0)
    kept = np.flatnonzero(squares > _SMALLEST**2 * squares[-1])[::-1]
    return Decomposition(problem, np.sqrt(squares[kept]), vectors[:, kept])
