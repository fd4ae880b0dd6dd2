import numpy as np
import pytest

import earths
from moveout.methods.horizons.auto_supergather import auto_supergather_width

PERIOD = 0.04


def width(scatter, delay_per_cmp=0.0, far=1600):
    survey = earths.survey_of(earths.LAND)
    along = np.arange(survey.cmps.size)
    noise = scatter * np.random.default_rng(1).standard_normal(along.size)
    slowness = 5e-4 * (1 + 0.05 * np.sin(along / 10) + noise)
    return auto_supergather_width(
        survey, 1 + delay_per_cmp * along, slowness, far + 0 * along, PERIOD
    )


@pytest.mark.parametrize(("scatter", "expected"), [(0, 1), (0.0015, 1), (0.0035, 3), (0.02, 5)])
def test_noise_sets_the_width_and_true_variation_does_not(scatter, expected):
    assert width(scatter) == expected


def test_dip_and_a_short_cable_keep_cmps_apart():
    assert width(0.02, delay_per_cmp=PERIOD / 12) == 3
    assert width(0.02, delay_per_cmp=PERIOD / 6) == 1
    assert width(0.02, far=200) == 1
