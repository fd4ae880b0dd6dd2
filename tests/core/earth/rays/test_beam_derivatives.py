from dataclasses import replace

import numpy as np
import pytest

from moveout import EarthModel, Sampling
from moveout.earth.rays import beam_derivatives
from moveout.earth.rays.beam_derivatives import miss_derivatives
from moveout.earth.rays.beams import BeamPoints, intersect
from moveout.earth.rays.medium import sampled_medium

Y, Z = Sampling(-200, 200, 28), Sampling(-200, 200, 18)
_ROUGH = 30 * np.random.default_rng(1).standard_normal((28, 18))
LEVEL = EarthModel.from_nodes(Y, Z, 2000 + 90 * np.arange(18) + _ROUGH)
HILLY = replace(LEVEL, elevation=80 * np.sin(Y.values / 400), datum=100)
BEAMS = BeamPoints(
    np.array([0.6, 1.2, 1.8, 1.5, 2.0]),
    np.array([900, 2000, 2500, 3300, 2500]),
    np.array([200, 500, 700, -400, 500]),
    np.array([0, 1e-4, -1e-4, 2e-4, 0]),
    np.array([3e-4, 3e-4, 2e-4, -1e-4, 2e-3]),
)


def medium_of(earth):
    return sampled_medium(earth, Sampling(0, 10, 501), Sampling(0, 20, 151))


def derivatives(earth):
    medium = medium_of(earth)
    found = miss_derivatives(earth, medium, BEAMS, intersect(medium, BEAMS).z).toarray()
    return found.reshape(-1, *earth.shape)[:, :, earth.columns["anomaly"]].reshape(5, -1)


@pytest.mark.parametrize("earth", [LEVEL, HILLY], ids=["level", "hilly"])
def test_derivatives_match_finite_differences_in_random_directions(earth):
    differences, directions = [], np.random.default_rng(0).standard_normal((20, Y.count * Z.count))
    for nudge in 3e-4 * directions:
        above, below = (
            intersect(medium_of(earth.changed({"anomaly": sign * nudge})), BEAMS).miss
            for sign in (1, -1)
        )
        differences.append((above - below) / 6e-4)
    expected = np.array(differences).T[:4]
    errors = np.linalg.norm(derivatives(earth)[:4] @ directions.T - expected, axis=1)
    assert errors / np.linalg.norm(expected, axis=1) == pytest.approx(0, abs=0.02)


def test_a_lost_beam_has_an_empty_row():
    assert derivatives(LEVEL).any(axis=1).tolist() == [True, True, True, True, False]


def test_rows_are_the_same_when_they_do_not_fit_at_once(monkeypatch):
    whole = derivatives(LEVEL)
    monkeypatch.setattr(beam_derivatives, "_ENTRIES_AT_ONCE", 50)
    assert np.array_equal(derivatives(LEVEL), whole)
