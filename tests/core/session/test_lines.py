from dataclasses import replace

import numpy as np
import pytest

import moveout
from area import SMALL, small_area
from moveout import ImportOptions, Mute, NeedsInput, Picks, Processing, Scan, Session, Work
from moveout.base.bins import bin_number
from moveout.base.grid import GridLine
from moveout.files.seismic.options import BinGrid
from moveout.session.carrying import carry_work

TIMES = np.array(SMALL.times)


def true_picks(cmps):
    return Picks(
        (cmp, zip(TIMES, SMALL.velocity(SMALL.grid.point(cmp), TIMES), strict=True)) for cmp in cmps
    )


@pytest.fixture
def area():
    places = [bin_number(il, xl) for il in (101, 105, 108) for xl in (203, 210, 218)]
    mute = Mute({places[0]: [(0, 0.05), (900, 0.3)], places[-1]: [(0, 0.1), (900, 0.4)]})
    work = Work(Processing(top_mute=mute), Scan(1400, 3000, 0.04), true_picks(places))
    return Session(small_area(), work)


@pytest.mark.parametrize("choice", [{"inline": 105}, {"inline": 107}, {"crossline": 208}])
def test_a_line_stacks_as_it_does_in_the_cube_and_leaves_the_work_as_it_was(area, choice):
    area.keep("first", "picks")
    cube, before = area.stack(), area.work
    area.choose_line(**choice)
    rows = np.searchsorted(small_area().cmps, area.survey.bin_of(area.survey.cmps))
    np.testing.assert_allclose(area.stack().values, cube.values[rows], atol=0.02)
    assert not area.is_outdated("first")
    assert any("no picks on" in note for note in area.notes) == (choice != {"inline": 105})
    area.choose_line()
    assert area.work == before


def test_edits_on_a_line_go_back_to_their_bins_alone(area):
    before = area.picks
    area.choose_line(inline=105)
    area.picks = area.picks.replacing(206, [(0.5, 2222)]).replacing(210, [])
    area.keep("edited", "picks")
    area.guide_by("picks")
    area.choose_line()
    edited = before.replacing(bin_number(105, 206), [(0.5, 2222)]).replacing(
        bin_number(105, 210), []
    )
    assert area.picks == area.catalogue["edited"].picks == area.work.guide.picks == edited


def test_each_line_keeps_its_horizons_in_the_project(area, tmp_path):
    with pytest.raises(NeedsInput, match="Choose an inline or a crossline"):
        area.add_horizons([0.55])
    area.choose_line(inline=108)
    area.add_horizons([0.55])
    area.keep("Dix", "picks")
    area.set("inversion", damping=0.03)
    on_inline = area.work
    area.choose_line(crossline=212)
    assert not area.horizons
    area.save(tmp_path / "a.moveout")

    whole = moveout.open(tmp_path / "a.moveout")
    assert whole.survey.grid.is_area
    assert [one.line for one in whole.work.lines] == [GridLine("inline", 108)]
    again = moveout.open(tmp_path / "a.moveout", ImportOptions(inline=108))
    assert again.work == on_inline
    assert not again.work.outdated_horizons

    renumbered = BinGrid(SMALL.origin.real, SMALL.origin.imag, SMALL.azimuth, *SMALL.bin_size)
    moved = moveout.open(tmp_path / "a.moveout", ImportOptions(grid=renumbered, inline=8))
    assert (moved.horizons[0].cmps == on_inline.horizons[0].cmps - 200).all()


def test_wide_azimuths_make_the_verdict_a_caution_until_they_are_left_out(area):
    area.choose_line(crossline=212)
    area.set("processing", supergather=3)
    area.add_horizons(TIMES[1:])
    assert "azimuths" in {one.check for one in area.invert().reasons}
    area.set("processing", azimuth=np.radians(SMALL.azimuth + 90), azimuth_width=np.radians(36))
    assert "azimuths" not in {one.check for one in area.invert().reasons}


def test_a_project_of_one_inline_says_so_when_its_picks_serve_another(tmp_path):
    line = Session(
        moveout.open_survey(small_area().paths, ImportOptions(inline=102)),
        Work(Processing(), Scan(1400, 3000, 0.04), Picks({205: [(0.5, 2000)]})),
    )
    line.save(tmp_path / "a.moveout")
    assert moveout.open(tmp_path / "a.moveout").picks == line.picks
    other = moveout.open(tmp_path / "a.moveout", ImportOptions(inline=106))
    assert "inline 102, crossline 205, 200 m from it" in other.survey.warnings[-1]
    other.choose_line()
    assert list(other.picks) == [bin_number(102, 205)]


def test_picks_stay_at_their_place_on_another_grid(area):
    corner = SMALL.grid.point(bin_number(101, 220))
    turned = BinGrid(corner.real, corner.imag, SMALL.azimuth - 90, 50, 25)
    new = moveout.open_survey(small_area().paths, ImportOptions(grid=turned))
    moved = carry_work(area.work, area.survey, new).value.picks
    assert len(moved) == len(area.picks)
    for cmp, function in moved.items():
        assert function == area.picks[SMALL.grid.cmp_at(new.grid.point(cmp))]


def test_a_fitted_grid_is_saved_so_that_bins_keep_their_numbers(area, tmp_path):
    fitted = moveout.open_survey(small_area().paths, ImportOptions(rebin=True))
    Session(fitted, replace(area.work, picks=Picks())).save(tmp_path / "a.moveout")
    again = moveout.open(tmp_path / "a.moveout").survey
    assert again.options.grid.azimuth == pytest.approx(SMALL.azimuth, abs=0.01)
    np.testing.assert_array_equal(again.geometry.cmp_of, fitted.geometry.cmp_of)
