import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from moveout.synthetic.sinusoid import (
    LAYER_AMPLITUDE,
    LAYER_THICKNESS,
    WaveRegime,
    landmarks,
    sinusoid_response,
)
from moveout.synthetic.uniform import Fan

pytestmark = pytest.mark.slow

FAN = Fan(2000, 1000 / math.sqrt(0.4))  # Toldi's figure 4.7.


def at(k, midpoint=0.0):
    return sinusoid_response(FAN, 400, math.pi * FAN.effective_cable(400) / k, midpoint)


def test_the_landmarks_are_those_of_toldis_transfer_function():
    marks = landmarks(FAN)
    assert [marks.resonance, *marks.zeros] == pytest.approx([3.371, 0.789, 5.655, 9.030], abs=1e-3)
    assert marks.peak == pytest.approx(
        -0.727336 * 15 * FAN.depth / 2000**2 * LAYER_THICKNESS, rel=1e-5
    )


@given(st.floats(1000, 3000), st.floats(800, 2000), st.floats(0.05, 0.75), st.floats(0.1, 40))
def test_the_fits_along_the_line_follow_the_transfer_function(cable, depth, share, k):
    fan = Fan(cable, depth)
    found = sinusoid_response(fan, share * depth, math.pi * cable * (1 - share) / k)
    # The fit's slope is w_s², so its change is linear in the delays, where that of w_s is not.
    halved = ((1 + found.changes) ** 2 - 1) / 2
    resonant = LAYER_AMPLITUDE * abs(found.landmarks.peak)
    assert halved == pytest.approx(found.gain * found.anomaly, abs=0.01 * resonant)


def test_a_uniform_layer_changes_w_s_by_its_share_of_the_depth():
    assert at(1e-4).gather.change == pytest.approx(
        LAYER_AMPLITUDE * LAYER_THICKNESS / FAN.depth, rel=0.01
    )


def test_at_resonance_near_offsets_are_late_and_far_ones_early_over_slow_rock():
    found = at(3.371)
    assert found.gather.delays[0] > 0 > found.gather.delays[-1]
    assert found.gather.change < 0 < at(3.371, found.wavelength / 2).gather.change


def test_the_gather_lies_on_the_curve_along_the_line():
    found = at(2.5, 430)
    on_curve = np.interp(430, found.midpoints, found.changes)
    assert found.gather.change == pytest.approx(on_curve, abs=2e-5)


def test_the_regimes_come_in_order_as_the_wave_shortens():
    regimes = [at(k).regime for k in (0.3, 0.789, 2, 3.371, 5, 5.655, 7)]
    assert regimes == [
        WaveRegime.LONG, WaveRegime.BLIND, WaveRegime.REVERSED, WaveRegime.RESONANT,
        WaveRegime.REVERSED, WaveRegime.BLIND, WaveRegime.SHORT,
    ]  # fmt: skip
