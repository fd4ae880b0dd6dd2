"""The prior of Biondi's equation 2.21, as a map from unknowns of unit variance to a model.

The logarithm of velocity is the start's, plus a profile in depth that the whole line shares, plus a
smooth anomaly. Velocity therefore stays positive, and the prior knows no unit.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import scipy
from scipy import sparse

from moveout.base import Array
from moveout.earth import SmoothModel, VelocitySpline

_SMOOTHING = 1.0
"""The deviation of the anomaly's Gaussian, in knots."""
_LEVEL, _GRADIENT, _CURVATURE, _LAYERING = 100.0, 10.0, 1.0, 0.3
"""How freely the profile changes in each way, beside the anomaly's 1."""
_FOCUS_FLOOR = 0.01


@dataclass(frozen=True, eq=False)
class Prior:
    """The unknowns are the profile's, then the anomaly's, each of which has its `freedom[y, z]`."""

    mean: VelocitySpline
    freedom: Array | float = 1.0

    @property
    def shape(self) -> tuple[int, ...]:
        return self.mean.coefficients.shape

    @cached_property
    def _smoothers(self) -> tuple[sparse.csr_array, sparse.csr_array]:
        return _smoother(self.shape[0]), _smoother(self.shape[1])

    @cached_property
    def _profiles(self) -> Array:
        depth = np.linspace(-1, 1, self.shape[1])
        trends = _LEVEL * depth**0, _GRADIENT * depth, _CURVATURE * (depth**2 - 1 / 3)
        return np.column_stack([*trends, _LAYERING * self._smoothers[1].toarray()])

    @property
    def profile_size(self) -> int:
        return self._profiles.shape[1]

    @property
    def size(self) -> int:
        return self.profile_size + self.mean.coefficients.size

    def profile(self, unknowns: Array) -> Array:
        return self._profiles @ unknowns[: self.profile_size]

    def anomaly(self, unknowns: Array) -> Array:
        across, down = self._smoothers
        rough = self.freedom * unknowns[self.profile_size :].reshape(self.shape)
        return (down @ (across @ rough).T).T

    def forward(self, unknowns: Array) -> Array:
        """The change in the logarithm of each coefficient."""
        return (self.profile(unknowns) + self.anomaly(unknowns)).ravel()

    def adjoint(self, changes: Array) -> Array:
        (across, down), grid = self._smoothers, changes.reshape(self.shape)
        rough = self.freedom * (down.T @ (across.T @ grid).T).T
        return np.concatenate([grid.sum(axis=0) @ self._profiles, rough.ravel()])

    def model(self, unknowns: Array) -> SmoothModel:
        total = self.mean.coefficients * np.exp(self.forward(unknowns).reshape(self.shape))
        spline = replace(self.mean, coefficients=total)
        return SmoothModel(spline, self.mean, np.exp(self.profile(unknowns)))

    def unknowns_of(self, model: SmoothModel) -> Array:
        """The smallest unknowns that give a model which started from this mean."""
        across, down = self._smoothers
        profile = np.linalg.lstsq(self._profiles, np.log(model.profile))[0]
        anomaly = np.log(model.spline.coefficients / self.mean.coefficients / model.profile)
        solve = scipy.sparse.linalg.spsolve
        rough = solve(down, solve(across, anomaly).T).T
        return np.concatenate([profile, (rough / self.freedom).ravel()])

    def focused_on(self, unknowns: Array) -> tuple[Self, Array]:
        """A prior that is freest where the anomaly is strongest, and the same model's unknowns."""
        sizes = np.abs(self.anomaly(unknowns))
        freedom = 2 * np.sqrt(sizes / sizes.max() + _FOCUS_FLOOR) if sizes.any() else 1 + sizes
        scales = np.concatenate([np.ones(self.profile_size), (self.freedom / freedom).ravel()])
        return replace(self, freedom=freedom), unknowns * scales


def _smoother(count: int) -> sparse.csr_array:
    lags = np.arange(-min(4, count - 1), min(4, count - 1) + 1)
    bell = np.exp(-0.5 * (lags / _SMOOTHING) ** 2)
    return sparse.diags_array(bell / bell.sum(), offsets=lags, shape=(count, count)).tocsr()
