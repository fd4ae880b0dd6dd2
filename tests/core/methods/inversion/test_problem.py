from dataclasses import replace

import numpy as np
import pytest

from earths import (
    LAND,
    SHORT,
    SLOW_POCKET,
    correlation,
    inverted,
    inverted_with,
    recovery_of,
    survey_of,
)
from moveout import InversionSettings, MoveoutError, invert
from moveout.methods.inversion.problem import fitted_dips

POCKET = LAND.over(SLOW_POCKET)


@pytest.mark.parametrize(
    "switch", ["constant_background", "effective_cable", "smooth", "zero_offset"]
)
def test_each_option_changes_the_model_and_still_finds_the_pocket(switch):
    inversion = inverted_with(POCKET, **{switch: True})
    assert recovery_of(POCKET, inversion)[0] > 0.7
    assert not np.array_equal(inversion.model, inverted(POCKET)[1].model)
    assert len(inversion.problem.options.assumptions) == 1


def test_the_smoothing_prior_evens_the_model_out_in_depth():
    plain, smooth = (inverted_with(POCKET, layers=40, smooth=on).model for on in (False, True))
    assert np.linalg.norm(np.diff(smooth, 2, 0)) < 0.5 * np.linalg.norm(np.diff(plain, 2, 0))


def test_zero_offset_times_restore_the_vertical_delay():
    def share_of_delay(inversion):
        delay = 2 * inversion.model.sum(axis=0).max() * inversion.problem.grid.thickness
        depths = np.arange(0.5, 1000)
        return delay / (2 * POCKET.earth.anomaly(np.array([SLOW_POCKET.y]), depths).sum())

    with_times = inverted_with(POCKET, zero_offset=True)
    assert share_of_delay(inverted(POCKET)[1]) < 0.8 < share_of_delay(with_times) < 1.05
    assert all(correlation(fit.observed, fit.predicted) > 0.95 for fit in with_times.time_fits)


def test_the_whole_map_from_coefficients_to_weighted_data_passes_the_dot_test():
    problem = inverted_with(SHORT, smooth=True, zero_offset=True).problem
    random = np.random.default_rng(0)
    amounts = random.normal(size=problem.grid.layers * problem.basis.shape[1])
    data = random.normal(size=problem.data.size)
    forward = problem.weights * problem.predict(problem.expand(amounts)) @ data
    assert forward == pytest.approx(amounts @ problem.reduce(problem.back_project(data)))


def test_a_constant_background_has_one_velocity_and_needs_no_dix():
    first, second, third, _ = inverted(SHORT)[0]
    horizons = first, second, replace(third, slowness=1.4 * third.slowness)
    inversion = invert(survey_of(SHORT), horizons, InversionSettings(constant_background=True))
    assert [lit.layers.velocities.size for lit in inversion.problem.illuminations] == [1, 1, 1]


def test_a_horizon_that_is_switched_off_has_no_say():
    survey, horizons = survey_of(SHORT), inverted(SHORT)[0]
    without = invert(survey, horizons, InversionSettings(omitted=("H2",)))
    assert np.array_equal(without.model, invert(survey, [horizons[0], *horizons[2:]]).model)
    with pytest.raises(MoveoutError, match="Every horizon is switched off"):
        invert(survey, horizons[:1], InversionSettings(omitted=("H1",)))


def test_the_users_dip_replaces_that_of_the_times_and_corrects_the_velocity_by_its_cosine():
    survey, level = survey_of(SHORT), inverted(SHORT)[0][1]
    tilted = replace(level, dip=0.3)
    assert fitted_dips(survey, [level], False)["H2"] == pytest.approx(0, abs=0.005)
    assert fitted_dips(survey, [tilted], False) == {"H2": 0.3}
    before, after = (invert(survey, [one]).problem.background for one in (level, tilted))
    assert after.velocities / before.velocities == pytest.approx(np.cos(0.3), rel=0.002)
