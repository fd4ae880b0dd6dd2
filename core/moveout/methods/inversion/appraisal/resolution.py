"""What the damped inversion can see: by place, and by wavelength."""

import numpy as np

from moveout.base import Array
from moveout.methods.inversion.problem import Problem
from moveout.methods.inversion.solver import DenseSolver

UNRESOLVED = 0.1
"""A place is unresolved if its resolution is under this share of the best."""


def summed_squares(problem: Problem, coefficients: Array) -> Array:
    """`[layer, node]`: the sum of the squared models of the columns of `coefficients`."""
    layers, count = problem.grid.layers, coefficients.shape[1]
    by_layer = problem.depth_basis @ coefficients.reshape(layers, -1)
    return np.array([np.sum((problem.basis @ one.reshape(-1, count)) ** 2, 1) for one in by_layer])


def resolution(solver: DenseSolver) -> Array:
    """`[layer, node]`: the share of the basis's narrowest spike that comes back in its place.

    This is the diagonal of the resolution matrix, over what it would be with perfect data.
    """
    problem = solver.problem
    perfect = np.outer(np.sum(problem.depth_basis**2, axis=1), np.sum(problem.basis**2, axis=1))
    return summed_squares(problem, solver.vectors * np.sqrt(solver.filter_factors)) / perfect


def recovery_by_wavenumber(solver: DenseSolver) -> Array:
    """For each cosine, the share that comes back of its best-resolved pattern in depth."""
    shape = solver.problem.grid.layers, -1, solver.values.size
    vectors = solver.vectors.reshape(shape).transpose(1, 0, 2)
    return np.linalg.eigvalsh((vectors * solver.filter_factors) @ vectors.transpose(0, 2, 1))[:, -1]


def seen_band(solver: DenseSolver) -> tuple[float, float] | None:
    """The shortest and longest wavelengths of which half comes back; None if there are none."""
    seen = solver.problem.wavenumbers[1:][recovery_by_wavenumber(solver)[1:] >= 0.5]
    return (1 / seen[-1], 1 / seen[0]) if seen.size else None
