"""Point-source shots, made by ray theory, inverted for the layers that made them."""

import math

import numpy as np
import pytest

from flat_layers import FOOT, LONG, SHORT, TANK, Flat, Source, write_shots
from moveout import MoveoutError, Processing, Unit, invert_amplitudes
from moveout.earth.interfaces import Knot, Layer
from moveout.earth.model import EarthModel
from moveout.files.models.sections import layered_velocity
from moveout.methods.amplitudes import measuring
from moveout.methods.amplitudes.estimates import estimate_layers, known_wavelet
from moveout.methods.amplitudes.following import first_strong_depth
from moveout.methods.amplitudes.results import with_estimated_layer
from moveout.methods.amplitudes.settings import AmplitudeSettings
from moveout.methods.amplitudes.wavelet import Wavelet
from moveout.methods.depth_model.settings import ModelSettings
from moveout.methods.migration.settings import ImagingSettings

pytestmark = pytest.mark.slow

DENSE = TANK._replace(densities=(1.0, 1.4))
WATER = (Layer(11750 * FOOT),)


class Study:
    """A line, planned for inversion, with the image of its middle shot."""

    def __init__(self, folder, layers=WATER, processing=None, **line):
        survey = write_shots(folder / "line.sgy", **line)
        self.model = layered_velocity(layers, survey)
        given = ImagingSettings(), processing or Processing()
        self.plan = measuring.plan_amplitudes(survey, EarthModel.from_panel(self.model), *given)
        self.shot = len(self.plan.shots) // 2
        self.record = measuring.image_to_pick(self.plan, self.shot, True)

    def measure(self, depth=2700 * FOOT, shots=1, wavelet=None):
        knots = measuring.pick_reflector(self.plan, self.record, self.record.seed, depth)
        pooled = measuring.pooled_shots(self.plan, self.shot, shots)
        return measuring.measure_reflector(self.plan, knots, pooled, wavelet)

    def estimate(self, **how):
        return estimate_layers(1000, self.measure(**how)).estimates[0]


@pytest.fixture(scope="module")
def tank(tmp_path_factory):
    return Study(tmp_path_factory.mktemp("tank"))


@pytest.fixture(scope="module")
def flat(tank):
    return tank.estimate()


def from_shot(estimate):
    return (estimate.peaks.y - estimate.peaks.sources) / FOOT


def test_within_1600_ft_of_the_shot_depth_angle_and_coefficient_are_true(flat):
    x = np.abs(from_shot(flat))
    near, angles = x < 1601, np.arctan(x / 2700)
    true = TANK.coefficient(0, np.sin(angles) / 11750).real
    assert near.sum() == 81
    assert flat.peaks.z[near] / FOOT == pytest.approx(2700, abs=10)
    assert flat.peaks.angles[near] == pytest.approx(angles[near], abs=math.radians(3))
    assert flat.coefficients[near] == pytest.approx(true[near], rel=0.08)
    assert flat.velocities[near] / FOOT == pytest.approx(15750, rel=0.04)


def test_the_line_fit_gives_velocity_and_density_within_its_small_error(flat):
    fit = flat.fit
    assert fit.velocity / FOOT == pytest.approx(15750, rel=min(fit.velocity_error, 0.04))
    assert fit.density == pytest.approx(1000, rel=min(fit.density_error, 0.04))
    assert not fit.is_poor


def test_the_illuminated_zone_is_the_midpoints_and_the_rays_give_the_true_angle(flat):
    x = from_shot(flat)
    assert x[flat.illuminated][[0, -1]] == pytest.approx([-3000, 3000], abs=100)
    assert flat.peaks.ray_angles == pytest.approx(np.arctan(np.abs(x) / 2700), abs=0.01)


@pytest.mark.parametrize("earth", [TANK, DENSE])
def test_on_the_thesiss_short_spread_the_uncertainty_shows_that_the_fit_is_poor(tmp_path, earth):
    estimate = Study(tmp_path, earth=earth, offsets=SHORT).estimate()
    fit = estimate.fit
    assert fit.is_poor
    assert fit.density_error > 0.1
    assert fit.velocity / FOOT == pytest.approx(15750, rel=fit.velocity_error)
    assert fit.density == pytest.approx(1000 * earth.densities[1], rel=fit.density_error)
    assert "poor" in estimate.describe(Unit.FOOT)


def test_the_direct_arrival_gives_the_wavelet_whatever_the_gains(tmp_path):
    source = Source(peak=300, phase=2.0, delay=0.05)
    gains = Processing(agc=0.2, time_power=2, balance=True)
    study = Study(tmp_path, processing=gains, earth=DENSE, source=source, noise=0.01)
    wavelet, estimate = study.record.wavelet, study.estimate()
    assert wavelet.peak == pytest.approx(300 * FOOT, rel=0.02)  # The spreading was per foot.
    assert (wavelet.phase, wavelet.decay, wavelet.pace) == pytest.approx((2.0, 1, 1), abs=0.03)
    assert wavelet.delay == pytest.approx(0.05, abs=5e-4)
    assert estimate.typical(estimate.peaks.z) / FOOT == pytest.approx(2700, abs=5)
    assert estimate.fit[2:4] == pytest.approx((15750 * FOOT, 1400), rel=0.04)
    assert not wavelet.warnings
    assert len(wavelet._replace(decay=0.5, pace=0.9).warnings) == 2


def test_with_no_direct_arrival_a_known_velocity_gives_the_wavelet(tmp_path):
    study = Study(tmp_path, earth=DENSE, source=Source(peak=-7, phase=1), direct=False, noise=0.01)
    with pytest.raises(MoveoutError, match="no clear direct arrival"):
        study.measure()
    recorded = study.measure(wavelet=Wavelet())
    for density_ratio, slack in ((1.4, 0.04), (0, 0.2)):
        wavelet = known_wavelet(recorded, 15750 * FOOT, density_ratio)
        assert wavelet.peak == pytest.approx(7 * FOOT, rel=slack)
        assert wavelet.phase == pytest.approx(1 - np.pi, abs=0.2)
    assert study.estimate(wavelet=wavelet).fit.velocity / FOOT == pytest.approx(15750, rel=0.04)
    with pytest.raises(MoveoutError, match="would not reflect"):
        known_wavelet(recorded, 11750 * FOOT, 1)


def test_pooled_shots_beat_down_noise(tmp_path):
    study = Study(tmp_path, offsets=LONG[::2], shots=range(0, 1200, 240), noise=0.4)
    one, five = (study.estimate(shots=count) for count in (1, 5))
    assert np.unique(five.peaks.sources).size == 5
    assert five.fit.velocity_error < 0.8 * one.fit.velocity_error
    assert five.fit.velocity / FOOT == pytest.approx(15750, rel=2 * five.fit.velocity_error)


def test_layers_are_stripped_from_the_top_down(tmp_path):
    """Metres, a soft layer, and strong steps of density, whose losses the model does not hold."""
    earth = Flat((400, 750), (1500, 1900, 1700), (1.0, 2.2, 1.8))
    line = {"earth": earth, "offsets": np.arange(-1200, 1201, 20), "feet": False, "count": 400}
    first = Study(tmp_path, (Layer(1500),), **line)
    assert first_strong_depth(first.record.image, first.record.seed) == pytest.approx(400, abs=8)
    layers = with_estimated_layer(ModelSettings(), first.estimate(depth=400), first.model)
    second = Study(tmp_path, layers.layers, **line)
    upper, lower = estimate_layers(1000, second.measure(750), second.measure(400)).estimates
    assert lower.typical(lower.coefficients) < 0
    assert lower.fit.density_error > upper.fit.density_error
    for estimate in (upper, lower):
        layers = with_estimated_layer(layers, estimate, second.model)
    assert [one.velocity for one in layers.layers] == pytest.approx(earth.velocities, rel=0.03)
    assert [one.density / 1000 for one in layers.layers] == pytest.approx(earth.densities, rel=0.04)
    assert [one.top[0].z for one in layers.layers[1:]] == pytest.approx(earth.depths, abs=10)


def test_a_curve_away_from_the_shot_gives_no_layer(tank):
    far = Knot(1e5, 800), Knot(2e5, 800)
    measured = measuring.measure_reflector(tank.plan, far, [0])
    (estimate,) = estimate_layers(1000, measured).estimates
    assert estimate.fit.is_poor
    with pytest.raises(MoveoutError, match="No peak lies in the illuminated zone"):
        with_estimated_layer(ModelSettings(), estimate, tank.model)


def test_a_dipping_reflector_is_lit_up_dip_and_gives_its_layer(tmp_path):
    study = Study(tmp_path, dip=math.radians(10), shots=(-4000, 0, 4000), noise=0.01)
    estimate = study.estimate(depth=2950 * FOOT)
    x = from_shot(estimate)
    normal = 2700 / math.cos(math.radians(10))
    assert estimate.peaks.z[estimate.used] / FOOT == pytest.approx(
        normal + x[estimate.used] * math.tan(math.radians(10)), abs=10
    )
    assert x[estimate.peaks.ray_angles.argmin()] == pytest.approx(-469, abs=60)  # 2700·sin 10°.
    assert estimate.fit[2:4] == pytest.approx((15750 * FOOT, 1000), rel=0.04)


@pytest.mark.parametrize("known", [0, 15750 * FOOT])
def test_one_call_takes_a_line_to_the_layer_under_its_first_reflector(tank, known):
    settings, fractions = AmplitudeSettings(known_velocity=known, known_density=1000), []
    found = invert_amplitudes(tank.plan.survey, tank.model, settings, progress=fractions.append)
    assert [one.fit.velocity / FOOT for one in found.estimates] == [pytest.approx(15750, rel=0.04)]
    assert fractions == sorted(fractions)
    with pytest.raises(MoveoutError, match="The image reaches"):
        invert_amplitudes(tank.plan.survey, tank.model, depths=[1e6])
