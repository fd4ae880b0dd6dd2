from dataclasses import replace

import numpy as np
import pytest

from earths import OFFSETS, TIME, best_at, correlation, hyperbolas
from moveout import Gather, MoveoutError, Sampling, Scan, open_survey, semblance
from moveout.spectra.hyperbolic import residual_spectrum
from moveout.spectra.measures import MEASURES

VELOCITIES = np.arange(1500, 3001, 10.0)


def by_definition(gather, velocity, stretch):
    times = gather.time.values
    arrivals = np.hypot(times, gather.offsets[:, None] / velocity)
    live = (arrivals <= stretch * times) & (arrivals <= times[-1])
    q = live * [
        np.interp(t, times, trace) for t, trace in zip(arrivals, gather.traces, strict=True)
    ]
    terms = q.sum(axis=0) ** 2, live.sum(axis=0) * (q**2).sum(axis=0)
    top, bottom = (np.convolve(term, np.ones(11), "same") for term in terms)
    return top / (bottom + 1e-30)


@pytest.mark.parametrize(("first", "stretch"), [(0, 1.5), (-0.1, 2), (0.3, 1.2), (0, 6)])
def test_semblance_is_what_its_definition_gives(first, stretch):
    events = [(time, 1700 + 400 * time) for time in np.arange(0.1, 2.4, 0.07)]
    gather = hyperbolas(*events, time=Sampling(first, 0.004, 501), frequency=20)
    panel = semblance(gather, VELOCITIES[::10], stretch=stretch, min_fold=1)
    expected = [by_definition(gather, velocity, stretch) for velocity in VELOCITIES[::10]]
    assert np.abs(panel.values - expected)[:, 50:-20].mean() < 0.003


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
    plain, other = (semblance(one, VELOCITIES, measure=measure).values for one in (gather, padded))
    assert np.abs(plain - other).max() < 1e-3


def test_a_dead_gather_has_an_empty_panel():
    assert not semblance(hyperbolas(), VELOCITIES).values.any()


def test_ab_semblance_finds_an_event_whose_polarity_reverses_mid_spread():
    gather = hyperbolas((1, 2000, np.linspace(1, -1, OFFSETS.size)), noise=0.1)
    plain, ab = (semblance(gather, VELOCITIES, measure=name) for name in ("semblance", "ab"))
    assert best_at(ab, 1, reach=0.1) == pytest.approx(2000, rel=0.02)
    assert ab.values[50, 250] > 0.8 > 0.05 > plain.values[50, 250]


def test_stack_power_goes_as_the_square_of_amplitude():
    gather = hyperbolas((1, 2000), (1.5, 2000, 0.5), offsets=OFFSETS[:10])
    values = semblance(gather, VELOCITIES, measure="power").values
    assert values[50, [250, 375]] == pytest.approx([1, 0.25], abs=0.02)


def test_the_residual_spectrum_shows_how_wrong_the_function_is():
    gather, scan = hyperbolas((0.7, 2100), (1.4, 1900), noise=0.05), Scan(1500, 3000, 0.044)
    panel = residual_spectrum(gather, np.full(TIME.count, 2000.0), scan, 1.5)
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
