"""The singular value decomposition of the weighted G, on thin layers by lateral sinusoids."""

from dataclasses import dataclass

import numpy as np

from moveout.data.arrays import Array
from moveout.data.progress import Progress, silent
from moveout.inversion.problem import Problem

_ROWS_AT_ONCE = 1000
_SMALLEST = 1e-6
"""Singular values under this fraction of the largest are lost in the rounding of GᵀG."""


@dataclass(frozen=True, eq=False)
class Decomposition:
    """Singular `values`, falling, with the model-space `vectors[coefficient, rank]`."""

    problem: Problem
    values: Array
    vectors: Array

    def model(self, amounts: Array) -> Array:
        """The model `[layer, node]` that holds these amounts of each vector."""
        problem = self.problem
        return (self.vectors @ amounts).reshape(problem.grid.layers, -1) @ problem.basis.T

    def coefficients(self, data: Array) -> Array:
        """Uᵀd: how much of each data-space vector the weighted `data` hold."""
        problem = self.problem
        gradient = problem.back_project(problem.weights * data) @ problem.basis
        return gradient.ravel() @ self.vectors / self.values

    def filter_factors(self, damping: float) -> Array:
        return self.values**2 / (self.values**2 + (damping * self.values[0]) ** 2)

    def solve(self, data: Array, damping: float) -> Array:
        return self.model(self.filter_factors(damping) * self.coefficients(data) / self.values)


def decompose(problem: Problem, progress: Progress = silent) -> Decomposition:
    """By way of GᵀG, built a few rows at a time, so that a long line needs little memory."""
    basis, (layers, nodes) = problem.basis, problem.grid.shape
    gram = np.zeros((layers * basis.shape[1],) * 2)
    for rows in problem.rows:
        total, weights = np.zeros(len(gram)), problem.weights
        for start in range(rows.start, rows.stop, _ROWS_AT_ONCE):
            progress(0.5 * start / weights.size)
            some = slice(start, min(start + _ROWS_AT_ONCE, rows.stop))
            block = problem.operator[some].toarray().reshape(-1, nodes) @ basis
            block = block.reshape(-1, len(gram)) * weights[some, None]
            gram += block.T @ block
            total += weights[some] @ block
        gram -= np.outer(total, total / np.sum(weights[rows] ** 2))  # The horizon's mean.
    squares, vectors = np.linalg.eigh(gram)
    progress(1.0)
    kept = np.flatnonzero(squares > _SMALLEST**2 * squares[-1])[::-1]
    return Decomposition(problem, np.sqrt(squares[kept]), vectors[:, kept])
