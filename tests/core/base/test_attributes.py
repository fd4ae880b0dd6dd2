import numpy as np
import pytest
from scipy import signal

from earths import TIME, hyperbolas
from moveout.base.attributes import dominant_period, envelope


def test_the_envelope_of_a_wave_is_its_amplitude():
    wave = 3 * np.cos(2 * np.pi * 25 * TIME.values)
    assert envelope(wave)[150:350] == pytest.approx(3, rel=0.01)


@pytest.mark.parametrize("frequency", [12, 25, 50])
def test_the_dominant_period_is_the_wavelets_despite_white_noise(frequency):
    events = [(time, 2500) for time in (0.3, 0.7, 1.1, 1.5)]
    gather = hyperbolas(*events, frequency=frequency, noise=0.05)
    assert dominant_period(gather.traces, TIME) == pytest.approx(1 / frequency, rel=0.15)


@pytest.mark.parametrize("phase", [0, 0.3, 1, np.pi / 2])
def test_the_dominant_period_of_a_lone_clean_reflection_does_not_depend_on_its_phase(phase):
    traces = hyperbolas((0.7, 2500), frequency=25, noise=0).traces
    turned = (signal.hilbert(traces) * np.exp(1j * phase)).real.astype(np.float32)
    assert dominant_period(turned, TIME) == pytest.approx(1 / 25, rel=0.05)
