import numpy as np
import pytest

import moveout
from earths import OFFSETS, SHORT, TIME, survey_of
from moveout import Pick, Picks, Processing, Scan, VelocityFunction
from moveout.methods.field import gather_fit
from moveout.methods.field.trouble import list_troubles
from moveout.methods.picking.analysis_grid import spaced_cmps
from moveout.session.session import Session
from moveout.session.work import Work
from planted_picks import planted

SCAN = Scan(1500, 3000, 0.04)
TRUE = VelocityFunction(zip(SHORT.times, SHORT.rms_velocity(SHORT.times), strict=True))


def session(picks):
    return Session(survey_of(SHORT), Work(Processing(), SCAN, picks=Picks(picks)))


def changed(function, index, factor):
    pick = function.picks[index]
    return function.adding(pick._replace(velocity=factor * pick.velocity))


def field(lateral, seed=0):
    """50 functions of 10 picks, with 0.5% of scatter, at times that differ along the line."""
    random, functions = np.random.default_rng(seed), {}
    for index in range(50):
        times = np.arange(0.3, 2.2, 0.2) + random.uniform(-0.03, 0.03, 10)
        factors = lateral(index, times) * random.normal(1, 0.005, 10)
        functions[10 * index] = zip(times, factors * SHORT.rms_velocity(times), strict=True)
    return Picks(functions)


def found(troubles, bad):
    return len(bad.keys() & {(one.cmp, one.pick.time) for one in troubles[:15]})


LATERAL = {
    "ramp": lambda index, times: 1 + 0.01 * index,
    "swings": lambda index, times: 1 + 0.04 * times * np.sin(index / 2.5),
    "fault": lambda index, times: 1 + 0.1 * (index > 24),
}


@pytest.mark.parametrize("name", LATERAL)
def test_real_lateral_change_is_not_trouble(name):
    assert len(list_troubles(field(LATERAL[name]))) <= 2


def test_nine_of_ten_bad_picks_among_500_are_in_the_first_fifteen_with_no_traces():
    counts = []
    for seed in range(10):
        picks, bad = planted(field(lambda k, t: 1 + 0.03 * t * np.sin(k / 6), seed), 10, seed)
        counts.append(found(list_troubles(picks), bad))
    assert np.mean(counts) >= 9


def test_on_the_anticline_bad_picks_are_found_and_the_geology_is_not(shared):
    line = moveout.open(shared / "modelled" / "anticline.sgy")
    usable = spaced_cmps(line.survey, line.work.processing, 1)
    good = line.auto_pick(usable[:: len(usable) // 60])
    assert sum(map(len, good.values())) >= 450
    assert len(line.troubles()) <= 2
    for seed in range(5):
        line.picks, bad = planted(good, 10, seed)
        assert found(line.troubles(), bad) >= 9


def test_an_imaginary_interval_is_blamed_on_the_pick_that_makes_it():
    for index, factor, side in ((1, 1.4, "below"), (2, 0.7, "above")):
        wrong = changed(TRUE, index, factor)
        worst = list_troubles(Picks(dict.fromkeys(range(7), TRUE) | {3: wrong}))[0]
        assert (worst.cmp, worst.pick) == (3, wrong.picks[index])
        assert f"interval {side} is imaginary" in worst.reasons


def test_a_mistake_that_every_neighbour_shares_is_found_in_the_gathers():
    wrong = changed(TRUE, 1, 1.04)
    assert not session(dict.fromkeys(range(35, 56, 5), TRUE)).troubles()
    troubles = session(dict.fromkeys(range(35, 56, 5), wrong)).troubles()
    assert [one.pick for one in troubles] == 5 * [wrong.picks[1]]
    assert all("4% faster than its semblance peak" in one.reasons for one in troubles)


def test_a_gather_that_no_hyperbola_flattens_is_found_and_one_that_eta_does_is_not(monkeypatch):
    offsets = 2 * OFFSETS
    phase = moveout.earth.moveout_time(0.8, offsets, 1 / 2000, 0.15)[:, None] - TIME.values
    phase = (np.pi * 25 * phase) ** 2
    gather = moveout.Gather((1 - 2 * phase) * np.exp(-phase) + 1e-6, TIME, offsets)
    monkeypatch.setattr(gather_fit, "prepare", lambda *_: gather)

    def lag(eta):
        function = VelocityFunction([Pick(0.8, 2000, eta=eta)])
        fits = gather_fit.fit_picks(survey_of(SHORT), Processing(), SCAN, 1, function)
        return fits[0].far_lag, list_troubles(Picks({1: function}), {1: fits}, SCAN.window)

    assert lag(0.15) == (pytest.approx(0, abs=0.001), ())
    early, (trouble,) = lag(0.08)
    far = offsets[(offsets > 1450) & (offsets < 1850)]
    true, used = (moveout.earth.moveout_time(0.8, far, 1 / 2000, eta) for eta in (0.15, 0.08))
    assert early == pytest.approx(np.mean((true - used) * true / 0.8), abs=0.005)
    assert any("early after NMO" in reason for reason in trouble.reasons)


def test_picks_off_the_line_or_past_the_record_are_judged_without_traces():
    assert not session({40: TRUE.adding(Pick(9, 4000)), 5000: TRUE}).troubles()


def test_the_loss_is_that_of_the_stack_and_is_greatest_where_the_velocities_are_worst():
    wrong = VelocityFunction((time, 1.03 * velocity) for time, velocity, _ in TRUE)
    line = session({30: TRUE, 48: wrong, 60: TRUE})
    loss = line.power_loss()
    assert abs(loss.best_cmp - 48) <= 3
    is_reflection = np.abs(TIME.values[:, None] - SHORT.times).min(axis=1) < 0.025
    gather, powers = line.gather(loss.best_cmp), []
    for velocities in (line.picks.at(loss.best_cmp, TIME.values), TRUE.at(TIME.values)):
        trace = moveout.earth.stack_gather(gather, velocities)
        powers.append(np.sum(trace[is_reflection] ** 2))
    assert loss.losses.max() == pytest.approx(1 - powers[0] / powers[1], abs=0.08)


def test_no_cmp_is_named_where_the_true_velocities_are_interpolated():
    loss = session({40: TRUE}).power_loss()
    assert loss.best_cmp is None
    assert "No new pick" in loss.describe()
