from dataclasses import replace

import numpy as np
import pytest

import moveout
from earths import SHORT, survey_of
from land_line import BEDS, VELOCITY, ground, peak_times, write_land_line
from moveout import MoveoutError, Pick, Picks, Processing, Sampling, Scan, Unit
from moveout.methods.field.plots import (
    changed_picks,
    contour_step,
    contoured,
    posted_picks,
    section_picture,
    section_places,
    time_at,
)
from moveout.methods.field.region import Region
from moveout.methods.field.session import on_section_axes, sample_depths
from moveout.session.session import Session
from moveout.session.work import Work

TIMES = np.arange(0.1, 2.01, 0.1)
GRADIENT = Picks({1: zip(TIMES, SHORT.rms_velocity(TIMES), strict=True)})


def session(picks, line=SHORT):
    return Session(survey_of(line), Work(Processing(), Scan(1500, 3000, 0.04), picks=Picks(picks)))


def test_the_stacking_section_is_the_velocity_that_the_stack_uses():
    picks = Picks({10: [(0.3, 1800), (1.1, 2300)], 40: [(0.6, 2100)], 41: [(0, 1500), (9, 4000)]})
    section = session(picks).velocity_section()
    expected = [picks.at(round(cmp), section.down.values) for cmp in section.across.values]
    np.testing.assert_allclose(section.values, expected, rtol=1e-5)


@pytest.mark.parametrize("first", [0, 0.3, -0.1])
def test_average_velocity_and_depth_are_those_of_a_gradient_whatever_the_delay(first):
    recorded = SHORT.recorded(shots=Sampling(0, 50, 2), time=Sampling(first, 0.004, 400))
    line = session(GRADIENT, recorded)
    average = line.velocity_section(kind="average")
    times = average.down.values[average.down.values > 0.15]
    depths = 1800 / 0.6 * np.expm1(0.6 * times / 2)
    assert average.values[5, -times.size :] == pytest.approx(2 * depths / times, rel=0.004)
    layers = line.velocity_section(kind="constrained", in_depth=True)
    assert layers.down.values[-1] == pytest.approx(depths[-1], rel=0.004)
    deep = layers.down.values > 350
    assert layers.values[5, deep] == pytest.approx(1800 + 0.6 * layers.down.values[deep], rel=0.02)


def test_constrained_intervals_are_real_where_dix_s_are_not():
    line = session({1: [(0.5, 2000), (1, 2500), (1.5, 1900)]})
    assert np.isnan(line.velocity_section(kind="interval").values).any()
    assert line.velocity_section(kind="constrained").values.min() > 0


def test_the_residual_is_a_local_change_in_per_cent():
    line = session({44: [(1, 2000)], 45: [(1, 1900)], 46: [(1, 2000)]})
    residual = line.velocity_section(kind="residual")
    expected = np.where(residual.across.values == 45, -0.05, 0)
    assert residual.values[:, 100] == pytest.approx(expected, abs=1e-5)
    low, high = section_picture(residual).levels
    assert low == -high


@pytest.mark.parametrize(
    ("asked", "message"),
    [({"kind": "rms"}, "constrained"), ({"interval": True, "kind": "average"}, "not both")],
)
def test_a_kind_that_is_unknown_or_doubled_is_refused(asked, message):
    with pytest.raises(MoveoutError, match=message):
        session(GRADIENT).velocity_section(**asked)


def test_under_hills_the_stack_meets_its_picks_in_time_and_its_beds_in_depth(tmp_path):
    line = moveout.open(write_land_line(tmp_path / "land.sgy"))
    line.picks, inner = {1: [(0.5, VELOCITY)]}, slice(25, -25)
    in_time, in_depth = (
        line.run(on_section_axes(line, line.stack.job(), is_depth)) for is_depth in (False, True)
    )
    depths = line.run(sample_depths(line))
    times = peak_times(in_time.values, 0.4, 0.05)
    _, bed = section_places(line.survey.cmps, times, depths)
    assert np.ptp(times[inner]) > 0.015
    assert depths.datum - bed[inner] == pytest.approx(BEDS[0], abs=5)
    deep = np.abs(in_depth.datum - in_depth.down.values - BEDS[1]) < 50
    peaks = in_depth.down.values[deep][in_depth.values[inner, deep].argmax(axis=1)]
    assert in_depth.datum - peaks == pytest.approx(BEDS[1], abs=6)
    assert np.ptp(in_depth.ground) == pytest.approx(np.ptp(ground(np.arange(900))), abs=3)
    assert time_at(line.survey.cmps[40], bed[40], depths) == pytest.approx(times[40])


def test_contours_lie_at_round_velocities_in_the_line_s_unit():
    picture = contoured(section_picture(session(GRADIENT).velocity_section()), Unit.FOOT)
    assert contour_step(picture, Unit.FOOT) == pytest.approx(200 * 0.3048)
    times = picture.contours[1][np.isfinite(picture.contours[1])]
    steps = GRADIENT.at(1, times) / (200 * 0.3048)
    assert steps == pytest.approx(steps.round(), abs=0.01)
    assert np.unique(steps.round()).size > 8


def test_a_dense_field_posts_whole_functions_and_all_of_them_when_zoomed():
    picks = Picks(dict.fromkeys(range(500), GRADIENT[1]))
    _, by_hand = posted_picks(picks)
    assert 1000 < by_hand.x.size <= 1500
    assert set(np.unique(by_hand.x, return_counts=True)[1]) == {TIMES.size}
    assert set(posted_picks(picks, cmps=(99.5, 149.5))[1].x) == set(range(100, 150))


def test_a_preview_marks_what_is_changed_and_what_is_removed():
    before = Picks({1: [(0.5, 2000), (1, 2200)], 2: [(0.5, 2000)], 3: [(0.7, 2000)]})
    after = Picks({1: [(0.5, 2000), (1, 2300)], 3: before[3], 4: [(0.9, 2000)]})
    removed, changed = changed_picks(before, after)
    assert [*zip(removed.x, removed.y, strict=True)] == [(2, 0.5)]
    assert [*zip(changed.x, changed.y, strict=True)] == [(1, 1), (4, 0.9)]


def test_a_region_selects_the_picks_inside_with_their_eta():
    picks = Picks(dict.fromkeys(range(1, 6), (Pick(0.5, 2000, eta=0.1), Pick(1, 2200))))
    ranged = Region.between((4, 2), (0.5, 0.9))
    assert ranged.select(picks) == Picks(dict.fromkeys([2, 3, 4], picks[1].picks[:1]))
    notched = Region([(0, 0), (6, 0), (6, 2), (3, 0.7), (0, 2)])
    assert [len(one) for one in notched.select(picks).values()] == [2, 2, 1, 2, 2]
    with pytest.raises(MoveoutError, match="three corners"):
        replace(notched, corners=notched.corners[:2])
