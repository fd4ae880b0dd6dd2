"""The slant stack against closed forms and a plain reference, and its round trips."""

import numpy as np
import pytest

from moveout import Gather, MoveoutError, Sampling
from moveout.base.attributes import envelope
from moveout.methods.dip_filter.operator import SlantStack
from moveout.methods.dip_filter.slopes import suggest_slopes
from moveout.methods.dip_filter.transform import inverse_slant_stack, slant_stack
from moveout.synthetic.lines import ricker

FOOT = 0.3048
TIME = Sampling(0, 0.004, 501)


def gather_of(offsets, *arrivals, time=TIME):
    return Gather(sum(ricker(time.values - one[:, None], 25) for one in arrivals), time, offsets)


def error(found, wanted):
    return np.linalg.norm(found - wanted) / np.linalg.norm(wanted)


@pytest.fixture(scope="module")
def hyperbolas():
    """On the thesis's spread, with its slopes of ±100 µs/ft."""
    offsets = FOOT * np.arange(800, 4561, 80)
    events = (0.494, 11750), (0.709, 13100), (1.1, 15500)
    gather = gather_of(offsets, *(np.hypot(t, offsets / FOOT / v) for t, v in events))
    return gather, slant_stack(gather, Sampling(-100e-6 / FOOT, 1e-6 / FOOT, 201))


@pytest.mark.parametrize(("traces", "samples"), [(2, 1), (7, 40), (33, 300)])
@pytest.mark.parametrize("intercepts", [None, Sampling(0.031, 0.004, 25)])
def test_the_adjoint_passes_the_dot_test(traces, samples, intercepts):
    random = np.random.default_rng(traces)
    offsets, time = random.uniform(-900, 1500, traces), Sampling(-0.01, 0.004, samples)
    operator = SlantStack(offsets, time, Sampling(-3e-4, 2.1e-5, 38), intercepts)
    data = random.standard_normal((traces, samples))
    model = random.standard_normal((38, operator.intercepts.count))
    forward = operator.forward(data)
    difference = np.vdot(forward, model) - np.vdot(data, operator.adjoint(model))
    assert abs(difference) < 1e-5 * np.linalg.norm(forward)


def test_it_matches_the_sum_of_the_wavelets_themselves_on_irregular_offsets():
    offsets = np.sort(np.random.default_rng(0).uniform(-700, 1500, 45))
    arrivals, time = np.hypot(0.5, offsets / 2000), Sampling(0.1, 0.004, 300)
    operator = SlantStack(offsets, time, Sampling(-5e-4, 2e-5, 51))
    lines = operator.intercepts.values + np.outer(offsets, operator.slopes.values)[..., None]
    exact = ricker(lines - arrivals[:, None, None], 25).sum(axis=0)
    # Shifts are rounded to an eighth of a sample, and the wavelet's rms frequency is 28 Hz.
    rounding = 2 * np.pi * 28 * time.step / 8 / np.sqrt(12)
    assert error(operator.forward(gather_of(offsets, arrivals, time=time).traces), exact) < rounding


@pytest.mark.parametrize(("intercept", "slope"), [(0.4, 3e-4), (-0.1, 5e-4), (1.2, -2e-4)])
def test_a_line_maps_to_a_point_as_high_as_the_spread_is_long(intercept, slope):
    offsets = np.arange(400, 1600, 20.0)
    panel = slant_stack(gather_of(offsets, intercept + slope * offsets), Sampling(-6e-4, 1e-5, 121))
    column, sample = np.unravel_index(panel.values.argmax(), panel.values.shape)
    assert panel.across.values[column] == pytest.approx(slope)
    assert panel.down.values[sample] == pytest.approx(intercept)
    assert panel.values.max() == pytest.approx(1200, rel=0.01)
    assert np.abs(panel.values[np.abs(panel.across.values - slope) > 1e-4]).max() < 0.1 * 1200


def test_a_hyperbola_maps_to_its_ellipse():
    offsets = np.arange(-3000, 3001, 20.0)
    slopes = Sampling(-3.5e-4, 2.5e-5, 29)
    panel = slant_stack(gather_of(offsets, np.hypot(0.8, offsets / 2000)), slopes)
    ellipse = 0.8 * np.sqrt(1 - (2000 * slopes.values) ** 2)
    ridge = panel.down.values[envelope(panel.values).argmax(axis=1)]
    assert ridge == pytest.approx(ellipse, abs=TIME.step)


@pytest.mark.parametrize(("method", "most"), [("rho", 0.10), ("least-squares", 0.01)])
def test_the_round_trip(hyperbolas, method, most):
    gather, panel = hyperbolas
    assert error(inverse_slant_stack(panel, gather, method=method).traces, gather.traces) < most


def test_least_squares_returns_uneven_and_dead_traces():
    offsets = np.cumsum(np.random.default_rng(0).uniform(10, 45, 40))
    traces = gather_of(offsets, np.hypot(0.6, offsets / 2500)).traces.copy()
    traces[11] = 0
    gather = Gather(traces, TIME, offsets)
    panel = slant_stack(gather, Sampling(-5e-4, 5e-6, 201))
    assert error(inverse_slant_stack(panel, gather).traces, traces) < 0.02


@pytest.mark.parametrize(("spacing", "velocity"), [(1, 150), (25, 1500), (100, 1500), (25, -800)])
def test_the_default_slopes_hold_the_steepest_event_at_any_scale(spacing, velocity):
    offsets = spacing * np.arange(1, 25.0)
    gather = gather_of(offsets, 0.2 + (velocity < 0) + offsets / velocity, 1.5 + 0 * offsets)
    slopes = suggest_slopes(gather)
    assert slopes.first < min(0, 1 / velocity) <= max(0, 1 / velocity) < slopes.last
    assert slopes.last - slopes.first < 3 / abs(velocity)


def test_what_cannot_be_transformed_is_refused(hyperbolas):
    gather, panel = hyperbolas
    with pytest.raises(MoveoutError, match="two offsets"):
        slant_stack(Gather(gather.traces[:3], TIME, np.full(3, 100)))
    with pytest.raises(MoveoutError, match="past the limit"):
        slant_stack(gather, Sampling(0, 1, 2000))
    with pytest.raises(MoveoutError, match="'rho' or 'least-squares'"):
        inverse_slant_stack(panel, gather, method="sparse")
