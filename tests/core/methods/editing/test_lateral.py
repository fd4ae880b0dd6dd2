import numpy as np
import pytest

from moveout import Horizon, Pick, Picks, VelocityFunction
from moveout.earth.constrained_dix import constrained_picks
from moveout.methods.editing.edits import edit_picks
from moveout.methods.editing.settings import EditSettings
from scattered_picks import rms_error, scattered, scattered_field, truth

CMPS, TIMES = np.arange(10, 310, 10), np.array([0.4, 0.8, 1.2, 1.6])


def field(across):
    """Velocities that rise with time, scaled along the line by `across(cmp)`."""
    return Picks((cmp, [(t, across(cmp) * (1700 + 500 * t)) for t in TIMES]) for cmp in CMPS)


def table(picks):
    return np.array([function.velocities for function in picks.values()])


def edited(picks, kind, horizons=(), **settings):
    return edit_picks(picks, kind, EditSettings(**settings), horizons=horizons).picks


def spiked(picks, cmp, index, factor):
    pick = picks[cmp].picks[index]
    return picks.replacing(cmp, picks[cmp].adding(pick._replace(velocity=factor * pick.velocity)))


def test_smoothing_keeps_a_trend_to_the_ends_of_the_line():
    picks = field(lambda cmp: np.exp(cmp / 1000))
    assert table(edited(picks, "smooth", length=80)) == pytest.approx(table(picks))


def test_smoothing_halves_a_wave_of_twice_its_length():
    picks = field(lambda cmp: np.exp(0.05 * np.cos(np.pi * (cmp - 150) / 60)))
    after = edited(picks, "smooth", length=60)[150].velocities
    assert np.log(after / (1700 + 500 * TIMES)) == pytest.approx(0.025, rel=0.01)


def test_smoothing_follows_horizons():
    times = 1 + 0.2 * np.sin(CMPS / 25)
    ones = np.ones(CMPS.size)
    horizon = Horizon("H1", CMPS, times, ones / 2200, ones, 0 * ones, ones, 0 * ones, 0 * ones)
    picks = Picks(
        (cmp, [(t / 2, 1800), (t, 2200), (t + 0.5, 2800)])
        for cmp, t in zip(CMPS, times, strict=True)
    )
    assert table(edited(picks, "smooth", (horizon,), length=100)) == pytest.approx(table(picks))
    assert rms_error(table(edited(picks, "smooth", length=100)), table(picks)) > 0.02


def test_a_short_function_does_not_slow_the_deep_picks_beside_it():
    picks = field(lambda _: 1).replacing(150, VelocityFunction([(0.4, 1900)]))
    assert edited(picks, "smooth", length=80) == picks


@pytest.mark.parametrize(
    ("picks", "reason"),
    [(field(lambda _: 1), "nothing was smoothed"), (Picks({1: [(1, 2000)]}), "One function")],
)
def test_smoothing_says_why_it_can_do_nothing(picks, reason):
    done = edit_picks(picks, "smooth", EditSettings(length=5))
    assert done.summary == "No pick changes."
    assert reason in done.notes[0]


@pytest.mark.parametrize(
    "across",
    [
        lambda cmp: 1 + cmp / 500,
        lambda cmp: 1 + 0.1 * (cmp > 150),
        lambda cmp: 1 - 0.08 * np.exp(-(((cmp - 150) / 30) ** 2)),
    ],
    ids=["trend", "fault", "pocket"],
)
def test_despiking_mends_wild_picks_and_spares_geology(across):
    sound = wild = field(across)
    places = [(10, 0, 1.2), (60, 1, 0.85), (70, 1, 0.88), *((250, k, 1.1) for k in range(4))]
    for place in places:
        wild = spiked(wild, *place)
    after = table(edited(wild, "despike"))
    assert ((after != table(wild)) == (table(wild) != table(sound))).all()
    assert after == pytest.approx(table(sound), rel=0.02)


def test_a_lone_function_is_despiked_by_its_own_picks():
    rms, _ = truth("one step")
    sound = Picks({1: scattered(rms, np.random.default_rng(3), wild=0)})
    after = edited(spiked(spiked(sound, 1, 8, 1.1), 1, 20, 0.85), "despike")[1].velocities
    assert np.flatnonzero(after != sound[1].velocities).tolist() == [8, 20]
    assert after[[8, 20]] == pytest.approx(rms[[8, 20]], rel=0.01)


@pytest.mark.parametrize("earth", ["thick layers", "reversal", "salt"])
def test_a_despiked_and_smoothed_field_gives_intervals_within_three_per_cent(earth):
    picks, true = scattered_field(earth, seed=0)
    fitted = constrained_picks(edited(edited(picks, "despike"), "smooth", length=100))
    assert rms_error([one.interval_velocities() for one in fitted.values()], true) < 0.03


@pytest.mark.parametrize("kind", ["despike", "smooth", "fit-dix"])
def test_a_hand_pick_among_automatic_ones_moves_only_if_asked(kind):
    automatic = Picks(
        (cmp, [pick._replace(automatic=True, eta=0.1) for pick in function])
        for cmp, function in field(lambda _: 1).items()
    )
    by_hand = Pick(0.8, 1300, eta=0.1)
    picks = automatic.replacing(150, automatic[150].adding(by_hand))
    done = edit_picks(picks, kind, EditSettings())
    assert by_hand in done.picks[150]
    assert "1 hand pick stayed" in done.notes[-1]
    moved = edited(picks, kind, hand_picks=True)[150].picks[1]
    assert (moved.velocity > 1800, moved.automatic, moved.eta) == (True, False, 0.1)


def test_smoothing_leaves_no_stripe_beyond_a_short_automatic_function():
    whole = field(lambda _: 1)
    short = VelocityFunction(pick._replace(automatic=True) for pick in whole[150].picks[1:3])
    after = edited(whole.replacing(150, short), "smooth", length=80)
    assert after[150].times == pytest.approx(TIMES)
    assert table(after) == pytest.approx(table(whole))
