"""The path that long lines take, held to the dense SVD on a line that both can solve."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import moveout
from earths import LAND, SLOW_POCKET, correlation, inverted, survey_of, work_on
from long_horizons import horizon_under_pockets, open_long_line, true_anomaly
from moveout import Cancelled, InversionSettings, MoveoutError, Unit
from moveout.methods.explorer.singular_system import LineSystem
from moveout.methods.explorer.views import point_spread_view
from moveout.methods.inversion import background, stretch
from moveout.methods.inversion.problem import pose_problem
from moveout.methods.inversion.result import solve
from moveout.methods.inversion.solver import LongLine
from moveout.methods.inversion.svd import decompose

pytestmark = pytest.mark.slow

POCKET = LAND.over(SLOW_POCKET)


def miss(found, expected):
    return np.abs(found - expected).max() / np.abs(expected).max()


def posed(**switches):
    """With tapering fold, a dip, excluded picks and a horizon switched off."""
    first, second, *rest = inverted(POCKET)[0]
    horizons = first.excluding(60, 90), replace(second, dip=0.05), *rest
    settings = InversionSettings(layers=8, omitted=("H3",), **switches)
    survey = survey_of(POCKET)
    return pose_problem(survey, work_on(survey).processing, horizons, settings)


@pytest.mark.parametrize(
    ("damping", "switches"),
    [
        (0.07, {}),
        (0.003, {}),
        (0.5, {"effective_cable": True, "constant_background": True}),
        (0.07, {"smooth": True, "zero_offset": True}),
        (0.07, {"focus": True}),
    ],
)
def test_iteration_gives_the_model_of_the_dense_svd(damping, switches):
    problem = posed(**switches)
    dense, long = decompose(problem), LongLine.of(problem)
    assert long.largest == pytest.approx(dense.largest, rel=1e-3)
    found, expected = (solve(one, damping, problem.options.focus).model for one in (long, dense))
    assert miss(found, expected) < 0.005


def test_a_line_traced_in_pieces_poses_the_same_problem(monkeypatch):
    whole = posed(zero_offset=True)
    for limit in ("_MOST_TRACES", "_SAMPLE_TRACES"):
        monkeypatch.setattr(background, limit, 1)
    pieces = posed(zero_offset=True)
    assert max(lit.fit.times.size for lit in pieces.illuminations) <= 50 < whole.rows[0].stop
    found, expected = (solve(decompose(one), 0.07) for one in (pieces, whole))
    assert miss(pieces.data[pieces.rows[0]], whole.data[whole.rows[0]]) < 0.005
    assert miss(found.anomaly.values, expected.anomaly.values) < 0.005
    assert miss(found.standard_error().values, expected.standard_error().values) < 0.02


@pytest.fixture(scope="module")
def line(tmp_path_factory):
    """15 km, or 17 cables."""
    survey = open_long_line(tmp_path_factory.mktemp("long") / "line.sgy", 1200, channels=32)
    depths = {"H1": 600, "H2": 1000}
    return survey, [horizon_under_pockets(survey, *one, seed=one[1]) for one in depths.items()]


@pytest.fixture(scope="module")
def invert(line):
    """As a long line, with a stretch of a third of it; or else whole."""

    @cache
    def invert(is_long=True, **settings):
        chosen = InversionSettings(**{"layers": 6, "cutoff": 700} | settings)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(stretch, "_STRETCH_UNKNOWNS", 250 if is_long else 2000)
            return moveout.invert(*line, chosen)

    return invert


@pytest.mark.parametrize("place", [1, 7000, 14_900])
def test_the_maps_of_a_stretch_are_those_of_the_whole_line_there(invert, place):
    long, whole = invert(examine_at=place), invert(False)
    assert (long.is_long, whole.is_long) == (True, False)
    assert miss(long.model, whole.model) < 0.005
    y = long.resolution.across.values
    assert y[0] <= place <= y[-1] < y[0] + 6000
    there = whole.problem.line.nearest(y[0]) + np.arange(y.size)
    assert miss(long.resolution.values, whole.resolution.values[there]) < 0.03
    assert miss(long.standard_error().values, whole.standard_error().values[there]) < 0.2
    assert np.mean(long.unresolved[there] == whole.unresolved[there]) > 0.98
    assert not np.delete(long.unresolved, there, axis=0).any()


def test_a_quiet_stretch_is_focused_no_harder_than_it_is_in_the_whole_line(invert):
    long, whole = (invert(is_long, focus=True, examine_at=9000) for is_long in (True, False))
    found = long.standard_error()
    there = whole.problem.line.nearest(long.appraised.first) + np.arange(long.appraised.count)
    expected = whole.standard_error().values[there]
    assert found.values.mean() == pytest.approx(expected.mean(), rel=0.25)


def test_the_stretch_is_by_default_where_the_picks_vary_most(line):
    survey, horizons = line
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(stretch, "_STRETCH_UNKNOWNS", 250)
        one_pocket = [one.excluding(200, 520) for one in horizons]
        found = moveout.invert(survey, one_pocket, InversionSettings(layers=6, cutoff=700))
    assert found.appraised.first < 13_500 < found.appraised.last
    assert found.l_curve.stretch.first > 7000


def test_recovery_tests_are_of_the_whole_line(invert):
    long, whole = invert(examine_at=1), invert(False)
    for test in (moveout.checkerboard, lambda one: moveout.spike(one, 12_000, 200)):
        assert miss(test(long).recovered.values, test(whole).recovered.values) < 0.005


def test_the_explorers_point_spread_in_a_stretch_is_that_of_the_whole_line(invert):
    found, expected = (
        point_spread_view(LineSystem(one.decomposition), Unit.METRE, (7000, 250), None, 0.07)
        for one in (invert(examine_at=7000), invert(False))
    )
    there = expected.model.across.nearest(found.model.across.values[0])
    size = len(found.model.values)
    assert miss(found.model.values, expected.model.values[there : there + size]) < 0.03


def test_a_horizon_with_no_picks_in_the_stretch_is_left_out_of_it(line):
    survey, (first, second) = line
    gapped = [first.excluding(1, 800), second]
    settings = InversionSettings(layers=6, cutoff=700, zero_offset=True)
    system = LongLine.of(pose_problem(survey, moveout.Processing(), gapped, settings))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(stretch, "_STRETCH_UNKNOWNS", 250)
        horizons = LineSystem(stretch.decompose_stretch(system, 3000)).horizons
        assert [one.name for one in horizons] == ["H2", "H2 t₀"]
        with pytest.raises(MoveoutError, match="has no usable picks"):
            moveout.invert(survey, gapped[:1], replace(settings, examine_at=3000))


def test_what_a_long_line_cannot_do_is_refused(invert):
    with pytest.raises(MoveoutError, match="lies past the line, which runs from 0 m to 14987 m"):
        invert(examine_at=20_000)
    with pytest.raises(MoveoutError, match="Raise the damping"):
        invert(damping=1e-4)


def test_iteration_can_be_cancelled(invert):
    def cancel(fraction):
        if fraction > 0.3:
            raise Cancelled("Cancelled.")

    long = invert(examine_at=1)
    with pytest.raises(Cancelled):
        long.solver.solve(long.problem.data, cancel)


def test_a_long_line_takes_this_path_unasked_and_keeps_the_cutoff_of_a_short_one(
    line, tmp_path, monkeypatch
):
    monkeypatch.setattr(stretch, "_STRETCH_UNKNOWNS", 600)  # Only to be quick.
    survey = open_long_line(tmp_path / "line.sgy", 12_000, channels=32)
    horizons = [horizon_under_pockets(survey, f"H{z}", z, seed=z) for z in (600, 1000)]
    long, short = (
        moveout.invert(survey, horizons),
        pose_problem(line[0], moveout.Processing(), line[1]),
    )
    assert long.is_long
    assert long.problem.cutoff == pytest.approx(short.cutoff, rel=0.1)
    model = long.anomaly
    truth = true_anomaly(model.across.values[:, None], model.down.values)
    assert correlation(truth, model.values) > 0.6
