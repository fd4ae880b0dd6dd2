import numpy as np
import pytest

from moveout import Pick, Picks, VelocityFunction
from moveout.earth.constrained_dix import constrained_function, constrained_staircase
from scattered_picks import EARTHS, TIMES, rms_error, scattered, truth


def errors(earth, steps=(), count=12):
    """The rms errors of constrained and of plain Dix, on scattered picks with two wild ones."""
    rng, (rms, interval) = np.random.default_rng(0), truth(earth)
    functions = [scattered(rms, rng) for _ in range(count)]
    fitted = [constrained_function(one, steps).interval_velocities() for one in functions]
    plain = [np.nan_to_num(one.interval_velocities()) for one in functions]
    return rms_error(fitted, interval), rms_error(plain, interval)


@pytest.mark.parametrize("earth", ["gradient", "compaction", "sea floor", "one step"])
def test_scattered_and_wild_picks_give_intervals_within_three_per_cent(earth):
    constrained, plain = errors(earth)
    assert constrained < 0.03
    assert plain > 0.25


def test_horizons_place_the_steps_that_scatter_hides():
    assert errors("thick layers", (0.5, 1.0, 1.6, 2.3))[0] < 0.03 < errors("thick layers")[0]


@pytest.mark.parametrize("times", [TIMES, np.array([0.5, 0.8, 1.2, 1.7, 2.3, 3.0])])
@pytest.mark.parametrize("earth", EARTHS)
def test_exact_picks_give_the_true_intervals(earth, times):
    rms, interval = truth(earth, times)
    fitted = constrained_function(VelocityFunction(zip(times, rms, strict=True)))
    assert rms_error(fitted.interval_velocities(), interval) < 0.015


def test_a_horizon_between_two_picks_becomes_a_step():
    times = np.array([0.2, 0.4, 0.7, 0.9])
    rms, _ = truth("thick layers", times)
    fitted = constrained_function(VelocityFunction(zip(times, rms, strict=True)), [0.5, 5.0])
    assert fitted.times.tolist() == [0.2, 0.4, 0.5, 0.7, 0.9]
    assert np.diff(fitted.interval_velocities()).argmax() == 2
    assert fitted.at(times) == pytest.approx(rms, rel=0.002)


def test_any_picks_give_real_intervals_and_keep_their_marks():
    rng = np.random.default_rng(1)
    for count in (1, 2, 3, 5, 9, 30, 300):
        times = np.append(0, rng.uniform(0, 4, count))
        velocities = np.exp(rng.uniform(np.log(300), np.log(8000), times.size))
        given = VelocityFunction(
            Pick(*one, True, eta=0.1) for one in zip(times, velocities, strict=True)
        )
        fitted = constrained_function(given)
        assert np.isfinite(fitted.interval_velocities()).all()
        assert [(one.time, one.automatic, one.eta) for one in fitted] == [
            (one.time, True, 0.1) for one in given
        ]


def test_the_staircase_blends_the_layers_of_either_side():
    picks = Picks({10: [(1, 2000), (2, 2000)], 30: [(1.5, 3000)]})
    velocities, times = constrained_staircase(picks, 20)
    assert times.tolist() == [0, 1, 1, 1.5, 1.5, 2]
    assert velocities == pytest.approx(np.full(6, picks.at(20, 1.0)))
    assert constrained_staircase(Picks(), 20)[0].size == 0
