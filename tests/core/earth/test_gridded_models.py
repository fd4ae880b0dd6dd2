import numpy as np
import pytest

from moveout import Picks, Sampling, VelocityFunction
from moveout.earth.depth import values_along
from moveout.earth.dix_model import model_from_picks
from moveout.earth.interfaces import Knot, Layer
from moveout.earth.model import EarthModel

CMPS, Y = np.arange(1, 102), 25.0 * np.arange(101)
RMS = (0.5, 2000), (1.0, np.sqrt((2000**2 + 3000**2) / 2))


def two_way_time(model, column, depth):
    z, slowness = model.down.values, 1 / model.values[column].astype(float)
    return 2 * np.interp(depth, z[1:], np.cumsum(np.diff(z) * (slowness[1:] + slowness[:-1]) / 2))


def test_rms_picks_give_back_their_layers_down_to_the_end_of_the_record():
    model = model_from_picks(Picks({50: VelocityFunction(RMS)}), CMPS, Y, 2.0)
    assert values_along(model, 300, [480, 520, 2700]) == pytest.approx([2000, 3000, 3000])
    assert model.down.values[-1] == pytest.approx(500 + 1.5 * 1500)
    assert two_way_time(model, 0, 1250) == pytest.approx(1.0, abs=1e-5)


def test_a_pick_with_an_imaginary_interval_is_passed_over():
    sound, marred = (
        model_from_picks(Picks({50: VelocityFunction(picks)}), CMPS, Y, 2.0)
        for picks in (RMS, (*RMS, (0.6, 1500)))
    )
    assert np.array_equal(sound.values, marred.values)


def test_slowness_is_linear_between_picked_cmps_and_smoothing_spreads_a_spike():
    def picks(velocities):
        return Picks({cmp: VelocityFunction([(1, v)]) for cmp, v in velocities.items()})

    model = model_from_picks(picks({21: 2000, 61: 3000}), CMPS, Y, 1.0)
    assert model.values[[0, 40, 100], 9] == pytest.approx([2000, 2400, 3000])
    spike = model_from_picks(picks({50: 2000, 51: 1000, 52: 2000}), CMPS, Y, 1.0, smoothing=250)
    excess = 1 / spike.values[:, 9] - 1 / 2000
    assert excess.max() == pytest.approx(25 / 2000 / (250 * np.sqrt(2 * np.pi)), rel=0.01)


def test_gridded_layers_keep_the_vertical_time_under_a_dipping_interface():
    layers = Layer(1500), Layer(2000, gradient=0.5, top=(Knot(0, 300), Knot(2500, 777)))
    earth = EarthModel.from_layers(layers, Sampling(0, 25, 101))
    model = earth.velocity(Y, np.linspace(0, earth.depth_reached(2.0), 601))
    for column in (0, 33, 100):
        top = 300 + 4.77 * column
        exact = 2 * top / 1500 + 4 * np.log((2000 + 0.5 * 1500) / (2000 + 0.5 * top))
        assert two_way_time(model, column, 1500) == pytest.approx(exact, abs=2e-5)
    assert two_way_time(model, 0, np.inf) == pytest.approx(2.0, rel=0.01)


def test_a_layer_that_crops_out_has_its_own_velocity_at_the_surface():
    earth = EarthModel(Sampling(0, 25, 101), [1500, 3000], [0])
    assert earth.velocity(Y, [0, 10, 20]).values == pytest.approx(3000)
