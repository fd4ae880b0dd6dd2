"""A session on a line of 2000 m/s, with reflectors at 0.4 and 0.7 s."""

import inspect

import numpy as np
import pytest

import moveout
from moveout import Cancelled, ImportOptions, MoveoutError
from short_line import write_short_line


@pytest.fixture(scope="module")
def fresh(tmp_path_factory):
    return moveout.open(write_short_line(tmp_path_factory.mktemp("session") / "line.sgy"))


@pytest.fixture
def line(fresh):
    return fresh.copy()


@pytest.fixture
def reads(line, monkeypatch):
    """The CMPs whose traces have been read."""
    seen, gather = [], line.survey.gather
    monkeypatch.setattr(
        line.survey, "gather", lambda cmp, *rest: seen.append(cmp) or gather(cmp, *rest)
    )
    return seen


def test_it_goes_from_a_file_to_the_pocket(line):
    picks = line.auto_pick()
    assert np.median(picks.at(20, [0.4, 0.7])) == pytest.approx(2000, rel=0.02)
    assert [one.time for one in line.add_horizons([0.7, 0.4])] == pytest.approx(
        [0.4, 0.7], abs=0.01
    )
    strength, y, _ = line.invert().strongest
    assert strength > 0
    assert y == pytest.approx(875, abs=100)


def test_a_change_computes_again_only_what_it_touches(line, reads):
    line.picks = {cmp: [(0.4, 2000)] for cmp in (10, 30, 50)}
    before = line.stack()
    reads.clear()
    line.set("inversion", damping=0.2)
    assert line.stack() is before
    assert not reads
    line.picks = {**line.picks, 50: [(0.4, 2100)]}
    after = line.stack()
    assert sorted(reads) == [cmp for cmp in line.survey.cmps if cmp > 30]
    assert np.array_equal(after, moveout.stack(line.survey, line.picks, line.work.processing))


def test_what_is_assumed_is_noted(line):
    line.spectrum()
    assert not line.notes
    line.stack()
    assert "automatic velocities" in line.notes[0]
    assert line.notes[0] in repr(line)
    assert not line.picks


def test_outdated_horizons_are_picked_again_for_a_result_and_stored_only_when_asked(line):
    stored = line.add_horizons([0.4, 0.7])
    line.set("processing", offset_max=400)
    assert "2 out of date" in repr(line)
    earth = line.invert()
    assert line.horizons == stored
    assert any("picked again" in note for note in line.notes)
    line.update_horizons()
    assert max(one.far.max() for one in line.horizons) <= 400 < stored[1].far.max()
    assert np.array_equal(line.invert().anomaly, earth.anomaly)


def test_progress_rises_through_every_step_and_a_cancel_changes_nothing(line):
    line.set("processing", high_cut=55)
    fractions, before = [], line.work

    def stop_half_way(fraction):
        if fraction > 0.5:
            raise Cancelled("Stopped.")

    line.progress = stop_half_way
    with pytest.raises(Cancelled):
        line.add_horizons([0.4])
    assert line.work is before
    line.set("processing", high_cut=56)
    line.progress = fractions.append
    line.add_horizons([0.4])
    assert fractions == sorted(fractions)
    assert (fractions[0], fractions[-1]) == pytest.approx((0, 1))


@pytest.mark.parametrize(
    ("misuse", "said"),
    [
        (lambda line: line.set("inversoin", damping=0.1), "one of .*'inversion'"),
        (lambda line: line.set("inversion", dampng=0.1), "one of .*'damping'"),
        (lambda line: line.set("inversion", damping=7), "give 0.07 for 7%"),
        (lambda line: line.spectrum(9999), "has no CMP 9999"),
        (lambda line: line.spectrum(kind="radon"), "one of 'velocity'"),
        (lambda line: line.nmo_gather(), "no velocity picks"),
        (lambda line: line.add_horizons([400]), "in seconds"),
        (lambda line: line.horizon_spectrum("H1"), "no horizon H1"),
        (lambda line: line.invert(), "Follow at least one horizon"),
    ],
)
def test_misuse_is_explained_and_changes_nothing(line, misuse, said):
    before = line.work
    with pytest.raises(MoveoutError, match=said):
        misuse(line)
    assert line.work is before


def test_saving_never_loses_what_another_wrote(line, tmp_path):
    path = tmp_path / "line.moveout"
    line.save(path)
    other = moveout.open(path)
    other.picks = {20: [(0.4, 1900)]}
    other.save(path)
    assert [*tmp_path.iterdir()] == [path]
    line.picks = {40: [(0.7, 2100)]}
    line.save(path)
    assert moveout.open(path).work == line.work
    assert moveout.open(tmp_path / line.notes[-1].split()[-1].rstrip(".")).picks == other.picks


def test_a_project_read_in_another_unit_keeps_its_picks_on_their_events(line, tmp_path):
    line.picks = {20: [(0.4, 2000)]}
    line.save(tmp_path / "line.moveout")
    in_feet = moveout.open(tmp_path / "line.moveout", ImportOptions(unit="ft"))
    assert in_feet.picks.at(20, 0.4) == pytest.approx(609.6)
    np.testing.assert_allclose(in_feet.nmo_gather(20), line.nmo_gather(20), atol=1e-3)


def test_help_shows_a_result_and_not_its_job(line):
    signature = inspect.signature(line.spectrum)
    assert ([*signature.parameters], signature.return_annotation) == (
        ["cmp", "kind"],
        moveout.Panel,
    )
    assert line.spectrum.__doc__.startswith("The velocity spectrum")


def test_importing_every_name_leaves_pythons_open_alone():
    exec("from moveout import *", names := {})
    assert "Session" in names
    assert "open" not in names
