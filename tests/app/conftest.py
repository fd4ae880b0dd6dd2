import csv
import gc
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest
from PySide6.QtCore import QEvent

import moveout
from desk import Desk
from flat_layers import TWO_LAYERS, write_shots
from moveout import Sampling
from moveout.earth.model import EarthModel
from moveout.earth.shapes import Anomaly
from moveout.synthetic.lines import Acquisition, write_line
from moveout_app.cli.entry import main
from moveout_app.shell.state import edits
from moveout_app.shell.window.home import Home
from moveout_app.shell.window.main_window import MainWindow
from seabeds import write_marine_line


@pytest.fixture(scope="session")
def modelled_line(tmp_path_factory):
    """2000 m/s down to reflectors at 0.5 and 1.0 s, with a slow pocket towards the far end."""
    path = tmp_path_factory.mktemp("line") / "line.sgy"
    pocket = Anomaly(y=3200, z=150, width=200, height=80, slowness=3e-5)
    earth = EarthModel(Sampling(0, 25, 211), 2000, [500, 1000], z=Sampling(0, 10, 71)).adding(
        pocket
    )
    spread = Acquisition(Sampling(0, 50, 80), Sampling(50, 50, 24), Sampling(0, 0.004, 376))
    write_line(path, earth, spread)
    return path


@pytest.fixture
def line(modelled_line, tmp_path):
    return shutil.copy2(modelled_line, tmp_path / "line.sgy")


@pytest.fixture
def new_desk(qtbot, qapp, tmp_path):
    """Makes windows. As in the application, only the GUI thread collects garbage."""
    windows = []

    def make():
        windows.append(MainWindow(Home(tmp_path / "home")))
        windows[-1].show()
        return Desk(qtbot, windows[-1])

    gc.disable()
    yield make
    for window in windows:
        window.shut_down()
        window.hide()
        window.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    gc.enable()


@pytest.fixture
def desk(new_desk, line):
    """The window on the modelled line, at a CMP clear of the pocket."""
    desk = new_desk()
    desk.open(line)
    desk.type_in(desk.window.navigator.cmp_box, "50")
    return desk


@pytest.fixture(scope="session")
def two_horizons(modelled_line):
    line = moveout.open(modelled_line)
    line.add_horizons([1.0], cmp=60)
    line.add_horizons([0.5])
    return line.horizons


@pytest.fixture
def followed(desk, two_horizons):
    """The window with H1 at 1.0 s and H2 at 0.5 s, which are followed once for all tests."""
    edits.set_horizons(desk.store, "Follow", two_horizons, "H2")
    desk.store.go_to(60)
    desk.settle()
    return desk


class Said(NamedTuple):
    out: str
    err: str


@pytest.fixture
def invoke(tmp_path, monkeypatch, capfd):
    """Run a command line in an empty folder. Strings are split at spaces; paths are kept whole."""
    monkeypatch.chdir(tmp_path)

    def invoke(*parts):
        words = [word for p in parts for word in (p.split() if isinstance(p, str) else [str(p)])]
        return main(words), Said(*capfd.readouterr())

    return invoke


@pytest.fixture
def run(invoke):
    def run(*parts):
        code, said = invoke(*parts)
        assert code == 0, said.err
        return said

    return run


@pytest.fixture
def refusal(invoke, tmp_path):
    """The one line with which a command exits 2, having changed nothing in its folder."""

    def contents():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    def refusal(*parts):
        before = contents()
        code, said = invoke(*parts)
        assert (code, said.out, len(said.err.splitlines())) == (2, "", 1), said
        assert contents() == before
        return said.err

    return refusal


@pytest.fixture
def rows():
    return lambda name: list(csv.DictReader(Path(name).read_text("utf-8").splitlines()))


@pytest.fixture(scope="session")
def segy(tmp_path_factory):
    """94 CMPs 25 m apart in an earth of 2000 m/s, with reflections at 0.5 and 0.9 s.

    A slow pocket lies 1450 m from the first CMP. Offsets run from 50 to 800 m.
    """
    path = tmp_path_factory.mktemp("line") / "line.sgy"
    pocket = Anomaly(y=1475, z=200, width=150, height=70, slowness=1e-5)
    earth = EarthModel(Sampling(0, 25, 121), 2000, [500, 900], z=Sampling(0, 10, 71)).adding(pocket)
    shots, offsets = Sampling(0, 50, 40), Sampling(50, 50, 16)
    write_line(path, earth, Acquisition(shots, offsets, Sampling(0, 0.004, 301), noise=0.05))
    return path


@pytest.fixture
def true_picks(tmp_path):
    path = tmp_path / "true.csv"
    path.write_text("cmp,time_s,velocity_m_s\n20,0.5,2000\n20,0.9,2000\n")
    return path


@pytest.fixture(scope="session")
def with_horizons(segy):
    """A project of the line, with automatic picks and the horizons H1 and H2. Never change it."""
    path = segy.with_name("followed.moveout")
    assert main(["horizons", str(segy), "--time", "0.5", "--time", "0.9", "-o", str(path)]) == 0
    return path


@pytest.fixture(scope="session")
def tank(tmp_path_factory):
    return write_shots(tmp_path_factory.mktemp("tank") / "tank.sgy", TWO_LAYERS, noise=0.01)


@pytest.fixture(scope="session")
def marine(tmp_path_factory):
    return write_marine_line(tmp_path_factory.mktemp("sea") / "sea.sgy", True, cmps=6)
