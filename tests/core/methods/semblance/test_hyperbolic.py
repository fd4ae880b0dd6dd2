from dataclasses import replace

import numpy as np
import pytest

import plain
from earths import OFFSETS, TIME, best_at, correlation, hyperbolas
from moveout import Gather, MoveoutError, Sampling, Scan, open_survey, semblance
from moveout.base.progress import map_on_threads, silent
from moveout.earth.normal_moveout import MoveoutLaw
from moveout.methods.semblance.hyperbolic import residual_spectrum
from moveout.methods.semblance.measures import MEASURES

VELOCITIES = np.arange(1500, 3001, 10.0)


@pytest.mark.parametrize(("first", "stretch"), [(0, 1.5), (-0.1, 2), (0.3, 1.2), (0, 6)])
@pytest.mark.parametrize("window", [11, 31])
def test_semblance_is_what_its_definition_gives(first, stretch, window):
    events = [(time, 1700 + 400 * time) for time in np.arange(0.1, 2.4, 0.07)]
    gather = hyperbolas(*events, time=Sampling(first, 0.004, 501), frequency=20)
    options = {"stretch": stretch, "min_fold": 1, "window": window * 0.004}
    panel = semblance(gather, VELOCITIES[::10], **options)
    expected = plain.semblance(gather, VELOCITIES[::10], stretch, window)
    assert np.abs(panel.values - expected)[:, 50:-20].mean() < 0.002


@pytest.mark.parametrize("first", [0, -0.011, 0.25])
def test_the_tuned_sums_hold_with_mutes_dead_traces_delays_and_irregular_offsets(first):
    random = np.random.default_rng(4)
    offsets, time = random.uniform(-2500, 2500, 60), Sampling(first, 0.004, 1000)
    events = (0.8, 1800), (1.7, 2200), (3.1, 2700)
    traces = hyperbolas(*events, offsets=offsets, time=time, noise=0.2).traces.copy()
    traces[random.choice(60, 7, replace=False)] = 0
    mute = np.column_stack([np.abs(offsets) / 2400 + 0.3, random.uniform(3.3, 4.4, 60)])
    gather = Gather(traces, time, offsets, mute)
    panel = semblance(gather, VELOCITIES, min_fold=1)
    expected = replace(panel, values=plain.semblance(gather, VELOCITIES))
    assert np.abs(panel.values - expected.values).mean() < 0.002
    assert [best_at(panel, t) for t, _ in events] == [best_at(expected, t) for t, _ in events]


@pytest.mark.parametrize("fold", [12, 48, 120])
def test_the_tuned_sums_hold_on_white_noise_at_any_fold(fold):
    gather = hyperbolas(noise=1, offsets=np.linspace(25, 1500, fold))
    values = semblance(gather, VELOCITIES[::10], min_fold=1).values
    assert np.abs(values - plain.semblance(gather, VELOCITIES[::10])).mean() < 0.002


@pytest.mark.parametrize("count", [1, 2, 9, 10, 11, 40])
@pytest.mark.parametrize("first", [-0.1, 0, 900])
def test_short_records_and_absurd_trials_stay_inside_the_arrays(count, first):
    gather = Gather(np.ones((4, count)), Sampling(first, 0.004, count), [0, 0, 0, 1e9])
    values = semblance(gather, [1e-100, 2000, 1e100], min_fold=1).values
    assert values[:, gather.time.values > 0] == pytest.approx(1)


def test_the_number_of_threads_changes_nothing():
    gather = hyperbolas((1, 2000), noise=0.3)
    (alone,) = map_on_threads(lambda _: semblance(gather, VELOCITIES), [0], silent)
    assert np.array_equal(alone.values, semblance(gather, VELOCITIES).values)


@pytest.mark.parametrize("measure", MEASURES)
def test_every_measure_peaks_at_the_events_velocities(measure):
    panel = semblance(hyperbolas((0.6, 1900), (1.4, 2500), noise=0.1), VELOCITIES, measure=measure)
    assert [best_at(panel, 0.6), best_at(panel, 1.4)] == pytest.approx([1900, 2500], rel=0.01)


def test_noise_has_a_semblance_of_one_over_the_fold():
    gather = hyperbolas(noise=1, time=Sampling(0, 0.004, 4000))
    values = semblance(gather, VELOCITIES).values[:, 260:-100]
    assert values.mean() == pytest.approx(1 / OFFSETS.size, rel=0.1)


def test_noise_on_one_or_two_live_traces_does_not_light_up_the_shallow_panel():
    gather = hyperbolas(noise=1, offsets=OFFSETS[3::4])
    assert semblance(gather, VELOCITIES, min_fold=1).values.max() > 0.99
    assert semblance(gather, VELOCITIES).values.max() < 0.85


@pytest.mark.parametrize("measure", MEASURES)
def test_dead_traces_and_the_datas_scale_change_nothing(measure):
    gather = hyperbolas((1, 2000), noise=0.1)
    padded = Gather(np.vstack([1e30 * gather.traces, 0 * gather.traces]), TIME, [*OFFSETS] * 2)
    alone, other = (semblance(one, VELOCITIES, measure=measure).values for one in (gather, padded))
    assert np.abs(alone - other).max() < 1e-3


def test_a_dead_gather_has_an_empty_panel():
    assert not semblance(hyperbolas(), VELOCITIES).values.any()


def test_ab_semblance_finds_an_event_whose_polarity_reverses_mid_spread():
    gather = hyperbolas((1, 2000, np.linspace(1, -1, OFFSETS.size)), noise=0.1)
    usual, ab = (semblance(gather, VELOCITIES, measure=name) for name in ("semblance", "ab"))
    assert best_at(ab, 1, reach=0.1) == pytest.approx(2000, rel=0.02)
    assert ab.values[50, 250] > 0.8 > 0.05 > usual.values[50, 250]


def test_stack_power_goes_as_the_square_of_amplitude():
    gather = hyperbolas((1, 2000), (1.5, 2000, 0.5), offsets=OFFSETS[:10])
    values = semblance(gather, VELOCITIES, measure="power").values
    assert values[50, [250, 375]] == pytest.approx([1, 0.25], abs=0.02)


def test_the_residual_spectrum_shows_how_wrong_the_function_is():
    gather, scan = hyperbolas((0.7, 2100), (1.4, 1900), noise=0.05), Scan(1500, 3000, 0.044)
    panel = residual_spectrum(gather, MoveoutLaw(np.full(TIME.count, 2000.0), 0), scan, 1.5)
    assert [best_at(panel, 0.7), best_at(panel, 1.4)] == pytest.approx([0.05, -0.05], abs=0.006)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"velocities": [2000, -1]}, "positive numbers"),
        ({"velocities": []}, "positive numbers"),
        ({"velocities": np.full(200_000, 2000)}, "Scan fewer"),
        ({"measure": "music"}, "semblance, ab, power"),
        ({"stretch": 1}, "more than 1"),
        ({"window": 0}, "window"),
        ({"window": np.nan}, "window"),
        ({"gather": replace(hyperbolas(), traces=np.full((32, 501), np.nan))}, "NaN"),
    ],
)
def test_bad_arguments_are_refused_with_their_cause(arguments, cause):
    with pytest.raises(MoveoutError, match=cause):
        semblance(**{"gather": hyperbolas(), "velocities": VELOCITIES} | arguments)


def test_semblance_agrees_with_suvelan(shared):
    reference = np.load(shared / "field/cdp601-suvelan.npz")
    gather = open_survey(shared / "field/cdp601to610.su").gather(601)
    panel = semblance(gather, reference["velocity"])
    deep = (panel.down.values >= 1) & (panel.down.values <= 5.5)
    assert correlation(panel.values[:, deep], reference["values"][:, deep]) >= 0.98


def test_the_listed_peaks_of_a_split_spread_land_cmp_are_found(shared):
    survey = open_survey(shared / "field/cdp700.su")
    panel = semblance(survey.gather(700), np.arange(2000, 5500, 25.0))
    found = [best_at(panel, time, reach=0.01) for time in (0.92, 1.10, 1.46)]
    assert found == pytest.approx([3175, 3475, 4075], rel=0.025)
