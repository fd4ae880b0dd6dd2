"""From data to a model: damped, or focused by reweighting; by the SVD, or by iteration."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np
import scipy

from moveout.base import Array, Progress, part, ratio, require, silent
from moveout.methods.inversion.problem import Problem
from moveout.methods.inversion.svd import Decomposition

_REWEIGHTINGS, _FLOOR, _POWER, _BOOST = 4, 0.01, 0.75, 4.0
_NEGLIGIBLE = 0.02
"""A singular value under this share of the damping has no say in the maps or in focusing."""
_LEAST_DAMPING, _ACCURACY = 0.001, 0.0005
_LANCZOS_STEPS, _LANCZOS_TOLERANCE = 20, 0.01


class Solver(ABC):
    """One way to invert any data of a problem.

    Focusing weighs each round's model against its own peak, or against that in `least_peaks`.
    """

    def __init__(
        self, problem: Problem, damping: float, focus: bool, least_peaks: Sequence[float] = ()
    ) -> None:
        self.problem, self.damping, self.focus = problem, damping, focus
        self._least_peaks = least_peaks or [0.0] * _REWEIGHTINGS

    def solve(self, data: Array, progress: Progress = silent) -> Array:
        """The model `[layer, node]`."""
        return self.rounds(data, progress)[-1]

    def rounds(self, data: Array, progress: Progress = silent) -> list[Array]:
        """The damped model, and then that of each round of focusing."""
        share = 1 / (1 + _REWEIGHTINGS * self.focus)
        models = [self._damped(data, part(progress, 0, share))]
        for done in range(1, 1 + _REWEIGHTINGS * self.focus):
            size = np.abs(models[-1])
            peak = np.maximum(size.max(), self._least_peaks[done - 1])
            freedom = _BOOST * (ratio(size, peak) + _FLOOR) ** _POWER
            stage = part(progress, done * share, (done + 1) * share)
            models.append(self._reweighted(data, freedom, stage))
        return models

    @abstractmethod
    def _damped(self, data: Array, progress: Progress) -> Array: ...

    @abstractmethod
    def _reweighted(self, data: Array, freedom: Array, progress: Progress) -> Array:
        """Solve for S·W·p, with p damped, S the basis and W the `freedom[layer, node]`."""


class DenseSolver(Solver):
    """`values` and `vectors` are those that matter."""

    def __init__(
        self,
        decomposition: Decomposition,
        damping: float,
        focus: bool = False,
        least_peaks: Sequence[float] = (),
    ) -> None:
        super().__init__(decomposition.problem, damping, focus, least_peaks)
        self.decomposition, values = decomposition, decomposition.values
        rank = max(int(np.sum(values >= _NEGLIGIBLE * damping * decomposition.largest)), 1)
        self.values, self.vectors = values[:rank], decomposition.vectors[:, :rank]
        self.filter_factors = decomposition.filter_factors(damping)[:rank]

    def _damped(self, data: Array, progress: Progress) -> Array:
        return self.decomposition.solve(data, self.damping)

    def _reweighted(self, data: Array, freedom: Array, progress: Progress) -> Array:
        """On the basis, the data are A = ΣVᵀ and W² is a prior covariance P.

        So the solution is P·Aᵀ(A·P·Aᵀ + λ²)⁻¹Uᵀd: a system no larger than the rank.
        """
        progress(0.0)
        rank = self.values.size
        amounts = self.decomposition.coefficients(data)[:rank]
        cosines, seen = self.problem.cosines, self.vectors * self.values
        prior = (cosines.T * freedom[:, None] ** 2) @ cosines
        spread = (prior @ seen.reshape(len(prior), -1, rank)).reshape(seen.shape)
        normal = seen.T @ spread + (self.damping * self.decomposition.largest) ** 2 * np.eye(rank)
        return self.problem.expand(spread @ np.linalg.solve(normal, amounts))


@dataclass(frozen=True, eq=False)
class LongLine:
    """A problem too large to decompose, with the one singular value that the damping needs."""

    problem: Problem
    largest: float

    @classmethod
    def of(cls, problem: Problem, progress: Progress = silent) -> "LongLine":
        steps, size = count(), problem.unknowns

        def product(coefficients: Array) -> Array:
            progress(1 - math.exp(-next(steps) / _LANCZOS_STEPS))
            return _normal_product(problem, coefficients)

        (square,) = scipy.sparse.linalg.eigsh(
            scipy.sparse.linalg.LinearOperator((size, size), product, dtype=float), 1,
            v0=np.random.default_rng(0).normal(size=size), tol=_LANCZOS_TOLERANCE,
            return_eigenvectors=False,
        )  # fmt: skip
        return cls(problem, math.sqrt(square))


class IterativeSolver(Solver):
    """Conjugate gradients on the sparse G. The steps go as 1/damping, at any length of line."""

    def __init__(self, line: LongLine, damping: float, focus: bool = False) -> None:
        require(
            damping >= _LEAST_DAMPING,
            "So long a line is solved by iteration, which would take too long with a damping "
            f"under {_LEAST_DAMPING:.1%}. Raise the damping.",
        )
        super().__init__(line.problem, damping, focus)
        self._largest = line.largest

    def _damped(self, data: Array, progress: Progress) -> Array:
        return self._reweighted(data, np.ones(self.problem.grid.shape), progress)

    def _reweighted(self, data: Array, freedom: Array, progress: Progress) -> Array:
        problem, steps = self.problem, count()

        def on_basis(p: Array) -> Array:
            return problem.to_cosines(freedom * p.reshape(freedom.shape))

        def on_grid(coefficients: Array) -> Array:
            return (freedom * problem.from_cosines(coefficients.reshape(len(freedom), -1))).ravel()

        def product(p: Array) -> Array:
            progress(1 - math.exp(-next(steps) * self.damping / 2))
            damped = (self.damping * self._largest) ** 2 * p
            return on_grid(_normal_product(problem, on_basis(p))) + damped

        gradient = on_grid(problem.reduce(problem.back_project(problem.weights * data)))
        normal = scipy.sparse.linalg.LinearOperator((freedom.size,) * 2, product, dtype=float)
        p, _ = scipy.sparse.linalg.cg(normal, gradient, rtol=_ACCURACY * self.damping)
        return problem.expand(on_basis(p))


def _normal_product(problem: Problem, coefficients: Array) -> Array:
    """The weighted GᵀG on the basis, times the `coefficients`."""
    predicted = problem.weights * problem.predict(problem.expand(coefficients))
    return problem.reduce(problem.back_project(predicted))
