import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from desk import LEFT, choose
from previews import previewed


def test_a_well_is_imported_edited_tied_and_undone(followed, qtbot, tmp_path):
    desk, tops = followed, tmp_path / "A_tops.csv"
    tops.write_text("top,depth_m\nSand,520")
    page = desk.visit("Velocity")
    page.views["Wells"].trigger()
    desk.settle()
    with desk.answering(choose(tops), previewed(desk, "Well A is at CMP 60: 1 top")):
        qtbot.mouseClick(page.wells.remedy_button, LEFT)
    desk.settle()
    tables = page.wells.tables
    assert "taken from the ground" in tables.doubts.text()
    qtbot.keyClick(tables.misties.cellWidget(0, 2), Qt.Key.Key_Down)
    desk.settle()
    assert float(tables.misties.item(0, 4).text()) == pytest.approx(-20, abs=5)

    desk.activate()
    cell = tables.wells.visualItemRect(tables.wells.item(0, 3)).center()
    qtbot.mouseClick(tables.wells.viewport(), LEFT, pos=cell)
    qtbot.keyClick(tables.wells, Qt.Key.Key_F2)
    desk.type_in(QApplication.focusWidget(), "20")
    assert float(tables.misties.item(0, 4).text()) == pytest.approx(0, abs=5)
    assert page.model.plot.description.layer("tops").y == pytest.approx([500])

    page.views["Stack"].trigger()
    desk.settle()
    assert page.stack.plot.description.layer("horizons").y[50] == pytest.approx(500, abs=5)
    desk.key("Ctrl+Z")
    assert page.stack.plot.description.layer("tops").y == pytest.approx([520])
