from dataclasses import replace

import numpy as np
import pytest

from moveout import Sampling
from moveout.earth.rays import descent_derivatives
from moveout.earth.rays.descent import BeamPoints, intersect
from moveout.earth.rays.descent_derivatives import miss_derivatives
from moveout.earth.rays.spline import VelocitySpline

_ROUGH = 60 * np.random.default_rng(1).standard_normal((28, 18))
SPLINE = VelocitySpline(
    2000 + 90 * np.arange(18) + _ROUGH, Sampling(0, 200, 26), Sampling(0, 200, 16)
)
BEAMS = BeamPoints(
    np.array([0.6, 1.2, 1.8, 1.5, 2.0]),
    np.array([900, 2000, 2500, 3300, 2500]),
    np.array([200, 500, 700, -400, 500]),
    np.array([0, 1e-4, -1e-4, 2e-4, 0]),
    np.array([3e-4, 3e-4, 2e-4, -1e-4, 2e-3]),
)


def derivatives():
    return miss_derivatives(SPLINE, BEAMS, intersect(SPLINE, BEAMS).z).toarray()


def test_every_derivative_matches_its_finite_difference():
    differences = []
    for nudge in np.eye(SPLINE.coefficients.size).reshape(-1, 28, 18):
        above, below = (
            intersect(replace(SPLINE, coefficients=SPLINE.coefficients + sign * nudge), BEAMS).miss
            for sign in (1, -1)
        )
        differences.append((above - below) / 2)
    expected = np.array(differences).T[:4]
    errors = np.linalg.norm(derivatives()[:4] - expected, axis=1) / np.linalg.norm(expected, axis=1)
    assert errors == pytest.approx(0, abs=0.02)


def test_a_lost_beam_has_an_empty_row():
    assert derivatives().any(axis=1).tolist() == [True, True, True, True, False]


def test_rows_are_the_same_when_they_do_not_fit_at_once(monkeypatch):
    whole = derivatives()
    monkeypatch.setattr(descent_derivatives, "_ENTRIES_AT_ONCE", 50)
    assert np.array_equal(derivatives(), whole)
