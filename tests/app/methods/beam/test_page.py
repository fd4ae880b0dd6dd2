"""The Beam page, on a line of 2000 m/s with reflections at 0.5 and 1.0 s."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint

from desk import LEFT, RIGHT, SHIFT
from moveout.methods.beam.settings import BeamSettings, Trajectory
from moveout.methods.depth_model.settings import ModelSource

PEAK = 1000 * 0.3 / np.sqrt(1 - 0.3**2), 1 / np.sqrt(1 - 0.3**2)
"""Where the deeper reflection has a slope of 0.3 s/km."""


@pytest.fixture
def page(desk):
    page = desk.visit("Beam")
    desk.type_in(page.panel.slope.box, "0.3")
    return page


def choose(desk, pane, text):
    next(one for one in pane.menu.menu().actions() if text in one.text()).trigger()
    desk.settle()


def switch(desk, page, text):
    tool = next(one for one in page.tools if one and one.text() == text)
    desk.press_button(desk.window.toolbar.widgetForAction(tool))


def set_combo(desk, combo, text):
    combo.setCurrentText(text)
    combo.activated.emit(combo.currentIndex())
    desk.settle()


def half_offset_at(curve, time):
    half_offsets, times = curve.getData()
    known = np.isfinite(half_offsets)
    return np.interp(time, times[known], half_offsets[known])


def test_pointing_draws_the_beam_and_a_click_picks_its_hyperbola(desk, page):
    panel, readings = page.panel, []
    panel.links.readout.connect(readings.append)
    desk.hover(panel.plot, PEAK)
    offsets, times = page.gather.plot.item("trajectory").getData()
    assert np.nanmax(offsets) - offsets[0] == pytest.approx(panel.view.stack.shape.length)
    assert np.nanmax(np.abs(times - np.hypot(1, offsets / 2000))) < 0.008
    assert np.ravel(panel.plot.item("target").getData()) == pytest.approx(PEAK, rel=0.05)

    beside = PEAK[0] + 15, PEAK[1] - 0.012
    desk.hover(panel.plot, beside)
    desk.click(panel.plot, beside)
    (pick,) = desk.picks
    assert pick.time == pytest.approx(1, abs=0.004)
    assert pick.velocity == pytest.approx(2000, rel=0.025)
    assert f"V {pick.velocity:.0f} m/s" in readings[-1]
    desk.click(panel.plot, np.ravel(panel.plot.item("picks").getData()), button=RIGHT)
    assert not desk.picks
    desk.click(panel.plot, (500, 0.05), keys=SHIFT)
    assert not desk.picks

    desk.hover(page.spectrum.plot, (2000, 1.0))
    assert np.ravel(panel.plot.item("target").getData()) == pytest.approx(PEAK, rel=0.05)


def test_the_curves_follow_a_drag_and_the_second_can_come_from_rays(desk, page):
    panel = page.panel
    desk.click(page.spectrum.plot, (2000, 1.0), keys=SHIFT)
    with desk.holding(page.spectrum.plot, (2000, 1.0), (2300, 1.0), keys=SHIFT):
        expected = 0.3e-3 * desk.picks[0].velocity ** 2 / 4
        assert expected == pytest.approx(397, abs=5)
        assert half_offset_at(panel.plot.item("predicted"), 1) == pytest.approx(expected)
        assert half_offset_at(panel.plot.item("compared"), 1) == pytest.approx(1.21 * expected)
    choose(desk, panel, "rays")
    assert half_offset_at(panel.plot.item("compared"), 1) == pytest.approx(expected, rel=0.01)
    assert panel.plot.layer("key").texts == ["Dashed: rays in the model"]

    set_combo(desk, page.beams.form["trajectory"], "From rays")
    assert panel.view.stack.shape.trajectory is Trajectory.RAYS
    assert panel.view.stack.curvatures[250] == pytest.approx(
        0.3e-3 / expected - 0.3e-3**2, rel=0.01
    )
    set_combo(desk, page.beams.source, ModelSource.LAYERS.title)
    assert "no layers yet" in panel.notice


def test_the_controls_change_the_panel_and_are_undone(desk, page):
    panel, history = page.panel, desk.store.history
    assert page.beams.form["length"].text() == "auto, 600 m"
    desk.type_in(page.beams.form["length"], "300")
    desk.type_in(page.beams.form["late_length"], "900")
    assert (panel.view.stack.shape.length, panel.view.stack.shape.late_length) == (300, 900)
    steps = history.count()
    track = panel.slope.track
    for _ in range(3):
        desk.qtbot.mouseClick(
            track, LEFT, pos=track.rect().center() + QPoint(track.width() // 3, 0)
        )
    desk.settle()
    assert panel.view.stack.ph == desk.state.work.beam.ph > 0.35e-3
    assert history.count() == steps + 1
    desk.key("Ctrl+Z")
    assert panel.slope.box.text() == "0.3 s/km"
    choose(desk, panel, "Linear stack")
    assert panel.footer.levels[0] < 0
    desk.press_button(page.beams.reset_button)
    assert desk.state.work.beam == BeamSettings()
    assert panel.slope.box.value() == pytest.approx(1000 * panel.view.stack.ph, abs=1e-4)
    assert desk.window.minimumSizeHint().width() <= 1366


def test_the_stacks_along_the_line_are_a_click_away(desk, page):
    assert page.slant.view is page.surface.view is None
    switch(desk, page, "Common offset")
    desk.type_in(page.section.offset_box, "390")
    assert page.section.offset_box.text() == "400 m"

    def coherence():
        stacked = page.slant.view.picture.panel
        return stacked.values[10:30, stacked.down.nearest(np.hypot(1, 0.2))].mean()

    assert coherence() > 0.8
    desk.drag(page.section.plot, (40, 0.4), (80, 0.7))
    assert page.slant.view.stack.py == pytest.approx(0.3e-3, rel=0.05)
    assert coherence() < 0.3
    desk.hover(page.slant.plot, (60, 1.0))
    cmps, times = page.section.plot.item("trajectory").getData()
    assert np.diff(times) == pytest.approx(25 * page.slant.view.stack.py * np.diff(cmps))

    switch(desk, page, "2-D")
    desk.type_in(page.surface.slope.box, "0")
    for kind in ("2-D semblance", "Product"):
        choose(desk, page.surface, kind)
        stacked = page.surface.view.picture.panel
        assert kind in page.surface.footer.title
        assert stacked.values[stacked.across.nearest(PEAK[0]), stacked.down.nearest(PEAK[1])] > 0.7

    switch(desk, page, "Peak")
    assert "press Follow" in page.peaks.notice
    desk.click(page.panel.plot, PEAK)
    switch(desk, page, "Follow")
    offsets, times = page.peaks.plots
    desk.until(lambda: offsets.layer("Ray-traced"))
    for label in ("Observed", "Ray-traced"):
        assert np.nanmedian(offsets.layer(label).y) == pytest.approx(PEAK[0], rel=0.05)
    choose(desk, page.peaks, "less a straight line")
    assert abs(np.nanmedian(times.layer("Observed").y)) < 0.005
    desk.click(page.peaks.plots[0], (100, 0))
    assert desk.state.cmp == 100
