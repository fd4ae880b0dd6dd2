from dataclasses import dataclass

import numpy as np
import pytest
from scipy import sparse

from moveout import Sampling
from moveout.earth.gauss_newton import (
    DataRows,
    Estimate,
    Linearisation,
    Variation,
    correlated,
    gauss_newton_step,
)
from moveout.earth.model import EarthModel
from moveout.earth.rays.reflection import bend_rays, time_derivatives

Y = Sampling(-1000, 100, 61)
START = EarthModel(Y, 2000, [1000])
PRIOR = (
    Variation("interfaces", correlated(Y, 500), np.eye(1), 50.0),
    Variation("interfaces", correlated(Y, np.inf), np.eye(1), 20.0),
    Variation("trend", correlated(Y, np.inf), np.eye(1), 0.1),
)
PLACES = np.arange(0.0, 4001, 20)
TRUE = EarthModel(Y, 2150, 1075 + 60 * np.sin(Y.values[:, None] / 700))


@dataclass
class ZeroOffsetTimes:
    times: np.ndarray

    def rows(self, earth):
        rays = bend_rays(earth, 0, PLACES, PLACES)
        jacobian = time_derivatives(earth, rays, sparse.eye_array(PLACES.size, format="csr"))
        return DataRows(self.times - rays.times, np.full(PLACES.size, 1e-3), jacobian)


class WellTie:
    def rows(self, earth):
        row = np.zeros(earth.shape)
        row[30, earth.columns["interfaces"]] = 1
        miss = TRUE.interfaces[30] - earth.interfaces[30]
        return DataRows(miss, np.full(1, 0.5), sparse.csr_array(row.reshape(1, -1)))


def solved(*data):
    estimate = Estimate(START)
    for looseness in (8, 4, 2, 1, 1, 1):
        estimate = gauss_newton_step(estimate, data, PRIOR, looseness)
    return estimate


def test_the_priors_square_root_gives_a_gaussian_correlation():
    root = correlated(Y, 500)
    apart = (Y.values[:, None] - Y.values) / 500
    assert root @ root.T == pytest.approx(np.exp(-0.5 * apart**2), abs=0.025)


def test_a_second_kind_of_data_settles_what_the_first_cannot():
    times = ZeroOffsetTimes(bend_rays(TRUE, 0, PLACES, PLACES).times)
    alone, tied = solved(times), solved(times, WellTie())
    assert abs(alone.earth.interfaces - TRUE.interfaces)[15:45].min() > 30
    assert abs(tied.earth.interfaces - TRUE.interfaces)[15:45].max() < 2
    assert 1 / tied.earth.slowness(0, 500) == pytest.approx(2150, rel=2e-3)


def test_wild_data_have_no_say():
    times = bend_rays(TRUE, 0, PLACES, PLACES).times
    times[::17] += 0.08
    found = solved(ZeroOffsetTimes(times), WellTie()).earth
    assert abs(found.interfaces - TRUE.interfaces)[15:45].max() < 2


def test_the_solution_and_its_errors_are_those_of_the_textbook_formulas():
    near = Linearisation(START, ZeroOffsetTimes(np.ones(PLACES.size)).rows(START), PRIOR)
    root = np.zeros((near.spans[-1].stop, *START.shape))
    for name, change in near.changes(np.eye(len(root))).items():
        root[..., START.columns[name]] += change
    root = root.reshape(len(root), -1)
    prior, jacobian = root.T @ root, near.rows.jacobian.toarray().astype(float)
    gain = prior @ jacobian.T @ np.linalg.inv(jacobian @ prior @ jacobian.T + 1e-6 * np.eye(201))
    depths = START.columns["interfaces"]
    bump = TRUE.interfaces - START.interfaces
    expected = (gain @ near.predict({"interfaces": bump})).reshape(START.shape)[:, depths]
    assert near.recover({"interfaces": bump})["interfaces"] == pytest.approx(expected, abs=0.05)
    errors = np.sqrt(np.diag(prior - gain @ jacobian @ prior)).reshape(START.shape)[:, depths]
    assert near.changes(near.draw(4000)[1])["interfaces"].std(axis=0) == pytest.approx(
        errors, rel=0.05
    )
