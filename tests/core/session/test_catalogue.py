"""Named versions: keeping them, going back to them, and knowing when they are out of date."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis.extra.numpy import array_shapes, arrays

import moveout
from moveout import MoveoutError
from moveout.base.packed import Packed
from short_line import write_short_line
from stored import WORK

FIXTURES = Path(__file__).parent / "fixtures"


@pytest.fixture(scope="module")
def worked(tmp_path_factory):
    line = moveout.open(write_short_line(tmp_path_factory.mktemp("line") / "line.sgy"))
    line.picks = {20: [(0.4, 2000), (0.7, 2050)]}
    line.add_horizons([0.4, 0.7])
    return line


@pytest.fixture
def line(worked):
    return worked.copy()


def reopened(line, folder):
    line.save(folder / "a.moveout")
    return moveout.open(folder / "a.moveout")


@pytest.mark.slow
@given(arrays(np.float32, array_shapes(max_dims=2)))
def test_packing_loses_no_bit(values):
    assert Packed.of(values).unpacked().tobytes() == values.tobytes()


def test_picks_and_horizons_come_back_as_they_were_kept(line, worked, tmp_path):
    line.keep("by hand", "picks")
    line.keep("both", "horizons")
    line.picks, line.horizons = {}, []
    line = reopened(line, tmp_path)
    assert [one.kind for one in line.catalogue.values()] == ["picks", "horizons"]
    line.restore("by hand")
    line.restore("both")
    assert (line.picks, line.horizons) == (worked.picks, worked.horizons)


def test_a_kept_inversion_holds_all_that_is_drawn_of_it(line, tmp_path):
    earth = line.invert()
    line.keep("first", "anomaly")
    again = reopened(line, tmp_path)
    assert (again.work, hash(again.work)) == (line.work, hash(line.work))
    kept = again.catalogue["first"]
    for name in ("velocity", "anomaly"):
        assert np.array_equal(getattr(kept, name).values, getattr(earth, name).values)
    assert np.array_equal(kept.velocity.down.values, earth.velocity.down.values)
    assert kept.relative.values == pytest.approx(earth.relative.values, abs=1e-5)
    assert np.array_equal(kept.unresolved, earth.unresolved)
    assert [one.name for one in kept.reflectors] == ["H1", "H2"]
    assert np.array(kept.reflectors[1].z) == pytest.approx(700, abs=15)
    assert "damping of 7%" in kept.origin.description


@pytest.mark.parametrize(
    ("group", "change", "outdated"),
    [
        ("processing", {"agc": 0.3}, {"p", "h", "inverted"}),
        ("processing.dip_filter", {"damping": 0.5}, set()),
        ("inversion", {"damping": 0.2}, {"inverted"}),
        ("imaging", {"depth": 500}, set()),
        ("", {"picks": moveout.Picks({20: [(0.4, 1900)]})}, {"Dix"}),
        ("", {"horizons": ()}, {"inverted", "Dix"}),
    ],
)
def test_a_version_is_out_of_date_once_what_it_was_made_from_changes(
    line, tmp_path, group, change, outdated
):
    line.set("layers", source="picks")
    kinds = {"p": "picks", "h": "horizons", "inverted": "anomaly", "Dix": None, "water": 1500}
    for name, what in kinds.items():
        line.keep(name, what)
    line = reopened(line, tmp_path)
    before = line.work
    if group:
        line.set(group, **change)
    else:
        line.work = replace(before, **change)
    assert set(filter(line.is_outdated, line.catalogue)) == outdated
    line.work = before
    assert not any(map(line.is_outdated, line.catalogue))


def test_horizons_that_are_kept_out_of_date_are_known_to_be(line):
    line.set("processing", agc=0.3)
    line.keep("stale", "horizons")
    assert line.is_outdated("stale")


def test_an_inversion_of_other_settings_is_not_taken_for_one_of_these(line):
    earth = line.invert()
    line.keep("known", earth)
    line.set("inversion", damping=0.2)
    line.keep("unknown", earth)
    assert line.is_outdated("known")
    assert line.catalogue["unknown"].origin.checksum is None


def test_correcting_the_unit_rescales_every_version_and_outdates_none(line):
    for name, what in {"p": "picks", "h": "horizons", "m": "anomaly"}.items():
        line.keep(name, what)
    before, line.work = line.work, line.work.scaled(2)
    old, new = before.catalogue["m"], line.catalogue["m"]
    assert np.array_equal(new.velocity.values, 2 * old.velocity.values)
    assert np.array_equal(new.velocity.across.values, 2 * old.velocity.across.values)
    assert np.array_equal(new.anomaly.values, old.anomaly.values / 2)
    assert new.reflectors[0].z[0] == 2 * old.reflectors[0].z[0]
    assert line.catalogue["p"].picks == line.picks
    assert line.catalogue["h"].horizons == line.horizons
    assert not any(map(line.is_outdated, line.catalogue))


def test_the_chosen_model_follows_a_new_name_and_does_not_outlive_its_version(line):
    line.keep("water", 1500)
    line.keep("rock", 3000)
    line.restore("water")
    line.rename("water", "sea")
    assert list(line.catalogue) == ["sea", "rock"]
    assert line.depth_model().values == pytest.approx(1500)
    with pytest.raises(MoveoutError, match="“rock” is taken"):
        line.rename("sea", "rock")
    line.delete("sea")
    assert "“sea” was the chosen model" in line.notes[-1]
    assert line.depth_model() is line.depth_model("anomaly")
    with pytest.raises(MoveoutError, match=r"no “sea”\. It has “rock”"):
        line.restore("sea")


@pytest.mark.parametrize("name", ["", " a", "a\nb", "x" * 81, "Picks", "2000", "kept", None])
def test_a_name_that_could_not_be_typed_or_told_apart_is_refused(line, name):
    with pytest.raises(MoveoutError, match="name"):
        line.keep(name, "picks")
    assert not line.catalogue


@pytest.mark.parametrize("what", ["picks", "horizons", "anomaly", "tomography", "layers"])
def test_what_is_not_there_cannot_be_kept(line, what):
    line.picks, line.horizons = {}, []
    with pytest.raises(MoveoutError, match=r"There (is|are) no"):
        line.keep("a", what)


def test_a_program_that_sets_the_kept_tomography_finds_it_stored_once(line, tmp_path):
    spline = WORK.tomography.kept
    for kept in (replace(spline, first=0.0), spline):
        line.work = replace(line.work, tomography=moveout.TomographySettings(kept=kept))
    again = reopened(line, tmp_path)
    assert (again.work, again.work.tomography.kept) == (line.work, spline)
    assert (tmp_path / "a.moveout").read_text("utf-8").count('"coefficients"') == 1
    again.rename("Kept tomography", "mine")
    assert list(reopened(again, tmp_path).catalogue) == ["mine"]
    again.delete("mine")
    assert (again.work.tomography.kept, len(again.catalogue)) == (None, 0)


def test_the_checksum_of_format_1_still_says_what_a_tomography_was_fitted_with():
    stored = json.loads((FIXTURES / "version-1.moveout").read_text("utf-8"))
    work = moveout.load_project(FIXTURES / "version-1.moveout").work
    origin = work.catalogue["Kept tomography"].origin
    assert origin.checksum == stored["tomography"]["kept"]["made_with"]
    assert not origin.is_outdated(work)
    assert not origin.is_outdated(replace(work, horizons=()))
    for group, change in [
        ("processing", {"high_cut": 55.0}),
        ("processing", {"top_mute": moveout.Mute()}),
        ("scan", {"window": 0.1}),
        ("tomography", {"focus": False}),
    ]:
        changed = replace(work, **{group: replace(getattr(work, group), **change)})
        assert origin.is_outdated(changed)
        assert not replace(origin, checksum=None).is_outdated(changed)
