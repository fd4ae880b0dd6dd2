"""A project's settings are the defaults, and flags override them."""

import json
from dataclasses import fields, replace

import numpy as np
import pytest

import moveout
from moveout import ImportOptions, Picks, Processing, Project, Scan, VelocityFunction, Work
from moveout.methods.converted.settings import ConvertedSettings
from moveout.methods.dip_filter.settings import DipFilter, DipMethod
from moveout_app.cli import shared_flags as shared
from moveout_app.cli import values
from moveout_app.cli.program import command_named


@pytest.fixture
def project(segy, tmp_path):
    survey = moveout.open_survey(segy, ImportOptions(start=0.1))
    picks = Picks({20: VelocityFunction([(0.6, 1900)])})
    work = Work(Processing(agc=0.3), Scan(1400, 2600, 0.04, 25), picks)
    moveout.save_project(tmp_path / "work.moveout", Project.of(survey, work))
    return tmp_path / "work.moveout"


def test_a_project_gives_the_defaults(run, project):
    assert "AGC 0.3 s" in run("spectrum -o x.npz", project).err
    spectrum = np.load("x.npz")
    assert spectrum["time"][0] == 0.1
    assert spectrum["velocity"] == pytest.approx(np.linspace(1400, 2600, 25))


def test_flags_override_only_their_own_part_of_a_project(run, project):
    assert "AGC" not in run("spectrum --start-time 0 --agc 0 --vmax 3800 -o x.npz", project).err
    spectrum = np.load("x.npz")
    assert spectrum["time"][0] == 0
    assert spectrum["velocity"] == pytest.approx(np.linspace(1400, 3800, 25))
    assert json.loads(run("info --json --unit ft", project).out)["start"] == 0.1


def test_pick_keeps_a_projects_own_picks(run, project):
    run("pick --cmp 20 --cmp 30 -o more.moveout", project)
    picks = moveout.load_project("more.moveout").work.picks
    assert [pick for pick in picks[20] if not pick.automatic] == [(0.6, 1900, False)]
    assert {pick.automatic for pick in picks[30]} == {True}


def test_a_projects_picks_are_stacked_with_and_converted(run, rows, segy, project):
    run("stack -o x.npz --stacking-velocity own.npz", project)
    run("stack", segy, "-o x.npz --stacking-velocity lent.npz --picks", project)
    run("convert -o x.csv", project)
    assert np.load("own.npz")["values"] == pytest.approx(1900)
    assert np.load("lent.npz")["values"] == pytest.approx(1900)
    assert rows("x.csv") == [{"cmp": "20", "time_s": "0.6", "velocity_m_s": "1900"}]


def test_a_projects_horizons_are_picked_again_only_if_the_processing_changes(
    run, rows, with_horizons
):
    assert "again" not in run("horizons", with_horizons, "-o kept.csv").err
    assert "again" in run("horizons", with_horizons, "--offset-max 600 -o near.csv").err
    assert max(float(row["far_offset_m"]) for row in rows("kept.csv")) == 800
    assert max(float(row["far_offset_m"]) for row in rows("near.csv")) == 600


def test_a_project_keeps_what_no_flag_changes_and_takes_its_dip_filter_from_flags(run, project):
    old = moveout.load_project(project)
    work = replace(old.work, converted=ConvertedSettings(water_depth=80))
    moveout.save_project(project, replace(old, work=work))
    flagged = "--dip-high 6e-4 --dip-zone 1e-4,0,2e-4,0,2e-4,0.3 --dip-method rho --dip-reach 2e-3"
    run("pick --cmp 20 -o new.moveout", flagged, project)
    run("pick --cmp 20 -o off.moveout --dip-high 0 --dip-zone 0 new.moveout")
    new, off = (moveout.load_project(f"{name}.moveout").work for name in ("new", "off"))
    zone = (1e-4, 0), (2e-4, 0), (2e-4, 0.3)
    assert new.processing.dip_filter == DipFilter(0, 6e-4, zone, DipMethod.RHO, reach=2e-3)
    assert new.converted == work.converted
    assert not off.processing.dip_filter


def test_a_project_goes_alone(refusal, segy, project):
    assert "Give it alone" in refusal("info", segy, project)


@pytest.mark.parametrize("name", ["spectrum", "pick", "stack", "horizons", "invert"])
def test_every_setting_has_a_flag(name):
    spelt_otherwise = {
        "header_bytes": "byte", "top_mute": "mutes", "bottom_mute": "mutes",
        "undo_nmo": "undo_nmo_file", "statics": "statics_file", "dip_filter": "zone",
        "datum": "elevation", "killed": "kills_file", "demultiple": "demultiple_file",
    }  # fmt: skip
    settings = [one.name for kind in (ImportOptions, Processing, Scan) for one in fields(kind)]
    params = command_named(name).params
    offered = {word for one in params for word in getattr(one, "fields", ()) or [one.name]}
    assert {spelt_otherwise.get(setting, setting) for setting in settings} <= offered


def test_the_choices_are_the_cores():
    method = next(one for one in shared.SETTINGS if one.name == "dip_method")
    assert set(method.type.choices) == set(DipMethod)
    words = [word.name for word in fields(moveout.HeaderBytes)]
    assert [values.header_byte(f"{word}=21") for word in words] == [(word, 21) for word in words]
