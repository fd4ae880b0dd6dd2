"""The examples of docs/architecture.md are executed from the page."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest

import moveout
import moveout_app
from manual import blocks_of
from moveout import read_velocities
from moveout.files.velocities import formats as velocity_files
from moveout.methods.semblance import measures
from moveout_app.cli.entry import main

*METHOD_FILES, MEASURE, FORMAT = blocks_of("architecture.md", "python")
USE_THE_METHOD = """
import numpy as np
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QAbstractSpinBox
import moveout
from moveout_app.cli import main
from moveout_app.shell.window.application import make_window

line = moveout.open("line.moveout")
unsmoothed = line.envelope(30).values
line.set("envelope", smoothing=0.1)
line.save("smoothed.moveout")
assert main("envelope line.moveout --cmp 30 --smoothing 0.1 -o command.npz".split()) == 0

application, window = QApplication([]), make_window()
window.show()
stored = moveout.open("smoothed.moveout")
window.store.open(stored.survey, stored.work, 30)
window.show_workspace("Envelope")
page = window.pages["Envelope"]
while not page.envelope.plot.picture:
    QTest.qWait(20)
shown, box = page.envelope.plot.picture.panel.values, page.findChild(QAbstractSpinBox).text()
np.savez("found", unsmoothed=unsmoothed, python=line.envelope(30), window=shown, box=box)
window.shut_down()
"""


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


@pytest.mark.slow
def test_a_new_method_touches_two_folders_and_one_list(tmp_path, with_horizons):
    for folder, package in (("core", moveout), ("app", moveout_app)):
        shutil.copytree(package.__path__[0], tmp_path / folder / package.__name__)
    paths = [tmp_path / code.split()[1] for code in METHOD_FILES]
    assert len({path.parent for path in paths}) == 2
    for path, code in zip(paths, METHOD_FILES, strict=True):
        path.parent.mkdir(exist_ok=True)
        path.write_text(code, "utf-8")
    listed = tmp_path / "core/moveout/session/methods.py"
    entry = "from moveout.methods.envelope import EnvelopeSession\nclass Methods(EnvelopeSession,"
    listed.write_text(listed.read_text("utf-8").replace("class Methods(", entry), "utf-8")
    moveout.open(with_horizons).save(tmp_path / "line.moveout")

    search = os.pathsep.join(["core", "app", os.environ.get("PYTHONPATH", "")])
    command = [sys.executable, "-c", USE_THE_METHOD]
    subprocess.run(
        command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": search}, check=True, timeout=300
    )
    found = np.load(tmp_path / "found.npz")
    assert found["box"] == "100 ms"
    assert np.array_equal(found["python"], np.load(tmp_path / "command.npz")["values"])
    assert np.array_equal(found["python"], found["window"])
    assert 0 < found["python"].max() < 0.7 * found["unsmoothed"].max()
