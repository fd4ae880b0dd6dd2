import numpy as np
import pytest

from moveout import EarthModel, Sampling, depth_panel
from moveout.base.errors import MoveoutError
from moveout.earth.rays.beam_peaks import peak_curvatures, peaks_at_times, peaks_of_reflector
from moveout.earth.rays.beams import BeamPoints, beam_paths, descend, intersect
from moveout.earth.rays.medium import sampled_medium
from moveout.earth.shapes import Reflector

DIP = np.radians(20)
BED = Reflector(1900 - 3000 * np.tan(DIP), DIP)


def model(velocity, step=25.0):
    y, z = Sampling(0, step, round(6000 / step) + 1), Sampling(0, step, round(4000 / step) + 1)
    values = velocity(y.values[:, None], z.values) + np.zeros((y.count, z.count))
    return sampled_medium(EarthModel.from_panel(depth_panel(values, y.values, z.values)), y, z)


UNIFORM = model(lambda y, z: 2500.0)


def test_rays_in_a_uniform_earth_are_straight():
    angles = np.radians([-50, 0, 30])
    paths = descend(UNIFORM, 3000, np.sin(angles) / 2500, 1000)
    assert paths.y == pytest.approx(3000 + paths.z * np.tan(angles)[:, None])
    assert paths.time == pytest.approx(paths.z / np.cos(angles)[:, None] / 2500)


def test_rays_in_a_vertical_gradient_are_arcs_of_circles():
    p, gradient = 2e-4, 0.7
    paths = descend(model(lambda y, z: 1800 + gradient * z, 4), 1000, p, 3000)
    velocity = 1800 + gradient * paths.z
    cosine = np.sqrt(1 - (p * velocity) ** 2)
    assert paths.y == pytest.approx(1000 + (cosine[0] - cosine) / (p * gradient), abs=0.01)
    time = np.log(velocity / 1800 * (1 + cosine[0]) / (1 + cosine)) / gradient
    assert paths.time == pytest.approx(time, abs=1e-6)


def test_times_in_a_tilted_gradient_match_the_closed_form():
    def velocity(y, z):
        return 1500 + 0.3 * y + 0.4 * z

    paths = descend(model(velocity, 4), 3000, [-2e-4, 0, 1e-4], 2000)
    squares = (paths.y - 3000) ** 2 + paths.z**2
    time = np.arccosh(1 + 0.25 * squares / (2 * velocity(3000, 0) * velocity(paths.y, paths.z)))
    assert paths.time == pytest.approx(time / 0.5, abs=1e-6)


def test_a_ray_that_turns_is_lost():
    steep = model(lambda y, z: 1800 + z)
    assert np.isnan(descend(steep, 0, 4e-4, 2000).y[-1])
    assert np.isnan(intersect(steep, BeamPoints([3.0, 0.0, np.nan], 3000, 500, 0, 8e-4)).miss).all()


def test_a_velocity_that_is_not_positive_is_refused():
    with pytest.raises(MoveoutError, match="outside 20"):
        descend(model(lambda y, z: 2000 - z), 0, 0, 100)


def test_the_rays_of_a_dipping_bed_meet_on_it_and_cross_in_a_faster_earth():
    y, h = 3000, np.array([-600.0, 100, 700])
    normal = 1900 * np.cos(DIP)
    time = 2 * np.hypot(normal, h * np.cos(DIP)) / 2500
    scale = 4 / (2500**2 * time)
    beams = BeamPoints(time, y, h, scale * normal * np.sin(DIP), scale * h * np.cos(DIP) ** 2)
    met = intersect(UNIFORM, beams)
    assert met.miss == pytest.approx(0, abs=1e-3)
    assert met.z == pytest.approx(BED.depth_at(met.y))
    assert met.dip == pytest.approx(DIP)
    assert beam_paths(UNIFORM, beams).y[..., -1] == pytest.approx(np.column_stack([met.y, met.y]))
    assert (intersect(model(lambda y, z: 2700.0), beams).miss * h < 0).all()


def test_rays_that_leave_a_slope_meet_on_a_level_bed():
    y, h, slope = Sampling(0, 25, 241), np.array([-600.0, 100, 700]), 0.2

    def time(midpoint, h):
        """By way of the source's image in a bed at 2000 m."""
        return np.hypot(2 * h, 4000 - 2 * slope * midpoint) / 2500

    p_y, p_h = time(3000.5, h) - time(2999.5, h), time(3000, h + 0.5) - time(3000, h - 0.5)
    earth = EarthModel(y, 2500, elevation=-slope * y.values)
    met = intersect(sampled_medium(earth, y, y), BeamPoints(time(3000, h), 3000, h, p_y, p_h))
    assert np.array([met.miss, met.z - 2000, met.dip]) == pytest.approx(0, abs=1e-3)


def test_peaks_and_curvatures_in_a_uniform_earth_are_the_hyperbolas():
    times, p_h = np.array([0.5, 1.0, 2.0]), 4e-4
    peaks = peaks_at_times(UNIFORM, times, 3000, p_h)
    assert peaks.half_offset == pytest.approx(p_h * times * 2500**2 / 4, rel=1e-5)
    exact = p_h / peaks.half_offset - p_h**2 / times
    assert peak_curvatures(UNIFORM, peaks) == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize(
    ("p_h", "changes"), [(0.124e-3, [0, 106, -167]), (0.158e-3, [0, 119, -210])]
)
def test_a_lens_moves_the_peaks_offset_by_the_reference_amounts(p_h, changes):
    lens = model(lambda y, z: 2500 + 300 * np.exp(-((y - 3270) ** 2 + (z - 1000) ** 2) / 18e4))
    past, clear = (peaks_of_reflector(one, BED, [1700, 2900, 3550], p_h) for one in (lens, UNIFORM))
    assert 2 * (past.half_offset - clear.half_offset) == pytest.approx(changes, abs=3)
