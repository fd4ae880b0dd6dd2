import numpy as np
import pytest

from earths import SHORT, survey_of
from moveout import Picks, Processing, VelocityFunction, stack, velocity_section
from moveout.methods.stacking.sections import restack

TRUE = VelocityFunction(zip(SHORT.times, SHORT.rms_velocity(SHORT.times), strict=True))
PICKS = Picks(dict.fromkeys([20, 40, 50, 70], TRUE))
WRONG = VelocityFunction([(1, 1500)])


@pytest.fixture(scope="module")
def before():
    return restack(survey_of(SHORT), PICKS, Processing())


def test_the_true_velocities_stack_each_reflection_to_its_amplitude(before):
    section = before.section
    samples = [section.down.nearest(time) for time in SHORT.times]
    assert section.values[25:65, samples].mean(axis=0) == pytest.approx([1, -1, 1, -1], abs=0.12)


@pytest.mark.parametrize(
    ("cmp", "function", "reached"),
    [
        (40, WRONG, range(21, 50)),
        (45, WRONG, range(41, 50)),
        (70, WRONG, range(51, 91)),
        (50, VelocityFunction(), range(41, 70)),
        (50, TRUE, range(0)),
    ],
)
def test_an_edit_restacks_only_the_cmps_it_reaches_and_equals_a_full_stack(
    before, monkeypatch, cmp, function, reached
):
    survey, edited = before.survey, PICKS.replacing(cmp, function)
    full, read, gather = stack(survey, edited), [], survey.gather
    monkeypatch.setattr(survey, "gather", lambda at, *size: read.append(at) or gather(at, *size))
    after = restack(survey, edited, Processing(), before)
    assert sorted(read) == list(reached)
    assert np.array_equal(after.section.values, full.values)


def test_a_change_of_processing_restacks_everything(before):
    gained = Processing(time_power=2)
    after = restack(before.survey, PICKS, gained, before)
    assert np.array_equal(after.section.values, stack(before.survey, PICKS, gained).values)


def test_velocity_sections_show_the_picks_and_their_dix_layers():
    picks = Picks({1: VelocityFunction([(0.5, 2000), (1, 2500), (1.5, 1900)])})
    stacking, interval = (velocity_section(survey_of(SHORT), picks, kind) for kind in (False, True))
    assert stacking.values[30, [50, 200]] == pytest.approx([2000, 2300])
    assert interval.values[30, [50, 200]] == pytest.approx([2000, np.sqrt(2 * 2500**2 - 2000**2)])
    assert np.isnan(interval.values[30, 300])
