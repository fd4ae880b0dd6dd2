import numpy as np
import pytest
from scipy.interpolate import BSpline

import moveout
from earths import LAND, NEAR_SURFACE, SLOW_POCKET, picked, survey_of, work_on
from moveout import MoveoutError, Sampling
from moveout.base.errors import Cancelled
from moveout.earth.kept_model import KeptModel
from moveout.earth.shapes import Reflector
from moveout.methods.depth_model.version import ModelVersion
from moveout.methods.tomography.candidates import find_candidates
from moveout.methods.tomography.fit import start_fit
from moveout.methods.tomography.result import converge
from moveout.methods.tomography.settings import TomographySettings
from tomographies import (
    RingingEarth,
    background_of,
    candidates_of,
    correlation,
    fitted,
    picks_start,
    uniform,
)

pytestmark = pytest.mark.slow

LAYERED = LAND.recorded(shots=Sampling(0, 50, 60))
_MULTIPLES = Reflector(480), Reflector(480), Reflector(900)
RINGING = LAYERED._replace(earth=RingingEarth(1800, 0.6, LAND.earth.reflectors + _MULTIPLES))
SPLIT = LAYERED.recorded(shots=Sampling(0, 100, 36), offsets=Sampling(-1175, 50, 48))
POCKET = LAYERED.over(SLOW_POCKET._replace(y=1900))


def reached(result):
    return np.ma.masked_array(result.velocity.values, result.unreached)


@pytest.mark.parametrize(
    "line", [LAYERED, RINGING, SPLIT, NEAR_SURFACE], ids=["plain", "multiples", "split", "shallow"]
)
def test_a_layered_earth_comes_back_with_no_lateral_change(line):
    result = fitted(survey_of(line))
    velocity = reached(result)
    assert (velocity.max(axis=0) / velocity.min(axis=0)).max() < 1.02
    truth = background_of(line.earth, result.velocity.down.values)
    assert np.abs(velocity / truth - 1).max() < 0.02


def test_multiples_are_among_the_peaks_and_not_in_the_image():
    result = fitted(survey_of(RINGING))
    assert 0.5 < result.explained < 0.7
    by_depth, z = result.image.values.sum(axis=0), result.image.down.values
    to_primary = np.min([np.abs(z - one.depth) for one in LAND.earth.reflectors], axis=0)
    assert by_depth[to_primary < 30].sum() > 0.9 * by_depth.sum()


def test_a_slow_pocket_is_found_from_the_picks_as_from_a_scan():
    survey = survey_of(POCKET)
    from_picks = fitted(survey, picks_start(survey, picked(survey).picks), focus=True)
    for result in (from_picks, fitted(survey, focus=True)):
        strength, y, z = result.strongest
        assert strength > 0.04
        assert (y, z) == pytest.approx((1875, 170), abs=120)
    y, z = result.nodes
    assert correlation(POCKET.earth, y + 25, z, result.velocity.values) > 0.8


def test_a_kept_model_is_compact_exact_and_follows_a_change_of_unit():
    result = fitted(survey_of(LAYERED))
    kept = result.fit.kept()
    assert len(kept.start) == 1
    restored = ModelVersion.of_tomography(kept)
    assert restored.velocity.values == pytest.approx(result.velocity.values, rel=1e-6)
    doubled = ModelVersion.of_tomography(TomographySettings(kept=kept).scaled(2).kept).velocity
    assert doubled.values == pytest.approx(2 * result.velocity.values, rel=1e-6)
    assert doubled.down.values == pytest.approx(2 * result.velocity.down.values)


def test_a_kept_model_of_format_1_is_a_cubic_b_spline():
    rows = np.random.default_rng(0).uniform(2000, 2400, (7, 5))
    kept = KeptModel(-50, 200, tuple(map(tuple, rows)), ((2200.0,) * 5,), (1.1,) * 5)
    version = ModelVersion.of_tomography(kept)
    along, down = (
        BSpline.design_matrix(np.linspace(0, n - 3, 8 * n - 23), np.arange(-3.0, n + 1), 3)
        for n in rows.shape
    )
    velocity = along @ rows @ down.T
    assert version.velocity.values == pytest.approx(velocity, rel=1e-6)
    assert version.relative.values == pytest.approx(1.1 * 2200 / velocity - 1, abs=1e-6)
    at_knots = kept.estimate().earth.velocity(-50 + 200 * np.arange(5), 200 * np.arange(3))
    assert at_knots.values == pytest.approx(velocity[::8, ::8], rel=1e-6)


@pytest.mark.parametrize("value", [0.0, -1.0, np.nan, np.inf])
def test_a_damaged_kept_model_is_refused(value):
    row = (1.0,) * 4
    with pytest.raises(MoveoutError, match="positive velocities"):
        KeptModel(0, 1, (row, row, row, (1.0, 1.0, value, 1.0)), (row,), row)


def test_a_start_or_knots_that_cannot_serve_are_refused():
    candidates = candidates_of(survey_of(LAYERED))
    with pytest.raises(MoveoutError, match="so fast"):
        start_fit(candidates, TomographySettings(), uniform(50_000))
    with pytest.raises(MoveoutError, match="another spacing"):
        start_fit(candidates, TomographySettings(knot_spacing=0.5))


def test_a_line_of_noise_and_a_single_cmp_are_refused(shared):
    work = work_on(survey_of(LAYERED))
    noise = survey_of(LAYERED.recorded(shots=Sampling(0, 50, 24), noise=100))
    with pytest.raises(MoveoutError, match="stand out from the noise"):
        find_candidates(noise, work.processing, work.scan)
    with pytest.raises(MoveoutError, match=r"cdp700\.su is too small"):
        find_candidates(moveout.open_survey(shared / "field/cdp700.su"), work.processing, work.scan)


def test_a_run_can_be_cancelled_within_an_iteration():
    calls = []

    def cancel(fraction):
        calls.append(fraction)
        if len(calls) == 3:
            raise Cancelled

    with pytest.raises(Cancelled):
        converge(
            start_fit(candidates_of(survey_of(LAYERED)), TomographySettings(), uniform(2200)),
            cancel,
        )
    assert max(calls) < 0.05
