"""The tests' own tracer against closed forms, and then the reflection rays against it."""

import numpy as np
import pytest

from moveout import Sampling
from moveout.earth.model import EarthModel
from moveout.earth.rays.reflection import bend_rays
from moveout.earth.shapes import Anomaly, Reflector
from plane_earth import Earth

HALF = np.linspace(0, 1000, 9)


def test_rays_in_a_gradient_take_the_time_of_circular_arcs():
    times = Earth(1800, 0.6, ()).traveltimes(Reflector(1200), -HALF, HALF)
    stretched = 0.6**2 * (HALF**2 + 1200**2) / (2 * 1800 * (1800 + 0.6 * 1200))
    assert times == pytest.approx(2 * np.arccosh(1 + stretched) / 0.6, rel=2e-5)


def test_a_dipping_plane_gives_the_time_from_the_sources_image():
    times = Earth(2500, 0, ()).traveltimes(Reflector(1500, 0.3), -HALF, HALF)
    assert times == pytest.approx(2 * np.hypot(1500, HALF) * np.cos(0.3) / 2500)


def test_a_pocket_delays_the_vertical_ray_by_twice_its_integral():
    earth = Earth(2000, 0, (), (Anomaly(0, 500, 400, 100, 2e-5),))
    time = earth.traveltimes(Reflector(1200), np.zeros(1), np.zeros(1))
    assert time - 1.2 == pytest.approx(2 * 2e-5 * 100 * np.sqrt(2 * np.pi), rel=1e-3)


def test_swapping_source_and_receiver_changes_no_time():
    earth, plane = Earth(1800, 0.6, (), (Anomaly(300, 300, 250, 100, 6e-5),)), Reflector(1200, 0.1)
    assert earth.traveltimes(plane, -HALF, HALF) == pytest.approx(
        earth.traveltimes(plane, HALF, -HALF)
    )


@pytest.mark.parametrize("dip", [0, 0.2])
def test_the_reflection_rays_agree_under_a_strong_pocket(dip):
    pocket, plane = Anomaly(300, 300, 250, 100, 6e-5), Reflector(1200, dip)
    y, z = Sampling(-3000, 25, 241), Sampling(-25, 25, 41)
    earth = EarthModel(y, 1800, plane.depth_at(y.values)[:, None], 0.6, z).adding(pocket)
    midpoints = np.linspace(-1000, 1500, 11)[:, None]
    ends = (midpoints - HALF).ravel(), (midpoints + HALF).ravel()
    expected = Earth(1800, 0.6, (), (pocket,)).traveltimes(plane, *ends)
    assert bend_rays(earth, 0, *ends).times == pytest.approx(expected, abs=2e-5)
