"""The laboratory's paint, picks and lines, against closed forms and independent rays."""

import math
from dataclasses import replace

import numpy as np
import pytest

from moveout import MoveoutError, Sampling, open_survey
from moveout.earth.interfaces import Knot, Layer
from moveout.earth.shapes import Anomaly, Reflector
from moveout.laboratory.experiment import CMPS, Experiment, Recording, Stroke
from moveout.laboratory.files import example
from moveout.laboratory.lines import invert_picks, shoot_line
from moveout.laboratory.picks import FINE, LIVE, noisy_horizons, stacking_curves, timing_error
from moveout.laboratory.scores import score_model
from moveout.synthetic.lines import Acquisition, model_traces, ricker
from plane_earth import Earth


def uniform(*depths, strokes=(), cable=1000, noise=0.0):
    """2000 m/s throughout. Each reflector is given by its depths at the two ends."""
    tops = [(Knot(0, left), Knot(CMPS.last, right)) for left, right in depths]
    layers = Layer(2000), *(Layer(2000, top=top) for top in tops)
    return Experiment(layers, strokes, Recording(cable, noise))


def test_paint_has_its_strength_on_the_path_and_half_of_it_at_the_radius():
    stroke = Stroke(((1000, 400), (2000, 400)), 100, 0.1)
    painted = uniform((900, 900), strokes=(stroke, stroke))
    slowness = painted.earth.slowness([1500, 1500, 2100, 3000], [400, 500, 400, 400])
    assert 2000 * slowness == pytest.approx([1.1, 1.1**0.75, 1.1**0.75, 1], abs=2e-3)
    erased = replace(painted, strokes=(stroke, Stroke(((1500, 400),), 100, 0)))
    assert 2000 * erased.earth.slowness([1500, 1000], 400) == pytest.approx([1, 1.1], abs=2e-3)


@pytest.mark.parametrize("tracing", [LIVE, FINE])
def test_a_dipping_plane_has_levins_stacking_slowness(tracing):
    curves, dip = stacking_curves(uniform((500, 1500)), tracing), math.atan(0.2)
    inner = (curves.y > 600) & (curves.y < 4400)
    assert curves.slowness[0, inner] == pytest.approx(math.cos(dip) / 2000, rel=1e-4)
    times = 2 * (500 + 0.2 * curves.y[inner]) * math.cos(dip) / 2000
    assert curves.times[0, inner] == pytest.approx(times, rel=1e-4)


@pytest.mark.parametrize(("tracing", "share"), [(LIVE, 0.03), (FINE, 0.015)])
def test_the_curves_under_a_body_are_those_of_independent_rays(tracing, share):
    sigma = 150 / math.sqrt(2 * math.log(2))
    painted = uniform((1000, 1000), strokes=(Stroke(((2500, 300),), 150, 0.03),))
    other = Earth(2000, 0, (Reflector(1000),), (Anomaly(2500, 300, sigma, sigma, 0.03 / 2000),))
    curves, offsets = stacking_curves(painted, tracing), np.arange(50.0, 1001, 50)
    y = np.arange(1500.0, 3501, 100)
    ends = ((y[:, None] + side * offsets / 2).ravel() for side in (-1, 1))
    times = other.traveltimes(other.reflectors[0], *ends).reshape(y.size, -1)
    expected = np.sqrt(np.polyfit(offsets**2, times.T**2, 1)[0])
    swing = np.abs(expected - 1 / 2000).max()
    assert swing > 0.03 / 2000
    assert curves.at(0, y)[1] == pytest.approx(expected, abs=share * swing)


def test_the_stretch_mute_limits_the_offsets_of_a_shallow_reflector():
    curves = stacking_curves(uniform((40, 40), (300, 300), (1200, 1200)), LIVE)
    assert curves.far.tolist() == [50, 650, 1000]  # 2·300·√(1.5² − 1) is 671.
    assert np.isfinite(curves.slowness).all(axis=1).tolist() == [False, True, True]
    with pytest.raises(MoveoutError, match="deep enough"):
        invert_picks(
            noisy_horizons(stacking_curves(uniform((40, 40)), LIVE), 0), Recording().offsets, False
        )


@pytest.mark.parametrize("cable", [1000, 1400])
def test_the_resonance_example_peaks_at_toldis_wavelength(cable):
    earth = replace(example("resonance"), recording=Recording(cable, 0))
    curves, plain = (stacking_curves(one, LIVE) for one in (earth, replace(earth, strokes=())))
    changes = np.abs(curves.slowness[-1] / plain.slowness[-1] - 1)
    paint = earth.earth.on_grid(earth.earth.anomaly, CMPS.values, [240.0])[:, 0]
    zeros = CMPS.values[:-1][np.diff(np.sign(paint)) != 0]
    middles, wavelengths = (zeros[1:] + zeros[:-1]) / 2, 2 * np.diff(zeros)
    strongest = np.interp(curves.y[changes.argmax()], middles, wavelengths)
    assert strongest == pytest.approx(0.93 * cable * (1 - 240 / 1400), rel=0.25)


def test_a_fold_fools_the_linear_inversion_and_not_the_iterated():
    fold = example("fold")
    picks = noisy_horizons(stacking_curves(fold, FINE), fold.recording.noise)
    iterated, linear = (invert_picks(picks, fold.recording.offsets, one) for one in (False, True))
    assert abs(linear.strongest[0]) > 0.04
    assert abs(iterated.strongest[0]) < 0.015
    assert iterated.verdict == "pass"
    assert max(score_model(fold, iterated.velocity).depth_errors) < 5
    assert max(score_model(fold, linear.velocity).depth_errors) > 15


def test_the_timing_error_is_that_of_correlating_noisy_traces():
    time = Sampling(0, 0.001, 400)
    spread = Acquisition(Sampling(0, 1, 2000), Sampling(0, 1, 1), time, noise=0.15)
    traces, lags = model_traces([np.full(2000, 0.2)], spread), np.linspace(-0.01, 0.01, 401)
    scores = traces @ ricker(time.values[:, None] - 0.2 - lags, 25.0)
    assert lags[scores.argmax(axis=1)].std() == pytest.approx(timing_error(0.15), rel=0.1)


def test_the_line_has_full_fold_and_no_reflection_from_what_is_cut_out(tmp_path):
    unconformity = uniform((600, 600), (1100, 100), cable=400)
    shoot_line(tmp_path / "line.sgy", unconformity)
    survey = open_survey(tmp_path / "line.sgy")
    assert not survey.warnings
    assert survey.positions == pytest.approx(CMPS.values)
    assert set(survey.fold) == {8}
    whole, cut = survey.gather(21), survey.gather(161)
    peaks = whole.time.values[whole.traces.argmax(axis=1)]
    assert peaks == pytest.approx(np.hypot(0.6, whole.offsets / 2000), abs=0.0021)
    assert cut.traces.min(axis=1).max() < -0.9
    assert cut.traces.max() < 0.5
    times = stacking_curves(unconformity, LIVE).at(0, np.array([500, 4000]))[0]
    assert np.isnan(times).tolist() == [False, True]
