import numpy as np
import pytest

from earths import TIME
from moveout.base import gain


def wave(frequency):
    return np.cos(2 * np.pi * frequency * TIME.values)


def test_time_gain_undoes_a_power_law_decay():
    decayed = np.maximum(TIME.values, TIME.step) ** -2
    assert gain.time_gain(decayed[None], TIME, 2) == pytest.approx(1, rel=1e-6)


def test_agc_levels_a_decaying_wave_to_unit_rms():
    levelled = gain.agc((wave(25) * np.exp(-2 * TIME.values))[None], TIME, 0.2)[0]
    assert levelled[50:450].reshape(-1, 50).std(axis=1) == pytest.approx(1, rel=0.03)


@pytest.mark.parametrize("level", [gain.balance_traces, lambda traces: gain.agc(traces, TIME, 0.5)])
def test_levelling_takes_any_scale_and_leaves_dead_traces_dead(level):
    traces = np.outer([1e-25, 0, 1e25], wave(25)).astype(np.float32)
    assert level(traces).std(axis=1) == pytest.approx([1, 0, 1], abs=0.01)
