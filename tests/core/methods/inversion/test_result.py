import numpy as np
import pytest
from scipy import signal

import earths
from earths import LAND, SHORT, SLOW_POCKET, correlation, inverted, main_job, survey_of
from moveout import InversionSettings, MoveoutError, invert, open_survey
from moveout.earth.shapes import Anomaly

pytestmark = pytest.mark.slow

POCKETS = {
    "slow": LAND.over(SLOW_POCKET),
    "fast": LAND.over(SLOW_POCKET._replace(slowness=-5e-5)),
    "near surface": earths.NEAR_SURFACE.over(Anomaly(50, 2.5, 4, 1.3, 3.5e-4)),
    "marine": earths.MARINE.over(Anomaly(4500, 300, 600, 150, 5e-5)),
    "split spread": earths.SPLIT_SPREAD.over(Anomaly(4500, 250, 450, 120, 3e-5)),
}


@pytest.fixture(scope="module")
def gas_seep(shared):
    return earths.gas_seep(shared / "modelled")


def test_the_gas_seep_is_recovered_from_four_times_alone(gas_seep, shared):
    likeness, miss, misfit = earths.gas_seep_figures(gas_seep, shared / "modelled/gas-seep.json")
    assert likeness >= 0.70
    assert miss <= 300
    assert max(misfit, gas_seep.misfit) <= 0.2


def test_the_uniform_law_holds_in_the_gas_seeps_background(gas_seep):
    assert gas_seep.problem.operator.sum(axis=1) == pytest.approx(1, abs=0.015)


@pytest.mark.parametrize(
    "line", [LAND, SHORT.recorded(noise=0.7), earths.NEAR_SURFACE], ids=["land", "noisy", "shallow"]
)
def test_a_noisy_layered_earth_has_no_anomaly_even_at_the_lines_ends(line):
    relative = inverted(line)[1].relative
    assert relative.across.values == pytest.approx(survey_of(line).positions)
    assert np.abs(relative.values).max() < 0.02


@pytest.mark.parametrize("name", POCKETS)
def test_a_pocket_comes_back_in_its_place_with_its_sign(name):
    line = POCKETS[name]
    model, (pocket,) = inverted(line)[1].anomaly, line.earth.anomalies
    at = np.unravel_index(np.abs(model.values).argmax(), model.values.shape)
    y = model.across.values[at[0]] + line.acquisition.first_midpoint
    assert correlation(line.truth(model), model.values) >= 0.70
    assert y == pytest.approx(pocket.y, abs=pocket.width / 3)
    assert 0.4 < model.values[at] / pocket.slowness < 1.1


def test_two_pockets_come_back_as_two():
    line = LAND.over(SLOW_POCKET._replace(y=2400), SLOW_POCKET._replace(y=4200))
    model = inverted(line)[1].anomaly
    profile = model.values.max(axis=1)
    peaks, _ = signal.find_peaks(profile, prominence=0.25 * profile.max())
    y = model.across.values[peaks] + line.acquisition.first_midpoint
    assert y == pytest.approx([2400, 4200], abs=100)


def test_the_three_views_of_the_model_agree():
    inversion = inverted(POCKETS["slow"])[1]
    change, share = inversion.anomaly.values[135], inversion.relative.values[135]
    assert inversion.velocity.values[135] == pytest.approx(1 / (change / share + change), rel=0.01)


def test_less_damping_fits_the_picks_better():
    line = POCKETS["slow"]
    settings = [InversionSettings(damping, layers=8) for damping in (0.01, 0.07, 0.5)]
    models = [invert(survey_of(line), inverted(line)[0], one) for one in settings]
    assert models[0].misfit < models[1].misfit < models[2].misfit
    assert models[0].anomaly.down.values.size == 8


def test_excluded_picks_have_no_say():
    horizons = inverted(LAND)[0]
    spoilt = horizons[2].redrawing(np.array([100, 130]), np.full(2, 5.2e-4))
    kept, excluded = (
        np.abs(invert(survey_of(LAND), [*horizons[:2], third]).relative.values).max()
        for third in (spoilt, spoilt.excluding(100, 130))
    )
    assert excluded < 0.01 < 0.05 < kept


def test_a_raw_land_line_runs_through_and_says_where_it_cannot_be_trusted(shared):
    survey = open_survey(shared / "field/east_texas.sgy")
    horizons, inversion = main_job(survey, (0.55, 2.08))
    best_covered = horizons[1].slowness[survey.fold >= 0.9 * survey.fold.max()]
    assert 1 / best_covered.mean() / earths.FOOT == pytest.approx(9000, rel=0.05)
    assert 1400 < inversion.velocity.values.min() < inversion.velocity.values.max() < 4500
    for horizon in horizons:
        assert any(f"{horizon.name} (" in one and "too poor" in one for one in inversion.warnings)
    assert any("under twice the cable" in warning for warning in inversion.warnings)


def test_a_single_cmp_is_refused(shared):
    with pytest.raises(MoveoutError, match=r"cdp700\.su holds a single CMP.* Open a line"):
        invert(open_survey(shared / "field/cdp700.su"), [])


def test_no_horizons_are_refused():
    with pytest.raises(MoveoutError, match="at least one horizon"):
        invert(survey_of(SHORT), [])


def test_a_horizon_excluded_everywhere_is_refused():
    with pytest.raises(MoveoutError, match="H1 has fewer than three usable picks"):
        invert(survey_of(SHORT), [inverted(SHORT)[0][0].excluding(0, 999)])


def test_a_model_too_fine_to_solve_is_refused():
    with pytest.raises(MoveoutError, match="fewer layers or a longer cut-off"):
        invert(survey_of(SHORT), inverted(SHORT)[0], InversionSettings(cutoff=1))
