import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from desk import RIGHT, SHIFT, choose, reply
from moveout.earth.depth import values_along
from moveout.earth.interfaces import curve_depths
from moveout.methods.depth_model.settings import ModelSource


def select(desk, combo, source):
    steps = list(ModelSource).index(source) - combo.currentIndex()
    for _ in range(abs(steps)):
        desk.qtbot.keyClick(combo, Qt.Key.Key_Down if steps > 0 else Qt.Key.Key_Up)
    desk.settle()


def type_cell(desk, table, row, column, text):
    desk.activate()
    at = table.visualItemRect(table.item(row, column)).center()
    desk.qtbot.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=at)
    desk.qtbot.keyClick(table, Qt.Key.Key_F2)
    desk.type_in(QApplication.focusWidget(), text)


def use(desk, tool, *answers):
    with desk.answering(*answers):
        tool.trigger()
    desk.settle()


def test_layers_are_drawn_edited_and_undone(desk):
    page = desk.visit("Velocity")
    pane, plot, table = page.model, page.model.plot, page.layers.table

    def layers():
        return desk.state.work.layers.layers

    assert values_along(pane.model, 1000, [300, 800]) == pytest.approx(2000, rel=0.03)
    use(desk, page.new_interface)
    desk.click(plot, (500, 400))
    desk.click(plot, (2000, 700), keys=SHIFT)
    desk.click(plot, (3500, 400))
    assert desk.state.work.layers.source is ModelSource.LAYERS
    assert curve_depths(layers()[1].top, 1250) == pytest.approx(550, abs=8)
    type_cell(desk, table, 1, 0, "3000")
    type_cell(desk, table, 1, 1, "2.3")
    type_cell(desk, table, 1, 0, "fast")
    assert (layers()[1].velocity, layers()[1].density) == (3000, pytest.approx(2300))
    assert values_along(pane.model, 2000, [650, 750]) == pytest.approx([2000, 3000], rel=0.03)

    before = layers()
    desk.drag(plot, (2000, 700), (2100, 800), (2200, 900))
    assert layers()[1].top[1] == pytest.approx((2200, 900, True), abs=8)
    desk.key("Ctrl+Z")
    assert layers() == before
    desk.drag(plot, (1250, 550), (1250, 650))
    assert [knot.z for knot in layers()[1].top] == pytest.approx([500, 800, 500], abs=10)
    desk.click(plot, (2000, 800), keys=SHIFT)
    assert curve_depths(layers()[1].top, 1250) == pytest.approx(706, abs=10)

    use(desk, page.new_interface)
    desk.click(plot, (1000, 200))
    assert [len(layer.top) for layer in layers()] == [0, 1, 3]
    desk.click(plot, (2000, 800), button=RIGHT)
    desk.click(plot, (3000, 200), button=RIGHT)
    assert [len(layer.top) for layer in layers()] == [0, 2]
    desk.click(plot, layers()[1].top[0][:2])
    desk.key("Del")
    assert [len(layer.top) for layer in layers()] == [0, 1]
    use(desk, page.delete_interface)
    assert len(layers()) == table.rowCount() == 1


def test_models_come_from_files_and_the_inversion_and_go_to_files(followed, tmp_path):
    desk, page = followed, followed.visit("Velocity")
    pane = page.model
    select(desk, pane.source, ModelSource.TOMOGRAPHY)
    assert "Tomography page" in pane.notice
    assert not page.export_model.isEnabled()
    select(desk, pane.source, ModelSource.ANOMALY)
    slowest = pane.model.across.values[pane.model.values.min(axis=1).argmin()]
    assert slowest == pytest.approx(3175, abs=150)

    inverted = pane.model
    use(desk, page.export_model, choose(tmp_path / "v.npz"))
    use(desk, page.open_model, choose(tmp_path / "v.npz"))
    assert "v.npz" in pane.caption.text()
    assert pane.model.values == pytest.approx(inverted.values, rel=1e-5)

    lens = '{"y": 0, "z": 9, "sigma_y": 9, "sigma_z": 9, "slowness": 0}'
    earth = '"interfaces": [{"below": 2500, "y": [25, 1025], "z": [300, 400]}]'
    (tmp_path / "e.json").write_text(f'{{"unit": "m", "v0": 1500, {earth}, "anomalies": [{lens}]}}')
    use(desk, page.import_layers, choose(tmp_path / "e.json"), reply("Import", "left out"))
    assert np.array(desk.state.work.layers.layers[1].top)[:, 0] == pytest.approx([0, 1000])
    use(desk, page.export_layers, choose(tmp_path / "e.layers"))
    assert "1000 400 corner" in (tmp_path / "e.layers").read_text()
