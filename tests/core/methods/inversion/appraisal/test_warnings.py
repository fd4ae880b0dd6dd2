from dataclasses import replace

import pytest

from earths import LAND, SHORT, SLOW_POCKET, inverted, inverted_with, survey_of
from moveout import InversionSettings, invert
from moveout.methods.inversion.appraisal.warnings import traveltime_anomalies


def said(inversion, words):
    return [warning for warning in inversion.warnings if words in warning]


def test_the_largest_traveltime_anomaly_is_the_true_one_despite_the_damping():
    inversion = inverted(LAND.over(SLOW_POCKET))[1]
    delay = 2 * SLOW_POCKET.slowness * SLOW_POCKET.height * 2.43  # The Gaussian below the surface.
    shares = traveltime_anomalies(inversion.problem, inversion.model)
    assert shares.max() == shares[0] == pytest.approx(delay / LAND.times[0], rel=0.1)
    assert not said(inversion, "fails at 14%")


@pytest.mark.parametrize(("times", "advice"), [(2, "in doubt"), (4, "Do not trust")])
def test_a_traveltime_anomaly_past_the_linear_range_is_warned_of(times, advice):
    inversion = inverted(LAND.over(SLOW_POCKET))[1]
    model = times * inverted_with(LAND.over(SLOW_POCKET), zero_offset=True).model
    (warning,) = said(replace(inversion, model=model), "fails at 14%")
    assert "horizon H1" in warning
    assert advice in warning


def test_unseen_wavelengths_are_named():
    assert said(inverted(LAND)[1], "are barely seen")
    assert said(inverted_with(SHORT, damping=1), "No wavelength")


def test_the_effective_cable_warns_of_dip():
    tilted = replace(inverted(SHORT)[0][1], dip=0.2)
    inversion = invert(survey_of(SHORT), [tilted], InversionSettings(effective_cable=True))
    assert said(inversion, "Use exact rays")
