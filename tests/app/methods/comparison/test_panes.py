"""Importing, merging, comparing and guiding by fields, and picking on percentage stacks."""

import numpy as np
import pytest
from PySide6.QtWidgets import QInputDialog

from desk import LEFT, choose, type_name


def show(desk, page, text):
    next(tool for tool in page.tools if tool and tool.text() == text).trigger()
    desk.settle()


def test_fields_are_imported_compared_merged_shown_and_picked_on(desk, true_picks, tmp_path):
    with desk.store.editing("Pick") as line:
        line.picks = {20: [(0.5, 1800)], 90: [(0.5, 1800)]}
    page = desk.visit("Field")
    pane = page.compare
    show(desk, page, "Compare")
    assert "no other field" in pane.notice

    def accept(preview):
        desk.until(lambda: preview.value)
        preview.accept()

    desk.command("Import a velocity field…", choose(true_picks), accept, type_name("true"))
    assert desk.state.work.picks == line.picks
    assert pane.difference.picture.panel.values == pytest.approx(-0.1, abs=1e-6)
    own = pane.stacks.picture
    desk.key("Space")
    assert pane.stacks.layer("title").texts == ["“true”"]
    assert pane.stacks.picture.levels == own.levels
    assert np.abs(pane.stacks.picture.pixels).max() > np.abs(own.pixels).max()
    pane.flipper.wipe.click()
    desk.drag(pane.stacks, (pane.stacks.layer("divider").x[0], 0.7), (30, 0.7))
    assert pane.stacks.layer("divider").x[0] == pytest.approx(30, abs=1)

    def merge_and_guide(dialog):
        desk.qtbot.mouseClick(dialog.merge, LEFT)
        desk.until(lambda: dialog.table.rowCount() == 2)
        assert "by up to 10.0% (CMP 20" in dialog.table.item(1, 4).text()
        desk.qtbot.mouseClick(dialog.guide, LEFT)
        dialog.reject()

    with desk.answering(merge_and_guide, QInputDialog.accept, type_name("both")):
        desk.key("Ctrl+K")
    assert desk.state.work.guide.picks == desk.state.work.catalogue["both"].picks
    spectrum = desk.visit("Hyperbolic").spectrum
    assert spectrum.plot.layer("guide") is not None
    spectrum.overlays.switches["guide"].click()
    desk.settle()
    assert spectrum.plot.layer("guide") is None

    pane = desk.visit("Field").percentages
    with desk.store.editing("Pick") as line:
        line.picks = {20: [(0.5, 2000 / 1.02), (1.0, 2000 / 1.02)]}
    show(desk, page, "95–105%")
    desk.key(".", ".", ".", ",")
    stacks = pane.stacks
    desk.click(pane.plot, (60, 1.01))
    (shallow, deep), cmp = desk.picks, desk.state.cmp
    assert cmp == pytest.approx(60, abs=1)
    assert (deep.time, deep.velocity) == (pytest.approx(1.0, abs=0.004), pytest.approx(2000))
    assert shallow.automatic
    assert not deep.automatic
    assert pane.stacks is stacks
    desk.press_button(pane.restack)
    assert pane.stacks.picks == desk.state.work.picks
    desk.key("Ctrl+Z")
    assert desk.state.work.picks == pane.stacks.picks == line.picks

    line.save(tmp_path / "old.moveout")
    desk.command("Import a velocity field…", choose(tmp_path / "old.moveout"), type_name("old"))
    assert desk.state.work.catalogue["old"].picks == line.picks
