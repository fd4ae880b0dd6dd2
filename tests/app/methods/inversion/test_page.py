import json
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt

from desk import choose
from moveout_app.shell.state import edits


def test_damping_and_layers_solve_again_and_the_model_moves_the_cmp(followed):
    model = followed.panes.model
    edits.set_setting(followed.store, "inversion", "linear", True)
    followed.key("Ctrl+3")
    peak = model.plot.picture.levels[1]
    followed.type_in(followed.field("Damping"), "60")
    assert model.plot.picture.levels[1] < 0.7 * peak
    followed.type_in(followed.field("Layers"), "5")
    assert model.vertical.layer("cut").x.size == 2 * 5
    for _ in range(2):
        followed.qtbot.keyClick(model.form, Qt.Key.Key_Down)
    assert model.footer.title == "Velocity (m/s)"
    assert np.median(model.plot.picture.panel.values) == pytest.approx(2000, rel=0.01)
    followed.click(model.plot, (2500, 300))
    assert followed.state.cmp == 101


def test_imaginary_dix_is_said_over_the_model_that_was_there(followed):
    edits.set_setting(followed.store, "inversion", "linear", True)
    followed.key("Ctrl+3")
    shown, deep = followed.panes.model.inversion, followed.state.work.horizons[1]
    edits.replace_horizon(followed.store, "", deep.name, replace(deep, slowness=2 * deep.slowness))
    followed.settle()
    assert "imaginary" in followed.panes.model.notice
    assert followed.panes.model.inversion is shown
    followed.key("Ctrl+Z")
    assert not followed.panes.model.notice


def test_the_main_job_by_mouse_and_keys(new_desk, shared, tmp_path):
    desk = new_desk()
    desk.open(shared / "modelled" / "gas-seep.sgy")
    assert desk.panes.spectrum.plot.across_axis.name == "Velocity (ft/s)"
    desk.key("Shift+A", "Ctrl+2")
    for time in (0.5, 0.9):
        desk.click(desk.panes.stack.plot, (desk.state.survey.cmps[60], time))
    desk.type_in(desk.panes.horizons.time_box, "1.35 1.69")
    desk.key("Ctrl+3")
    panel = desk.panes.model.plot.picture.panel
    y, z = np.meshgrid(panel.across.values / 0.3048 + 50, panel.down.values / 0.3048, indexing="ij")
    (pocket,) = json.loads((shared / "modelled" / "gas-seep.json").read_text())["anomalies"]
    truth = np.exp(
        -0.5
        * (
            ((y - pocket["y"]) / pocket["sigma_y"]) ** 2
            + ((z - pocket["z"]) / pocket["sigma_z"]) ** 2
        )
    )
    assert np.corrcoef(truth.ravel(), panel.values.ravel())[0, 1] >= 0.85
    assert abs(y.flat[panel.values.argmax()] - pocket["y"]) <= 300
    assert sum(plot.isVisible() for plot in desk.panes.fits.plots) == 4
    desk.command("Model…", choose(tmp_path / "model"))
    assert np.array_equal(np.load(tmp_path / "model.npz")["dw"], panel.values.T)


def test_the_cmp_spacing_is_asked_for_when_the_inversion_needs_it(new_desk, shared):
    def give_spacing(dialog):
        dialog.setDoubleValue(13.335)
        dialog.accept()

    desk = new_desk()
    desk.open(shared / "field" / "cdp601to610.su")
    desk.key("A", "Ctrl+2")
    desk.type_in(desk.panes.horizons.time_box, "1.32")
    desk.key("Ctrl+3")
    work = desk.state.work
    assert "CMP spacing" in desk.panes.model.notice
    with desk.answering(give_spacing):
        desk.press_button(desk.panes.model.remedy_button)
    desk.settle()
    assert desk.state.work == work
    assert desk.panes.model.inversion.anomaly.across.values[-1] == pytest.approx(9 * 13.335)


def test_a_single_cmp_cannot_be_inverted(new_desk, shared):
    desk = new_desk()
    desk.open(shared / "field" / "cdp700.su")
    desk.key("Ctrl+2")
    desk.type_in(desk.panes.horizons.time_box, "1.1")
    desk.key("Ctrl+3")
    assert "single CMP" in desk.panes.model.notice
