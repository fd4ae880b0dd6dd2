"""Shapes that follow the dips, and the knots that a held region pins."""

from dataclasses import replace

import numpy as np
import pytest

from moveout import EarthModel, MoveoutError, Sampling
from moveout.earth.rays.beams import Intersections
from moveout.methods.tomography.knots import free_knots
from moveout.methods.tomography.structure import Structure

EARTH = EarthModel(Sampling(0, 50, 61), 2000, z=Sampling(0, 50, 41))


def structure_of(*depths, slope):
    y = np.tile(np.arange(0, 3000.0, 10), len(depths))
    z = np.repeat(depths, 300) + slope * (y - 1500)
    return Structure.of(EARTH, Intersections(0 * y, y, z, np.arctan(slope) + 0 * y), 1 + 0 * y, 100)


def covariance_with(shapes, column, level):
    return (shapes @ shapes[[column * 41 + level]].T).toarray().reshape(61, 41)


@pytest.mark.parametrize("slope", [-0.3, 0.0, 0.5])
def test_bumps_are_correlated_along_the_dip_and_not_across_it(slope):
    bumps = structure_of(*range(-500, 2500, 100), slope=slope).bumps(800, 80)
    with_middle = covariance_with(bumps, 30, 20)
    assert with_middle[30, 20] == pytest.approx(1, abs=0.01)
    assert with_middle[40].argmax() == 20 + 10 * slope
    assert with_middle[40].max() == pytest.approx(np.exp(-0.5 * (500 / 800) ** 2), abs=0.08)
    assert with_middle[30, 26] < 0.02


def test_steps_begin_at_a_reflector_and_go_on_below_it():
    variances = structure_of(1000, slope=0).steps(2000, 50).power(2).sum(axis=1).reshape(61, 41)
    assert variances[30, :16].max() < 0.01
    assert variances[30, 25:] == pytest.approx(1, abs=0.05)


def test_no_change_of_the_free_knots_reaches_into_a_held_region():
    free = free_knots(EARTH, ((510, 210), (1490, 210), (1490, 790)))
    changed = replace(EARTH, anomaly=free * np.random.default_rng(0).normal(size=free.shape))
    assert changed.slowness([620, 1480, 1480], [230, 220, 750]) == pytest.approx(1 / 2000, 1e-12)
    assert free[10, 16] == free[36, 10] == 1
    with pytest.raises(MoveoutError, match="nothing free"):
        free_knots(EARTH, ((-1e5, -1e3), (1e5, -1e3), (0, 1e6)))
