import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from moveout import MoveoutError, Pick, Picks, VelocityFunction


@given(st.lists(st.tuples(st.floats(0.01, 1), st.floats(200, 6000)), min_size=1, max_size=8))
def test_dix_returns_the_layers_that_made_the_rms_velocities(layers):
    durations, velocities = np.transpose(layers)
    times = np.cumsum(durations)
    rms = np.sqrt(np.cumsum(durations * velocities**2) / times)
    function = VelocityFunction(zip(times, rms, strict=True))
    assert function.interval_velocities() == pytest.approx(velocities, rel=1e-6)


@pytest.mark.parametrize(
    ("pick", "doubt"),
    [
        ((2, 2200), ""),
        ((2, 1400), "imaginary"),
        ((2, 1450), "too slow"),
        ((1.1, 3500), "too fast"),
    ],
)
def test_an_absurd_pick_is_marked_and_kept(pick, doubt):
    assert VelocityFunction([(1, 2000), pick]).doubts() == ["", doubt]


def test_picks_may_come_in_any_order_and_the_later_of_two_at_one_time_stands():
    function = VelocityFunction([(2, 2500), (1, 1800)]).adding(Pick(2, 2600))
    assert function == VelocityFunction([(1, 1800), (2, 2600)])
    assert function.removing(Pick(1, 1800)) == VelocityFunction([(2, 2600)])


def test_velocity_is_linear_in_time_and_held_at_the_ends():
    function = VelocityFunction([(1, 2000), (2, 3000)])
    assert function.at([0, 1.25, 9]).tolist() == [2000, 2250, 3000]


@pytest.mark.parametrize("pick", [(-1, 2000), (1, 0), (np.nan, 2000), (1, np.inf)])
def test_an_impossible_pick_is_refused(pick):
    with pytest.raises(MoveoutError, match="positive velocity"):
        VelocityFunction([pick])


PICKS = Picks({10: VelocityFunction([(1, 2000)]), 50: VelocityFunction([(2, 3000)])})


def test_squared_slowness_is_linear_between_cmps_and_held_at_the_ends():
    assert PICKS.at(20, 1) ** -2 == pytest.approx(0.75 / 2000**2 + 0.25 / 3000**2)
    assert [PICKS.at(1, 1), PICKS.at(99, 1)] == pytest.approx([2000, 3000])


def test_the_interpolated_function_has_the_times_of_both_neighbours():
    function = PICKS.interpolated(20)
    assert function.times.tolist() == [1, 2]
    assert function.velocities == pytest.approx(PICKS.at(20, [1, 2]))


def test_neighbours_skip_gaps_and_the_cmp_itself():
    assert [PICKS.neighbours(cmp) for cmp in (10, 30, 60)] == [(None, 50), (10, 50), (50, None)]


def test_emptying_a_cmp_unpicks_it():
    assert PICKS.replacing(10, VelocityFunction()) == Picks({50: PICKS[50]})


def test_no_picks_give_no_velocity():
    with pytest.raises(MoveoutError, match="pick at least one CMP"):
        Picks().at(1, 1)
