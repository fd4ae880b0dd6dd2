"""The preview in which a table's columns are named, and what an export asks and says."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import land_line as land
import moveout
from desk import choose, reply
from previews import previewed


def select(box, text):
    box.showPopup()
    view = box.view()
    index = box.model().index(box.findText(text), 0)
    view.scrollTo(index)
    view.setCurrentIndex(index)
    QTest.keyClick(view, Qt.Key.Key_Return)
    assert box.currentText() == text


def test_columns_are_named_a_line_is_chosen_and_the_picks_go_out_again(new_desk, tmp_path):
    desk = new_desk()
    desk.open(land.write_land_line(tmp_path / "hills.sgy"))
    (path := tmp_path / "v.txt").write_text("2000 50 30 700 0.1\n2100 50 40 700 0.2\n")

    def name(dialog):
        desk.until(lambda: "unclear" in dialog.caution.text())
        assert not dialog.accept_button.isEnabled()
        assert dialog.cells.item(2, 0).text() == "2100"
        for box, text in zip(
            dialog.columns, ("Velocity", "CMP", "Line", "Time", "Eta"), strict=True
        ):
            select(box, text)
        desk.until(dialog.line.isVisible)
        select(dialog.line, "40")
        previewed(desk, "1 pick at 1 CMP")(dialog)

    desk.command("Import picks…", choose(path), name)
    picks = desk.state.work.picks
    assert picks == moveout.Picks({50: [moveout.Pick(0.7, 2100, eta=0.2)]})

    desk.command("Picks…", reply("Flat datum"), choose(tmp_path / "flat.vfunc"))
    assert "η (eta), which was dropped" in desk.window.banner.text
    assert moveout.read_velocities(tmp_path / "flat.vfunc").datum.kind == "flat"
    desk.command("Import picks…", choose(tmp_path / "flat.vfunc"), previewed(desk, "were moved"))
    assert desk.state.work.picks[50].picks[0][:2] == pytest.approx((0.7, 2100))
