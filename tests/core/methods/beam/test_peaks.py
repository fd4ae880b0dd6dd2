import json

import numpy as np
import pytest

import moveout
from earths import correlation, hyperbolas
from moveout.base.sampling import Sampling
from moveout.earth.model import EarthModel
from moveout.earth.rays.beam_peaks import peaks_of_reflector
from moveout.earth.rays.medium import sampled_medium
from moveout.earth.shapes import Anomaly, Reflector
from moveout.methods.beam.defaults import suggest_length
from moveout.methods.beam.peaks import LinePeaks, event_peak, observed_peaks, traced_line_peaks
from moveout.methods.beam.trajectories import BeamShape
from moveout.session.work import suggest_work
from plane_earth import Earth

FIRST_CMP_X = 650


@pytest.fixture(scope="module")
def bed(shared):
    survey = moveout.open_survey(shared / "modelled" / "dipping-bed.sgy")
    work = suggest_work(survey)
    return survey, work, moveout.follow_horizons(survey, [1.4], work)[0]


@pytest.fixture(scope="module")
def truth(shared):
    """The reflector, the true model, and the model without its lens."""
    stated = json.loads((shared / "modelled" / "dipping-bed.json").read_text())
    (lens,), (plane,) = stated["anomalies"], stated["reflectors"]
    y, z, dip = Sampling(-700, 25, 268), Sampling(0, 25, 140), np.radians(plane["dip"])
    anomaly = Anomaly(
        lens["y"] - FIRST_CMP_X, lens["z"], lens["sigma_y"], lens["sigma_z"], lens["slowness"]
    )
    change = Earth(stated["v0"], 0, (), (anomaly,)).anomaly(y.values, z.values)
    earths = (EarthModel.from_nodes(y, z, 1 / (1 / stated["v0"] + k * change)) for k in (1, 0))
    models = (sampled_medium(earth, y, z) for earth in earths)
    return Reflector(plane["z"] + FIRST_CMP_X * np.tan(dip), dip), *models


@pytest.mark.parametrize("ph", [0.124e-3, 0.158e-3])
def test_rays_predict_how_the_lens_moves_the_peak_of_the_dipping_bed(bed, truth, ph):
    (survey, work, horizon), (reflector, true, uniform) = bed, truth
    beam = BeamShape(suggest_length(survey), work.scan.window)
    observed = observed_peaks(survey, work.processing, horizon, ph, beam)
    traced, trend = (peaks_of_reflector(m, reflector, survey.positions, ph) for m in truth[1:])
    seen = np.isfinite(observed.times)
    assert seen[survey.fold == survey.fold.max()].all()
    offsets = observed.half_offsets - trend.half_offset, traced.half_offset - trend.half_offset
    assert correlation(*(one[seen] for one in offsets)) >= 0.95
    assert np.median(np.abs(observed.times - traced.time)[seen]) < 0.002

    # The product knows the reflector only from the horizon.
    found = traced_line_peaks(survey, horizon, true, ph)
    assert np.abs(found.half_offsets - traced.half_offset).max() < 5
    without = traced_line_peaks(survey, horizon, uniform, ph)
    assert observed.median_miss(found) < observed.median_miss(without) / 3


def test_a_peak_is_found_from_a_rough_guide_but_never_beyond_the_cable():
    gather = hyperbolas((1.0, 2000), offsets=np.arange(0, 2001, 50.0))
    beam = BeamShape(500, 0.044)
    half_offset, time, semblance = event_peak(gather, 1.005, 1 / 2040, 0.6e-3, beam)
    assert half_offset == pytest.approx(750, abs=8)
    assert time == pytest.approx(1.25, abs=0.005)
    assert semblance > 0.98
    assert np.isnan(event_peak(gather, 1.0, 1 / 2000, 0.78e-3, beam)).all()
    assert np.isnan(event_peak(gather, 0.3, 1 / 9000, 0.6e-3, beam)).all()


def test_taking_out_the_trend_leaves_what_is_not_straight():
    cmps = np.arange(5)
    observed = LinePeaks(cmps, np.array([10, np.nan, 30, 40, 50]), 1 + cmps / 10)
    rest = LinePeaks(cmps, 10.0 * cmps + 13, 1 + cmps / 10).less_trend_of(observed)
    assert rest.half_offsets == pytest.approx([3] * 5)
    assert rest.times == pytest.approx([0] * 5)
