"""Each page's commands and Python are run once, in order, in a folder of the page's own."""

import shlex
import shutil
from contextlib import chdir
from functools import cache

import numpy as np
import pytest

import moveout
from area import small_area
from flat_layers import FOOT
from manual import PAGES, blocks_of
from moveout.earth.versions import checksum_of
from moveout.methods.depth_model.version import TOMOGRAPHY_INPUTS
from moveout_app.cli.entry import main

pytestmark = pytest.mark.slow

ELSEWHERE = {"architecture.md"}
"""Its Python is for the source tree, and test_architecture.py executes it."""


def commands_of(page):
    """Those that need no display. Other programs' lines set Moveout up, and are not run."""
    lines = (line for block in blocks_of(page, "sh") for line in block.splitlines())
    split = (shlex.split(line, comments=True) for line in lines if line.startswith("moveout "))
    return [words[1:] for words in split if words[1] != "demo"]


@pytest.fixture(scope="module")
def outcome(tmp_path_factory, segy, with_horizons, tank, marine):
    """A page's folder and its Python's names, once its examples have run."""

    @cache
    def outcome(page):
        folder, names = tmp_path_factory.mktemp("page"), {}
        for path in (segy, tank.paths[0], marine):
            shutil.copy(path, folder)
        shutil.copy(small_area().paths[0], folder / "survey.sgy")
        shutil.copy(with_horizons, folder / "line.moveout")
        with chdir(folder):
            for words in commands_of(page):
                assert main(words) == 0, words
            for code in blocks_of(page, "python"):
                exec(code, names)
        return folder, names

    return outcome


@pytest.mark.parametrize(
    "page",
    [one for one in PAGES if one not in ELSEWHERE and commands_of(one) + blocks_of(one, "python")],
)
def test_the_examples_run(outcome, page):
    folder, _ = outcome(page)
    for words in commands_of(page):
        if "-o" in words:
            output = folder / words[words.index("-o") + 1]
            least = {".png": 50_000, ".npz": 10_000, ".sgy": 10_000}.get(output.suffix, 30)
            assert output.stat().st_size > least, words


def test_the_amplitudes_strip_two_layers(outcome):
    found = np.load(outcome("amplitudes.md")[0] / "both.npz")
    assert found["velocity"] / FOOT == pytest.approx([15750, 13000], rel=0.04)
    assert found["density"] == pytest.approx([1300, 1200], rel=0.04)
    assert np.median(found["z"][found["reflector"] == 2]) / FOOT == pytest.approx(5000, abs=50)


def test_the_tomography_is_kept_and_continued(outcome, segy):
    folder, _ = outcome("tomography.md")
    work = moveout.load_project(folder / "kept.moveout").work
    assert [*work.catalogue] == ["Tomography 1"]
    assert work.tomography.kept.made_with == checksum_of(work, *TOMOGRAPHY_INPUTS)
    model, _ = moveout.read_depth_model(folder / "model.npz", moveout.open_survey(segy))
    assert np.median(model.values) == pytest.approx(2000, rel=0.01)
    slowest = model.across.values[model.values[:, :20].min(axis=1).argmin()]
    assert slowest == pytest.approx(1450, abs=100)


def test_the_python_finds_what_is_in_the_lines(outcome):
    _, names = outcome("python.md")
    assert names["model"].misfit < 0.5
    assert names["reading"].depth == pytest.approx(900, rel=0.1)
    assert np.median(names["velocity"].values) == pytest.approx(2000, rel=0.02)
    assert names["layer"].velocity == pytest.approx(15750 * FOOT, rel=0.05)
    assert names["search"].candidate.time == pytest.approx(0.94, abs=0.02)
