"""Starts, held regions, horizons and wells, and the verdict on what they make."""

from dataclasses import replace

import numpy as np
import pytest

import moveout
from earths import LAND, survey_of
from moveout import EarthModel, Sampling
from moveout.earth.interfaces import Layer
from moveout.earth.well import Log, Top, Well
from moveout.methods.tomography.fit import start_fit
from moveout.methods.tomography.result import Tomography, converge, refit
from moveout.methods.tomography.settings import TomographySettings
from scores import modelled_line
from tomographies import candidates_of, fitted

pytestmark = pytest.mark.slow

LINE = LAND.recorded(shots=Sampling(0, 50, 60))
LEVELS = np.arange(100.0, 2000, 100)
TIMES = 2 / 0.6 * np.log1p(0.6 * LEVELS / 1800)


def checks(result):
    return {one.check for one in result.reasons}


@pytest.fixture(scope="module")
def plain():
    return fitted(survey_of(LINE))


def test_a_layered_earth_passes_once_the_run_has_finished(plain):
    assert (plain.verdict, plain.reasons) == ("pass", ())
    assert checks(Tomography(start_fit(plain.fit.candidates, TomographySettings()))) == {
        "unfinished"
    }


def test_a_start_with_false_layers_does_not_pass():
    start = EarthModel(Sampling(0, 500, 10), [1900, 2700, 2000, 2700], [550, 700, 850])
    result = fitted(survey_of(LINE), start)
    assert any("the start has structure" in one.text for one in result.reasons)


def test_peaks_that_are_mostly_too_slow_do_not_pass(plain):
    peaks = plain.fit.candidates
    slow = np.repeat(peaks.table[peaks.table[:, 0] > 1.3], 3, axis=0)
    slow[:, 4] *= 1.25
    mixed = replace(peaks, table=np.vstack([peaks.table, slow]))
    assert converge(start_fit(mixed, TomographySettings())).verdict != "pass"


def test_scattered_peaks_are_damped_more_and_do_not_pass(plain):
    peaks = plain.fit.candidates
    table = peaks.table.copy()
    table[:, 4] += 0.1 * peaks.search.resolution * np.random.default_rng(0).normal(size=len(peaks))
    result = refit(plain, replace(peaks, table=table))
    assert result.fit.damping > 2 * plain.fit.damping
    assert "misfit" in checks(result)


def test_a_held_region_keeps_the_values_of_a_model_that_is_continued(plain):
    peaks = candidates_of(survey_of(LINE))
    faster = replace(peaks, table=peaks.table * [1, 1, 1, 1, 0.94, 1])
    held = TomographySettings(held=((1000, 0), (2000, 0), (2000, 300), (1000, 300)))
    result = converge(start_fit(faster, held, plain.fit.kept()))
    y, z = np.linspace(1000, 2000, 11)[:, None], np.array([10, 150, 290, 900])
    change = plain.earth.slowness(y, z) / result.earth.slowness(y, z) - 1
    assert np.abs(change[:, :3]).max() < 1e-6
    assert change[:, 3].min() > 0.01
    assert "settings" in checks(result)


def test_horizons_and_a_well_join_the_peaks():
    line = modelled_line(LINE)
    line.set("tomography", joint=True)
    top = Top(line.horizons[2].name, 1400.0)
    line.wells = [Well("A", 70, check_shots=Log.of(LEVELS, TIMES), tops=(top,))]
    result = line.tomography("scan")
    assert result.verdict == "pass"
    depths = result.earth.tops(line.survey.position_of(70))
    assert depths == pytest.approx([480, 900, 1400, 1950], abs=5)
    line.keep("joint", result)
    assert "with 4 horizons and 1 well" in line.catalogue["joint"].origin.description

    line.wells = [Well("A", 70, check_shots=Log.of(LEVELS, TIMES / 2))]
    assert line.is_outdated("joint")
    assert line.tomography("joint").verdict != "pass"


def test_drawn_layers_are_a_start_and_are_named():
    line = modelled_line(LINE)
    line.set("layers", layers=(Layer(1900, gradient=0.5),))
    assert line.tomography("layers").start_name == "the drawn layers"


def test_salt_is_too_sharp_for_it_and_does_not_pass(shared):
    assert "size" in checks(moveout.open(shared / "modelled/salt-ridge.sgy").tomography())
