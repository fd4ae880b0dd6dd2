from dataclasses import replace

import numpy as np
import pytest

from moveout import MoveoutError, Sampling
from moveout.earth.depth import depth_panel
from moveout.earth.model import EarthModel
from moveout.earth.rays import tables as fields
from moveout.earth.rays.paths import rays_to_surface
from moveout.earth.rays.tables import TableLayout, traveltime_tables
from point_source import flat_layers, uniform

LAYOUT = TableLayout(Sampling(-1500.0, 25.0, 121), Sampling(0.0, 25.0, 81), 10.0, 20.0, 2**26)
SIDE, DEPTH = np.meshgrid(LAYOUT.sides.values, LAYOUT.depths.values, indexing="ij")
CONE = (np.abs(SIDE) < 1.2 * DEPTH) & (DEPTH > 200)
ALONG, DOWN = 0.2, 0.6


def gridded(values, y, z):
    return EarthModel.from_panel(depth_panel(values, y, z))


def tilted(y, z):
    return 2000 + ALONG * y + DOWN * z


def time_in_tilted(start, y, z):
    """Rays in a constant gradient are circles."""
    gradient, square = np.hypot(ALONG, DOWN), (y - start) ** 2 + z**2
    return np.arccosh(1 + gradient**2 * square / (2 * tilted(start, 0) * tilted(y, z))) / gradient


@pytest.fixture(scope="module")
def gradient():
    y, z = np.linspace(-3000, 3000, 301), np.linspace(0, 2400, 241)
    return gridded(tilted(y[:, None], z), y, z)


def table_at_zero(velocity):
    return traveltime_tables(velocity, LAYOUT, 0, 0).values[0].transpose(1, 0, 2)


def test_in_a_constant_velocity_every_field_has_its_closed_form():
    table, r = table_at_zero(uniform(2000))[:, CONE], np.hypot(SIDE, DEPTH)[CONE]
    angle = np.arctan2(SIDE, DEPTH)[CONE]
    assert table[fields.RAY_TIME] == pytest.approx(r / 2000, abs=1e-5)
    assert table[fields.RAY_ANGLE] == pytest.approx(angle, abs=1e-3)
    assert table[fields.RAY_SIGMA] == pytest.approx(2000 * r, rel=1e-3)
    assert table[fields.RAY_SLOPE] == pytest.approx(np.abs(np.sin(angle)) / 2000, abs=1e-6)
    assert table[fields.SOURCE_WEIGHT] == pytest.approx(np.sqrt(r), rel=2e-3)
    assert table[fields.RECEIVER_WEIGHT] == pytest.approx(
        np.cos(angle) / 2000 / np.sqrt(r), rel=2e-3
    )


def test_times_in_a_tilted_gradient_are_those_of_circular_rays(gradient):
    found = table_at_zero(gradient)[fields.RAY_TIME]
    assert found[CONE] == pytest.approx(time_in_tilted(0, SIDE, DEPTH)[CONE], abs=3e-4)


def test_the_blend_of_two_tables_serves_the_place_between_them(gradient):
    tables = traveltime_tables(gradient, replace(LAYOUT, memory=4 * LAYOUT.table_bytes), 0, 200)
    assert tables.stations.step == 200
    blend = tables.values[:2, :, fields.RAY_TIME].mean(axis=0)
    assert blend[CONE] == pytest.approx(time_in_tilted(100, 100 + SIDE, DEPTH)[CONE], abs=4e-4)


def test_above_a_fast_layer_the_direct_ray_is_kept_and_not_the_earlier_head_wave():
    times = table_at_zero(flat_layers([2000, 5000], [500]))[fields.RAY_TIME]
    head_wave = 1400 / 5000 + 600 * np.sqrt(1 / 2000**2 - 1 / 5000**2)
    assert times[4, 16] == pytest.approx(np.hypot(1400, 400) / 2000, abs=1e-4)
    assert times[4, 16] > head_wave + 0.1


@pytest.mark.parametrize("dip", [0, 20])
def test_an_interface_of_any_dip_takes_its_transmission_loss(dip):
    """The ray that meets it at right angles does not bend."""
    y, z = np.arange(-2000, 2001, 4.0), np.arange(0, 2001, 2.0)
    slope = np.tan(np.radians(dip))
    model = gridded(np.where(z > 700 - slope * y[:, None], 4500, 2000), y, z)
    table = table_at_zero(model)[:, LAYOUT.sides.nearest(1500 * slope), 60]
    gain = (
        table[fields.SOURCE_WEIGHT] * table[fields.RECEIVER_WEIGHT] * 2000 / np.cos(np.radians(dip))
    )
    assert 1 / gain == pytest.approx(1 - (2500 / 6500) ** 2, abs=0.015)


def test_a_steep_but_smooth_gradient_loses_nothing():
    z = np.linspace(0, 2400, 241)
    table = table_at_zero(gridded([1000 + 3 * z], [0], z))[:, 60, 60]
    assert table[fields.SOURCE_WEIGHT] * table[fields.RECEIVER_WEIGHT] * 1000 == pytest.approx(
        1, abs=0.03
    )


def test_where_no_ray_arrives_time_goes_on_without_weight():
    z = np.linspace(0, 2400, 241)
    table = table_at_zero(gridded([1000 + 3 * z], [0], z))
    assert not table[[fields.SOURCE_WEIGHT, fields.RECEIVER_WEIGHT], :10, :8].any()
    assert (np.diff(table[fields.RAY_TIME, 60:], axis=0) > 0).all()


@pytest.mark.parametrize("length", [0, 1000, 1e6])
def test_tables_cover_any_length_of_line_within_their_memory(length):
    layout = replace(LAYOUT, memory=10 * LAYOUT.table_bytes)
    stations = layout.stations(-33, length - 33)
    assert stations.count <= 10
    assert stations.first <= -33
    assert stations.last >= length - 33


def test_too_little_memory_is_refused_with_what_is_needed():
    with pytest.raises(MoveoutError, match="at least 1 MB"):
        replace(LAYOUT, memory=1000)


def test_a_table_does_not_depend_on_which_others_are_made_with_it(gradient):
    alone, among = (traveltime_tables(gradient, LAYOUT, first, 0) for first in (0, -200))
    assert among.values[4] == pytest.approx(alone.values[0], rel=1e-4, abs=1e-6)


def test_rays_from_a_point_reach_each_place_at_the_right_time(gradient):
    places = np.linspace(-1200, 1400, 7)
    rays = rays_to_surface(gradient, LAYOUT, 100, 1300, places)
    assert [(ray.y[0], ray.z[0], ray.z[-1]) for ray in rays] == [(100, 1300, 0)] * 7
    assert [ray.y[-1] for ray in rays] == pytest.approx(places, abs=0.5)
    assert [ray.time for ray in rays] == pytest.approx(time_in_tilted(places, 100, 1300), abs=4e-4)


def test_rays_obey_snell_and_leave_shadows_empty():
    model = flat_layers([2000, 4000], [500])
    (ray,) = rays_to_surface(model, LAYOUT, 0, 1000, np.array([800, 30_000]))
    sines = np.abs(np.diff(ray.y)) / np.hypot(np.diff(ray.y), np.diff(ray.z))
    assert sines[0] == pytest.approx(2 * sines[-1], rel=1e-3)


def under_ground(elevation):
    y = Sampling(-3000, 50, 121)
    return EarthModel(y, 2000, elevation=elevation + 0.05 * y.values, datum=100)


@pytest.mark.parametrize("elevation", [37, 50, 130])
def test_a_table_starts_at_the_ground_and_lights_nothing_above_it(elevation):
    table, below = table_at_zero(under_ground(elevation)), DEPTH - (100 - elevation)
    assert table[fields.RAY_TIME, CONE] == pytest.approx(
        np.hypot(SIDE, below)[CONE] / 2000, abs=1e-5
    )
    assert not table[fields.SOURCE_WEIGHT, below <= 0].any()


def test_rays_from_a_point_end_on_the_ground():
    places = np.linspace(-800, 800, 5)
    rays, ground = rays_to_surface(under_ground(40), LAYOUT, 0, 900, places), 60 - 0.05 * places
    assert [ray.z[-1] for ray in rays] == pytest.approx(ground)
    assert [ray.time for ray in rays] == pytest.approx(
        np.hypot(places, 900 - ground) / 2000, abs=2e-4
    )
