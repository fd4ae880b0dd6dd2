from dataclasses import replace

import numpy as np
import pytest

import earths
from earths import FOOT, SHORT, best_at, survey_of, work_on
from moveout import Processing, open_survey, prepare
from moveout.earth.datum import Datum
from moveout.methods.conditioning.steps import describe_processing
from moveout.methods.semblance.hyperbolic import spectrum


def default_panel(survey):
    """Without field statics, as the files' listed velocities were read."""
    work = work_on(survey)
    gather = prepare(survey, survey.middle_cmp, replace(work.processing, datum=Datum()))
    return spectrum(gather, work.scan, work.processing.stretch)


def contrast(panel, time, reach):
    """How far the best value near `time` stands above what is usual there."""
    near = panel.values[:, np.abs(panel.down.values - time) <= reach]
    return near.max() / np.median(near)


@pytest.mark.parametrize("line", [earths.NEAR_SURFACE, earths.MARINE, earths.SPLIT_SPREAD])
def test_the_scan_frames_the_reflections_at_any_scale(line):
    scan, velocities = work_on(survey_of(line)).scan, line.rms_velocity(line.times)
    assert 0.5 < scan.vmin / velocities[0] < 0.85
    assert 1.15 < scan.vmax / velocities[-1] < 2


def test_a_clean_line_is_left_as_it_is():
    assert work_on(survey_of(SHORT)).processing == Processing()


@pytest.mark.parametrize("line", [earths.LOW_FOLD, SHORT.recorded(noise=0.7)])
def test_low_fold_or_weak_reflections_get_supergathers_and_it_is_said(line):
    survey = survey_of(line)
    assert "supergathers of" in describe_processing(work_on(survey).processing, survey)


def test_the_default_panel_is_readable_on_sledgehammer_data(shared):
    panel = default_panel(open_survey(shared / "field/loma_blanca.su"))
    assert panel.across.values[0] < 200 < 300 < panel.across.values[-1] < 600
    assert 220 <= best_at(panel, 0.15, reach=0.1) <= 280
    assert contrast(panel, 0.15, reach=0.1) > 5


def test_the_default_panel_of_a_raw_land_line_shows_its_trend(shared):
    survey = open_survey(shared / "field/east_texas.sgy")
    processing, panel = work_on(survey).processing, default_panel(survey)
    assert any("scalar" in warning for warning in survey.warnings)
    assert min(processing.agc, processing.low_cut, processing.supergather - 1) > 0
    found = [best_at(panel, time, reach=0.1) / FOOT for time in (0.5, 2)]
    assert found == pytest.approx([5500, 9000], rel=0.05)
    assert min(contrast(panel, time, reach=0.1) for time in (0.5, 2)) > 5
