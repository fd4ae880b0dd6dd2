"""From data to a model: damped, or focused by reweighting."""

import numpy as np

from moveout.data.arrays import Array, ratio
from moveout.data.progress import Progress, silent
from moveout.inversion.svd import Decomposition

_REWEIGHTINGS, _FLOOR, _POWER, _BOOST = 4, 0.01, 0.75, 4.0
_NEGLIGIBLE = 0.02
"""A singular value under this share of the damping has no say in the maps or in focusing."""


class Solver:
    """One way to invert any data of a problem. `values` and `vectors` are those that matter."""

    def __init__(self, decomposition: Decomposition, damping: float, focus: bool = False) -> None:
        self.decomposition, self.damping, self.focus = decomposition, damping, focus
        self.problem, values = decomposition.problem, decomposition.values
        rank = int(np.sum(values >= _NEGLIGIBLE * damping * values[0]))
        self.values, self.vectors = values[:rank], decomposition.vectors[:, :rank]
        self.filter_factors = decomposition.filter_factors(damping)[:rank]

    def solve(self, data: Array, progress: Progress = silent) -> Array:
        """The model `[layer, node]`."""
        model = self.decomposition.solve(data, self.damping)
        if self.focus:
            amounts = self.decomposition.coefficients(data)[: self.values.size]
            for done in range(_REWEIGHTINGS):
                progress(done / _REWEIGHTINGS)
                model = self._reweighted(model, amounts)
        return model

    def _reweighted(self, model: Array, amounts: Array) -> Array:
        """Solve again for S·W·p, with p damped, S the basis and W large where `model` is.

        On the basis, the data are A = ΣVᵀ and W² is a prior covariance P, so the solution is
        P·Aᵀ(A·P·Aᵀ + λ²)⁻¹Uᵀd: a system no larger than the rank.
        """
        size, rank = np.abs(model), self.values.size
        freedom = _BOOST * (ratio(size, size.max()) + _FLOOR) ** _POWER
        cosines, seen = self.problem.cosines, self.vectors * self.values
        prior = (cosines.T * freedom[:, None] ** 2) @ cosines
        spread = (prior @ seen.reshape(len(prior), -1, rank)).reshape(seen.shape)
        normal = seen.T @ spread + (self.damping * self.values[0]) ** 2 * np.eye(rank)
        return self.problem.expand(spread @ np.linalg.solve(normal, amounts))
