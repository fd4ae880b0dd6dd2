import pytest

from moveout.methods.beam.settings import Trajectory
from moveout.synthetic.beam_resolution import one_reflection, stack_resolution

LENGTHS = 550, 850, 1050


def measured(trajectory):
    return [stack_resolution(one_reflection(), trajectory, length) for length in LENGTHS]


@pytest.mark.parametrize("trajectory", [Trajectory.HYPERBOLIC, Trajectory.EXACT_PARABOLIC])
def test_a_longer_beam_places_the_peak_more_sharply(trajectory):
    short, medium, long = results = measured(trajectory)
    assert [one.place for one in results] == pytest.approx([750] * 3, abs=12.5)
    assert short.width > medium.width > long.width
    assert [one.width for one in results] == pytest.approx([229, 150, 123], rel=0.1)
    assert min(one.height for one in results) > 0.99


@pytest.mark.parametrize(
    ("trajectory", "heights"),
    [(Trajectory.SLANT, [0.93, 0.67, 0.43]), (Trajectory.PARABOLIC, [0.98, 0.88, 0.75])],
)
def test_a_trajectory_of_the_wrong_curvature_loses_the_reflection(trajectory, heights):
    short, medium, long = (one.height for one in measured(trajectory))
    assert short > medium > long
    assert [short, medium, long] == pytest.approx(heights, abs=0.03)
