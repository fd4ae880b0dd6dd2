import numpy as np
import pytest

from earths import TIME
from moveout import MoveoutError
from moveout.base.filters import band_pass, filter_traces

MIDDLE = slice(150, 350)


def wave(frequency):
    return np.cos(2 * np.pi * frequency * TIME.values)


@pytest.mark.parametrize(("frequency", "passed"), [(3, 0), (10, 0.5), (25, 1), (60, 0.5), (110, 0)])
def test_the_band_pass_halves_its_corners_and_shifts_no_phase(frequency, passed):
    filtered = band_pass(wave(frequency)[None], TIME, 10, 60)[0]
    assert filtered[MIDDLE] == pytest.approx(passed * wave(frequency)[MIDDLE], abs=0.01)


def test_a_low_cut_past_nyquist_is_refused():
    with pytest.raises(MoveoutError, match="125 Hz"):
        band_pass(wave(25)[None], TIME, 130, 0)


def test_a_delay_moves_a_spike_and_does_not_wrap_it_round():
    spikes = np.eye(TIME.count, dtype=np.float32)[[100, -5]]
    later = filter_traces(spikes, TIME, lambda f: np.exp(-2j * np.pi * f * 10 * TIME.step))
    assert later.dtype == np.float32
    assert later == pytest.approx(np.array([np.roll(spikes[0], 10), 0 * spikes[1]]), abs=1e-5)
