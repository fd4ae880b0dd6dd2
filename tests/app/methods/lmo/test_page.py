import csv

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt

from classroom import attend, slide
from desk import LEFT, RIGHT, SHIFT, choose
from moveout import load_project
from moveout.methods.lmo.settings import LmoMethod

P0 = 2e-4


def exact(time, p0=P0):
    """The focus of the modelled line's reflection at this time, in rock of 2000 m/s."""
    cosine = np.sqrt(1 - (2000 * p0) ** 2)
    return 1000 * time * 2000 * p0 / cosine, time * cosine


@pytest.fixture
def page(desk):
    page = desk.visit("LMO")
    desk.type_in(page.image.slider.box, "0.2")
    return page


def use(desk, page, text, *answers):
    with desk.answering(*answers):
        page.named[text].trigger()
    desk.settle()


def places(points):
    return np.column_stack(points.getData())


def test_foci_are_picked_read_saved_and_undone(desk, page, tmp_path):
    pane = page.image
    for time in (0.5, 1.0):
        desk.click(pane.plot, np.add(exact(time), (15, 0.01)))
    assert places(pane.plot.item("Foci")) == pytest.approx(
        np.array([exact(0.5), exact(1)]), rel=0.06
    )
    assert [float(text) for text in pane.plot.layer("intervals").texts] == pytest.approx(
        [2000] * 2, rel=0.05
    )
    assert "2000" in pane.plot.layer("grid").texts
    on_spectrum = places(page.spectrum.plot.item("implied"))
    assert on_spectrum == pytest.approx(np.array([(2000, 0.5), (2000, 1)]), rel=0.03)

    picked = pane.foci
    desk.drag(pane.plot, (picked[1].half_offset, picked[1].tau), (480, 1.1), (550, 1.2), keys=SHIFT)
    assert (pane.foci[1].half_offset, pane.foci[1].tau) == pytest.approx((550, 1.2), rel=0.01)
    desk.click(pane.plot, (550, 1.2), button=RIGHT)
    assert pane.foci == picked[:1]
    desk.click(pane.plot, (picked[0].half_offset, picked[0].tau))
    desk.key("Del")
    assert not pane.foci
    desk.key("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert pane.foci == picked

    use(desk, page, "Table")
    assert float(page.table.table.item(1, 6).text()) == pytest.approx(1000, rel=0.03)
    use(desk, page, "Use as picks")
    assert desk.state.function.times == pytest.approx([0.5, 1], abs=0.01)
    assert places(pane.plot.item("Expected from picks")) == pytest.approx(
        places(pane.plot.item("Foci"))
    )
    use(desk, page, "Export foci…", choose(tmp_path / "foci.csv"))
    table = list(csv.DictReader((tmp_path / "foci.csv").read_text("utf-8").splitlines()))
    assert [float(row["tau_s"]) for row in table] == pytest.approx([f.tau for f in picked], 1e-5)
    with desk.answering(choose(tmp_path / "x.moveout")):
        desk.key("Ctrl+S")
    desk.settle()
    assert load_project(tmp_path / "x.moveout").work.lmo.foci == picked
    use(desk, page, "Clear")
    assert not pane.foci


def test_the_pointer_is_linked_and_the_controls_change_the_image(desk, page):
    pane, heard = page.image, []
    page.context.links.trial.connect(heard.append)
    desk.hover(pane.plot, exact(1.0))
    assert heard[-1][:2] == pytest.approx((1.0, 2000), rel=0.03)
    desk.hover(page.spectrum.plot, (2000, 0.5))
    assert places(pane.plot.item("target"))[0] == pytest.approx(exact(0.5), rel=0.05)

    steps, track = desk.store.history.count(), pane.slider.track
    handle = QPoint(track.width() * track.value() // track.maximum(), track.height() // 2)
    desk.qtbot.mousePress(track, LEFT, pos=handle)
    for pixels in (4, 8):
        desk.qtbot.mouseMove(track, handle + QPoint(pixels, 0))
    desk.qtbot.mouseRelease(track, LEFT, pos=handle + QPoint(8, 0))
    desk.settle()
    assert pane.plan.p0 == page.moved.plan.p0 == desk.state.work.lmo.p0 > P0
    assert desk.store.history.count() == steps + 1

    for combo in (page.settings.form["method"], pane.display, pane.display):
        desk.qtbot.keyClick(combo, Qt.Key.Key_Down)
    desk.settle()
    assert pane.plan.method is LmoMethod.STOLT
    assert pane.plot.picture.levels[0] < 0
    desk.type_in(pane.slider.box, "0.35")
    assert "beyond the cable" in pane.remarks.text()
    desk.type_in(pane.slider.box, "0.9")
    assert "no Snell wave goes down" in pane.notice
    desk.type_in(pane.slider.box, "0")
    assert not pane.notice
    assert pane.plan.cable.holds(exact(0.5, pane.plan.p0)[0])


def test_foci_are_compared_iterated_and_continued(desk, page):
    use(desk, page, "Compare")
    assert "two or more" in page.changes.notice
    use(desk, page, "Find at three p₀")
    assert len(desk.state.work.lmo.foci_at(50)) == 3
    assert "within its uncertainty" in page.changes.verdict.text()
    assert len(places(page.comparison.plot.item("Observed"))) == len(desk.state.work.lmo.foci)

    use(desk, page, "Iterate")
    for time in (0.5, 1.0):
        desk.click(page.spectrum.plot, (1850, time), keys=SHIFT)
    pane = page.iteration
    before = pane.result.departure
    desk.press_button(pane.player)
    desk.until(lambda: not pane.player.isChecked())
    desk.settle()
    assert pane.round.value() == 3
    assert pane.result.departure < before / 3
    desk.press_button(pane.keep)
    assert desk.state.function.velocities == pytest.approx([2000, 2000], rel=0.03)

    use(desk, page, "Movie")
    first = page.movie.plot.picture
    desk.press_button(page.movie.player)
    desk.until(lambda: page.movie.plot.layer("row").y[0] > 0.02)
    assert not np.allclose(page.movie.plot.picture.pixels, first.pixels)
    use(desk, page, "Gathers")
    assert not page.movie.player.isChecked()


def test_the_lesson_draws_the_image_as_the_wavefield_goes_down(new_desk):
    desk, lesson = attend(new_desk, 6)
    desk.press_button(lesson.player)
    desk.until(lambda: lesson.descent.value > 0.015)
    slide(desk, lesson.descent, 0.4)
    assert not lesson.player.isChecked()
    panel = lesson.image.plot.picture.panel
    column, row = np.unravel_index(np.abs(panel.values).argmax(), panel.values.shape)
    assert panel.across.values[column] == pytest.approx(225 * 0.3 / np.sqrt(0.91), abs=8)
    assert panel.down.values[row] == pytest.approx(0.3 * np.sqrt(0.91), abs=0.015)
    assert not panel.values[:, panel.down.values > lesson.descent.value].any()

    slide(desk, lesson.sine, 0)
    assert "zero offset" in lesson.verdict.text()
    stepouts, exact_curve = lesson.dispersion.plot.item("exact").getData()
    assert exact_curve == pytest.approx(1 - np.sqrt(1 - stepouts**2))


def test_use_as_picks_keeps_the_deeper_picks_and_a_dip_changes_only_the_readings(desk, page):
    with desk.store.editing("Pick") as line:
        line.picks = {50: [(0.505, 2100), (1.0, 2000), (1.3, 2200)]}
        line.set("lmo", p0=2e-4)
    desk.settle()
    desk.click(page.image.plot, exact(0.5))
    desk.type_in(desk.field("Dip"), "30")
    use(desk, page, "Use as picks")
    first, *deeper = desk.picks
    assert first[:2] == pytest.approx((0.5, 2000), rel=0.03)
    assert [pick[:2] for pick in deeper] == [(1.0, 2000), (1.3, 2200)]
    use(desk, page, "Table")
    shown = page.table.table.item(0, 4).text(), *page.image.plot.layer("intervals").texts
    assert [*map(float, shown)] == pytest.approx([first.velocity * 3**0.5 / 2] * 2, abs=1)
