import numpy as np
import pytest

from earths import TIME, hyperbolas
from moveout import MoveoutError
from moveout.processing import gain

MIDDLE = slice(150, 350)


def wave(frequency):
    return np.cos(2 * np.pi * frequency * TIME.values)


@pytest.mark.parametrize(("frequency", "passed"), [(3, 0), (10, 0.5), (25, 1), (60, 0.5), (110, 0)])
def test_the_band_pass_halves_its_corners_and_shifts_no_phase(frequency, passed):
    filtered = gain.band_pass(wave(frequency)[None], TIME, 10, 60)[0]
    assert filtered[MIDDLE] == pytest.approx(passed * wave(frequency)[MIDDLE], abs=0.01)


def test_a_low_cut_past_nyquist_is_refused():
    with pytest.raises(MoveoutError, match="125 Hz"):
        gain.band_pass(wave(25)[None], TIME, 130, 0)


def test_time_gain_undoes_a_power_law_decay():
    decayed = np.maximum(TIME.values, TIME.step) ** -2
    assert gain.time_gain(decayed[None], TIME, 2) == pytest.approx(1, rel=1e-6)


def test_agc_levels_a_decaying_wave_to_unit_rms():
    levelled = gain.agc((wave(25) * np.exp(-2 * TIME.values))[None], TIME, 0.2)[0]
    assert levelled[50:450].reshape(-1, 50).std(axis=1) == pytest.approx(1, rel=0.03)


@pytest.mark.parametrize("level", [gain.balance, lambda traces: gain.agc(traces, TIME, 0.5)])
def test_levelling_takes_any_scale_and_leaves_dead_traces_dead(level):
    traces = np.outer([1e-25, 0, 1e25], wave(25)).astype(np.float32)
    assert level(traces).std(axis=1) == pytest.approx([1, 0, 1], abs=0.01)


def test_the_envelope_of_a_wave_is_its_amplitude():
    assert gain.envelope(3 * wave(25))[MIDDLE] == pytest.approx(3, rel=0.01)


@pytest.mark.parametrize("frequency", [12, 25, 50])
def test_the_dominant_period_is_the_wavelets_despite_white_noise(frequency):
    events = [(time, 2500) for time in (0.3, 0.7, 1.1, 1.5)]
    gather = hyperbolas(*events, frequency=frequency, noise=0.05)
    assert gain.dominant_period(gather.traces, TIME) == pytest.approx(1 / frequency, rel=0.15)
