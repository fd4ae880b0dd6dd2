import numpy as np
import pytest

from earths import SHORT, TIME, layered, survey_of
from moveout import Processing, Scan, open_survey
from moveout.earth.normal_moveout import MoveoutLaw
from moveout.methods.semblance import trial_stacks

SCAN = Scan(1500, 2400, 0.044)


def loudest_strip(panel, time):
    sample = panel.down.nearest(time)
    strips = np.abs(panel.values[:, sample].reshape(-1, trial_stacks.STRIP_COLUMNS).sum(axis=1))
    first_column = strips.argmax() * trial_stacks.STRIP_COLUMNS
    return trial_stacks.strip_centre(panel, panel.across.values[first_column])


def test_a_reflection_is_loudest_in_the_constant_velocity_stack_nearest_its_own():
    survey = survey_of(SHORT._replace(earth=layered(2010, 0, 603, 1005)))
    panel = trial_stacks.constant_velocity_stacks(survey, 45, Processing(), SCAN)
    assert [loudest_strip(panel, time) for time in (0.6, 1)] == pytest.approx([2000, 2000])


def test_mini_stacks_show_the_percentage_that_mends_a_slow_function():
    slow = SHORT.rms_velocity(TIME.values + 1e-9) / 1.06
    panel = trial_stacks.mini_stacks(survey_of(SHORT), 45, Processing(), MoveoutLaw(slow, 0))
    assert loudest_strip(panel, SHORT.times[1]) == pytest.approx(0.06)


def test_a_single_cmp_fills_its_strips(shared):
    survey = open_survey(shared / "modelled/su_groundroll_raw.su")
    scan = Scan(1600, 3400, 0.044)
    panel = trial_stacks.constant_velocity_stacks(survey, survey.middle_cmp, Processing(), scan)
    assert [loudest_strip(panel, time) for time in (0.4, 1)] == pytest.approx([2000, 2500])
