from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from earths import SHORT, correlation, picked, survey_of
from moveout import InversionSettings, Unit, follow_horizons, invert
from moveout.base.units import Quantity
from moveout.methods.explorer.design import Design, DesignSystem
from moveout.methods.explorer.singular_system import LineSystem
from moveout.methods.explorer.views import build_up_view, point_spread_view, vector_view
from moveout.methods.inversion.problem import assemble_problem
from moveout.methods.inversion.svd import decompose
from moveout.methods.inversion.transfer_function import normalised_cable, normalised_transfer

METRE = Unit.METRE


@pytest.fixture(scope="module", params=[False, True], ids=["slownesses", "times too"])
def line(request):
    """A line's system, beside NumPy's SVD of the same weighted G built densely."""
    survey, options = survey_of(SHORT), InversionSettings(zero_offset=request.param)
    # The transfer function is that of single CMPs.
    single = replace(picked(survey), processing=replace(picked(survey).processing, steady=False))
    plain = invert(survey, follow_horizons(survey, SHORT.times, single)).problem
    problem = assemble_problem(
        plain.observed, plain.illuminations, plain.grid.layers, plain.cutoff, plain.line, METRE,
        options,
    )  # fmt: skip
    models = np.kron(np.eye(problem.grid.layers), problem.basis.T)
    matrix = np.column_stack([problem.weights * problem.predict(model) for model in models])
    u, values, vt = np.linalg.svd(matrix, full_matrices=False)
    system = LineSystem(decompose(problem))
    return SimpleNamespace(system=system, problem=problem, u=u, values=values, models=vt @ models)


def shown(system, model):
    return system.grid.panel(
        model.reshape(system.grid.shape), system.line, "", Quantity.NUMBER
    ).values


def assert_same(found, expected):
    assert found == pytest.approx(expected, abs=1e-4 * float(np.abs(expected).max()))


@pytest.mark.slow
@pytest.mark.parametrize("rank", [0, 3, 12])
def test_a_pair_of_vectors_is_that_of_the_dense_svd(line, rank):
    view = vector_view(line.system, METRE, rank, 0.07)
    u, v = line.u[:, rank], line.models[rank]
    sign = np.sign(view.data @ u)
    assert_same(view.data, sign * u / np.abs(u).max())
    assert_same(view.model.values, shown(line.system, sign * v / np.abs(v).max()))


@pytest.mark.parametrize(("kept", "damping"), [(1, 0), (15, 0), (15, 0.3)])
def test_the_build_up_is_the_truncated_dense_solution(line, kept, damping):
    data, values = line.problem.weights * line.problem.data, line.values[:kept]
    amounts = data @ line.u[:, :kept] * values / (values**2 + (damping * values[0]) ** 2)
    view = build_up_view(line.system, METRE, kept, damping)
    assert_same(view.model.values, shown(line.system, amounts @ line.models[:kept]))
    residual = line.problem.weights * (view.observed - view.data)
    misfit = np.linalg.norm(residual) / np.linalg.norm(data)
    assert view.detail.layer("second").y[-1] == pytest.approx(misfit)


def test_a_point_spread_is_a_column_of_the_dense_resolution_matrix(line):
    system, grid = line.system, line.system.grid
    spike = np.zeros(grid.shape)
    spike[2, grid.y.count // 2] = 1
    data = line.problem.weights * line.problem.predict(spike)
    gains = line.values / (line.values**2 + (0.07 * line.values[0]) ** 2)
    expected = (gains * (data @ line.u)) @ line.models
    at = grid.y.values[grid.y.count // 2], grid.depths[2]
    view = point_spread_view(system, METRE, at, None, 0.07)
    assert_same(view.model.values, shown(system, expected / np.abs(expected).max()))


def test_a_fan_weighs_any_model_as_g_does(line):
    model = np.random.default_rng(1).normal(size=line.system.grid.shape)
    for index, horizon in enumerate(line.system.horizons):
        expected = (line.problem.operator @ model.ravel())[horizon.rows][20]
        assert np.sum(line.system.fan(index, 20) * model) == pytest.approx(expected)
    assert line.system.horizons[-1].rows.stop == line.problem.data.size


def test_a_lines_strong_vectors_follow_the_transfer_function_in_depth(line):
    for rank in range(6):
        cut = vector_view(line.system, METRE, rank, 0.07).cut
        theory = cut.layer("second").x.reshape(line.system.grid.layers, -1).mean(axis=1)
        assert correlation(theory, cut.layer("main").x[::2]) > 0.95


def test_a_vectors_wavenumber_is_the_peak_of_its_fourier_spectrum(line):
    grid = line.system.grid
    power = np.sum(np.abs(np.fft.rfft(line.system.model_vector(0), 4096)) ** 2, axis=0)
    peak = np.fft.rfftfreq(4096, grid.y.step)[power.argmax()]
    assert line.system.wavenumbers[0] == pytest.approx(peak, abs=1 / (grid.y.count * grid.y.step))


def test_noise_added_to_the_picks_is_found_again(line):
    problem, size = replace(line.problem), 2e-5
    noise = np.random.default_rng(2).normal(0, size, problem.weights.size) / problem.weights
    vars(problem)["data"] = line.problem.data + problem.centred(noise)
    assert LineSystem(decompose(problem)).noise == pytest.approx(size, rel=0.25)


@pytest.mark.parametrize("depths", [(1650.0,), (500.0, 1100.0, 1650.0)])
@pytest.mark.parametrize("rank", [0, 9, 45])
def test_a_periodic_lines_slice_is_the_transfer_function_averaged_over_each_layer(depths, rank):
    cut = vector_view(DesignSystem(Design(depths=depths)), METRE, rank, 0.07).cut
    assert_same(cut.layer("second").x.reshape(10, -1).mean(axis=1), cut.layer("main").x[::2])


def test_the_piece_of_the_transfer_function_runs_from_zero_to_the_waves_in_a_cable():
    piece = vector_view(DesignSystem(Design()), METRE, 0, 0.07).detail.layer("second")
    assert piece.x[[0, -1]] == pytest.approx([0, 7 * 1600 / 7900], abs=0.002)
    expected = normalised_transfer(np.pi * piece.x, normalised_cable(1650, 1600))
    assert piece.y == pytest.approx(expected, abs=0.005)


def test_no_vectors_and_no_data_give_empty_models():
    system = DesignSystem(Design(strength=0, noise=0, layers=1))
    assert not build_up_view(system, METRE, None, 0).model.values.any()
    assert not point_spread_view(system, METRE, None, 0, 0.07).model.values.any()
