from dataclasses import replace

import numpy as np
import pytest

from moveout import MoveoutError, Sampling
from moveout.earth.depth import depth_panel
from moveout.earth.interfaces import Knot, Layer
from moveout.earth.model import EarthModel

Y, Z = Sampling(0, 25, 161), Sampling(0, 20, 76)


def test_drawn_layers_keep_their_corners_gradients_and_pinch_outs():
    level = Knot(0, 500), Knot(4000, 500)
    ridge = Knot(0, 900), Knot(2000, 300, corner=True), Knot(4000, 900)
    layers = Layer(1500), Layer(2000, gradient=0.5, top=level), Layer(4000, top=ridge)
    earth = EarthModel.from_layers(layers, Y)
    assert 1 / earth.slowness(510, [100, 600, 760]) == pytest.approx([1500, 2300, 4000])
    assert 1 / earth.slowness(2000, [299, 301, 600]) == pytest.approx([1500, 4000, 4000])


def test_a_panel_keeps_the_vertical_time_through_an_interface():
    velocity = EarthModel(Y, [1500, 3000], [333]).velocity([0, 70], np.arange(10, 1000, 20))
    assert np.sum(20 / velocity.values, axis=1) == pytest.approx(333 / 1500 + 667 / 3000)


def test_a_gridded_model_is_exact_at_its_nodes():
    values = np.random.default_rng(0).uniform(1500, 4000, (Y.count, Z.count))
    earth = EarthModel.from_panel(depth_panel(values, Y.values, Z.values))
    assert earth.velocity(Y.values, Z.values).values == pytest.approx(values, rel=1e-5)
    assert earth.slowness(-500, 9000) == pytest.approx(1 / values[0, -1])


def test_a_smooth_grid_is_kept_between_its_nodes_too():
    def waves(y, z):
        return 2200 + 200 * np.outer(np.sin(np.divide(y, 200)), np.cos(np.divide(z, 200)))

    earth = EarthModel.from_panel(depth_panel(waves(Y.values, Z.values), Y.values, Z.values))
    y, z = [333, 2111], [77, 901]
    assert earth.velocity(y, z).values == pytest.approx(waves(y, z), rel=1e-4)


def test_a_few_uneven_nodes_keep_their_step_and_their_linear_slowness():
    earth = EarthModel.from_panel(depth_panel([[1500, 2000, 4000, 4000]], [0], [0, 499, 501, 2000]))
    expected = [(1 / 1500 + 1 / 2000) / 2, 1 / 4000]
    assert earth.slowness(70, [249.5, 505]) == pytest.approx(expected, rel=1e-4)


def test_a_view_gives_back_its_earth_and_a_changed_copy_keeps_its_ground():
    earth = EarthModel(Y, [1500, 3000], [333], elevation=0.01 * Y.values, datum=50)
    view = earth.velocity(Y.values, Z.values)
    assert EarthModel.from_panel(view) is earth
    slower = EarthModel.from_panel(replace(view, values=view.values / 2))
    assert slower.slowness(0, 100) == pytest.approx(1 / 750)
    assert slower.ground([0, 3000]) == pytest.approx([50, 20])


def test_rocks_keep_their_elevations_under_another_datum():
    earth = EarthModel(Y, [1500, 3000], [333], [0.5, 0.1], Z, 0.01 * np.sin(Z.values), datum=20)
    moved, z = earth.standing(Sampling(0, 10, 401), 60, 120), np.array([10, 330, 336, 900])
    assert moved.slowness(555, z + 100) == pytest.approx(earth.slowness(555, z))
    assert moved.ground(555) == pytest.approx(60)


def test_gaussian_bodies_add_to_the_slowness_of_a_gradient():
    def body(y, z):
        return 5e-5 * np.exp(-0.5 * (((y - 2000) / 150) ** 2 + ((z - 400) / 90) ** 2))

    earth = EarthModel(Y, 1800, [450, 900], 0.6, Z).adding_slowness(
        body(Y.values[:, None], Z.values)
    )
    y, z = np.random.default_rng(0).uniform([1700, 200], [2300, 600], (50, 2)).T
    assert earth.slowness(y, z) == pytest.approx(1 / (1800 + 0.6 * z) + body(y, z), rel=1e-4)
    assert earth.background.slowness(y, z) == pytest.approx(1 / (1800 + 0.6 * z))


def test_a_model_is_frozen_and_refuses_a_wrong_shape():
    earth = EarthModel(Y, [1500, 3000], [333])
    assert not earth.interfaces.flags.writeable
    assert repr(earth) == "<EarthModel from 0 to 4000 m: 1 interface, anomaly up to 0.0%>"
    with pytest.raises(MoveoutError, match=r"velocities must be finite, and fit the shape"):
        EarthModel(Y, [1500, 2000, 3000], [333])
