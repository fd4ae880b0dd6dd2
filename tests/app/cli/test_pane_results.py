"""The commands and flags that make a pane's result. The window's tests check their numbers."""

from xml.etree import ElementTree

import pytest

from moveout_app.cli import main
from short_line import write_short_line


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    line = write_short_line(tmp_path_factory.mktemp("short") / "line.sgy")
    path = line.with_suffix(".moveout")
    assert main(["horizons", str(line), "--time", "0.4", "-o", str(path)]) == 0
    return path


@pytest.mark.parametrize(
    ("command", "label"),
    [
        ("gather --moveout linear", "Half-offset (m)"),
        ("spectrum --stacks mini", "Velocity change (%)"),
        ("horizons --analysis H1", "Stacking slowness (s/km)"),
        ("model --velocity background", "Velocity (m/s)"),
    ],
)
def test_each_can_be_drawn(run, project, command, label):
    run(command, project, "-o x.svg")
    assert label in ElementTree.parse("x.svg").getroot().itertext()


@pytest.mark.parametrize(
    ("command", "suffix", "cause"),
    [
        ("gather --moveout normal", ".sgy", "--picks"),
        ("gather --cmp 999", ".moveout", "no CMP 999"),
        ("spectrum --stacks mini", ".sgy", "--picks"),
        ("spectrum --slowness --residual", ".sgy", "only one"),
        ("horizons --analysis H9", ".moveout", "one of H1"),
        ("correct", ".sgy", "--model"),
        ("correct --above H9", ".moveout", "inverted H1"),
        ("correct --above H1 --depth 5", ".moveout", "Leave out"),
        ("correct --offset 9000", ".moveout", "up to 600 m"),
        ("correct --offset 100 --horizon H1", ".moveout", "not both"),
        ("correct --pool 3", ".moveout", "--horizon"),
        ("lmo --as-picked --compare 1e-4", ".moveout", "not both"),
        ("taup --slopes 1,0,50", ".sgy", "rising slopes"),
    ],
)
def test_bad_input_is_refused_in_one_line(refusal, project, command, suffix, cause):
    assert cause in refusal(command, project.with_suffix(suffix), "-o x.npz")
