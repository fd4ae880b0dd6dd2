import gc
import shutil

import pytest
from PySide6.QtCore import QEvent

from desk import Desk
from moveout import Sampling
from moveout.rays.bending import Anomaly, Earth, Reflector
from moveout.synthetic.lines import Acquisition, write_line
from moveout_app.window.home import Home
from moveout_app.window.main_window import MainWindow


@pytest.fixture(scope="session")
def modelled_line(tmp_path_factory):
    """2000 m/s down to reflectors at 0.5 and 1.0 s, with a slow pocket towards the far end."""
    path = tmp_path_factory.mktemp("line") / "line.sgy"
    earth = Earth(
        velocity=2000,
        gradient=0,
        reflectors=(Reflector(500), Reflector(1000)),
        anomalies=(Anomaly(y=3200, z=150, width=200, height=80, slowness=3e-5),),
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


@pytest.fixture
def followed(desk):
    desk.key("Ctrl+2")
    desk.click(desk.panes.stack.plot, (60, 1.0))
    desk.type_in(desk.panes.horizons.time_box, "0.5")
    return desk
