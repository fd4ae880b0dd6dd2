"""Keeping, listing, using and deleting versions in the window."""

import pytest
from PySide6.QtCore import Qt

import moveout
from desk import LEFT, choose, reply, type_name
from moveout_app.shell.state import edits


def rows(dialog):
    table = dialog.table
    return [[table.item(row, k).text() for k in range(3)] for row in range(table.rowCount())]


def pick(desk, velocity):
    edits.set_function(desk.store, "Pick", 50, moveout.VelocityFunction([(0.5, velocity)]))


def test_picks_are_kept_in_one_step_and_used_again(desk, tmp_path):
    pick(desk, 2000)
    desk.command("Keep the picks…", type_name("2000", "Picks 1"), type_name("<b>first"))
    kept = desk.state.work.picks
    desk.key("Ctrl+Z")
    assert (desk.state.work.picks, len(desk.state.work.catalogue)) == (kept, 0)
    desk.key("Ctrl+Y")
    pick(desk, 2500)
    desk.command("Keep the picks…", lambda dialog: dialog.reject())
    edits.set_setting(desk.store, "processing", "agc", 0.5)
    desk.command(
        "Keep the picks…", type_name("<b>first"), reply("Cancel", "already"), type_name("second")
    )

    def use(dialog):
        assert rows(dialog) == [
            ["<b>first", "picks", "out of date"],
            ["second", "picks", "up to date, in use"],
        ]
        desk.qtbot.mouseClick(dialog.use, LEFT)
        assert rows(dialog)[0][2] == "out of date, in use"
        dialog.reject()

    with desk.answering(use):
        desk.key("Ctrl+K")
    assert desk.state.work.picks == kept
    desk.command("Save project", choose(tmp_path / "a.moveout"))
    assert moveout.open(tmp_path / "a.moveout").work == desk.state.work


def test_a_kept_model_is_offered_renamed_and_deleted(desk):
    pick(desk, 2000)
    page = desk.visit("Velocity")
    pane = page.model
    with desk.answering(type_name("", "Model 1")):
        page.keep.trigger()
    desk.settle()
    pick(desk, 2500)
    desk.settle()
    assert pane.model.values == pytest.approx(2500)
    desk.qtbot.keyClick(pane.source, Qt.Key.Key_End)
    desk.settle()
    assert pane.model.values == pytest.approx(2000)
    assert "Model 1" in pane.caption.text()
    assert pane.outdated.isVisible()

    def rename(dialog):
        with desk.answering(type_name("slow", "Model 1")):
            desk.qtbot.mouseClick(dialog.rename, LEFT)
            dialog.reject()

    desk.command("Versions…", rename)
    assert pane.source.currentText() == "slow"

    def delete(dialog):
        desk.qtbot.mouseClick(dialog.delete, LEFT)
        assert "was the chosen model" in dialog.hint.text()
        assert not dialog.use.isEnabled()
        dialog.reject()

    desk.command("Versions…", delete)
    assert pane.source.currentText() == "Best"
    assert pane.model.values == pytest.approx(2500)
    desk.key("Ctrl+Z")
    assert pane.source.currentText() == "slow"
    assert pane.model.values == pytest.approx(2000)
