import numpy as np
import pytest

from earths import LAND, inverted, inverted_with
from moveout.methods.inversion.appraisal.resolution import resolution, seen_band


@pytest.mark.slow
@pytest.mark.parametrize("smooth", [False, True])
def test_resolution_is_the_share_of_a_spike_that_the_inversion_returns(smooth):
    solver = inverted_with(LAND, smooth=smooth).method
    problem, shares = solver.problem, resolution(solver)
    for place in ((0, 50), (5, 30), (13, 60)):
        point = np.zeros(problem.grid.shape)
        point[place] = 1
        spike = problem.expand(problem.reduce(point))
        returned = solver.solve(problem.predict(spike))[place] / spike[place]
        assert shares[place] == pytest.approx(returned, abs=0.001)


def test_the_shallow_model_is_resolved_and_the_deepest_is_not():
    unresolved = inverted(LAND)[1].unresolved
    assert not unresolved[40:-40, :6].any()
    assert unresolved[:, -2:].all()


def test_three_layers_are_better_resolved_than_nine():
    three, nine = (inverted_with(LAND, layers=count).resolution.values for count in (3, 9))
    assert three.mean() > 1.3 * nine.mean()


def test_the_seen_band_holds_the_resonance_and_ends_at_a_few_cables():
    cable = LAND.acquisition.offsets.last
    shortest, longest = seen_band(inverted(LAND)[1].method)
    assert shortest < cable < 2 * cable < longest < 6 * cable
    assert seen_band(inverted_with(LAND, damping=0.2).method)[1] < longest
