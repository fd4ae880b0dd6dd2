import numpy as np
import pytest

from earths import LAND, correlation, inverted
from moveout import MoveoutError
from moveout.methods.inversion.appraisal.recovery import checkerboard, spike


@pytest.fixture
def inversion():
    return inverted(LAND)[1]


def test_shallow_squares_come_back_and_deep_ones_fade(inversion):
    test = checkerboard(inversion, 800)
    true, found = test.true.values, test.recovered.values
    changes = np.flatnonzero(np.diff(np.sign(true[:, 0])))
    assert np.diff(test.true.across.values[changes]) == pytest.approx(800, abs=30)
    assert correlation(true[:, :5], found[:, :5]) > 0.8
    assert np.abs(found[:, -4:]).max() < 0.3 * np.abs(true).max()
    assert test.correlation == pytest.approx(correlation(true, found), abs=1e-4)


def test_a_spike_comes_back_in_its_place_and_weaker_with_depth(inversion):
    shallow, deep = (spike(inversion, 3000, depth) for depth in (50, 1700))
    model = shallow.recovered
    assert model.across.values[model.values[:, 0].argmax()] == pytest.approx(3000, abs=60)
    assert 1 > shallow.strength > 3 * deep.strength


def test_what_the_model_cannot_hold_is_refused(inversion):
    with pytest.raises(MoveoutError, match="outside the model"):
        spike(inversion, 3000, 9000)
    with pytest.raises(MoveoutError, match="Widen them"):
        checkerboard(inversion, 5)
