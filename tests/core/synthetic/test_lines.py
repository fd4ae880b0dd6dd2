import numpy as np
import pytest
import segyio

from earths import SHORT, SPLIT_SPREAD, correlation, survey_of
from moveout import invert
from moveout.earth.model import EarthModel
from moveout.synthetic import demo
from moveout.synthetic.lines import model_traces, write_line


def test_a_uniform_earth_gives_unit_wavelets_on_a_hyperbola(tmp_path):
    acquisition = SHORT.recorded(noise=0).acquisition
    write_line(tmp_path / "line.sgy", EarthModel(acquisition.shots, 2000, [1000]), acquisition)
    with segyio.open(tmp_path / "line.sgy", ignore_geometry=True) as file:
        traces = file.trace.raw[:]
    expected = np.hypot(1, (acquisition.receivers - acquisition.sources) / 2000)
    assert acquisition.time.values[traces.argmax(axis=1)] == pytest.approx(expected, abs=0.00201)
    assert 0.92 < traces.max(axis=1).min() < traces.max() < 1.0001


def test_the_noise_has_the_rms_asked_for():
    assert model_traces([], SHORT.acquisition).std() == pytest.approx(0.2, rel=0.02)


def test_a_written_line_opens_with_its_geometry_and_no_warning():
    survey = survey_of(SPLIT_SPREAD)
    assert not survey.warnings
    assert survey.fold.max() == 20
    assert np.diff(survey.positions) == pytest.approx(50)


@pytest.mark.slow
def test_the_demo_opens_with_picks_on_its_reflectors_and_horizons_that_find_its_pocket(tmp_path):
    line = demo.open_demo(tmp_path)
    survey, work = line.survey, line.work
    for cmp, function in work.picks.items():
        times = [horizon.times[cmp - 1] for horizon in work.horizons]
        assert function.times == pytest.approx(times, abs=0.03)
    model = invert(survey, work.horizons).anomaly
    y = model.across.values + demo.ACQUISITION.first_midpoint
    assert correlation(demo.POCKET.on(y, model.down.values), model.values) >= 0.70
