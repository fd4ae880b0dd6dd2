"""What a tomography starts from, on a line of 2000 m/s."""

import pytest

import moveout
from moveout import MoveoutError
from moveout.methods.tomography.session import starting_model
from moveout.methods.tomography.starts import start_from_picks
from short_line import write_short_line

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def picked(tmp_path_factory):
    write_short_line(path := tmp_path_factory.mktemp("line") / "line.sgy")
    line = moveout.open(path)
    line.picks = {30: [(0.4, 2000), (0.7, 2000)]}
    line.add_horizons([0.4, 0.7])
    return line


@pytest.fixture
def line(picked):
    return picked.copy()


def start_of(line, start=None):
    return line.run(starting_model(line, start).model)


def test_it_starts_from_the_picks_or_else_the_inversion_or_else_a_scan(line):
    assert 1 / start_of(line).slowness(0, 0) == pytest.approx(2000, rel=0.15)
    line.picks = {}
    assert start_of(line) is line.invert().earth
    line.horizons = []
    assert start_of(line) is None
    line.tomography()
    assert "The tomography started from a scan of simple backgrounds." in line.notes


def test_the_settings_choose_another_start(line):
    line.set("tomography", start="scan")
    assert start_of(line) is None
    line.set("tomography", start="anomaly")
    line.horizons = []
    with pytest.raises(MoveoutError, match="horizon"):
        line.tomography()


def test_picks_are_smoothed_wherever_they_come_from(line, tmp_path):
    line.picks = {cmp: [(0.4, 1900 + 3 * cmp), (0.7, 2300)] for cmp in (10, 50)}
    line.keep("mine", "picks")
    line.save(project := tmp_path / "line.moveout")
    moveout.write_velocities(table := tmp_path / "picks.csv", line.picks)
    smooth = start_from_picks(line.field_statics(), line.picks)
    nodes = smooth.across.values, smooth.down.values
    for start in ("Picks", line.picks, "mine", project, str(table)):
        assert start_of(line, start).velocity(*nodes).values == pytest.approx(
            smooth.values, rel=1e-4
        )
    assert start_of(line, 2100).velocity(*nodes).values == pytest.approx(2100)


def test_a_kept_tomography_is_continued_and_knows_its_settings(line, tmp_path):
    with pytest.raises(MoveoutError, match="no kept tomography"):
        line.tomography("kept")
    first = line.tomography()
    assert repr(first).startswith("<Tomography. The strongest anomaly is")
    line.keep("smooth", first)
    line.save(project := tmp_path / "line.moveout")
    for start in (first, "smooth", "kept", project):
        assert start_of(line, start).coefficients == first.fit.kept().coefficients
    assert not line.is_outdated("smooth")
    line.set("tomography", damping=0.2)
    assert line.is_outdated("smooth")
