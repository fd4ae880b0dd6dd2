from dataclasses import replace

import numpy as np
import pytest

from moveout import MoveoutError
from moveout.base.units import Quantity
from moveout.earth.depth import depth_panel, resampled, values_along
from moveout.earth.interfaces import Knot, Layer, curve_depths, layer_tops
from moveout.methods.depth_model.settings import ModelSettings


def level(z):
    return (Knot(0, z),)


def test_a_plane_is_resampled_exactly_and_held_beyond_the_edges():
    y, z = np.array([0, 10, 40.0]), np.array([0, 5.0])
    panel = depth_panel(y[:, None] + 2 * z, y, z, "Image", Quantity.NUMBER)
    assert resampled(panel, [-5, 25, 99], [1, 9]).values.tolist() == [[2, 10], [27, 35], [42, 50]]
    assert values_along(panel, [5, 99], [1, 2.5]) == pytest.approx([7, 45])


def test_velocity_is_resampled_as_slowness():
    panel = depth_panel([[1000, 3000]], [0], [0, 100])
    assert resampled(panel, 7, 50).values == pytest.approx(1500)


def test_a_curve_is_a_natural_spline_that_breaks_at_corners():
    smooth = Knot(0, 100), Knot(100, 200), Knot(200, 100)
    assert curve_depths(smooth, [-50, 50, 100, 300]) == pytest.approx([100, 168.75, 200, 100])
    tooth = smooth[0], Knot(100, 200, corner=True), smooth[2]
    assert curve_depths(tooth, [50, 175]) == pytest.approx([150, 125])


def test_an_interface_that_rises_through_another_pinches_its_layer_out():
    layers = Layer(), Layer(top=level(100)), Layer(top=(Knot(0, 200), Knot(100, 0)))
    assert layer_tops(layers, [0, 75]).tolist() == [[0, 0], [100, 50], [200, 50]]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"velocity": 1.5}, "velocity"),
        ({"velocity": np.nan}, "velocity"),
        ({"density": 2.2}, "density"),
        ({"gradient": np.inf}, "gradient"),
        ({"top": (Knot(5, 1), Knot(5, 2))}, "no two at one distance"),
        ({"top": level(-1)}, "depths from 0"),
    ],
)
def test_an_unsound_layer_is_refused(change, cause):
    with pytest.raises(MoveoutError, match=cause):
        replace(Layer(), **change)


def test_a_new_interface_splits_the_layer_it_is_drawn_in():
    model = depth_panel([[1000, 1000, 2000, 2000]], [0], [0, 99.9, 100.1, 300])
    two, _ = ModelSettings().starting(Knot(0, 100), model)
    assert [layer.velocity for layer in two.layers] == pytest.approx([1000, 2000], rel=0.01)
    three, index = two.starting(Knot(0, 40), model)
    assert index == 1
    assert [layer.top for layer in three.layers] == [(), level(40), level(100)]
    assert three.changing(1, replace(three.layers[1], top=())) == two


def test_layers_follow_a_corrected_unit():
    layers = ModelSettings(layers=(Layer(5000, 2000, 0.5), Layer(8000, top=(Knot(10, 20, True),))))
    expected = Layer(2500, 2000, 0.5), Layer(4000, top=(Knot(5, 10, True),))
    assert layers.scaled(0.5).layers == expected
