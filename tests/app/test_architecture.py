"""The three examples under "Adding to it" are executed from the page."""

from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest

from manual import blocks_of
from moveout import read_velocities
from moveout.files.velocities import formats as velocity_files
from moveout.methods.semblance import measures
from moveout_app.cli.entry import main
from moveout_app.methods.conditioning.page import BrowseWorkspace
from moveout_app.shell.window.workspace import Workspace

MEASURE, FORMAT, PANE = blocks_of("architecture.md", "python")


def test_a_new_measure_is_offered_by_the_flag(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with patch.dict(measures.MEASURES):
        exec(MEASURE, dict(vars(measures)))
        for name in ("fourth", "semblance"):
            assert (
                main(["spectrum", str(line), "--cmp=50", "--measure", name, "-o", f"{name}.npz"])
                == 0
            )
    fourth, plain = np.load("fourth.npz"), np.load("semblance.npz")
    assert fourth["velocity"][fourth["values"][:, 125].argmax()] == pytest.approx(2000, rel=0.03)
    assert fourth["values"].mean() < 0.5 * plain["values"].mean()


@pytest.mark.parametrize("words", ["-o x.tsv", "--format tabbed -o x"])
def test_a_new_format_is_written_and_read(tmp_path, monkeypatch, words):
    monkeypatch.chdir(tmp_path)
    Path("v.csv").write_text("cmp,time_s,velocity_m_s\n20,0.5,2000\n20,0.9,2200\n")
    with patch.dict(velocity_files.VELOCITY_FORMATS):
        exec(FORMAT, dict(vars(velocity_files)))
        assert main(["convert", "v.csv", *words.split()]) == 0
        written = Path(words.split()[-1])
        assert read_velocities(written).picks == read_velocities("v.csv").picks
    assert "20\t0.9\t2200" in written.read_text()


def test_a_new_pane_draws_the_current_cmp(new_desk, line, monkeypatch):
    def build(self, context, files):
        Workspace.__init__(self, context, files)
        exec(PANE, {"self": self, "context": context})

    monkeypatch.setattr(BrowseWorkspace, "__init__", build)
    desk = new_desk()
    desk.open(line)
    (pane,) = desk.visit("Browse").docks
    desk.store.go_to(50)
    desk.settle()
    assert np.array_equal(pane.plot.picture.panel.values, desk.state.survey.gather(50).traces)
