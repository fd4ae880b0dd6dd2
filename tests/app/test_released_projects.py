"""Projects of the short line that Moveout 1.0.0 wrote: one by its commands, one by its window.

Between them they hold picks, mutes, statics, horizons that are out of date, foci, layers, a model
file and kept tomographies. Only their folder's name was edited. `results.json` has 60 evenly spaced
values of each array that the commands of 1.0.0 made from them. Its stacks were made with
`--supergather 1`, since it let the supergather of the analysis mix them.
"""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import moveout
from moveout_app.shell.window.autosave import Recovery
from short_line import write_short_line

pytestmark = pytest.mark.slow

RELEASED = Path(__file__).parents[1] / "core/session/fixtures/released"
RESULTS = json.loads((RELEASED / "results.json").read_text())


@pytest.fixture(scope="module")
def traces(tmp_path_factory):
    return write_short_line(tmp_path_factory.mktemp("line") / "line.sgy")


@pytest.fixture(params=RESULTS)
def project(request, traces, tmp_path):
    shutil.copy(traces, tmp_path)
    velocity = [[1900.0, 2000.0], [2200.0, 2300.0]]
    np.savez(tmp_path / "model.npz", y=[-100.0, 1800.0], z=[0.0, 1000.0], velocity=velocity)
    return Path(shutil.copy(RELEASED / f"{request.param}.moveout", tmp_path))


def leaves(plain, keys=()):
    if not isinstance(plain, dict | list):
        return {keys: plain}
    items = plain.items() if isinstance(plain, dict) else enumerate(plain)
    return {at: leaf for key, item in items for at, leaf in leaves(item, (*keys, key)).items()}


def test_it_gives_the_results_that_it_gave(project, run):
    for words, released in RESULTS[project.stem].items():
        command, _, flags = words.partition(" ")
        run(command, project, flags, "-o x.npz")
        with np.load("x.npz") as arrays:
            found = arrays[released["key"]].astype(float)
        assert list(found.shape) == released["shape"], words
        some = found.ravel()[np.linspace(0, found.size - 1, 60).astype(int)]
        within = 1e-4 if released["key"] == "velocity" else 2e-3
        assert some == pytest.approx(released["values"], abs=within * np.abs(some).max()), words


def test_saving_it_in_place_loses_nothing_and_keeps_the_old_file_once(project):
    before, line = project.read_bytes(), moveout.open(project)
    assert len(line.work.outdated_horizons) == {"commands": 0, "window": 2}[project.stem]
    assert line.is_outdated("Kept tomography") == (project.stem == "window")
    line.save(project)
    assert f"kept as {project.stem}.format-1.moveout" in line.notes[-1]
    assert moveout.open(project).work == line.work

    old, new = json.loads(before), json.loads(project.read_text("utf-8"))
    new["tomography"]["kept"] = new["catalogue"][new["tomography"]["kept"]]["spline"]
    assert new["layers"].pop("file") == Path(old["layers"].pop("file")).name
    del old["version"], old["data"]
    assert leaves(old).items() <= leaves(new).items()

    line.set("scan", count=50)
    line.save(project)
    (copy,) = set(project.parent.glob("*.moveout")) - {project}
    assert copy.read_bytes() == before


def test_a_program_that_saves_over_it_keeps_the_old_file_too(project):
    before = project.read_bytes()
    for _ in range(2):
        moveout.save_project(project, moveout.load_project(project))
    (copy,) = set(project.parent.glob("*.moveout")) - {project}
    assert (copy.name, copy.read_bytes()) == (f"{project.stem}.format-1.moveout", before)


def test_the_window_opens_it_unchanged_and_says_where_the_old_file_is_kept(project, new_desk):
    desk, said = new_desk(), []
    desk.open(project)
    assert desk.state.work == moveout.load_project(project).work
    assert not desk.window.document.is_modified
    desk.store.said.connect(said.append)
    desk.key("Ctrl+S", "Ctrl+S")
    assert [".format-1.moveout" in one for one in said] == [True, False]


def test_autosaving_over_a_recovered_copy_leaves_no_second_one_to_recover(project):
    Recovery(project).write(moveout.load_project(project), None, "")
    assert list(project.parent.glob("*.moveout")) == [project]


def test_its_tomography_goes_on_under_its_name(project, run):
    for start, output in (("kept", "a.npz"), ("Kept tomography", "b.npz")):
        run("tomography", project, "--start", Path(start), "-o", output)
    assert np.array_equal(np.load("a.npz")["velocity"], np.load("b.npz")["velocity"])
