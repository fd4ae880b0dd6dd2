"""η in the window, on the command line and in a project, on exact VTI times."""

import json
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

import moveout
from moveout import Pick
from noisy_gathers import Scene
from vti import exact_times

ETA = 0.15


@pytest.fixture(scope="module")
def vti(tmp_path_factory):
    """Offsets reach twice the depth of the reflector at 1 s, and 0.9 times that at 2.2 s."""
    scene = Scene(((1.0, 2000), (1.2, 2000)), near=50, far=2000, eta=ETA, noise=0.05)
    return scene.write(tmp_path_factory.mktemp("vti"))


def test_the_commands_pick_eta_store_it_and_stack_with_it(vti, run, rows):
    said = run("pick", vti, "--eta -o eta.csv")
    shallow, deep = rows("eta.csv")
    assert float(shallow["velocity_m_s"]) == pytest.approx(2000, rel=0.01)
    assert (float(shallow["eta"]), float(deep["eta"])) == pytest.approx((ETA, 0), abs=0.02)
    assert "offsets are too short" in said.out + said.err

    run("pick", vti, "--eta -o eta.moveout")
    (stored,) = json.loads(Path("eta.moveout").read_text("utf-8"))["picks"].values()
    assert [len(pick) for pick in stored] == [4, 3]
    line = moveout.open("eta.moveout")
    assert line.stack().values[0, 240:260].max() > 0.9
    flat = line.nmo_gather()
    assert flat.time.values[flat.traces[:, :300].argmax(axis=1)] == pytest.approx(1, abs=0.005)

    assert "η = 0.1" in run("spectrum eta.moveout --kind eta --time 1 -o scan.npz").out
    with np.load("scan.npz") as scan:
        assert scan["eta"][scan["values"].max(axis=0).argmax()] == pytest.approx(ETA, abs=0.02)


def test_the_column_is_there_when_no_eta_is_resolved(vti, run, rows):
    run("pick", vti, "--eta --offset-max 900 -o eta.csv")
    assert {float(row["eta"]) for row in rows("eta.csv")} == {0}


def test_eta_is_fitted_dragged_and_typed_in_the_window(vti, new_desk):
    desk = new_desk()
    desk.open(vti)
    page = desk.workspaces["Hyperbolic"]
    page.docks[page.eta].toggleViewAction().trigger()
    desk.key("A")
    assert "Select a pick" in page.eta.notice
    assert desk.picks[0].velocity > 2100

    desk.key("Up")
    assert "offsets are too short" in page.eta.verdict.text()
    assert not page.eta.fit.isEnabled()
    desk.key("Up")
    desk.press_button(page.eta.fit)
    fitted = desk.picks[0]
    assert (fitted.velocity / 2000, fitted.eta) == pytest.approx((1, ETA), abs=0.01)

    far = 0.95 * page.gather.plot.across.extent[1]
    path = [(far, exact_times(far, (fitted.time, fitted.velocity, eta))) for eta in (ETA, 0.2, 0.3)]
    desk.drag(page.gather.plot, *path)
    assert desk.picks[0][:2] == fitted[:2]
    assert desk.picks[0].eta == pytest.approx(0.3, abs=0.04)
    desk.key("Ctrl+Z")
    assert desk.picks[0] == fitted

    desk.click(page.spectrum.plot, (fitted.velocity, fitted.time))
    desk.key("Shift+Right")
    assert desk.picks[0].eta == fitted.eta
    desk.drag(page.eta.plot, (2100, 0.3), (1900, 0.25))
    assert (desk.picks[0].velocity / 1900, desk.picks[0].eta) == pytest.approx((1, 0.25), abs=0.01)

    page.docks[page.table].raise_()
    desk.settle()
    table, before = page.table.table, desk.picks[0]
    for typed in "0.12", "12":
        table.editItem(table.item(0, 3))
        editor = QApplication.focusWidget()
        desk.qtbot.keyClicks(editor, typed)
        desk.qtbot.keyClick(editor, Qt.Key.Key_Return)
        desk.settle()
        assert desk.picks[0] == Pick(before.time, before.velocity, eta=0.12)
