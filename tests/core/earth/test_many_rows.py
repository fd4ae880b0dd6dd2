"""The solver's conjugate gradients, against dense algebra."""

import numpy as np
import pytest
from scipy import sparse

from moveout import EarthModel, Sampling
from moveout.earth.gauss_newton import DataRows, Linearisation, Shapes, Variation, correlated

EARTH = EarthModel(Sampling(0, 1, 20), 2000, z=Sampling(0, 1, 6))


@pytest.fixture(scope="module")
def near():
    random = np.random.default_rng(1)
    jacobian = sparse.csr_array(random.standard_normal((300, np.prod(EARTH.shape))))
    rows = DataRows(random.standard_normal(300), random.uniform(1, 3, 300), jacobian)
    along, down = correlated(EARTH.y, 2), correlated(EARTH.z, 2)
    scale = random.uniform(0.2, 2, (20, 6))
    prior = (
        Variation("delays", along, np.eye(1), 3.0),
        Variation("anomaly", along, down, scale),
        Shapes("anomaly", sparse.random_array((120, 15), density=0.2, rng=random).tocsr(), 6),
    )
    return Linearisation(EARTH, rows, prior, True)


def test_the_operator_is_the_whitened_matrix_and_passes_the_dot_test(near):
    random = np.random.default_rng(0)
    data, amounts = (random.standard_normal(size) for size in near.operator.shape)
    assert near.operator @ amounts == pytest.approx(near.whitened @ amounts, abs=1e-4)
    assert data @ (near.operator @ amounts) == pytest.approx(amounts @ (near.operator.T @ data))


def test_conjugate_gradients_find_what_the_direct_solution_does(near):
    assert near.solve(near.rows.residuals) == pytest.approx(
        near.amounts(near.rows.residuals), abs=1e-4
    )


def test_the_largest_singular_value(near):
    assert near.largest_singular_value() == pytest.approx(np.linalg.norm(near.whitened, 2), 1e-4)
