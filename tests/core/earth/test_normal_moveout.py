from dataclasses import replace

import numpy as np
import pytest

import moveout
import plain
from earths import OFFSETS, TIME, best_at, correlation, hyperbolas
from moveout import Gather, MoveoutError, Picks, Processing, Sampling, Unit, VelocityFunction, nmo
from moveout.earth.normal_moveout import stack_gather, undo_nmo

FUNCTION = VelocityFunction([(0.9, 2000), (1.5, 2400)])


@pytest.mark.parametrize("first", [0, -0.1, 0.4])
def test_a_hyperbola_is_flattened_at_its_zero_offset_time(first):
    time = Sampling(first, 0.004, 400)
    flat = nmo(hyperbolas((1, 2000), offsets=np.arange(-1500.0, 1600, 100), time=time), 2000)
    assert time.values[flat.traces.argmax(axis=1)] == pytest.approx(1)


def test_the_stretch_mute_falls_where_the_ratio_of_times_reaches_it():
    flat = nmo(Gather(np.ones((OFFSETS.size, TIME.count)), TIME, OFFSETS), 2000, stretch=1.25)
    first_live = TIME.values[flat.traces.astype(bool).argmax(axis=1)]
    assert first_live == pytest.approx(OFFSETS / 2000 / 0.75 + TIME.step / 2, abs=0.00201)


def test_dead_and_stretch_muted_traces_do_not_dilute_the_stack():
    traces = np.ones((OFFSETS.size, TIME.count))
    traces[1::2] = 0
    assert stack_gather(Gather(traces, TIME, OFFSETS), 2000)[10:490] == pytest.approx(1)


def test_the_tuned_loop_is_the_plain_one_with_mutes_dead_traces_a_delay_and_odd_offsets():
    random, time = np.random.default_rng(2), Sampling(-0.02, 0.004, 600)
    traces, offsets = random.standard_normal((40, 600)), random.uniform(-2000, 2000, 40)
    traces[::7] = 0
    gather = Gather(traces, time, offsets, random.uniform((0, 1.5), (0.9, 2.6), (40, 2)))
    velocities = FUNCTION.at(time.values)
    expected, _ = plain.corrected(gather, velocities)
    assert nmo(gather, velocities).traces == pytest.approx(expected, abs=1e-5)
    assert stack_gather(gather, velocities) == pytest.approx(
        plain.stack(gather, velocities), abs=1e-5
    )


def test_undoing_nmo_restores_the_hyperbolas():
    gather, velocities = hyperbolas((0.9, 2000), (1.5, 2400)), FUNCTION.at(TIME.values)
    restored = undo_nmo(nmo(gather, velocities), velocities)
    assert correlation(restored.traces, gather.traces) > 0.995


@pytest.mark.parametrize("velocities", [0, np.nan, [2000, 2100]])
def test_unusable_velocities_are_refused(velocities):
    with pytest.raises(MoveoutError, match="one positive velocity"):
        nmo(hyperbolas(), velocities)


def test_a_stretch_mute_that_would_keep_nothing_is_refused():
    with pytest.raises(MoveoutError, match="more than 1"):
        nmo(hyperbolas(), 2000, stretch=0.5)


def test_a_corrected_field_gather_regains_the_moveout_of_the_given_picks(shared):
    survey = moveout.open_survey(
        shared / "field/gom_cdp_nmo.su", moveout.ImportOptions(unit=Unit.FOOT)
    )
    cmp, function = survey.middle_cmp, VelocityFunction([(1.9, 1500), (5, 2100)])
    processing = Processing(undo_nmo=Picks({cmp: function}))
    undone = moveout.prepare(survey, cmp, processing)
    panel = moveout.semblance(undone, np.arange(1300, 2600, 5.0))
    assert best_at(panel, 1.9, 0.05) == pytest.approx(1500, rel=0.02)

    again = nmo(undone, function.at(survey.time.values), stretch=3).traces
    original = moveout.prepare(survey, cmp, replace(processing, undo_nmo=Picks())).traces
    assert correlation(again[again != 0], original[again != 0]) > 0.98
