import numpy as np
import pytest

from moveout import Gather, Pick
from moveout.methods.semblance.eta import eta_scan, fit_eta
from vti import TIME, exact_times, ricker, vti_gather

WINDOW, STRETCH = 0.044, 1.5


def best_hyperbola(offsets, times):
    slope, intercept = np.polyfit(offsets**2, times**2, 1)
    return Pick(intercept**0.5, slope**-0.5)


@pytest.mark.parametrize("t0", [0.4, 1.2])
@pytest.mark.parametrize("eta", [-0.1, 0, 0.05, 0.16, 0.3])
def test_exact_times_to_twice_the_depth_give_the_velocity_and_eta(t0, eta):
    gather = vti_gather(eta, t0=t0)
    start = best_hyperbola(gather.offsets, exact_times(gather.offsets, (t0, 2000, eta)))
    found = fit_eta(gather, start, WINDOW, STRETCH).pick
    assert found.time == pytest.approx(t0, abs=0.001)
    assert found.velocity == pytest.approx(2000, rel=0.002)
    assert found.eta == pytest.approx(eta, abs=0.01)


def test_the_stated_error_is_the_scatter_under_noise():
    gathers = (vti_gather(0.1, noise=0.3, seed=seed) for seed in range(20))
    fits = [fit_eta(gather, Pick(1, 2120), WINDOW, STRETCH) for gather in gathers]
    scatter = np.sqrt(np.mean([(fit.pick.eta - 0.1) ** 2 for fit in fits]))
    assert scatter / np.mean([fit.error for fit in fits]) == pytest.approx(1, abs=0.5)


def test_the_scan_peaks_at_the_truth():
    scan = eta_scan(vti_gather(0.16, noise=0.1), Pick(1, 2200), WINDOW, STRETCH)
    _, velocity, eta = scan.panel.strongest()
    assert velocity == pytest.approx(2000, rel=0.01)
    assert eta == pytest.approx(0.16, abs=0.02)


def _with_statics():
    offsets = np.linspace(50, 1500, 30)
    times = exact_times(offsets, (1, 2000, 0)) + np.random.default_rng(0).normal(0, 0.006, 30)
    return Gather(ricker(TIME.values - times[:, None]), TIME, offsets)


@pytest.mark.parametrize(
    ("gather", "reason"),
    [
        (vti_gather(0.16, depths=1), "offsets are too short, 1.0 times the depth"),
        (vti_gather(0.16, fold=4), "under 6 offsets"),
        (vti_gather(0.16, noise=100), "too weak"),
        (_with_statics(), "scatter"),
        (Gather(np.zeros((9, TIME.count)), TIME, np.arange(9) * 200), "under 6 offsets"),
    ],
)
def test_an_eta_that_the_data_do_not_hold_is_not_given(gather, reason):
    pick = Pick(1, 2050)
    fit = eta_scan(gather, pick, WINDOW, STRETCH).fit
    assert fit.pick == pick
    assert reason in str(fit)
