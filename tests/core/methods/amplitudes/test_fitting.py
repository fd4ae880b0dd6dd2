import numpy as np
import pytest

from flat_layers import Flat
from moveout.methods.amplitudes import fitting

ANGLES = np.radians(np.linspace(0, 35, 60))
ABOVE = np.full(ANGLES.size, 2000.0)


def coefficients(velocity, density):
    return Flat((1,), (2000, velocity), (2100, density)).coefficient(0, np.sin(ANGLES) / 2000).real


def fit(r, **errors):
    exact = np.zeros(ANGLES.size)
    points = fitting.FitPoints(r, ANGLES, ABOVE, exact, exact, np.linspace(0, 3, ANGLES.size))
    return fitting.fit_line(points, 2100, **errors)


@pytest.mark.parametrize(("velocity", "density"), [(2600, 2400), (1600, 2300), (2000, 1500)])
def test_exact_coefficients_lie_on_the_line_of_their_layer(velocity, density):
    r = coefficients(velocity, density)
    assert fitting.reflection_coefficient(ANGLES, velocity / 2000, density / 2100) == pytest.approx(
        r
    )
    found = fit(r)
    assert (found.velocity, found.density) == pytest.approx((velocity, density))
    assert -found.intercept / found.slope == pytest.approx(-1 / velocity**2)
    assert fitting.velocity_below(coefficients(velocity, 2100), ANGLES, ABOVE) == pytest.approx(
        velocity
    )


def test_the_stated_error_is_the_scatter_of_fits_to_noisy_points():
    noise = np.random.default_rng(0).normal(0, 0.01, (300, ANGLES.size))
    fits = [fit(coefficients(2600, 2400) + row) for row in noise]
    stated = np.median([one.velocity_error for one in fits])
    assert 1 < stated / np.std(np.log([one.velocity for one in fits])) < 1.6


def test_an_error_of_scale_or_of_the_density_above_carries_into_the_fit():
    r = coefficients(2600, 2400)
    plain, moved = fit(r), fit(1.01 * r)
    change = np.log(moved.velocity / plain.velocity)
    assert fit(r, scale_error=1).velocity_error == pytest.approx(100 * change, rel=0.03)
    assert fit(r, density_error=0.2).density_error == pytest.approx(0.2, rel=0.01)


def test_a_line_that_slopes_the_wrong_way_is_no_layer():
    found = fit(np.linspace(0.3, -0.3, ANGLES.size))
    assert np.isnan(found.velocity)
    assert found.is_poor


def test_a_peak_of_the_wrong_sign_is_an_outlier():
    r = coefficients(2600, 2400) * np.where(np.arange(ANGLES.size) == 7, -1, 1)
    kept = fitting.inliers(*fitting.line_coordinates(r, ANGLES, ABOVE, 2100))
    assert np.flatnonzero(~kept).tolist() == [7]
