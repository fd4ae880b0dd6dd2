from dataclasses import replace

import numpy as np
import pytest

import four_layers
from four_layers import HALF_OFFSETS, LAYERS, OFFSETS, P0, TAUS, TIME, rms_function, worst_error
from moveout import Gather, MoveoutError, VelocityFunction
from moveout.base.filters import band_pass
from moveout.earth.rays.layered import FlatLayers
from moveout.methods.lmo.comparison import compare_foci, foci_at_each, with_narrow_angles
from moveout.methods.lmo.foci import interpret_foci, stacking_function
from moveout.methods.lmo.image import snell_image
from moveout.methods.lmo.iteration import refine_once
from moveout.methods.lmo.plan import plan_lmo
from moveout.methods.lmo.search import auto_foci, snap_focus
from moveout.methods.lmo.settings import Focus, LmoSettings
from moveout.synthetic.layered_gathers import layered_gather

EXACT = [Focus(1, P0, tau, half) for tau, half in zip(TAUS, HALF_OFFSETS, strict=True)]
SPREAD = 1.3e-4, 2e-4, 2.6e-4


@pytest.fixture(scope="module")
def image():
    return snell_image(four_layers.gather(), rms_function(), LmoSettings(p0=P0))


def noise(seed, level):
    white = np.random.default_rng(seed).standard_normal((OFFSETS.size, TIME.count))
    coloured = band_pass(white, TIME, 12, 40)
    return level * coloured / coloured.std()


def compared(gather, function, values=SPREAD):
    return compare_foci(
        foci_at_each(gather, 1, function, function, with_narrow_angles(LmoSettings()), values)
    )


def test_exact_foci_give_the_layers_their_times_and_their_depths():
    readings, truth = interpret_foci(EXACT), rms_function()
    assert [one.interval for one in readings] == pytest.approx(LAYERS.velocities, rel=3e-4)
    assert [one.depth for one in readings] == pytest.approx(LAYERS.bases, rel=3e-4)
    assert stacking_function(EXACT).times == pytest.approx(truth.times, rel=3e-4)
    assert stacking_function(EXACT).velocities == pytest.approx(truth.velocities, rel=3e-4)
    assert readings[-1].rms > 1.015 * truth.velocities[-1]


def test_a_multiple_among_the_foci_is_flagged_and_passed_by():
    multiple = Focus(1, P0, 3 * TAUS[0], 3 * HALF_OFFSETS[0])
    readings = interpret_foci([*EXACT, multiple])
    assert [one.is_sound for one in readings] == [True, True, True, False, True]
    assert readings[3].rms == pytest.approx(1500, rel=1e-3)
    assert stacking_function([*EXACT, multiple]) == stacking_function(EXACT)


def test_a_click_snaps_to_the_focus_only_within_reach(image):
    place = HALF_OFFSETS[2] + 40, TAUS[2] + 0.02
    snapped = snap_focus(image, 1, place, (100, 0.04))
    assert snapped.half_offset == pytest.approx(HALF_OFFSETS[2], abs=1)
    assert snapped.tau == pytest.approx(TAUS[2], abs=5e-4)
    free = snap_focus(image, 1, place, (0, 0))
    assert (free.half_offset, free.tau) == place


def test_automatic_foci_leave_the_users_own_alone(image):
    own = EXACT[1]._replace(half_offset=340)
    stale = EXACT[3]._replace(tau=2.5, automatic=True)
    found = auto_foci(image, cmp=1, keep=[own, stale])
    assert [focus.automatic for focus in found] == [True, False, True, True]
    assert found[1] == own
    assert found[3].tau == pytest.approx(TAUS[3], abs=0.002)


def test_quiet_stretches_give_no_foci_and_noise_seldom_does(image):
    function, settings = rms_function(), LmoSettings(p0=P0)
    hiss = (snell_image(Gather(noise(k, 1), TIME, OFFSETS), function, settings) for k in range(5))
    assert sum(len(auto_foci(one)) for one in hiss) <= 3  # Of 20 places.
    assert auto_foci(image, VelocityFunction([(0.78, 1650), (1.3, 1850)])) == []


@pytest.mark.parametrize("scale", [0.9, 1.1])
def test_three_rounds_of_deformation_line_the_foci_up(scale):
    gather, start = four_layers.gather(), rms_function(scale=scale)
    plan = plan_lmo(gather, start, LmoSettings(p0=P0))
    rounds = [refine_once(gather, 1, plan, start)]
    for _ in range(3):
        rounds.append(refine_once(gather, 1, plan, rounds[-1].updated))
    assert rounds[0].departure > 0.1
    assert rounds[-1].departure < 0.002
    assert worst_error(rounds[-1].trial.interval_velocities()) <= 0.01


def test_epsilon_is_within_its_uncertainty_for_constant_layers():
    found = compared(four_layers.gather(), rms_function())
    assert len(found.changes) == 12
    assert all(abs(one.epsilon) < one.uncertainty < 0.12 for one in found.changes)
    assert "within its uncertainty" in found.verdict
    observed = [one.half_offset for one in found.observed if one.p0 != found.reference]
    assert [one.half_offset for one in found.expected] == pytest.approx(observed, rel=0.01)


def test_epsilon_shows_a_contrast_hidden_in_an_interval():
    earth = FlatLayers([400, 900, 1400], [1500, 1600, 3300])
    gather = layered_gather(earth, OFFSETS, TIME, depths=[400, 1400])
    top, _, base = rms_function(earth).picks
    found = compared(gather, VelocityFunction([top, base]), (1.3e-4, 2.6e-4))
    plain, hiding = found.changes
    assert not plain.is_significant
    assert abs(hiding.epsilon) > 3 * hiding.uncertainty
    # Each wave's v² is the mean of the two layers', weighted by its time in each.
    velocities = earth.velocities[1:]
    times = 1 / (velocities * np.sqrt(1 - np.outer([1.3e-4, 2.6e-4], velocities) ** 2))
    squares = times @ velocities**2 / times.sum(axis=1)
    assert hiding.epsilon == pytest.approx(1 - squares[1] / squares[0], abs=0.04)
    assert "varies within 0.53" in found.verdict


def test_the_uncertainty_of_epsilon_is_about_two_of_its_standard_errors_in_noise():
    clean, scores = four_layers.gather(), []
    for seed in range(6):
        noisy = replace(clean, traces=clean.traces + noise(seed, 0.5))
        changes = compared(noisy, rms_function(), (1.5e-4, 2.5e-4)).changes
        scores += [2 * one.epsilon / one.uncertainty for one in changes]
    assert len(scores) >= 20
    assert 0.5 < np.sqrt(np.mean(np.square(scores))) < 1.3


def test_foci_keep_their_meaning_when_the_unit_is_corrected():
    feet = LmoSettings(p0=P0, velocity=2000, foci=tuple(EXACT)).scaled(0.3048)
    intervals = [one.interval for one in interpret_foci(feet.foci_at(1)[feet.p0])]
    assert intervals == pytest.approx(0.3048 * LAYERS.velocities, rel=3e-4)
    assert feet.velocity == pytest.approx(609.6)


@pytest.mark.parametrize(
    "bad",
    [
        {"p0": -1e-4},
        {"p0": np.nan},
        {"velocity": np.inf},
        {"vmin": 2000, "vmax": 1500},
        {"aperture": 0},
        {"foci": (Focus(1, P0, 1.0, -5.0),)},
    ],
)
def test_senseless_settings_are_refused(bad):
    with pytest.raises(MoveoutError):
        LmoSettings(**bad)
