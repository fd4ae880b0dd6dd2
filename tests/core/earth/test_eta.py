import copy
import pickle

import numpy as np
import pytest

import moveout
from earths import best_at, correlation, hyperbolas
from moveout import Gather, MoveoutError, Pick, Picks, VelocityFunction, nmo
from moveout.earth.normal_moveout import longest_offset, moveout_time, stack_gather, undo_nmo
from moveout.earth.velocity import isotropy_notes
from vti import TIME, exact_times, vti_gather

PICK = Pick(1.0, 2000.0, eta=0.15)
LAW = Picks({1: [PICK]}).moveout_at(1, TIME.values)


def test_a_pick_with_eta_is_still_a_tuple_of_three():
    time, velocity, automatic = PICK
    assert (time, velocity, automatic) == PICK == (1, 2000, False)
    assert hash(PICK) == hash((1, 2000, False))
    assert Pick(1, 2000) != PICK
    assert Pick._make([1, 2000, True]).eta == 0


def test_a_pick_keeps_its_eta_when_copied_and_cannot_be_changed():
    assert PICK._replace(time=2) == Pick(2, 2000, eta=0.15)
    assert PICK._replace(eta=0) == Pick(1, 2000)
    assert pickle.loads(pickle.dumps(PICK)) == copy.deepcopy(PICK) == PICK
    assert Picks({1: [PICK]}).scaled(2)[1].picks == (Pick(1, 4000, eta=0.15),)
    with pytest.raises(AttributeError):
        PICK.eta = 0


def test_eta_is_linear_in_time_and_between_cmps():
    picks = Picks({10: [(0.5, 1800), Pick(1.5, 2200, eta=0.2)], 20: [(1, 2000)]})
    assert picks.eta_at(10, [0, 1, 2]) == pytest.approx([0, 0.1, 0.2])
    assert picks.interpolated(15).etas == pytest.approx([0, 0.05, 0.1])


@pytest.mark.parametrize("eta", [np.nan, 12, -0.5])
def test_an_impossible_eta_is_refused(eta):
    with pytest.raises(MoveoutError, match="η is a fraction"):
        VelocityFunction([Pick(1, 2000, eta=eta)])


@pytest.mark.parametrize("eta", [-0.1, 0, 0.16, 0.3])
def test_the_law_is_within_two_ms_of_exact_times_and_has_an_inverse(eta):
    offsets = np.linspace(0, 2000, 21)
    times = moveout_time(1.0, offsets, 1 / 2000, eta)
    assert times == pytest.approx(exact_times(offsets, (1, 2000, eta)), abs=0.002)
    assert longest_offset(1.0, 1 / 2000, times, eta) == pytest.approx(offsets, abs=1e-3)


def test_eta_flattens_what_a_hyperbola_cannot_and_is_undone():
    gather = vti_gather(0.15)
    flat = nmo(gather, LAW)
    assert TIME.values[flat.traces.argmax(axis=1)] == pytest.approx(1)
    assert stack_gather(gather, LAW).max() > 0.95 > 0.6 > stack_gather(gather, 2000).max()
    assert correlation(undo_nmo(flat, LAW).traces, gather.traces) > 0.99


def test_a_spectrum_with_eta_peaks_at_the_true_velocity():
    gather, velocities = vti_gather(0.15, noise=0.1), np.arange(1800, 2400, 5.0)
    assert best_at(moveout.semblance(gather, velocities), 1, 0.002) > 2100
    panel = moveout.semblance(gather, velocities, eta=0.15)
    assert best_at(panel, 1, 0.002) == pytest.approx(2000, rel=0.005)


def test_only_a_large_eta_is_noted():
    assert isotropy_notes(Picks({1: [Pick(1, 2000, eta=0.02)]})) == isotropy_notes(Picks()) == []
    assert "η is large (up to 0.15" in isotropy_notes(Picks({1: [PICK]}))[0]


STEEP = VelocityFunction([(0.5, 1500), (0.6, 3000)]).at(TIME.values)


def test_samples_whose_time_runs_backwards_are_muted_and_none_is_used_twice():
    offsets = np.arange(75.0, 901, 75)
    recorded = nmo(Gather(np.tile(TIME.values, (12, 1)), TIME, offsets), STEEP).traces
    assert all((np.diff(trace[trace > 0]) > 0).all() for trace in recorded)
    at_600 = dict(zip(TIME.values.round(3), recorded[7], strict=True))
    assert not any(value for time, value in at_600.items() if 0.5 <= time <= 0.6)
    assert at_600[0.496]
    assert at_600[0.612]


def test_undoing_nmo_restores_an_event_from_above_a_reversal():
    gather = hyperbolas((0.46, 1500), offsets=np.arange(75.0, 601, 75), time=TIME)
    assert correlation(undo_nmo(nmo(gather, STEEP), STEEP).traces, gather.traces) > 0.98
