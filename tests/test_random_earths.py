"""From the file alone to a model, on random earths whose modelling is held to closed forms."""

import numpy as np
import pytest

from random_earths import STATION, Earth, Y, judged

RECEIVERS = np.arange(40, 90)
OFFSETS = STATION * (RECEIVERS - 40)


def test_times_in_a_linear_gradient():
    earth = Earth(1200 + 0 * Y[None], np.zeros(1), np.ones((1, Y.size)), 1900, 0.5)
    exact = 4 * np.arccosh(1 + 0.25 * (OFFSETS**2 / 4 + 1200**2) / (2 * 1900 * 2500))
    assert earth.reflection_times(0, [40], RECEIVERS) == pytest.approx(exact, abs=2e-4)


def test_times_from_a_dipping_plane():
    earth = Earth(700 + 0.2 * Y[None], np.zeros(1), np.ones((1, Y.size)), 2000, 0)
    image = 2 * (700 + 0.2 * 40 * STATION) / 1.04 * np.array([-0.2, 1])
    exact = np.hypot(OFFSETS - image[0], image[1]) / 2000
    assert earth.reflection_times(0, [40], RECEIVERS) == pytest.approx(exact, abs=2e-4)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [7, 10, 113], ids=["fault", "pinch-out", "faulted multiple"])
def test_the_model_is_right_and_so_are_its_error_bars(tmp_path, seed):
    model, score = judged(seed, tmp_path)
    assert score.is_right
    assert score.strays < 0.02
    assert min(score.within, score.velocity_within) > 0.8
    assert model.verdict != "fail"


@pytest.mark.slow
def test_a_fault_in_a_bow_tie_is_right_or_does_not_pass(tmp_path):
    model, score = judged(11, tmp_path)
    assert score.is_right or model.verdict != "pass"
