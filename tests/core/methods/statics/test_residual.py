from dataclasses import replace

import numpy as np
import pytest

import earths
import moveout
from delayed import short_rms, with_random_statics
from moveout import MoveoutError, Picks, Processing, Sampling, VelocityFunction
from moveout.base.errors import Cancelled
from moveout.base.shifts import remove_delays
from moveout.earth.statics import Statics
from moveout.methods.conditioning.steps import describe_processing, prepare
from moveout.methods.statics.residual import long_wavelengths, residual_statics
from moveout.synthetic.lines import ricker

pytestmark = pytest.mark.slow

END_ON = earths.LAND.recorded(shots=Sampling(0, 50, 50))
LINES = {
    "end on": END_ON,
    "split spread": earths.SPLIT_SPREAD.recorded(shots=Sampling(0, 100, 40)),
    "every third shot": earths.LAND.recorded(shots=Sampling(0, 150, 30)),
}


def true_picks(line, error=1.0):
    velocities = error * line.rms_velocity(line.times)
    return Picks({1: VelocityFunction(zip(line.times, velocities, strict=True))})


def misses(found, added, cable, part=slice(None)):
    pairs = zip(found.total.columns, added, strict=True)
    return [short_rms(y[part], (delays - truth)[part], cable) for (y, delays), truth in pairs]


def test_a_fractional_shift_moves_a_wavelet_without_dulling_it():
    times, delays = earths.TIME.values, np.array([0, 0.002, -0.0131, 0.1])
    late = ricker(times - 1 - delays[:, None], 30)
    moved = remove_delays(late, earths.TIME, delays)
    assert np.abs(moved - ricker(times - 1, 30)).max() < 0.01
    assert np.array_equal(moved[0], late[0].astype(np.float32))


def test_what_is_shifted_in_from_beyond_the_record_is_zero():
    moved = remove_delays(np.ones((3, 501)), earths.TIME, np.array([0.04, -0.04, 9]))
    assert moved.sum(axis=1).tolist() == [491, 491, 0]


@pytest.mark.parametrize(("wavelength", "kept"), [(300, 0), (1000, 0.5), (3000, 1)])
def test_the_split_halves_the_cable_length_at_uneven_points(wavelength, kept):
    y = np.sort(np.random.default_rng(0).uniform(0, 20_000, 1500))
    wave, trend = np.sin(2 * np.pi * y / wavelength), 1e-4 * y
    passed = long_wavelengths(y, wave + trend, 1000) - trend
    assert passed @ wave / (wave @ wave) == pytest.approx(kept, abs=0.05)


@pytest.mark.parametrize("line", LINES.values(), ids=LINES)
def test_random_statics_come_back_though_the_velocities_are_off(line, tmp_path):
    survey, added = with_random_statics(earths.survey_of(line), tmp_path / "late.sgy", 0.008)
    found = residual_statics(survey, true_picks(line, 1.02))
    assert max(misses(found, added, survey.cable)) < 0.002
    # The outermost receivers are in CMPs of one or two traces, where structure looks the same.
    # So does a pattern that repeats from shot to shot, where shots skip receiver points.
    if line.acquisition.shots.step == line.acquisition.offsets.step:
        assert max(misses(found, added, survey.cable, slice(8, -8))) < 0.001
    restored, clean = (
        np.sum(moveout.stack(one, true_picks(line), Processing(statics=statics)).values ** 2)
        for one, statics in ((survey, found.total), (earths.survey_of(line), Statics()))
    )
    assert found.gain > 1
    assert restored > 0.9 * clean
    assert not found.warnings


def test_a_velocity_error_does_not_pass_for_long_statics():
    found = residual_statics(earths.survey_of(END_ON), true_picks(END_ON, 1.02))
    assert max(np.std(delays) for _, delays in found.long.columns) < 0.002


def test_a_gate_of_noise_is_doubted():
    line = END_ON._replace(earth=earths.layered(1800, 0.6, 480))
    found = residual_statics(earths.survey_of(line), true_picks(line), gate=(1.2, 2.0))
    assert "may be fitting noise" in found.warnings[0]


def test_points_with_few_traces_are_doubted():
    line = END_ON.recorded(shots=Sampling(0, 50, 4))
    assert (
        "only 4 traces" in residual_statics(earths.survey_of(line), true_picks(line)).warnings[-1]
    )


def test_statics_added_to_the_gas_seep_come_back_within_two_milliseconds(shared, tmp_path):
    untouched = moveout.open_survey(shared / "modelled" / "gas-seep.sgy")
    survey, added = with_random_statics(untouched, tmp_path / "late.sgy", 0.008)
    own, found = (
        residual_statics(one, earths.picked(one).picks, earths.picked(one).processing)
        for one in (untouched, survey)
    )
    both = [truth + delays for truth, (_, delays) in zip(added, own.total.columns, strict=True)]
    assert max(misses(found, both, 3600 * earths.FOOT)) < 0.002


def test_processing_removes_the_statics_from_a_supergather(tmp_path):
    clean = earths.survey_of(END_ON)
    survey, added = with_random_statics(clean, tmp_path / "late.sgy", 0.008)
    statics = Statics.of(*zip((end.places for end in survey.ends), added, strict=True))
    processing = Processing(supergather=3, statics=statics)
    difference = prepare(survey, 60, processing).traces - clean.gather(60, 3).traces
    assert np.abs(difference[:, 10:-10]).max() < 0.03
    assert "residual statics removed" in describe_processing(processing, survey)


def test_a_project_keeps_the_statics_and_a_change_of_unit_moves_them(tmp_path):
    survey, statics = earths.survey_of(END_ON), Statics(((-25.0, 0.004),), ((25.0, -0.001),))
    work = replace(earths.work_on(survey), processing=Processing(statics=statics))
    moveout.save_project(tmp_path / "a.moveout", moveout.Project.of(survey, work))
    assert moveout.load_project(tmp_path / "a.moveout").work == work
    assert work.scaled(2).processing.statics == Statics(((-50, 0.004),), ((50, -0.001),))


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"gate": (1.5, 1.0)}, "does not suit"),
        ({"gate": (800, 1900)}, "between 0 and 2 s"),
        ({"gate": (np.nan, 1.0)}, "does not suit"),
        ({"max_shift": 20}, "half of the gate"),
        ({"processing": Processing(offset_min=9000)}, "is live from"),
    ],
)
def test_impossible_settings_are_refused(settings, cause):
    with pytest.raises(MoveoutError, match=cause):
        residual_statics(earths.survey_of(END_ON), true_picks(END_ON), **settings)


def test_the_search_can_be_cancelled():
    def stop(fraction):
        if fraction > 0.2:
            raise Cancelled("Cancelled.")

    with pytest.raises(Cancelled):
        residual_statics(earths.survey_of(END_ON), true_picks(END_ON), progress=stop)
