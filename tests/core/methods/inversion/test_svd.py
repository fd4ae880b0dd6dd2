import numpy as np
import pytest

from earths import SHORT, inverted
from moveout.methods.inversion.svd import decompose


@pytest.fixture(scope="module")
def posed():
    """A decomposition, and the same weighted G built densely one basis function at a time."""
    problem = inverted(SHORT)[1].problem
    models = np.kron(np.eye(problem.grid.layers), problem.basis.T)
    matrix = np.column_stack([problem.weights * problem.predict(model) for model in models])
    return decompose(problem), matrix, models


def test_the_singular_values_are_those_of_the_dense_matrix(posed):
    decomposition, matrix, _ = posed
    assert decomposition.values[:40] == pytest.approx(np.linalg.svdvals(matrix)[:40], rel=1e-6)


@pytest.mark.parametrize("damping", [0.01, 0.07, 0.5])
def test_the_solution_is_that_of_damped_least_squares(posed, damping):
    decomposition, matrix, models = posed
    problem, identity = decomposition.problem, np.eye(matrix.shape[1])
    normal = matrix.T @ matrix + (damping * np.linalg.norm(matrix, 2)) ** 2 * identity
    expected = np.linalg.solve(normal, matrix.T @ (problem.weights * problem.data)) @ models
    found = decomposition.solve(problem.data, damping).ravel()
    assert np.linalg.norm(found - expected) < 1e-3 * np.linalg.norm(expected)
