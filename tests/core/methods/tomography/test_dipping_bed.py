"""Biondi's fast lens over a dipping bed, modelled by finite differences."""

from dataclasses import replace

import numpy as np
import pytest

from moveout.earth.depth import depth_panel
from moveout.earth.model import EarthModel
from moveout.methods.tomography.fit import next_iteration, start_fit
from moveout.methods.tomography.result import converge
from moveout.methods.tomography.settings import TomographySettings
from tomographies import (
    candidates_of,
    correlation,
    depth_error,
    ends_in,
    fitted,
    shared_survey,
    true_earth,
    uniform,
    velocity_of,
)


@pytest.fixture
def survey(shared):
    return shared_survey(shared, "dipping-bed")


@pytest.fixture
def earth(shared):
    return true_earth(shared, "dipping-bed")


def median_miss(model, candidates):
    return np.nanmedian(np.abs(ends_in(model, candidates).miss))


def difference(one, other):
    return np.abs(one.velocity.values - other.velocity.values)[~one.unreached].max()


def test_the_rays_of_the_peaks_meet_on_the_bed_in_the_true_model(survey, earth):
    y, z = np.arange(-100, 6000, 25.0), np.arange(0, 3000, 25.0)
    ends = ends_in(
        EarthModel.from_panel(depth_panel(velocity_of(earth, y, z), y, z)), candidates_of(survey)
    )
    assert np.nanmedian(np.abs(ends.miss)) < 6
    assert np.nanmedian(np.abs(ends.z - earth.reflectors[0].depth_at(ends.y))) < 5
    assert np.degrees(np.nanmedian(ends.dip)) == pytest.approx(20, abs=0.2)


def test_the_lens_is_found_with_no_settings(survey, earth):
    result, candidates = fitted(survey), candidates_of(survey)
    velocity = result.velocity
    assert velocity.values.max() >= 2570
    fastest = velocity.across.values[velocity.values.max(axis=1).argmax()]
    assert fastest == pytest.approx(earth.anomalies[0].y, abs=200)
    assert velocity.values[~result.unreached].min() >= 2450
    constant = uniform(2500)
    assert median_miss(result.earth, candidates) <= median_miss(constant, candidates) / 2
    assert [(one.level, one.check) for one in result.reasons] == [("caution", "one reflector")]


def test_focusing_restores_the_lens_and_straightens_the_bed(survey, earth):
    result = fitted(survey, focus=True)
    assert result.velocity.values.max() >= 2630
    assert correlation(earth, *result.nodes, result.velocity.values) >= 0.8
    assert depth_error(result, earth.reflectors[0]) <= 16


@pytest.mark.parametrize("start", [2250, 2750])
def test_starts_a_tenth_too_slow_and_too_fast_reach_the_same_model(survey, start):
    assert difference(fitted(survey), fitted(survey, uniform(start))) < 3


def test_false_peaks_have_no_say(survey):
    candidates = candidates_of(survey)
    false = candidates.table[::4].copy()
    false[:, 4] *= np.random.default_rng(0).uniform(0.5, 1.5, len(false))
    polluted = replace(candidates, table=np.vstack([candidates.table, false]))
    result = converge(start_fit(polluted, TomographySettings(knot_spacing=200)))
    nodes, clean = fitted(survey).nodes, fitted(survey)
    apart = np.abs(result.earth.velocity(*nodes).values - clean.velocity.values)
    assert apart[~clean.unreached].max() < 25


def test_rays_cover_the_lens_and_nothing_below_the_bed(survey, earth):
    result = fitted(survey)
    (y, z), lens = result.nodes, earth.anomalies[0]
    assert result.unreached[z > earth.reflectors[0].depth_at(y)[:, None] + 150].all()
    assert not result.unreached[np.hypot(y[:, None] - lens.y, z - lens.z) < 600].any()
    # Every ray crosses a shallow depth once.
    crossing = result.coverage.values[:, 20].sum() * (y[1] - y[0]) / result.earth.y.step
    assert crossing == pytest.approx(2 * result.peak_weights.sum(), rel=0.03)


def test_a_run_that_was_stopped_and_kept_continues_to_the_same_model(survey):
    fit = start_fit(candidates_of(survey), TomographySettings())
    while fit.history[-1].stage != "anomaly":
        fit = next_iteration(fit)
    resumed = start_fit(candidates_of(survey), TomographySettings(), fit.kept())
    assert resumed.history[0].miss == pytest.approx(fit.history[-1].miss, rel=0.01)
    assert difference(fitted(survey), converge(resumed)) < 8


def test_a_kept_model_can_be_focused_later(survey):
    later = fitted(survey, fitted(survey).fit.kept(), focus=True)
    assert difference(fitted(survey, focus=True), later) < 20
