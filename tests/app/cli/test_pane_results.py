"""The commands and flags that make a pane's result. The window's tests check their numbers."""

from xml.etree import ElementTree

import pytest


@pytest.mark.parametrize(
    ("command", "label"),
    [
        ("gather --moveout linear", "Half-offset (m)"),
        ("spectrum --kind mini-stacks", "Velocity change (%)"),
        ("horizons --analysis H1", "Stacking slowness (s/km)"),
        ("model --velocity background", "Velocity (m/s)"),
    ],
)
def test_each_can_be_drawn(run, with_horizons, command, label):
    run(command, with_horizons, "-o x.svg")
    assert label in ElementTree.parse("x.svg").getroot().itertext()


@pytest.mark.parametrize(
    ("command", "suffix", "cause"),
    [
        ("gather --moveout normal", ".sgy", "--picks"),
        ("gather --cmp 999", ".moveout", "no CMP 999"),
        ("spectrum --kind mini-stacks", ".sgy", "--picks"),
        ("horizons --analysis H9", ".moveout", "one of H1"),
        ("correct", ".sgy", "--model"),
        ("correct --above H9", ".moveout", "inverted H1"),
        ("correct --above H1 --depth 5", ".moveout", "Leave out"),
        ("correct --offset 9000", ".moveout", "up to 800 m"),
        ("correct --offset 100 --analysis H1", ".moveout", "not both"),
        ("correct --pool-cmps 3", ".moveout", "--analysis"),
        ("lmo --as-picked --compare 1e-4", ".moveout", "not both"),
        ("taup --slopes 1e-3,0,50", ".sgy", "rising slopes"),
    ],
)
def test_bad_input_is_refused_in_one_line(refusal, segy, with_horizons, command, suffix, cause):
    assert cause in refusal(command, segy if suffix == ".sgy" else with_horizons, "-o x.npz")
