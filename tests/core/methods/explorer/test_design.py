import numpy as np
import pytest
from scipy import integrate

from moveout import MoveoutError
from moveout.earth.shapes import Anomaly, Reflector
from moveout.methods.explorer.design import Design, DesignSystem, parse_depths
from moveout.methods.inversion.spreads import Spreads
from moveout.methods.inversion.transfer_function import impulse_response, transfer
from plane_earth import Earth

THREE = Design(depths=(500.0, 1100.0, 1650.0), layers=7, midpoints=32, shortest=600)


def dense(design):
    """G from the closed form, on orthonormal sinusoids, and those sinusoids as a function of y."""
    edges = np.linspace(0, design.depths[-1], design.layers + 1)
    waves = [(0, np.cos)] + [
        (n, wave) for n in range(1, design.harmonics + 1) for wave in (np.cos, np.sin)
    ]

    def lateral(y):
        rows = [
            wave(2 * np.pi * n * y / design.length) * (2 if n else 1) ** 0.5 for n, wave in waves
        ]
        return np.array(rows) / design.midpoints**0.5

    def response(n, depth, layer):
        top, base = np.minimum(edges[layer : layer + 2], depth)
        wavelength = design.length / n if n else np.inf
        return integrate.fixed_quad(
            lambda z: transfer(wavelength, z, depth, design.cable), top, base, n=20
        )[0]

    at_picks = lateral(np.arange(design.midpoints) * design.length / design.midpoints).T
    blocks = [
        [at_picks * [response(n, depth, layer) for n, _ in waves] for layer in range(design.layers)]
        for depth in design.depths
    ]
    return np.block(blocks), lateral


@pytest.fixture(scope="module")
def three():
    return DesignSystem(THREE), *dense(THREE)


def test_toldis_example_has_47_singular_values_in_the_reference_ratios():
    system = DesignSystem(Design())
    harmonics = np.round(system.wavenumbers * 7900).astype(int)
    assert np.bincount(harmonics).tolist() == [1] + [2] * 23
    ratios = [0.135, 0.098, 0.155, 0.372, 0.615, 0.822, 0.954, 1.000, 0.977, 0.925]
    for harmonic, ratio in enumerate(ratios):
        found = system.values[harmonics == harmonic] / system.values[0]
        assert found == pytest.approx(ratio, abs=0.001)


def test_the_singular_values_are_those_of_the_dense_closed_form(three):
    system, matrix, _ = three
    expected = np.linalg.svdvals(matrix)
    assert system.values == pytest.approx(expected[expected > 1e-9], abs=1e-4 * expected[0])


@pytest.mark.parametrize("damping", [0.02, 0.3])
def test_the_solution_is_that_of_damped_least_squares(three, damping):
    system, matrix, lateral = three
    penalty = (damping * np.linalg.norm(matrix, 2)) ** 2 * np.eye(matrix.shape[1])
    amounts = np.linalg.solve(matrix.T @ matrix + penalty, matrix.T @ system.data)
    expected = amounts.reshape(THREE.layers, -1) @ lateral(system.line.values)
    found = system.solve(system.data, system.filter_factors(damping))
    assert found == pytest.approx(expected, abs=1e-3 * np.abs(expected).max())


def test_the_data_space_vectors_are_orthonormal(three):
    system = three[0]
    vectors = np.array([system.data_vector(rank) for rank in range(system.values.size)])
    assert vectors @ vectors.T == pytest.approx(np.eye(len(vectors)), abs=1e-9)


def test_the_test_data_match_bent_rays_when_there_is_a_near_offset_gap():
    design = Design(near=400, layers=60, strength=0.003, noise=0, anomaly_depth=600)
    system, offsets = DesignSystem(design), np.arange(410.0, 1600, 20)
    pocket = Anomaly(0.45 * design.length, 600, 200, 165, 0.003 / 2500)
    spreads = Spreads.regular(system.horizons[0].y[20:38], offsets)
    ends = spreads.midpoints - spreads.offsets / 2, spreads.midpoints + spreads.offsets / 2
    times = Earth(2500, 0, (), (pocket,)).traveltimes(Reflector(1650), *ends)
    traced = spreads.fit(times).slowness - 1 / 2500
    assert system.data[20:38] == pytest.approx(traced, abs=0.03 * np.abs(traced).max())


def test_the_fan_is_the_impulse_response_and_wraps_round_the_line():
    system = DesignSystem(Design(layers=50))
    fan, grid = system.fan(0, 0), system.grid
    distances = (system.line.values + 3950) % 7900 - 3950
    expected = impulse_response(distances, grid.depths[10], 1650, 1600)
    inner = np.abs(distances) < 580
    found = fan[10] / (grid.thickness * grid.y.step)
    assert found[inner] == pytest.approx(expected[inner], abs=0.02 * expected.max())
    assert fan.sum() == pytest.approx(1)


def test_the_noise_has_the_stated_size():
    system = DesignSystem(Design(midpoints=2000, strength=0, noise=0.01))
    assert system.data.std() == pytest.approx(0.01 / 2500, rel=0.05)


def test_midpoints_limit_the_wavenumbers():
    assert DesignSystem(Design(midpoints=16)).values.size == 15


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"cable": np.nan}, "Design.cable"),
        ({"near": 1600}, "near offset"),
        ({"depths": ()}, "reflector depths"),
        ({"depths": (500, 500)}, "all different"),
        ({"depths": (-5,)}, "reflector's depth"),
        ({"depths": (1,)}, "times as long"),
        ({"layers": 0}, "layers"),
        ({"midpoints": 2}, "midpoints"),
        ({"shortest": 8000}, "longer than the line"),
        ({"shortest": 1, "midpoints": 2000}, "fit in the cable"),
        ({"strength": 5}, "give 0.05 for 5%"),
        ({"anomaly_depth": 2000}, "deepest reflector"),
    ],
)
def test_an_impossible_geometry_is_refused_with_its_cause(change, cause):
    with pytest.raises(MoveoutError, match=cause):
        Design(**change)


def test_depths_are_read_from_a_list():
    assert parse_depths("600, 1100 1650.5") == (600, 1100, 1650.5)
    with pytest.raises(MoveoutError, match="not a list"):
        parse_depths("600 m")
