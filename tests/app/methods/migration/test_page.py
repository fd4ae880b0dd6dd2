import threading

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox

from desk import LEFT, RIGHT, choose, type_name
from moveout.earth.interfaces import Layer
from moveout.methods.depth_model.settings import ModelSource
from moveout.methods.migration import line
from moveout_app.shell.state import edits

UP, DOWN = Qt.Key.Key_Up, Qt.Key.Key_Down


def use_velocity(desk, velocity):
    edits.set_setting(desk.store, "layers", "layers", (Layer(velocity),))
    edits.set_setting(desk.store, "layers", "source", ModelSource.LAYERS)
    desk.settle()


def press(desk, action):
    action.trigger()
    desk.settle()


def select(desk, combo, *keys):
    for key in keys:
        desk.qtbot.keyClick(combo, key)
    desk.settle()


def deepest_reflector(image):
    z, trace = image.down.values, image.values[image.across.nearest(1200)]
    return z[(np.abs(trace) * (z > 750)).argmax()]


@pytest.fixture
def page(desk):
    for name, value in ("depth", 1100.0), ("aperture", 400.0):
        edits.set_setting(desk.store, "imaging", name, value)
    use_velocity(desk, 2000)
    return desk.visit("Migration")


def test_the_line_migrates_when_asked_and_is_exported_and_outdated(desk, page, tmp_path):
    assert "press Migrate" in page.stack.notice
    assert page.stack.stacked is None
    assert desk.field("Trace step").text() == "auto, 25 m"
    desk.key("M")
    assert page.stack.caption.text() == "Image (Layers): 80 shots"
    assert deepest_reflector(page.stack.stacked.image) == pytest.approx(1000, abs=12)
    assert desk.state.session.migrate.job() in desk.window.workers.line.results
    assert desk.window.minimumSizeHint().width() <= 1366

    model = desk.visit("Velocity").model
    model.over_image.click()
    assert model.plot.picture is page.stack.section.plot.picture
    desk.visit("Migration")

    desk.type_in(desk.field("AGC"), "300")
    assert page.stack.footer.title == "Stacked β, after AGC"
    assert page.stack.outdated.isHidden()
    with desk.answering(choose(tmp_path / "image.npz")):
        page.export.trigger()
    desk.settle()
    assert (page.stack.stacked.image.values == np.load(tmp_path / "image.npz")["values"].T).all()

    made = page.stack.stacked
    desk.type_in(desk.field("Dip limit"), "40")
    assert page.stack.outdated.isVisible()
    assert page.stack.stacked is made
    desk.key("Ctrl+Z")
    assert page.stack.outdated.isHidden()

    switch = page.stack.header.findChild(QCheckBox)
    desk.qtbot.mouseClick(switch, LEFT, pos=switch.rect().center())
    desk.click(page.stack.section.plot, (2000, 800))
    assert (
        page.gather.gather.y
        == desk.state.survey.positions[desk.state.cmp - 1]
        == pytest.approx(2000)
    )
    assert len(page.stack.section.rays) == 41


def test_the_stack_shows_as_it_grows_and_a_stopped_one_says_so(desk, page, monkeypatch):
    stack_block, gate = line._stack_block, threading.Event()

    def held_back(*arguments):
        assert arguments[-1][0].source < 100 or gate.wait(60)
        return stack_block(*arguments)

    monkeypatch.setattr(line, "_stack_block", held_back)
    desk.key("M", settle=False)
    desk.until(lambda: page.stack.section.plot.picture)
    assert page.stack.caption.text() == "Image (Layers): 25 of 80 shots"
    desk.window.workers.task.cancel()
    gate.set()
    desk.settle()
    assert page.stack.caption.text() == "Image (Layers): stopped at 25 of 80 shots"
    desk.key("M")
    assert page.stack.caption.text() == "Image (Layers): 80 shots"


def test_the_images_in_two_models_are_flipped(desk, page):
    with desk.answering(type_name("true")):
        page.keep.trigger()
    use_velocity(desk, 1800)
    press(desk, page.views["Compare"])
    pane = page.compare
    assert pane.second.currentText() == "true"
    desk.key("M")
    slow = page.gather.gather.flatness
    assert deepest_reflector(pane.plot.picture.panel) < 920
    desk.qtbot.mouseClick(pane.flipper.flip, LEFT)
    desk.settle()
    assert deepest_reflector(pane.plot.picture.panel) == pytest.approx(1000, abs=12)
    assert page.gather.gather.flatness > slow + 0.2
    assert desk.window.minimumSizeHint().width() <= 1366
    with desk.store.editing("Rename") as edited:
        edited.rename("true", "2000 m/s")
    desk.settle()
    assert page.gather.footer.key[-1][0] == "2000 m/s"
    assert pane.outdated.isHidden()
    desk.key("Ctrl+Z")
    with desk.store.editing("Delete") as edited:
        edited.delete("true")
    desk.settle()
    assert "no model “true”" in page.gather.notice
    assert pane.outdated.isVisible()
    press(desk, page.views["Stack"])
    assert page.gather.gather.flatness == slow


def test_residuals_are_shown_edited_and_undone_and_a_region_is_held(desk, page):
    use_velocity(desk, 1900)
    press(desk, page.views["Residuals"])
    desk.key("M")
    section, pane = page.residuals, page.picks
    assert section.caption.text() == "Residual moveout (Layers)"
    residuals = section.plot.layer("residuals").picture.panel
    assert np.nanmedian(residuals.values) == pytest.approx(-0.05, abs=0.015)

    def picks():
        marks = pane.spectrum.layer("picks")
        return np.column_stack([marks.x, marks.y])

    automatic, index = picks(), pane.index
    desk.click(pane.spectrum, (0.1, 250))
    desk.drag(pane.spectrum, (0.1, 250), (0.0, 270), (-0.1, 300))
    assert picks()[0] == pytest.approx([-0.1, 300], rel=0.05)
    assert len(picks()) == len(automatic) + 1
    desk.click(pane.spectrum, tuple(automatic[-1]), button=RIGHT)
    assert len(picks()) == len(automatic)
    assert section.outdated.isHidden()
    desk.qtbot.mouseClick(pane.reset, LEFT)
    desk.settle()
    assert np.array_equal(picks(), automatic)
    for _ in range(3):
        desk.key("Ctrl+Z")
    assert picks()[0] == pytest.approx([0.1, 250], rel=0.05)
    desk.key("Right")
    assert pane.index == index + 1

    select(desk, section.form, DOWN)
    assert section.footer.title.startswith("β by offset")
    section.held.switch.click()
    desk.drag(section.plot, (500, 100), (900, 200), (1500, 400))
    held = np.array(desk.state.work.tomography.held)
    assert held[[0, 2]] == pytest.approx(np.array([[500, 100], [1500, 400]]), abs=15)
    assert section.plot.layer("held")
    desk.click(section.plot, (900, 200), button=RIGHT)
    assert not section.plot.layer("held")


def test_rounds_mend_the_model_are_listed_and_survive_a_stop(desk, page):
    use_velocity(desk, 1900)
    page.run.changed.connect(lambda: page.run.so_far and page.stop.trigger())
    desk.key("U")
    rounds = page.settings.rounds
    items = [rounds.topLevelItem(k) for k in range(rounds.topLevelItemCount())]
    assert [item.text(0) for item in items] == ["Start 1", "Round 1"]
    assert float(items[1].text(1)) > float(items[0].text(1)) + 0.1
    assert page.stack.caption.text() == "Image (Round 1): 80 shots"
    assert deepest_reflector(page.stack.stacked.image) == pytest.approx(1000, abs=15)
    assert (page.viewing.second, page.stop.isEnabled()) == ("Start 1", False)

    desk.qtbot.mouseClick(rounds.viewport(), LEFT, pos=rounds.visualItemRect(items[0]).center())
    desk.settle()
    assert deepest_reflector(page.stack.stacked.image) == pytest.approx(950, abs=15)
    desk.key("Ctrl+Z")
    desk.key("Ctrl+Z")
    assert not rounds.topLevelItemCount()


def test_shots_rays_and_gathers_follow_the_cursor_and_recover_from_an_error(desk, page):
    press(desk, page.views["One shot"])
    source = page.shot.shot.source
    desk.key("Right")
    assert page.shot.shot.source == pytest.approx(source + 50)
    select(desk, page.shot.form, DOWN)
    assert page.shot.footer.title == "β₁"
    select(desk, page.settings.kind, DOWN)
    assert page.gather.gather.panel.across.name == "Shot from here"

    press(desk, page.views["Rays"])
    desk.click(page.rays.section.plot, (1500, 1000))
    assert "41 of 41" in page.rays.caption.text()
    assert min(ray.time for ray in page.rays.section.rays) == pytest.approx(0.5, abs=0.004)
    desk.click(page.rays.section.plot, (1500, 1000), button=RIGHT)
    assert not page.rays.section.rays

    desk.type_in(desk.field("Depth step"), "9000")
    assert "larger than the depth" in page.gather.notice
    assert not page.settings.notice
    desk.key("Ctrl+Z")
    assert not page.gather.notice
    assert not page.rays.notice
