"""Velocity and mute files of a 3-D survey."""

import numpy as np
import pytest

import moveout
from area import SMALL, small_area
from moveout import MoveoutError, Mute, Picks, Processing, read_velocities, write_velocities
from moveout.base.bins import bin_number
from moveout.base.grid import GridLine
from moveout.files.tables.lines import Doubt
from moveout.methods.conditioning.mute_files import read_mutes, write_mutes

SPEEDS = {(102, 203): 1800, (102, 215): 1900, (108, 205): 2000, (108, 217): 2100}
PICKS = Picks({bin_number(*at): [(0.3, v), (0.8, v + 400)] for at, v in SPEEDS.items()})


def listed(head, pair, title="", speeds=SPEEDS):
    """A file with a `head` for each function, and a `pair` for each of its picks."""
    lines = [title]
    for count, ((inline, crossline), speed) in enumerate(speeds.items(), 1):
        point = complex(SMALL.grid.point(bin_number(inline, crossline))) + 3 - 4j
        place = {"i": inline, "j": crossline, "x": point.real, "y": point.imag, "n": 50 * count}
        place |= {"xf": point.real / 0.3048, "yf": point.imag / 0.3048}
        lines.append(head.format(**place))
        lines += [pair.format(t=t, v=v, **place) for t, v in ((300, speed), (800, speed + 400))]
    return "\n".join(filter(None, lines))


@pytest.fixture
def read(tmp_path):
    def read(text, survey=None, **choices):
        (tmp_path / "v.txt").write_text(text)
        return read_velocities(tmp_path / "v.txt", survey=survey or small_area(), **choices)

    return read


def doubts(found):
    return " ".join(note for note in found.notes if isinstance(note, Doubt))


VFUNC = "VFUNC {i} {j}", "{t} {v}"
FORMS = {
    "vfunc": VFUNC,
    "vfunc with x and y": ("VFUNC {i} {j} {x:.1f} {y:.1f}", "{t} {v}"),
    "vfunc by x and y": ("VFUNC {x:.1f} {y:.1f}", "{t} {v}"),
    "handvel": ("HANDVEL {i} {j}", "{t} {v}"),
    "handvel by x and y": ("HANDVEL {n} {x:.0f} {y:.0f}", "{t} {v}"),
    "velf": ("LINE {i}", "VELF {j} {t} {v}"),
    "promax": ("CDP= {n} ILINE_NO= {i} XLINE_NO= {j}", "TIME= {t} VEL= {v}"),
    "promax by x and y": ("CDP= {n} X= {x:.1f} Y= {y:.1f}", "TIME= {t} VEL= {v}"),
    "promax columns": ("", "{n} {x:.1f} {y:.1f} {t} {v}", "CDP X_COORD Y_COORD TIME VEL_RMS"),
    "csv": ("", "{j},{i},{t},{v}", "XL,IL,TWT (ms),Vrms"),
    "csv in feet": ("", "{xf:.1f},{yf:.1f},{t},{v}", "easting_ft,northing_ft,t,v"),
    "labels": ("Inline {i} Crossline {j}", "{t} {v}"),
    "bare numbers": ("", "{i} {j} {t} {v}"),
    "bare points": ("", "{x:.1f} {y:.1f} {t} {v}"),
}


@pytest.mark.parametrize("form", FORMS)
def test_functions_are_placed_by_their_lines_or_on_the_map(read, form):
    found = read(listed(*FORMS[form]))
    assert found.picks == PICKS
    assert not doubts(found)


@pytest.mark.parametrize("suffix", [".csv", ".txt", ".vfunc", ".handvel", ".promax"])
def test_what_is_written_is_read_with_or_without_the_survey(tmp_path, suffix):
    path = tmp_path / f"v{suffix}"
    write_velocities(path, PICKS, survey=small_area())
    for survey in (small_area(), None):
        found = read_velocities(path, survey=survey)
        assert found.picks == PICKS
        assert not doubts(found)
    assert list(read_velocities(path, line=108).picks) == [205, 217]


def test_the_written_files_name_inline_crossline_and_map_point(tmp_path):
    for suffix in ("csv", "vfunc"):
        write_velocities(tmp_path / f"v.{suffix}", PICKS, survey=small_area())
    table = np.genfromtxt(tmp_path / "v.csv", delimiter=",", names=True)
    assert table.dtype.names == ("inline", "crossline", "time_s", "velocity_m_s", "x_m", "y_m")
    point = complex(SMALL.grid.point(min(PICKS)))
    assert table[0].tolist() == pytest.approx(
        (102, 203, 0.3, 1800, point.real, point.imag), abs=0.1
    )
    assert "\nVFUNC 102 203\n" in (tmp_path / "v.vfunc").read_text()
    for suffix in ("par", "velf"):
        with pytest.raises(MoveoutError, match="no room for inlines"):
            write_velocities(tmp_path / f"v.{suffix}", PICKS)


@pytest.mark.parametrize("form", ["vfunc", "bare points", "promax by x and y"])
def test_functions_outside_the_grid_are_reported(read, form):
    outside = {(140, 203): 3000}
    found = read(listed(*FORMS[form], speeds=SPEEDS | outside))
    assert found.picks == PICKS
    assert "1 function left out: at inlines 140 and crosslines 203, outside" in doubts(found)
    with pytest.raises(MoveoutError, match="inlines 140 to 150 and crosslines 203, outside"):
        read(listed(*FORMS[form], speeds=outside | {(150, 203): 3000}))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (listed("VFUNC {j} {i}", "{t} {v}"), "may be swapped"),
        (listed("VFUNC 1 {n}", "{t} {v}"), "not for a 2-D line"),
        (listed("HANDVEL {n}", "{t} {v}"), "4 functions along a 2-D line"),
        (listed("", "{n},{t},{v}", "cmp,t,v"), "4 functions along a 2-D line"),
        (listed("", "{j},{t},{v}", "crossline,t,v"), "4 functions along a 2-D line"),
        (listed("VFUNC {i}.5 {j}", "{t} {v}"), "102.5 and 203 are no inline and crossline"),
        (
            listed(*VFUNC) + "\nVFUNC 102 203\n200 1700\n900 2500",
            "inline 102, crossline 203 starts",
        ),
    ],
)
def test_what_cannot_be_placed_is_refused(read, text, cause):
    with pytest.raises(MoveoutError, match=cause):
        read(text)


def test_coordinates_that_belie_the_numbers_are_reported(read):
    found = read(listed("", "{i},{j},{x:.0f},6204000,{t},{v}", "il,xl,x,y,t,v"))
    assert "may be on another grid" in doubts(found)


def test_one_inline_on_the_whole_survey_is_reported(read):
    assert "All its functions are on inline 105" in doubts(read(listed("VFUNC 105 {j}", "{t} {v}")))


def test_one_function_serves_the_whole_survey(read):
    assert list(read("300 1800\n800 2200").picks) == [small_area().middle_cmp]


@pytest.mark.parametrize("line", [GridLine("inline", 105), GridLine("crossline", 210)])
def test_a_line_takes_its_part_of_the_field_and_writes_its_own_number(read, tmp_path, line):
    cut = small_area().on_line(line)
    found = read(listed(*VFUNC), cut)
    assert f"no picks on {line}" in doubts(found)
    for cmp in cut.cmps:
        assert found.picks.at(cmp, 0.3) == pytest.approx(PICKS.at(cut.bin_of(cmp), 0.3))
    write_velocities(tmp_path / "v.vfunc", found.picks, survey=cut)
    assert read_velocities(tmp_path / "v.vfunc").line == line
    again = read_velocities(tmp_path / "v.vfunc", survey=cut)
    assert (list(again.picks), doubts(again)) == (list(found.picks), "")


def test_another_inlines_file_is_not_used_without_a_word(read):
    found = read(listed("VFUNC 1 {j}", "{t} {v}"), small_area().on_line(GridLine("inline", 105)))
    assert "it is of inline 1, and was used on inline 105" in doubts(found)


def test_a_velocity_cube_is_read_as_picks(tmp_path):
    survey = small_area()
    cube = moveout.velocity_section(survey, PICKS)
    moveout.write_section(tmp_path / "v.sgy", survey, cube)
    picks = read_velocities(tmp_path / "v.sgy", survey=survey).picks
    assert moveout.velocity_section(survey, picks).values == pytest.approx(cube.values, rel=2e-3)


def test_mutes_keep_their_bins(tmp_path):
    mute = Mute({cmp: [(0, 0.1), (500, one.velocities[0] / 4000)] for cmp, one in PICKS.items()})
    write_mutes(tmp_path / "m.csv", Processing(top_mute=mute))
    assert (tmp_path / "m.csv").read_text().startswith("mute,inline,crossline,offset_m,time_s")
    assert read_mutes(tmp_path / "m.csv", Processing())[0].top_mute == mute
    cut = small_area().on_line(GridLine("inline", 102))
    on_line = read_mutes(tmp_path / "m.csv", Processing(), survey=cut)[0].top_mute
    assert on_line[215] == mute[bin_number(102, 215)]
