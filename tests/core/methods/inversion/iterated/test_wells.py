from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import earths
import moveout
from long_horizons import horizon_under_pockets, open_long_line
from moveout import EarthModel, Sampling
from moveout.earth.well import Log, Top, Well
from moveout.methods.inversion.iterated.scales import Scales
from moveout.methods.inversion.iterated.ties import WellTies, vertical_times
from scores import modelled_line

LEVELS = np.arange(100.0, 2000, 100)
TIMES = 2 / 0.6 * np.log1p(0.6 * LEVELS / 1800)
"""Those of `earths.LAND`, clear of its pocket."""
BEDS = 900, 1950


def ties_at(is_shot_from_ground):
    hole = SimpleNamespace(y=430.0, is_shot_from_ground=is_shot_from_ground, well=Well("A", 1))
    tops, levels = np.array([650.0]), np.array([150.0, 420, 800])
    scales = Scales(2000, 2000, 100, 0.042)
    return WellTies(hole, ("T",), np.array([1]), tops, levels, levels / 1000, scales)


def test_vertical_times_are_those_of_a_gradient_under_a_hill():
    earth = EarthModel(Sampling(0, 100, 5), 1800, gradients=0.6, z=Sampling(0, 50, 42))
    earth = replace(earth, elevation=-100, delays=0.004)
    assert vertical_times(earth, 130, LEVELS)[0] == pytest.approx(
        TIMES - TIMES[0] + 0.008, abs=1e-6
    )


@pytest.mark.parametrize("field", ["anomaly", "velocities", "interfaces", "delays"])
def test_the_jacobian_matches_finite_differences(field):
    random, y, z = np.random.default_rng(0), Sampling(0, 100, 10), Sampling(-50, 50, 20)
    earth = EarthModel(
        y, [1800, 2300, 3000], [300, 640] + 9 * random.normal(size=(10, 2)), z=z,
        anomaly=0.03 * random.normal(size=(10, 20)), elevation=-20,
    )  # fmt: skip
    change = np.zeros(earth.shape)
    own = change[:, earth.columns[field]]
    own += random.normal(size=own.shape) * (0.1 if field == "interfaces" else 1e-4)
    ties = ties_at(True)
    less, more = (ties.rows(earth.changed({field: sign * own})).residuals for sign in (-1, 1))
    predicted = ties.rows(earth).jacobian @ change.ravel()
    assert np.abs(predicted).max() > 0
    assert predicted == pytest.approx((less - more) / 2, rel=0.01, abs=1e-9)


def test_only_shots_from_the_ground_say_anything_of_the_surface_delay():
    earth = EarthModel(Sampling(0, 100, 10), 2000, [300, 640], z=Sampling(-50, 50, 20))
    for is_from_ground, expected in ((True, 0.02), (False, 0)):
        rows = ties_at(is_from_ground).rows
        moved = rows(earth).residuals - rows(replace(earth, delays=0.01)).residuals
        assert np.abs(moved).max() == pytest.approx(expected, abs=1e-9)


@pytest.mark.slow
def test_a_true_well_closes_the_error_bars_and_a_false_one_is_named():
    line = modelled_line(earths.LAND.over(earths.SLOW_POCKET))
    line.horizons = line.horizons[1::2]
    tops = tuple(Top(one.name, depth) for one, depth in zip(line.horizons, BEDS, strict=True))
    well = Well("A", 60, check_shots=Log.of(LEVELS, TIMES), tops=tops)
    before, line.wells = line.invert(), [well]
    after = line.invert()
    assert after.verdict == "pass"
    assert after.horizons[-1].error[59] < 0.4 * before.horizons[-1].error[59]
    assert after.horizons[-1].error[200] > 2 * after.horizons[-1].error[59]
    assert max(abs(one.metres) for one in line.misties("anomaly")) < 2
    line.wells = [replace(well, is_inverted=False)]
    assert line.invert() is before

    line.wells = [replace(well, check_shots=Log.of(LEVELS, TIMES / 2), tops=())]
    assert line.invert().verdict == "fail"
    assert "one-way or two-way" in line.invert().reasons[0].text
    line.wells = [replace(well, check_shots=None, tops=(tops[0]._replace(depth=1000),))]
    reason = line.invert().reasons[0]
    assert (reason.check, reason.horizon, reason.cmps) == ("well", tops[0].name, (60, 60))


@pytest.mark.slow
def test_a_well_at_the_seam_of_a_long_line_joins_both_pieces(tmp_path):
    survey = open_long_line(tmp_path / "line.sgy", 1300, channels=24)
    line = moveout.Session(survey, moveout.Work(moveout.Processing(), moveout.Scan(2e3, 3e3, 0.04)))
    line.horizons = [horizon_under_pockets(survey, "H1", 500)]
    fit = line.invert().fit
    first = fit.pieces[0]
    y = fit.y.values[first.nodes][np.argmax(first.share < 0.5)]
    cmp = np.interp(y, survey.positions, survey.cmps)
    line.wells = [Well("A", cmp, tops=(Top("H1", 500),))]
    found = line.invert()
    assert [len(piece.ties) for piece in found.fit.pieces[:2]] == [1, 1]
    _, places, depths, errors, _ = found.horizons[0]
    assert np.interp(y, places, depths) == pytest.approx(500, abs=1)
    assert np.interp(y, places, errors) < 2
