import numpy as np
import pytest

from four_layers import HALF_OFFSETS, LAYERS, P0, TAUS, rms_function
from moveout import VelocityFunction
from moveout.methods.lmo.coordinates import (
    approximate_dispersion,
    exact_dispersion,
    expected_foci,
    grid_slope,
    layers_around,
    slope_velocity,
)


def test_picks_are_expected_at_the_exact_foci():
    halves, taus = expected_foci(rms_function(), P0)
    assert halves == pytest.approx(HALF_OFFSETS, abs=0.05)
    assert taus == pytest.approx(TAUS, abs=5e-5)


def test_nothing_is_expected_in_or_below_rock_too_fast_for_the_wave():
    halves, _ = expected_foci(rms_function(), 1 / 2300)
    assert np.isnan(halves).tolist() == [False, False, True, True]


def test_a_pick_at_the_surface_has_no_focus():
    assert expected_foci(VelocityFunction([(0, 1500)]), P0)[0].size == 0
    assert expected_foci(VelocityFunction([(0, 1500), (1, 1500)]), P0)[0].size == 1


def test_each_line_of_the_grid_reads_its_own_velocity():
    velocities = np.array([300, 2000, 4900])
    assert slope_velocity(P0, grid_slope(P0, velocities), 1) == pytest.approx(velocities)


def test_lowered_bases_keep_the_rms_velocity_at_each_pick():
    lowered, function = layers_around(rms_function(), 0.04), rms_function()
    assert (lowered.bases > LAYERS.bases + 10).all()
    edges = np.append(0, 2 * lowered.vertical_time(lowered.bases))
    for time, velocity, _ in function:
        mean = np.diff(np.minimum(edges, time)) @ lowered.velocities**2 / time
        assert np.sqrt(mean) == pytest.approx(velocity)


@pytest.mark.parametrize("sine", [0.1, 0.3, 0.6])
def test_the_approximations_err_at_the_third_and_fifth_power_of_the_stepout(sine):
    stepouts = np.array([0.004, 0.008])
    errors = np.abs(approximate_dispersion(sine, stepouts) - exact_dispersion(sine, stepouts))
    assert np.log2(errors[:, 1] / errors[:, 0]) == pytest.approx([3, 5], abs=0.1)
