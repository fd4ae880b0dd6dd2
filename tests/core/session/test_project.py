import json
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from moveout import MoveoutError, NeedsInput, Project, Spread, load_project, save_project
from moveout.session.project import is_project
from moveout.session.project_format import VERSION
from seismic_files import opened_line, said, shot_line
from stored import OPTIONS, WORK

FIXTURES = Path(__file__).parent / "fixtures"
STORED_BY_FORMAT_1 = "lmo", "beam", "tomography", "layers", "imaging", "amplitudes", "converted"


def save(folder, name="línea 100%.sgy", **options):
    """A project in folder/work, of a line in folder/data."""
    for part in ("data", "work"):
        (folder / part).mkdir(parents=True)
    survey = opened_line(folder / "data", shot_line(), **options)
    path = survey.paths[0].rename(folder / "data" / name)
    project = replace(Project.of(survey, WORK, 105), paths=(path,))
    save_project(folder / "work/a.moveout", project)
    return folder / "work/a.moveout", project


def holds(written, kept):
    """Whether JSON holds all that `kept` does. Settings that were added since are extra keys."""
    if isinstance(kept, dict):
        return all(key in written and holds(written[key], kept[key]) for key in kept)
    if isinstance(kept, list):
        return len(written) == len(kept) and all(map(holds, written, kept))
    return written == kept


def test_a_saved_project_of_each_format_opens_whole():
    assert len(list(FIXTURES.glob("version-*.moveout"))) == VERSION
    first, second = (load_project(FIXTURES / f"version-{number}.moveout") for number in (1, 2))
    line = FIXTURES.resolve() / "line.sgy"
    as_released = replace(
        WORK,
        inversion=replace(WORK.inversion, linear=True),
        layers=replace(WORK.layers, constrained_dix=False),
    )
    assert first == Project((line,), OPTIONS, (12345,), as_released, 105)
    without_catalogue = replace(second, work=replace(second.work, catalogue=WORK.catalogue))
    assert without_catalogue == replace(first, work=WORK)
    tomography, picks, horizons, model = second.work.catalogue.values()
    assert tomography == WORK.catalogue["Kept tomography"]
    assert (picks.picks, horizons.horizons) == (WORK.picks, WORK.horizons)
    assert model.velocity.values.tolist() == [[1500, 2000, 2500], [1600, 2100.5, 2600]]
    assert model.anomaly.values * 2**20 == pytest.approx(np.array([[8, 0, -4], [0, 2, 0]]))
    assert model.velocity.across.values.tolist() == [-12.5, 100.1]
    assert model.unresolved.tolist() == [[False, False, True], [True, False, True]]
    outdated = [one.origin.is_outdated(second.work) for one in second.work.catalogue.values()]
    assert outdated == [False, False, True, False]


def test_the_format_changes_only_with_its_version(tmp_path):
    fixture, (path, project) = FIXTURES / f"version-{VERSION}.moveout", save(tmp_path)
    save_project(path, replace(project, options=OPTIONS, work=load_project(fixture).work))
    written, kept = (json.loads(one.read_text("utf-8")) for one in (path, fixture))
    assert written["data"][0].keys() == kept.pop("data")[0].keys()
    assert written["layers"]["file"].endswith(kept["layers"].pop("file"))
    assert holds(written, kept)


def test_a_setting_or_a_method_that_a_file_lacks_takes_its_default(tmp_path):
    path, _ = save(tmp_path)
    plain = json.loads(path.read_text("utf-8"))
    del plain["beam"], plain["processing"]["agc"], plain["processing"]["dip_filter"]["reach"]
    path.write_text(json.dumps(plain))
    work = load_project(path).work
    assert (work.beam, work.processing.agc) == (type(WORK.beam)(), 0)
    assert work.processing.dip_filter == replace(WORK.processing.dip_filter, reach=0)


def test_numpy_numbers_are_stored_as_plain_ones(tmp_path):
    path, project = save(tmp_path)
    given = {"supergather": np.int64(5), "agc": np.float32(0.25), "balance": 1}
    project = replace(project, work=replace(WORK, processing=replace(WORK.processing, **given)))
    save_project(path, project)
    assert load_project(path) == project


def test_correcting_the_unit_and_back_restores_all_of_the_work():
    scaled = WORK.scaled(4)
    assert scaled.scaled(0.25) == WORK
    assert all(getattr(scaled, name) != getattr(WORK, name) for name in STORED_BY_FORMAT_1)


@pytest.mark.parametrize("name", ["línea 100%25.sgy", os.fsdecode(b"l\xednea.sgy")], ids=ascii)
def test_a_project_reads_back_equal_and_opens_its_line(tmp_path, name):
    path, project = save(tmp_path, name, unit="ft", spread=Spread(100, 50, 50))
    assert load_project(path) == project
    survey = load_project(path).open_survey()
    assert survey.gather(1).offsets == pytest.approx([30.48])
    assert "changed" not in said(survey)


def test_a_project_is_told_by_content(tmp_path):
    path, project = save(tmp_path)
    assert is_project(path.rename(tmp_path / "renamed"))
    assert not is_project(project.paths[0])


def test_the_project_may_move_with_its_data_or_alone(tmp_path):
    (table := tmp_path / "old/g.csv").parent.mkdir()
    table.write_text("shot,channel,sx,gx\n1,1,0,100\n1,2,0,150\n")
    path, _ = save(tmp_path / "old", table=table)
    alone = shutil.copy(path, tmp_path)
    assert load_project(alone).open_survey().fold.sum() == 2
    (tmp_path / "old").rename(tmp_path / "new")
    assert load_project(tmp_path / "new/work/a.moveout").open_survey().fold.sum() == 2


def test_a_model_file_follows_the_project_as_the_data_does(tmp_path):
    path, project = save(tmp_path / "old")
    (model := tmp_path / "old/data/100% true.npz").touch()
    work = replace(WORK, layers=replace(WORK.layers, file=str(model)))
    save_project(path, replace(project, work=work))
    assert load_project(shutil.copy(path, tmp_path)).work == work
    (tmp_path / "old").rename(tmp_path / "new")
    moved = tmp_path / "new/data"
    assert load_project(tmp_path / "new/work/a.moveout").work.layers.inputs == (moved / model.name,)
    located = load_project(tmp_path / "a.moveout")
    located = located.relocated(located.paths[0], moved / located.paths[0].name)
    assert located.work.layers.inputs == (moved / model.name,)


@pytest.mark.parametrize(
    ("key", "damaged"), [("text", "eJw="), ("text", "é"), ("shape", [3, 3]), ("shape", [10**9] * 2)]
)
def test_a_damaged_model_is_refused_on_opening(tmp_path, key, damaged):
    plain = json.loads((FIXTURES / "version-2.moveout").read_text("utf-8"))
    plain["catalogue"]["7% damping"]["nodes"]["velocity"][key] = damaged
    (tmp_path / "a.moveout").write_text(json.dumps(plain))
    with pytest.raises(MoveoutError, match=r"7% damping\.nodes: An array .* is damaged"):
        load_project(tmp_path / "a.moveout")


def test_moved_data_asks_to_be_located_and_the_work_survives(tmp_path):
    path, saved = save(tmp_path)
    moved = saved.paths[0].rename(tmp_path / "moved.sgy")
    project = load_project(path)
    assert (project.missing, project.work) == ([saved.paths[0]], WORK)
    with pytest.raises(NeedsInput, match="locate"):
        project.open_survey()
    assert project.relocated(saved.paths[0], moved).open_survey().warnings == ()


def test_work_can_be_saved_after_its_data_has_vanished(tmp_path):
    survey = opened_line(tmp_path, shot_line())
    survey.paths[0].unlink()
    for _ in range(2):
        save_project(tmp_path / "a.moveout", Project.of(survey, WORK))
    assert load_project(tmp_path / "a.moveout").work == WORK


def test_changed_data_is_noticed_but_a_new_date_is_not_a_change(tmp_path):
    path, project = save(tmp_path)
    content = bytearray(project.paths[0].read_bytes())
    project.paths[0].write_bytes(content)
    assert load_project(path).open_survey().warnings == ()
    content[-5000] ^= 1
    project.paths[0].write_bytes(content)
    assert "has changed" in said(load_project(path).open_survey())


def test_a_changed_geometry_table_is_noticed(tmp_path):
    (table := tmp_path / "g.csv").write_text("shot,channel,sx,gx\n1,1,0,100\n1,2,0,150\n")
    path, _ = save(tmp_path, table=table)
    assert "has changed" not in said(load_project(path).open_survey())
    table.write_text("shot,channel,sx,gx\n1,1,0,100\n1,2,0,200\n")
    assert "g.csv has changed" in said(load_project(path).open_survey())


def test_a_newer_format_is_refused_by_name_and_left_untouched(tmp_path):
    path, _ = save(tmp_path)
    path.write_text(text := json.dumps({"format": "Moveout project", "version": 3, "new": 1}))
    with pytest.raises(MoveoutError, match=r"a\.moveout is in project format 3"):
        load_project(path)
    assert (path.read_text(), list(path.parent.iterdir())) == (text, [path])


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 2', '"version": "2"', "version"),
        ('"version": 2', '"version": 0', "version"),
        ('"110": [[0.5', '"0105": [[0.5', "given twice"),
        ('"110": [[0.5', '"x": [[0.5', "picks.*CMP numbers"),
        ("1750.0, false", "1750.0, false, 0, 1", "picks.110.0.*4 values"),
        ('"count": 91', '"count": 91.5', "scan.count.*whole number"),
        ('"vmin": 1400.0,', "", "scan.*'vmin' is missing"),
        ('"stolt"', '"stolid"', "lmo.method.*'stolt'"),
        ('"kept": "Kept', '"kept": "Lost', "no tomography “Lost"),
        ('"kind": "model"', '"kind": "well"', "catalogue.Kept tomography.kind"),
        ('"scan", "tomography"]', '"scam"]', "made_from"),
        ('"path": "', '"path": "%00', "null character"),
        ('"110": [[0.5', '"105": [[0.5', "given twice"),
        ("1750.0", "NaN", "picks.110"),
        ("1750.0", "-1750.0", "positive velocity"),
        ('"agc"', '"acg"', "processing"),
        ('"rebin"', '"rebinn"', "options"),
        ('"cmp": 105,', '"cmp": 105', "line"),
    ],
)
def test_a_damaged_project_is_refused_with_its_cause(tmp_path, old, new, cause):
    path, _ = save(tmp_path)
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(MoveoutError, match=rf"a\.moveout.*{cause}"):
        load_project(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_project_survives_a_text_editor(tmp_path, encoding):
    path, project = save(tmp_path)
    path.write_text(path.read_text("utf-8"), encoding, newline="\r\n")
    assert load_project(path) == project


def test_format_1_takes_quoted_numbers_and_unsorted_statics(tmp_path):
    stored = FIXTURES / "version-1.moveout"
    plain = json.loads(stored.read_text("utf-8"))
    plain["processing"]["statics"]["receivers"].reverse()
    plain["processing"]["statics"]["shots"] = [["0", "0.004"]]
    plain["processing"]["steady"] = "false"
    plain["scan"] |= {key: str(plain["scan"][key]) for key in ("vmin", "count")}
    (path := tmp_path / "edited.moveout").write_text(json.dumps(plain))
    assert load_project(path).work == load_project(stored).work
    plain["scan"]["vmin"] = "slow"
    path.write_text(json.dumps(plain))
    with pytest.raises(MoveoutError, match=r"scan\.vmin.*number"):
        load_project(path)


def test_a_project_in_a_code_page_is_not_guessed_at(tmp_path):
    path, _ = save(tmp_path)
    path.write_text(path.read_text("utf-8"), "cp1252", "replace")
    with pytest.raises(MoveoutError, match="Save it as UTF-8"):
        load_project(path)


def test_a_project_never_overwrites_its_data(tmp_path):
    _, project = save(tmp_path)
    with pytest.raises(MoveoutError, match="never overwritten"):
        save_project(project.paths[0], project)


# Past a size limit, the system kills the writer in mid-file, or acts as a full disk does.
SAVE_PAST_A_LIMIT = """
import dataclasses, resource, signal, sys, moveout
project = dataclasses.replace(moveout.load_project(sys.argv[1]), cmp=999)
signal.signal(signal.SIGXFSZ, getattr(signal, sys.argv[2]))
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))
moveout.save_project(sys.argv[1], project)
"""


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="Needs a limit on the size of files.")
@pytest.mark.parametrize("is_killed", [True, False], ids=["killed", "disk full"])
def test_a_save_that_stops_halfway_leaves_the_last_one(tmp_path, is_killed):
    path, project = save(tmp_path)
    handling = "SIG_DFL" if is_killed else "SIG_IGN"
    command = [sys.executable, "-B", "-c", SAVE_PAST_A_LIMIT, path, handling]
    run = subprocess.run(command, capture_output=True, text=True)
    assert load_project(path) == project
    leftovers = [other.stat().st_size for other in path.parent.iterdir() if other != path]
    if is_killed:
        assert (run.returncode < 0, leftovers) == (True, [500])
    else:
        assert ("Nothing was changed" in run.stderr, leftovers) == (True, [])
