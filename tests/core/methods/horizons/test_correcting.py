"""Corrections on a line over flat beds in 2000 m/s, where every true time and slowness is known."""

from dataclasses import replace

import numpy as np
import pytest

import moveout
from earths import Line, layered, survey_of, work_on
from moveout import MoveoutError, Pick, Picks
from moveout.base.sampling import Sampling
from moveout.earth.horizon import HORIZON_COLUMNS
from moveout.methods.horizons.leg_jumps import find_leg_jumps, without_slipped_ends
from moveout.synthetic.lines import Acquisition

TOP, BED, NEXT_LEG = 0.4, 0.7, 0.76
BEDS = Line(
    layered(2000, 0, 700, 400, 760),  # Polarity alternates, so the two deeper beds are alike.
    Acquisition(Sampling(0, 50, 40), Sampling(50, 50, 16), Sampling(0, 0.004, 251), noise=0.1),
)
TRUE_PICKS = Picks({40: [Pick(0.2, 2000), Pick(0.72, 2000, True)]})


@pytest.fixture(scope="module")
def followed():
    line = moveout.Session(survey_of(BEDS), work_on(survey_of(BEDS)))
    line.picks = TRUE_PICKS
    line.add_horizons([TOP, BED])
    return line


@pytest.fixture
def line(followed):
    return followed.copy()


def slip(line, first, last, step=NEXT_LEG - BED):
    """Put a stretch of H2 on another leg, with a slowness that shows if it is not picked again."""
    top, bed = line.horizons
    is_off = (bed.cmps >= first) & (bed.cmps <= last)
    off = replace(bed, times=bed.times + step * is_off, slowness=bed.slowness * (1 + 0.05 * is_off))
    line.horizons = top, off
    return off


def assert_on_the_bed(horizon):
    assert horizon.times[5:-5] == pytest.approx(BED, abs=0.004)
    assert horizon.slowness[20:-20] == pytest.approx(5e-4, rel=0.015)


def changed(before, after):
    differs = [getattr(before, name) != getattr(after, name) for name in HORIZON_COLUMNS]
    return before.cmps[np.any(differs, axis=0)].tolist()


@pytest.mark.parametrize(
    ("first", "last", "step", "places"),
    [(61, 99, 0.06, [60]), (1, 30, 0.06, [30]), (41, 55, 0.06, [40, 55]), (61, 99, -0.025, [60])],
)
def test_leg_jumps_are_found_and_mended(line, first, last, step, places):
    assert not line.leg_jumps()
    before = slip(line, first, last, step)
    jumps = line.leg_jumps()
    assert [(jump.horizon, jump.cmp) for jump in jumps] == [("H2", cmp) for cmp in places]
    assert abs(jumps[0].step) == pytest.approx(abs(step), abs=0.003)
    line.mend_horizon("H2")
    assert_on_the_bed(line.horizons[1])
    assert all(first <= cmp <= last for cmp in changed(before, line.horizons[1]))
    assert not line.leg_jumps()


def test_a_mend_keeps_to_the_leg_that_the_user_pinned(line):
    line.horizons = line.horizons[0], replace(slip(line, 61, 99), pinned=(70,))
    line.mend_horizon("H2", 60)
    assert line.horizons[1].times[5:-5] == pytest.approx(NEXT_LEG, abs=0.004)


def test_a_step_with_no_reflector_to_go_on_along_is_not_mended(line):
    top, bed = line.horizons
    line.horizons = top, replace(bed, times=bed.times - 0.15 * (bed.cmps < 40), pinned=(20,))
    with pytest.raises(MoveoutError, match=r"no reflector .* If this is a fault"):
        line.mend_horizon("H2")


def test_a_few_cmps_on_another_leg_are_cut_from_the_end_of_a_piece(line):
    off = slip(line, 61, 99)
    assert without_slipped_ends(line.survey, off, 0.04, 8) == off
    cut = without_slipped_ends(line.survey, off.excluding(68, 99), 0.04, 8)
    assert not cut.excluded[cut.cmps < 58].any()
    assert cut.excluded[cut.cmps > 60].all()


def test_a_step_that_is_marked_or_shared_is_a_fault(line):
    off = slip(line, 61, 99)
    shared = replace(off, name="H1", times=off.times - 0.3)
    assert not find_leg_jumps(line.survey, [shared, off], 0.04)
    line.break_horizon("H2", 60)
    assert not line.leg_jumps()
    assert np.isnan(line.horizons[1].line[1][59:62]).tolist() == [False, True, False]
    line.break_horizon("H2", 60)
    assert line.horizons[1] == off


def test_a_break_takes_out_the_slide_across_the_fault_and_stops_a_seed(line):
    top, bed = line.horizons
    line.horizons = top, replace(bed, times=np.interp(bed.cmps, (57, 64), (BED, NEXT_LEG)))
    line.break_horizon("H2", 60)
    faulted = np.where(bed.cmps > 60, NEXT_LEG, BED)
    assert line.horizons[1].times == pytest.approx(faulted, abs=0.01)
    line.seed_horizon("H2", 30, BED)
    assert line.horizons[1].times == pytest.approx(faulted, abs=0.01)


def test_a_seed_tracks_as_far_as_the_next_and_keeps_other_edits(line):
    off = slip(line, 41, 99).excluding(20, 24).redrawing(np.array([44, 46]), np.full(2, 6e-4))
    line.horizons = line.horizons[0], replace(off, pinned=(70,))
    line.seed_horizon("H2", 50, BED + 0.012)
    after = line.horizons[1]
    assert after.times[5:50] == pytest.approx(BED, abs=0.004)
    assert after.slowness[40:50] == pytest.approx([5e-4] * 3 + [6e-4] * 3 + [5e-4] * 4, rel=0.015)
    assert all(41 <= cmp < 70 for cmp in changed(off, after))
    assert after.pinned == (50, 70)


def test_a_seed_fills_the_erased_stretch_that_it_is_in_and_no_other(line):
    line.erase_horizon("H2", 30, 40)
    line.erase_horizon("H2", 55, 50)
    line.seed_horizon("H2", 35, BED)
    after = line.horizons[1]
    assert after.cmps[after.excluded].tolist() == [*range(50, 56)]
    assert_on_the_bed(after)


def test_tracking_between_two_points_changes_nothing_outside_them(line):
    before = slip(line, 41, 55)
    line.erase_horizon("H2", 45, 48)
    line.track_horizon("H2", (58, BED - 0.01), (38, BED + 0.01))
    assert_on_the_bed(line.horizons[1])
    assert changed(before, line.horizons[1]) == [38, *range(41, 56), 58]
    assert not line.horizons[1].excluded.any()


def test_corrections_outlive_picking_again_a_project_and_a_table(line, tmp_path):
    line.draw_horizon("H2", [(44, BED + 0.008), (40, BED + 0.004)])
    line.break_horizon("H2", 60)
    line.erase_horizon("H2", 20, 22)
    line.set("processing", high_cut=60)
    line.update_horizons()
    line.save(tmp_path / "line.moveout")
    moveout.write_horizons(tmp_path / "h.csv", line.horizons)
    line.import_horizons(tmp_path / "h.csv")
    for kept in (line.horizons[1], moveout.open(tmp_path / "line.moveout").horizons[1]):
        assert kept.times[39:44] == pytest.approx(BED + np.arange(4, 9) / 1000, abs=1e-9)
        assert (kept.pinned, kept.faults) == ((40, 41, 42, 43, 44), (60,))
        assert kept.cmps[kept.excluded].tolist() == [20, 21, 22]


@pytest.mark.parametrize(
    ("verb", "given", "message"),
    [
        ("seed", ("H9", 30, BED), "no horizon H9"),
        ("seed", ("H2", 30, 700), "in seconds"),
        ("seed", ("H2", 300, BED), "no CMP 300"),
        ("draw", ("H2", []), "Give the points"),
        ("track", ("H2", (30, BED), (30, TOP)), "different CMPs"),
        ("erase", ("H2", 300, 310), "no CMP from 300"),
        ("break", ("H2", 94), "cannot follow CMP 94"),
        ("mend", ("H2",), "no leg jump"),
    ],
)
def test_a_correction_that_cannot_be_made_says_why(line, verb, given, message):
    with pytest.raises(MoveoutError, match=message):
        getattr(line, f"{verb}_horizon")(*given)


def test_times_alone_are_kept_and_their_slowness_is_picked(line, tmp_path):
    rows = "".join(f"{cmp} 701\n" for cmp in (20, 25, 30, 35, 60, 65))
    (tmp_path / "times.txt").write_text(f"CMP time_ms\n{rows}")
    line.picks = Picks({40: [(0.7, 2300)]})
    assert "picked along its times" in line.import_horizons(tmp_path / "times.txt")[-1]
    (found,) = line.horizons
    assert found.cmps[~found.excluded].tolist() == [*range(20, 36), *range(60, 66)]
    assert found.times[~found.excluded] == pytest.approx(0.701, abs=1e-9)
    assert found.slowness[~found.excluded] == pytest.approx(5e-4, rel=0.015)


def test_horizons_replace_automatic_picks_and_never_the_users(line):
    line.picks = Picks({**TRUE_PICKS, 60: [Pick(0.41, 1900)]})
    line.erase_horizon("H2", 28, 34)
    line.pick_from_horizons(step=20)
    assert line.picks[40].times == pytest.approx([0.2, TOP, BED], abs=0.004)
    assert line.picks[40].velocities == pytest.approx(2000, rel=0.015)
    assert line.picks[60].picks[0] == Pick(0.41, 1900)
    assert line.picks[60].times == pytest.approx([0.41, BED], abs=0.004)
    assert line.picks[31].times == pytest.approx([0.2, TOP, 0.72], abs=0.004)
