"""The locus, the offset needed and the coefficients, against reference values and physics."""

import math
from dataclasses import replace

import numpy as np
import pytest

from moveout import MoveoutError
from moveout.earth.rays.layered import FlatLayers, reflect_rays
from moveout.methods.converted.seabed import INCIDENCE_ANGLES, Seabed
from moveout.methods.taup.plots import angle_ticks
from seabeds import FOOT, TANK


def test_the_locus_of_the_tank_model():
    locus = TANK.locus(TANK.possible_shear(2.0))
    assert locus.times[[0, -1]] == pytest.approx([0.799, 2.0], abs=5e-4)
    found = np.interp([0, 1.2, 2.0], locus.times, locus.velocities) / FOOT
    assert found == pytest.approx([11520, 8392, 6157], abs=2)


def test_the_critical_angle_and_the_offset_that_reaches_it():
    assert math.degrees(TANK.critical_angle) == pytest.approx(48.25, abs=0.005)
    assert TANK.needed_offset / FOOT == pytest.approx(8469, abs=0.5)
    assert TANK.angle_at(TANK.needed_offset) == pytest.approx(TANK.critical_angle)


def test_the_table_of_coefficients():
    seabed = replace(TANK, s_velocity=0.3 * TANK.p_velocity)
    down, up = seabed.transmission(np.radians([10, 30, 45, 55, 70]))
    wanted = [-0.0473, -0.1179, -0.1018, -0.1460 - 0.1386j, -0.1793 - 0.0511j]
    assert down == pytest.approx(wanted, abs=1e-4)
    assert up == pytest.approx(
        [0.1191, 0.3315, 0.3432, 0.5976 + 0.5676j, 1.2067 + 0.3437j], abs=1e-4
    )


def test_the_coefficients_solve_the_boundary_conditions_for_any_density():
    """Continuous vertical motion and pressure, and no shear stress, in potentials."""
    seabed = Seabed(1500, 100, 100, 3800, 2000, 2.3)
    for angle in np.radians([12, 35, 60]):
        p = math.sin(angle) / 1500
        water, fast, slow = np.sqrt(np.array([1500, 3800, 2000.0]) ** -2 - p**2 + 0j)
        rigidity, bend = 2.3 * 2000**2, slow**2 - p**2
        conditions = [
            [water, fast, p],
            [0, 2 * p * fast, -bend],
            [-1, rigidity * bend, 2 * rigidity * p * slow],
        ]
        shear = np.linalg.solve(conditions, [water, 0, 1])[2]
        down, up = seabed.transmission(angle)
        assert abs(down) == pytest.approx(abs(shear))
        # Reciprocity: the share of energy converted is the same both ways.
        assert abs(up) * abs(water / slow) / 2.3 == pytest.approx(abs(down))
    assert np.isfinite(
        seabed.transmission(np.append(INCIDENCE_ANGLES, seabed.critical_angle))
    ).all()


def test_the_fitted_locus_follows_traced_rays_and_meets_the_rms_one_at_short_offsets():
    shear, offsets = np.array([TANK.s_velocity]), np.linspace(2000, 3900, 24)
    near = TANK.fitted_locus(shear, 0, 30)
    assert np.array(near) == pytest.approx(np.array(TANK.locus(shear)), rel=1e-4)
    bases = np.cumsum([TANK.water_depth, TANK.thickness])
    traced = reflect_rays(
        FlatLayers(bases, [TANK.water_velocity, TANK.s_velocity]), offsets, bases[1]
    )
    far = TANK.fitted_locus(shear, 2000, 3900)
    fitted, rms = (np.hypot(x.times, offsets / x.velocities) for x in (far, TANK.locus(shear)))
    assert np.abs(fitted - traced.times).max() < np.abs(rms - traced.times).max() / 10


def test_a_slow_layer_has_no_critical_angle():
    seabed = Seabed(1500, 100, 100, 1450, 200)
    assert (seabed.critical_angle, seabed.needed_offset) == (None, math.inf)


def test_impossible_layers_are_refused():
    with pytest.raises(MoveoutError, match="Poisson"):
        replace(TANK, s_velocity=0.8 * TANK.p_velocity)
    with pytest.raises(MoveoutError, match="the record ends"):
        TANK.possible_shear(0.7)


def test_angle_ticks_follow_snells_law_and_keep_apart():
    ticks = angle_ticks(1500, (-1e-4, 1e-3), 6e-5)
    assert ticks[30] == pytest.approx(0.5 / 1500)
    assert min(ticks) > -10
    assert np.diff(sorted(ticks.values())).min() >= 6e-5
