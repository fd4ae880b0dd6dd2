import numpy as np
import pytest

from earths import LAND, SLOW_POCKET, inverted
from moveout.methods.inversion.appraisal.l_curve import l_curve
from moveout.methods.inversion.result import solve

POCKET = LAND.over(SLOW_POCKET)


def test_the_curve_passes_through_each_dampings_own_misfit_and_size():
    decomposition = inverted(POCKET)[1].method.decomposition
    curve, problem = l_curve(decomposition), decomposition.problem
    for damping in (0.01, 0.07, 0.5):
        inversion = solve(decomposition, damping)
        undone = np.linalg.lstsq(problem.basis, inversion.model.T)[0]
        size = np.linalg.norm(undone) / np.sqrt(inversion.model.size)
        assert curve.at(damping) == pytest.approx((inversion.misfit, size), rel=0.005)


def test_the_corner_gives_nearly_the_model_closest_to_the_truth():
    decomposition = inverted(POCKET)[1].method.decomposition

    def error(damping):
        model = solve(decomposition, damping).anomaly
        return np.linalg.norm(model.values - POCKET.truth(model))

    curve = l_curve(decomposition)
    assert curve.has_corner
    assert error(curve.suggested) < 1.1 * min(map(error, np.logspace(-3, 0, 13)))


def test_picks_that_are_all_noise_never_suggest_less_damping():
    assert l_curve(inverted(LAND)[1].method.decomposition).suggested >= 0.07
