"""The dip filter: on ground roll, on coarse and odd gathers, and as a step of the processing."""

from dataclasses import replace

import numpy as np
import pytest

import ground_roll
from moveout import Gather, MoveoutError, Processing, Sampling, open_survey, prepare
from moveout.base.filters import band_pass
from moveout.methods.dip_filter.separation import dip_filter
from moveout.methods.dip_filter.settings import DipFilter, DipMethod
from moveout.methods.taup.parts import separate
from moveout.synthetic.lines import ricker

TIME = Sampling(0, 0.004, 501)
CUT = DipFilter(high_cut=5e-4)
CLOSE = np.arange(0, 1000, 12.5)


def reflections(offsets):
    events = (0.6, 2300), (0.9, 2600), (1.3, 3000), (1.6, 3300)
    return sum(ricker(TIME.values - np.hypot(t, offsets / v)[:, None], 25) for t, v in events)


def line(offsets, intercept, velocity, frequency=25):
    return ricker(TIME.values - intercept - np.abs(offsets)[:, None] / velocity, frequency)


def filtered(traces, offsets, settings=CUT):
    return dip_filter(Gather(traces, TIME, offsets), settings).traces


def error(found, wanted):
    return np.linalg.norm(found - wanted) / np.linalg.norm(wanted)


@pytest.mark.parametrize("method", DipMethod)
def test_a_cut_in_the_processing_lowers_ground_roll_and_keeps_the_velocities(shared, method):
    survey = open_survey(shared / "modelled" / "su_groundroll_raw.su")
    processing = Processing(dip_filter=replace(CUT, method=method))
    before, after = survey.gather(survey.middle_cmp), prepare(survey, survey.middle_cmp, processing)
    fall, velocities, lost = ground_roll.measure(before, after)
    assert fall >= 14
    assert velocities == pytest.approx([2000, 2500], rel=0.02)
    assert max(lost) < 0.07
    previewed = Processing(dip_filter=replace(CUT, applied=False))
    assert np.array_equal(prepare(survey, survey.middle_cmp, previewed).traces, before.traces)


@pytest.mark.parametrize(
    "offsets",
    [
        np.arange(200, 1400, 100.0),
        np.arange(100, 1200, 200.0),
        np.random.default_rng(0).uniform(-2000, 2000, 24),
        np.repeat(np.arange(100, 1300, 75.0), 3),
    ],
    ids=["12-fold", "6-fold", "irregular and unsorted", "repeated"],
)
def test_on_aliased_gathers_it_removes_the_noise_and_spares_the_reflections(offsets):
    signal = reflections(offsets)
    noise = 4 * (line(offsets, 0.05, 1400) + line(offsets, 0.1, 900, 14))
    assert error(filtered(signal, offsets), signal) < 0.12
    left = filtered(signal + noise, offsets) - signal
    assert np.linalg.norm(left) < 10 ** (-15 / 20) * np.linalg.norm(noise)


@pytest.mark.parametrize("method", DipMethod)
def test_a_low_cut_keeps_what_a_high_cut_removes(method):
    flat, steep = line(CLOSE, 0.5, 20000), line(CLOSE, 0.2, 1200)
    low = DipFilter(low_cut=4e-4, method=method)
    assert error(filtered(flat + steep, CLOSE, low), steep) < 0.25
    assert error(filtered(flat + steep, CLOSE, replace(CUT, method=method)), flat) < 0.25


@pytest.mark.parametrize("side", [1, -1])
def test_a_zone_parts_two_events_of_one_slope_by_their_intercepts(side):
    offsets = side * (CLOSE + 500)
    early, late = line(offsets, -0.05, 1500), line(offsets, 0.5, 1500)
    from_the_top = (3e-4, 0), (1e-3, 0), (1e-3, 0.2), (3e-4, 0.3)
    assert error(filtered(early + late, offsets, DipFilter(zone=from_the_top)), late) < 0.1


@pytest.mark.parametrize("scale", [1e-30, 1e30])
def test_the_scale_of_the_amplitudes_does_not_matter(scale):
    offsets = CLOSE[::4]
    traces = reflections(offsets) + line(offsets, 0.1, 900)
    found = filtered(scale * traces, offsets).astype(float) / scale
    assert error(found, filtered(traces, offsets)) < 0.01


def test_it_adds_no_frequencies_that_the_gather_lacks():
    offsets = np.arange(100, 2000, 100.0)
    white = np.random.default_rng(0).standard_normal((offsets.size, TIME.count))
    traces = band_pass(white, TIME, 15, 40) * np.hanning(TIME.count)
    power = np.sum(np.abs(np.fft.rfft(filtered(traces, offsets, DipFilter(low_cut=4e-4)))) ** 2, 0)
    assert power[np.fft.rfftfreq(TIME.count, TIME.step) < 5].max() < 1e-5 * power.max()


def test_dead_traces_and_muted_ends_stay_zero():
    traces = reflections(CLOSE) + line(CLOSE, 0.1, 900) + 0.01
    traces[7], traces[:, :40] = 0, 0
    found = filtered(traces, CLOSE)
    assert not found[7].any()
    assert not found[:, :40].any()


@pytest.mark.parametrize("offsets", [CLOSE[:0], CLOSE[:5], np.zeros(20)])
def test_a_gather_of_too_few_offsets_passes_unchanged_and_says_so(offsets):
    gather = Gather(reflections(offsets), TIME, offsets)
    parts = separate(gather, CUT)
    assert np.array_equal(parts.kept.traces, gather.traces)
    assert "too few offsets" in parts.summary


@pytest.mark.slow
@pytest.mark.parametrize("method", [DipMethod.SPARSE, DipMethod.LEAST_SQUARES])
@pytest.mark.parametrize("samples", [1, 3, 200])
def test_noise_spikes_and_a_bias_are_not_amplified_across_a_gap(method, samples):
    random, time = np.random.default_rng(samples), Sampling(0, 0.002, samples)
    offsets = np.append(random.uniform(0, 60, 12), [60.001, 900])
    noise = random.standard_normal((offsets.size, samples))
    for traces in (noise, np.ones_like(noise), noise * (noise == noise.max()) + 1e-9):
        for mute in (CUT, DipFilter(low_cut=1e-4, reach=0.1)):
            found = dip_filter(Gather(traces, time, offsets), replace(mute, method=method)).traces
            assert np.linalg.norm(found) < 1.5 * np.linalg.norm(traces)


def test_with_no_mute_the_rho_filter_shows_its_round_trip():
    gather, settings = Gather(reflections(CLOSE), TIME, CLOSE), DipFilter(method=DipMethod.RHO)
    parts = separate(gather, settings)
    assert 0.01 < error(parts.kept.traces, gather.traces) < 0.15
    assert f"error {100 * error(parts.kept.traces, gather.traces):.1f}%" in parts.summary


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"high_cut": 0.5}, "500 µs/m is 0.5 s/km"),
        ({"low_cut": float("nan")}, "unsigned"),
        ({"low_cut": 2e-4, "high_cut": 1e-4}, "must be the lower"),
        ({"high_cut": 2e-4, "reach": 1e-4}, "beyond its cuts"),
        ({"zone": ((1e-4, float("inf")),)}, "in seconds"),
        ({"damping": 0}, "damping"),
    ],
)
def test_unsound_settings_are_refused(given, said):
    with pytest.raises(MoveoutError, match=said):
        DipFilter(**given)


def test_slopes_follow_a_change_of_unit():
    longer = DipFilter(1e-4, 4e-4, ((2e-4, 0.3),), reach=8e-4).scaled(2)
    assert longer == DipFilter(5e-5, 2e-4, ((1e-4, 0.3),), reach=4e-4)
