import numpy as np
import pytest

from moveout.earth.rays.layered import FlatLayers, reflect_rays

LAYERS = FlatLayers([400, 900, 1500], [1500, 2600, 2000])
OFFSETS = np.linspace(0, 2500, 11)


def test_rays_through_flat_layers_obey_snells_law():
    parameters = np.linspace(0, 0.99 / 2600, 12)
    sines, heights = np.outer(parameters, LAYERS.velocities), np.array([400, 500, 600])
    cosines = np.sqrt(1 - sines**2)
    rays = reflect_rays(LAYERS, 2 * (sines / cosines) @ heights, 1500.0)
    assert rays.times == pytest.approx(2 / cosines @ (heights / LAYERS.velocities), rel=1e-8)
    assert rays.legs == pytest.approx(np.outer(parameters, [-1, 1]), abs=1e-11)


@pytest.mark.parametrize("dip", [-0.5, 0, 0.35])
def test_a_dipping_plane_in_a_uniform_earth_gives_levins_hyperbola(dip):
    rays = reflect_rays(FlatLayers([1000], [2500]), OFFSETS, 1800.0, dip)
    assert rays.times == pytest.approx(np.hypot(2 * 1800, OFFSETS) * np.cos(dip) / 2500)
    assert rays.depths == pytest.approx(1800 + rays.shift * np.tan(dip))


def test_the_normal_rays_slope_is_the_time_dip_under_layers():
    dip, step = 0.2, 1.0
    rays = reflect_rays(LAYERS, np.zeros(3), 1400 + np.tan(dip) * step * np.arange(-1, 2), dip)
    assert (rays.times[2] - rays.times[0]) / (2 * step) == pytest.approx(2 * np.sin(dip) / 2000)


def test_vertical_time_runs_on_below_the_last_base():
    assert LAYERS.vertical_time(np.array([300, 1700])) == pytest.approx(
        [0.2, 400 / 1500 + 500 / 2600 + 0.4]
    )
