import numpy as np
import pytest
from scipy import optimize, sparse

from moveout import MoveoutError, Sampling
from moveout.earth.model import EarthModel
from moveout.earth.rays.reflection import bend_rays, time_derivatives

HALF = np.linspace(0, 1000, 9)
Y = Sampling(-3000, 25, 241)
ALONG = Y.values[:, None]


def times(earth, interface=0, midpoint=0.0, **options):
    return bend_rays(earth, interface, midpoint - HALF, midpoint + HALF, **options).times


def least(function, low, high):
    return optimize.minimize_scalar(function, bounds=(low, high), options={"xatol": 1e-6}).fun


@pytest.mark.parametrize("dip", [0, 0.3, -0.8])
def test_a_dipping_plane_gives_the_time_from_the_sources_image(dip):
    earth = EarthModel(Y, 2500, 1500 + ALONG * np.tan(dip))
    assert times(earth) == pytest.approx(2 * np.hypot(1500, HALF) * np.cos(dip) / 2500)


@pytest.mark.parametrize("midpoint", [0, 700])
def test_a_circular_arc_reflects_along_its_radius(midpoint):
    centre, radius = 3000j, 2000
    earth = EarthModel(Y, 2000, 3000 - np.sqrt(np.maximum(radius**2 - ALONG**2, 0)))
    rays = bend_rays(earth, 0, midpoint - HALF, midpoint + HALF)
    assert rays.times[0] == pytest.approx((abs(midpoint - centre) - radius) / 1000)
    assert rays.points[0].real == pytest.approx(midpoint * radius / abs(midpoint - centre), abs=1)

    def by_angle(half):
        ends = midpoint + np.array([-half, half])
        return least(lambda a: abs(centre - 1j * radius * np.exp(1j * a) - ends).sum(), -1, 1)

    assert rays.times == pytest.approx([by_angle(half) / 2000 for half in HALF])


def test_rays_in_a_gradient_take_the_time_of_circular_arcs():
    stretched = 0.6**2 * (HALF**2 + 1200**2) / (2 * 1800 * (1800 + 0.6 * 1200))
    exact = 2 * np.arccosh(1 + stretched) / 0.6
    assert times(EarthModel(Y, 1800, [1200], 0.6)) == pytest.approx(exact, rel=2e-5)
    z = Sampling(-50, 50, 30)
    as_trend = EarthModel(Y, 1800, [1200], z=z, trend=-np.log1p(z.values / 3000))
    assert times(as_trend) == pytest.approx(exact, rel=2e-5)


@pytest.mark.parametrize(("segments", "error"), [(20, 1.2e-3), (64, 3e-4)])
def test_flat_layers_obey_snells_law_past_the_critical_angle_too(segments, error):
    heights, velocities = np.array([330, 290, 480]), np.array([1500, 2200, 2900])
    sines = np.linspace(0, 0.8, 9)[:, None] * velocities / 2900
    half = np.tan(np.arcsin(sines)) @ heights
    exact = 2 * (heights / velocities / np.sqrt(1 - sines**2)).sum(axis=1)
    earth = EarthModel(Y, [*velocities, 6000], heights.cumsum())
    assert bend_rays(earth, 2, -half, half, segments).times == pytest.approx(exact, abs=error)


def test_rays_start_from_the_ground_and_suffer_its_delays():
    earth = EarthModel(
        Y, 2000, [900], elevation=40 + 0.05 * Y.values, delays=0.01 + 2e-6 * Y.values, datum=100
    )
    heights = 2 * (900 - 60)
    assert times(earth) == pytest.approx(np.hypot(2 * HALF, heights) / 2000 + 0.02)


def test_a_layer_that_has_pinched_out_delays_nothing():
    tops = np.column_stack(
        [500 + 0 * Y.values, 500 + (0.3 * Y.values).clip(-100, 150), 1000 + 0 * Y.values]
    )
    earth = EarthModel(Y, [2000, 1000, 2000, 2000], tops)
    assert times(earth, 2, -1500) == pytest.approx(2 * np.hypot(1000, HALF) / 2000)
    assert times(earth, 2, 1500)[0] == pytest.approx(1.15)


def test_a_pocket_delays_the_vertical_ray_by_twice_its_integral():
    z = Sampling(0, 25, 49)
    pocket = 2e-5 * np.exp(-0.5 * ((ALONG / 400) ** 2 + ((z.values - 500) / 100) ** 2))
    earth = EarthModel(Y, 2000, [1200], z=z).adding_slowness(pocket)
    assert times(earth)[0] - 1.2 == pytest.approx(2 * 2e-5 * 100 * np.sqrt(2 * np.pi), rel=1e-3)


def folded_earth():
    y, z = Sampling(-2500, 100, 51), Sampling(-50, 60, 30)
    along = y.values[:, None]
    return EarthModel(
        y,
        [1800, 2200, 2600, 3000] * (1 + 0.03 * np.sin(along / 700)),
        [400, 800, 1300] - [60, 120, 150] * np.cos(along / 600 + [0, 0.3, 0.5]),
        [0.3, 0.1, 0.2, 0],
        z,
        anomaly=0.08 * np.exp(-0.5 * (((along - 200) / 300) ** 2 + ((z.values - 300) / 120) ** 2)),
        elevation=20 * np.sin(y.values / 400),
        datum=20,
    )


def test_swapping_source_and_receiver_changes_no_time():
    earth = folded_earth()
    assert times(earth, 2) == pytest.approx(bend_rays(earth, 2, HALF, -HALF).times)


@pytest.mark.parametrize("field", ["anomaly", "velocities", "interfaces", "delays"])
def test_derivatives_match_finite_differences(field):
    earth = folded_earth()
    which, midpoints = np.arange(3)[:, None, None], np.array([-500.0, 100, 650])[:, None]
    ends = midpoints - 0.6 * HALF, midpoints + 0.6 * HALF
    rays = bend_rays(earth, which, *ends, 64)
    jacobian = time_derivatives(earth, rays, sparse.eye_array(rays.times.size, format="csr"))
    unknowns, size = np.zeros(earth.shape), {"interfaces": 2.0}.get(field, 0.003)
    change = unknowns[:, earth.columns[field]]
    change += size * np.sin(earth.y.values[:, None] / 250 + 0.7 * np.arange(change.shape[1]))
    later, earlier = (
        bend_rays(earth.changed({field: side * change}), which, *ends, 64).times for side in (1, -1)
    )
    expected = (later - earlier) / 2
    assert jacobian @ unknowns.ravel() == pytest.approx(expected, abs=0.02 * abs(expected).max())


def test_an_interface_that_the_model_lacks_is_refused():
    with pytest.raises(MoveoutError, match="only 3 interfaces"):
        bend_rays(folded_earth(), 3, 0, 0)
