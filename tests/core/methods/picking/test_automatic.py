from dataclasses import replace

import numpy as np
import pytest

import earths
from earths import LAND, SHORT, picked, survey_of, work_on
from moveout import MoveoutError, Pick, Picks, VelocityFunction, auto_pick, open_survey

LINES = {
    "land": LAND,
    "near surface": earths.NEAR_SURFACE,
    "marine": earths.MARINE,
    "split spread": earths.SPLIT_SPREAD,
    "low fold": earths.LOW_FOLD,
    "noisy": SHORT.recorded(noise=0.7),
    "noise-free": SHORT.recorded(noise=0),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", LINES)
def test_picks_lie_on_the_reflections_and_nowhere_else(name):
    line, survey = LINES[name], survey_of(LINES[name])
    picks = picked(survey).picks
    times, velocities, automatic = np.transpose([pick for one in picks.values() for pick in one])
    assert np.abs(times[:, None] - line.times).min(axis=1).max() < 1 / line.acquisition.frequency
    assert np.abs(velocities / line.rms_velocity(times) - 1).max() < 0.04
    assert times.size >= 0.95 * len(line.times) * len(picks) > 50
    assert automatic.all()


def test_pure_noise_is_hardly_ever_picked():
    survey = survey_of(SHORT.recorded(noise=1e4))
    assert len(auto_pick(survey, work_on(survey), range(40, 50))) == 0


def test_the_users_picks_stay_and_old_automatic_ones_are_replaced():
    survey = survey_of(SHORT)
    own, stale = Pick(0.88, 2030), Pick(1.05, 2200, automatic=True)
    before = Picks({45: VelocityFunction([own, stale]), 60: VelocityFunction([stale])})
    after = auto_pick(survey, replace(work_on(survey), picks=before), [45])
    assert [pick for pick in after[45] if not pick.automatic] == [own]
    assert after[45].times == pytest.approx(SHORT.times, abs=0.02)
    assert after[60] == before[60]


def test_picking_again_changes_nothing():
    survey = survey_of(SHORT)
    once = auto_pick(survey, work_on(survey), [40, 45, 50])
    assert auto_pick(survey, replace(work_on(survey), picks=once), [40, 45, 50]) == once


def test_a_corridor_given_in_per_cent_is_refused():
    survey = survey_of(SHORT)
    with pytest.raises(MoveoutError, match=r"give 0\.1"):
        auto_pick(survey, work_on(survey), corridor=10)


@pytest.mark.parametrize("cmps", [None, [601]])
def test_the_published_picks_of_a_marine_cmp_are_met(shared, cmps):
    survey = open_survey(shared / "field/cdp601to610.su")
    function = auto_pick(survey, work_on(survey), cmps)[601]
    found = function.at([0.38, 0.69, 1.32, 1.80, 2.18, 2.56, 3.46])
    assert found == pytest.approx([1540, 1645, 1767, 1912, 1988, 2078, 2306], rel=0.01)
    assert len(function) <= 12
    assert not any(function.doubts())


def test_the_listed_peaks_of_a_land_cmp_are_met(shared):
    survey = open_survey(shared / "field/cdp700.su")
    found = auto_pick(survey, work_on(survey)).at(700, [0.92, 1.10, 1.46])
    assert found == pytest.approx([3175, 3475, 4075], rel=0.03)


@pytest.mark.parametrize("guess", [2800, 3000, 3200])
def test_a_guide_leads_to_the_primary_and_not_the_multiples(shared, guess):
    survey = open_survey(shared / "modelled/syn_cmp_mult.su")
    guide = Picks({1: VelocityFunction([(1, 1550), (2.1, guess)])})
    (function,) = auto_pick(survey, work_on(survey), guide=guide).values()
    assert function.times == pytest.approx([1, 2.1], abs=0.03)
    assert function.velocities == pytest.approx([1500, 3000], rel=0.03)
