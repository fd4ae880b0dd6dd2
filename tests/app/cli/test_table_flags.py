"""Naming a table's columns, choosing its line, and moving its times between datums."""

from pathlib import Path

import numpy as np
import pytest

import land_line as land

DATUM = "--datum 150 --replacement-velocity 2000"
QUICK = "--vmin 1500 --vmax 2500 --window 0.02"


def write(**texts):
    for name, text in texts.items():
        Path(name.replace("_", ".")).write_text(text)


def numbers(name):
    return np.loadtxt(name, delimiter=",", skiprows=1, ndmin=2)


@pytest.fixture(scope="module")
def hills(tmp_path_factory):
    return land.write_land_line(tmp_path_factory.mktemp("hills") / "hills.sgy")


def test_convert_asks_for_what_it_lacks_and_takes_the_answer(run, refusal, hills):
    write(
        v_txt="2000 7 30 500 9\n2100 7 40 500 9\n",
        v_vfunc="VFUNC 30 7\n500 2000\nVFUNC 30 8\n500 2000\nVFUNC 40 7\n500 2100\n",
        xy_csv="x,y,t,v\n712.5,0,0.5,2000\n1212.5,0,0.5,2100\n",
    )
    assert "(--columns)" in refusal("convert v.txt -o x.csv")
    assert "30, 40 (--line)" in refusal("convert v.txt -o x.csv --columns v,cmp,line,t,-")
    for words in ("v.txt --columns v,cmp,line,t,- --line 40", "v.vfunc --inline 40"):
        run("convert -o x.csv", words)
        assert numbers("x.csv").tolist() == [[7, 0.5, 2100]]
    assert "(--survey)" in refusal("convert xy.csv -o x.csv")
    run("convert xy.csv -o x.csv --survey", hills)
    assert numbers("x.csv")[:, 0].tolist() == [1, 21]


def test_doubts_and_losses_are_warnings(run):
    write(v_csv="cmp,time_s,velocity_m_s,eta\n1,1.8,300,0.1\n")
    first, second = run("convert v.csv -o x.handvel").err.splitlines()
    assert first.startswith("Warning: v.csv: Unlikely values")
    assert second.startswith("Warning: x.handvel: HANDVEL has no room for η")


def test_columns_are_named_for_one_of_several_tables(run, refusal, hills):
    write(v_txt="2000 400\n", m_txt="0.1 0\n0.3 600\n")
    stack = "stack -o x.npz --picks v.txt --mutes m.txt --field-statics none", QUICK, hills
    assert "as in --columns v.txt=v,t" in refusal(*stack, "--columns v,t")
    assert "none is given" in refusal("spectrum -o x.npz --columns v,t", hills)
    run(*stack, "--columns v.txt=v,t --columns m.txt=time,offset")
    with np.load("x.npz") as named:
        found = named["values"]
    write(v_txt="400 2000\n", m_txt="0 0.1\n600 0.3\n")
    run(*stack)
    with np.load("x.npz") as usual:
        np.testing.assert_array_equal(found, usual["values"])


def test_horizons_are_written_from_either_datum(run, rows, hills):
    """The deeper bed is level, so from a flat datum its time is the same at every CMP."""
    write(v_csv="cmp,time_s,velocity_m_s\n1,0.4,2000\n")
    horizons = "horizons --picks v.csv", DATUM, QUICK, hills
    assert "floating datum was assumed" in run(*horizons, "--time 0.7 -o floating.csv").err
    run(*horizons, "--time 0.7 -o flat.csv --times-from flat")
    floating, flat = (rows(name)[20:-20] for name in ("floating.csv", "flat.csv"))
    assert [floating[0]["floating_datum"], flat[0]["floating_datum"]] == ["1", "0"]
    level = 2 * (150 - land.BEDS[1]) / land.VELOCITY
    assert [float(row["time_s"]) for row in flat] == pytest.approx([level] * len(flat), abs=0.004)


def test_picks_from_a_flat_datum_are_moved_to_the_lines_own(run, refusal, hills):
    """The ground averages 100 m, so a bed at 0.75 s under a datum at 150 m is at about 0.7 s."""
    heading = "cmp,time_s,velocity_m_s,floating_datum,datum_elevation_m,replacement_velocity_m_s"
    write(v_csv=f"{heading}\n50,0.75,2000,0,150,2000\n")
    assert "(--survey)" in refusal("convert v.csv -o x.csv --times-from floating")
    said = run("convert v.csv -o x.csv --times-from floating --survey", hills)
    assert "flat datum at 150 m" in said.err
    assert numbers("x.csv")[0, :4] == pytest.approx([50, 0.7, 2000, 1], rel=0.02)
    said = run("stack -o x.npz --picks v.csv --field-statics none", QUICK, hills)
    assert "Warning: v.csv: No field statics are applied" in said.err
