import numpy as np
import pytest

from earths import TIME
from moveout import MoveoutError, Panel
from moveout.base.panel import cmp_axis, time_axis
from moveout.methods.horizons.tracking import Tracker
from moveout.synthetic.lines import ricker

CMPS, PERIOD = np.arange(101, 301), 0.04
SAG = 1 + 0.06 * np.exp(-0.5 * ((CMPS - 200) / 15) ** 2)


def section(*events, noise=0.1):
    values = noise * np.random.default_rng(0).standard_normal((CMPS.size, TIME.count))
    for times, amplitude in events:
        values += np.reshape(amplitude, (-1, 1)) * ricker(TIME.values - times[:, None], 25)
    return Panel(values, cmp_axis(CMPS), time_axis(TIME), "Amplitude")


def track_reflector(stack, time, cmp, period):
    return Tracker(stack, period, 8).track_near(time, cmp).times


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


def tracked(stack, time, cmp=120):
    return Tracker(stack, PERIOD, 8).track_near(time, cmp)


@pytest.mark.parametrize("throw", [-0.07, 0.03, 0.06, 0.2])
def test_a_fault_is_crossed_to_the_same_bed_and_not_bridged(throw):
    drop = throw * (CMPS > 200)
    beds = (0.7 + drop, -0.6), (0.88 + drop, 0.8), (1 + drop, 1), (1.15 + drop, 0.9)
    times, is_lost = tracked(section(*beds), 1)
    assert times[~is_lost] == pytest.approx(1 + drop[~is_lost], abs=0.005)
    assert is_lost[np.abs(CMPS - 200.5) < 3].all()
    assert not is_lost[np.abs(CMPS - 200) > 16].any()


@pytest.mark.parametrize("neighbour", [0, 0.7, 1.5])
def test_a_bed_that_ends_is_not_carried_on_along_its_neighbour(neighbour):
    level = np.ones(CMPS.size)
    times, is_lost = tracked(section((level, CMPS < 200), (1.08 * level, neighbour)), 1)
    assert is_lost[CMPS >= 200].all()
    assert not is_lost[CMPS < 185].any()
    assert times[~is_lost] == pytest.approx(1, abs=0.005)


def test_a_wide_gap_is_left_empty():
    present = np.abs(CMPS - 200) > 20
    is_lost = tracked(section((np.ones(CMPS.size), present)), 1).is_lost
    assert is_lost[~present].all()
    assert not is_lost[np.abs(CMPS - 200) > 35].any()


def test_statics_do_not_break_a_track():
    statics = 0.007 * np.random.default_rng(1).standard_normal(CMPS.size // 2).repeat(2)
    stack = section((0.85 + statics, -0.8), (1 + statics, 1), (1.1 + statics, 0.5))
    assert tracked(stack, 1).is_lost.mean() < 0.1


@pytest.mark.parametrize(("throw", "is_carried"), [(0, True), (0.09, False)])
def test_poor_shallow_data_is_passed_only_where_the_beds_below_are_unbroken(throw, is_carried):
    level, is_before, is_after = np.ones(CMPS.size), CMPS < 190, CMPS > 210
    # The neighbours differ on the two sides, so that no match can join them.
    shallow = (0.5, is_before | is_after), (0.42, 2 * is_before), (0.6, -2 * is_after)
    deep = (1.2, 1), (1.29, -0.5), (1.36, 0.5), (1.7, 1), (1.79, 0.5), (1.62, -0.6)
    beds = [(time * level, size) for time, size in shallow]
    beds += [(time + throw * (CMPS > 200), size) for time, size in deep]
    times, is_lost = tracked(section(*beds), 0.5)
    assert times[~is_lost] == pytest.approx(0.5, abs=0.005)
    assert is_lost[np.abs(CMPS - 200) < 8].all()
    assert (is_lost[CMPS > 220] != is_carried).all()
