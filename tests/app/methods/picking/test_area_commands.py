"""`pick`, `convert`, `velocities` and `gather` on a 3-D survey."""

from pathlib import Path

import numpy as np
import pytest

import moveout
from area import SMALL, small_area
from moveout.base.bins import bin_number

QUICK = "--supergather 3 --vmin 1500 --vmax 3000"


def table(name):
    return np.genfromtxt(name, delimiter=",", names=True)


def test_a_surveys_picks_go_from_command_to_command(run, refusal):
    path = small_area().paths[0]
    run("pick --step 5 -o p.csv", QUICK, path)
    picked = table("p.csv")
    assert {101, 106, 111} <= set(picked["inline"])
    truth = SMALL.velocity(picked["x_m"] + 1j * picked["y_m"], picked["time_s"])
    assert picked["velocity_m_s"] == pytest.approx(truth, rel=0.015)

    run("convert p.csv -o p.vfunc")
    run("velocities p.vfunc --scale 0.1 --inlines 105,107 --crosslines 201,207 -o e.csv")
    is_chosen = (picked["inline"] == 106) & (picked["crossline"] <= 207)
    factors = table("e.csv")["velocity_m_s"] / picked["velocity_m_s"]
    assert factors == pytest.approx(1 + 0.1 * is_chosen)

    run("velocities e.csv --troubles t.csv", QUICK, "--survey", path)
    assert {(106, 201), (106, 206)} <= set(table_of_places("t.csv"))
    run("gather --by-azimuth --cmp 106,206 --picks p.vfunc -o g.npz", QUICK, path)
    assert np.ptp(np.load("g.npz")["azimuth"]) > 2.8
    assert "no room for inlines" in refusal("convert p.csv -o p.par")


def table_of_places(name):
    return map(tuple, np.loadtxt(name, delimiter=",", skiprows=1, usecols=(0, 1)).tolist())


def test_one_inlines_picks_name_it_and_are_noticed_on_another(run):
    path = small_area().paths[0]
    run("pick --inline 105 --cmp 208 -o i.moveout", QUICK, path)
    run("convert i.moveout -o i.vfunc")
    run("convert i.vfunc -o j.vfunc")
    assert "\nVFUNC 105 208\n" in Path("j.vfunc").read_text()
    for picks in ("i.moveout", "j.vfunc"):
        said = run("gather --inline 108 --moveout normal -o g.npz", QUICK, "--picks", picks, path)
        assert "no picks on inline 108" in said.err
    whole = moveout.open(path)
    assert list(whole.run(whole._picks_in(Path("i.moveout")))) == [bin_number(105, 208)]
