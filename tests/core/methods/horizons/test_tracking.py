import numpy as np
import pytest

from earths import TIME
from moveout import MoveoutError, Panel
from moveout.base.panel import cmp_axis, time_axis
from moveout.methods.horizons.tracking import track_reflector
from moveout.synthetic.lines import ricker

CMPS, PERIOD = np.arange(101, 301), 0.04
SAG = 1 + 0.06 * np.exp(-0.5 * ((CMPS - 200) / 15) ** 2)


def section(*events, noise=0.1):
    values = noise * np.random.default_rng(0).standard_normal((CMPS.size, TIME.count))
    for times, amplitude in events:
        values += np.reshape(amplitude, (-1, 1)) * ricker(TIME.values - times[:, None], 25)
    return Panel(values, cmp_axis(CMPS), time_axis(TIME), "Amplitude")


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("time", "cmp"), [(1.01, None), (0.955, None), (1.05, 200), (0.99, 101)])
def test_a_reflector_is_tracked_through_a_sag_deeper_than_its_period(sign, time, cmp):
    assert track_reflector(section((SAG, sign)), time, cmp, PERIOD) == pytest.approx(SAG, abs=0.005)


def test_the_track_does_not_cross_to_a_stronger_neighbour():
    stack = section((SAG, 1), (SAG + 0.08, 3))
    assert track_reflector(stack, 1, None, PERIOD) == pytest.approx(SAG, abs=0.005)


def test_a_dipping_reflector_is_found_again_after_a_gap():
    times, present = 0.8 + 0.002 * (CMPS - 101), np.abs(CMPS - 240) > 4
    tracked = track_reflector(section((times, present)), 1, None, PERIOD)
    assert tracked[present] == pytest.approx(times[present], abs=0.005)


def test_an_empty_stack_is_said_to_be_so():
    with pytest.raises(MoveoutError, match="dead or muted"):
        track_reflector(section(noise=0), 1, None, PERIOD)
