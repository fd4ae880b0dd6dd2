from dataclasses import replace

import numpy as np
import pytest

from earths import LAND, SHORT, SLOW_POCKET, inverted, picked, survey_of
from moveout import MoveoutError, Mute, Processing, follow_horizons, horizon_spectrum
from moveout.methods.horizons.following import pick_again

pytestmark = pytest.mark.slow

POCKET = LAND.over(SLOW_POCKET)


def ray_traced(line, reflector, horizon, k):
    """The t²–x² line through the true times of the traces that made one pick."""
    survey = survey_of(line)
    offsets = survey.gather(horizon.cmps[k]).offsets
    offsets = offsets[(offsets >= horizon.near[k]) & (offsets <= horizon.far[k])]
    y = survey.positions[k] + line.acquisition.first_midpoint
    times = line.earth.traveltimes(reflector, y - offsets / 2, y + offsets / 2)
    return np.sqrt(np.polyfit(offsets**2, times**2, 1))


@pytest.mark.parametrize("number", range(4))
def test_picks_under_a_pocket_are_those_of_the_true_traveltimes(number):
    horizon, reflector = inverted(POCKET)[0][number], POCKET.earth.reflectors[number]
    under = slice(90, 180)
    slowness, times = np.transpose(
        [ray_traced(POCKET, reflector, horizon, k) for k in range(under.start, under.stop)]
    )
    assert np.sqrt(np.mean((horizon.slowness[under] / slowness - 1) ** 2)) < 0.01
    assert horizon.times[under] == pytest.approx(times, abs=0.005)


def test_clean_picks_are_finer_than_the_scans_step():
    line = SHORT.recorded(noise=0)
    survey = survey_of(line)
    (horizon,) = follow_horizons(survey, [0.87], picked(survey))
    panel = horizon_spectrum(survey, horizon)
    step, full = panel.down.sampling.step, range(30, 60)
    true = [ray_traced(line, line.earth.reflectors[1], horizon, k)[0] for k in full]
    assert horizon.slowness[full] == pytest.approx(true, abs=step / 3)
    assert panel.down.values[panel.values[full].argmax(axis=1)] == pytest.approx(true, abs=step)


def test_quality_falls_where_the_fold_does():
    horizon = inverted(SHORT)[0][1]
    assert horizon.poor[:5].all()
    assert horizon.poor[-5:].all()
    assert horizon.quality[30:60].min() > 0.8


@pytest.mark.parametrize("time", [0.68, 1.08, 1.48])
def test_picks_on_noise_are_too_poor_to_trust(time):
    survey = survey_of(SHORT)
    (horizon,) = follow_horizons(survey, [time], picked(survey))
    on_noise = np.abs(horizon.times[:, None] - SHORT.times).min(axis=1) > 0.04
    assert on_noise.mean() > 0.5
    assert horizon.poor[on_noise].mean() > 0.9


def test_the_offsets_of_a_pick_end_at_the_stretch_mute():
    time = SHORT.times[0]
    limit = time * SHORT.rms_velocity(time) * np.sqrt(1.5**2 - 1)
    assert inverted(SHORT)[0][0].far[30:60] == pytest.approx(limit - 50, abs=60)


def test_measuring_again_obeys_new_mutes_and_keeps_the_users_edits():
    drawn = np.array([40, 44]), np.full(2, 5e-4)
    edited = replace(inverted(SHORT)[0][1].redrawing(*drawn).excluding(50, 52), dip=0.1)
    muted = Processing(offset_min=200, top_mute=Mute({1: ((1200, 0), (1210, 2))}))
    fresh = pick_again(survey_of(SHORT), muted, edited)
    assert (fresh.near[30:60].min(), fresh.far.max()) == (200, 1200)
    assert fresh.slowness[39:44] == pytest.approx(5e-4)
    assert fresh.slowness[45:60] == pytest.approx(edited.slowness[45:60], rel=0.02)
    assert fresh.cmps[fresh.redrawn | fresh.excluded].tolist() == [*range(40, 45), 50, 51, 52]
    assert (fresh.name, fresh.dip) == (edited.name, 0.1)


@pytest.mark.parametrize("time", [2.5, 900, 0, -1, np.nan])
def test_a_time_outside_the_record_is_refused_before_any_work(time):
    survey, progress = survey_of(SHORT), []
    with pytest.raises(MoveoutError, match=rf"{survey.name} .* from 0 to 2 s\. .* in seconds"):
        follow_horizons(survey, [0.49, time], progress=progress.append)
    assert not progress


def test_one_reflector_cannot_be_followed_twice():
    survey = survey_of(SHORT)
    with pytest.raises(MoveoutError, match="horizon H1 again"):
        follow_horizons(survey, [0.485, 0.495], picked(survey))
