import numpy as np
import pytest

from earths import LAND, SLOW_POCKET, correlation, inverted, ray_traced_miss
from moveout import Sampling
from moveout.earth.rays.layered import FlatLayers
from moveout.earth.shapes import Reflector
from moveout.methods.inversion.background import illuminate
from moveout.methods.inversion.operator import ModelGrid, cable_operator, ray_operator
from moveout.methods.inversion.spreads import Spreads

DEPTH, CABLE = 2000, 2 * 2000 * np.sqrt(0.4)
UNIFORM = FlatLayers([DEPTH], [2500])
GRID = ModelGrid(Sampling(-2000, 10, 401), 20, 100)
EVEN = (np.arange(1000) + 0.5) * CABLE / 1000


def row_of_g(layers, offsets, dip=0.0, grid=GRID):
    lit = illuminate(layers, Reflector(DEPTH, dip), Spreads.regular(np.zeros(1), offsets))
    return ray_operator(lit, lit.fit.slowness_weights, grid).toarray().reshape(grid.shape)


@pytest.mark.parametrize("layer", [0, 25, 60])
def test_a_row_for_even_offsets_is_toldis_equation_4_18(layer):
    effective = CABLE * (1 - GRID.depths[layer] / DEPTH)
    u = 2 * GRID.y.values / effective
    shape = (3 * u**2 - 1) * (1 + (CABLE * u / (2 * DEPTH)) ** 2) * (np.abs(u) < 1)
    expected = 15 * DEPTH / (CABLE**2 * effective) * shape
    found = row_of_g(UNIFORM, EVEN)[layer] / (GRID.thickness * GRID.y.step)
    off_the_step = np.abs(np.abs(GRID.y.values) - effective / 2) > 2 * GRID.y.step
    assert found[off_the_step] == pytest.approx(expected[off_the_step], abs=0.01 * expected.max())


def test_the_transfer_function_has_its_tabulated_values():
    wavenumbers = np.array([0, 1, 2, np.pi, 5, 8]) * 2 / (CABLE * (1 - GRID.depths[25] / DEPTH))
    transfer = np.cos(np.outer(wavenumbers, GRID.y.values)) @ row_of_g(UNIFORM, EVEN)[25]
    assert transfer / (GRID.thickness * 15 * DEPTH / CABLE**2) == pytest.approx(
        [0.106667, -0.060032, -0.427697, -0.717552, -0.295082, 0.287560], abs=0.002
    )


@pytest.mark.parametrize("offsets", [EVEN, np.array([300.0, 320, 900, 900, 2400])])
def test_a_uniform_change_of_slowness_changes_stacking_slowness_as_much(offsets):
    assert row_of_g(UNIFORM, offsets).sum() == pytest.approx(1, rel=1e-9)


@pytest.mark.parametrize(("gradient", "degrees"), [(0, 0), (0, 20), (0.6, 0), (0.6, -20)])
def test_g_predicts_what_bent_rays_give_for_a_weak_anomaly(gradient, degrees):
    assert ray_traced_miss(gradient, np.radians(degrees)) < 0.02


def test_the_effective_cable_is_close_in_a_gradient_and_misses_the_skew_of_dip():
    assert ray_traced_miss(0.6, 0, effective_cable=True) < 0.05
    assert ray_traced_miss(0, np.radians(20), effective_cable=True) > 0.3


def test_the_effective_cable_is_exact_in_a_uniform_earth():
    lit = illuminate(UNIFORM, Reflector(DEPTH), Spreads.regular(np.zeros(1), EVEN))
    assert cable_operator(lit, GRID).toarray().ravel() == pytest.approx(
        row_of_g(UNIFORM, EVEN).ravel(), abs=1e-9
    )


@pytest.fixture
def problem():
    return inverted(LAND.over(SLOW_POCKET))[1].problem


def test_the_weighted_and_centred_g_passes_the_dot_test(problem):
    random = np.random.default_rng(0)
    model, data = random.normal(size=problem.grid.shape), random.normal(size=problem.data.size)
    forward = (problem.weights * problem.predict(model)) @ data
    assert forward == pytest.approx(np.sum(model * problem.back_project(data)), rel=1e-10)


def test_the_true_model_predicts_the_picks_of_a_real_geometry(problem):
    grid, line = problem.grid, LAND.over(SLOW_POCKET)
    truth = line.earth.anomaly(grid.y.values + line.acquisition.first_midpoint, grid.depths).T
    assert (
        correlation(problem.weights * problem.predict(truth), problem.weights * problem.data) > 0.95
    )
