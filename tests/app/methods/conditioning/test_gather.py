import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from desk import CONTROL, RIGHT


def on_event(offset, time=1.0, velocity=2000):
    return offset, np.hypot(time, offset / velocity)


def test_a_drag_along_an_event_picks_it_and_the_hyperbola_moves_and_bends(desk):
    plot = desk.panes.gather.plot
    desk.drag(plot, on_event(100), on_event(600), on_event(1150))
    assert desk.picks[0][:2] == pytest.approx((1.0, 2000), rel=0.02)
    desk.drag(plot, on_event(1100), on_event(1100, velocity=1600))
    assert desk.picks[0][:2] == pytest.approx((1.0, 1600), rel=0.02)
    desk.drag(plot, on_event(100, velocity=1600), on_event(100, 0.8, 1600))
    assert desk.picks[0][:2] == pytest.approx((0.8, 1600), rel=0.02)
    desk.click(plot, on_event(500, 0.8, 1600), button=RIGHT)
    assert not desk.picks
    assert desk.store.history.count() == 4


def test_a_mute_is_drawn_silences_the_spectrum_and_reaches_other_cmps(desk):
    plot = desk.panes.gather.plot
    desk.key("T")
    desk.click(plot, (100, 0.7))
    desk.drag(plot, (1100, 0.8), (1100, 0.9))
    (line,) = desk.state.work.processing.top_mute.values()
    assert np.array(line) == pytest.approx(np.array([(100, 0.7), (1100, 0.9)]), rel=0.07)
    desk.key("Right")
    panel = desk.panes.spectrum.plot.picture.panel
    assert not panel.values[:, panel.down.nearest(0.5)].any()
    assert panel.values[:, panel.down.nearest(1.0)].max() > 0.7
    desk.key("Left", "B")
    desk.click(plot, (500, 1.3))
    assert list(desk.state.work.processing.bottom_mute) == [50]
    desk.click(plot, (500, 1.3), button=RIGHT)
    assert not desk.state.work.processing.bottom_mute
    desk.key("T")
    desk.click(plot, (100, 0.7))
    desk.key("Del")
    assert desk.state.work.processing.top_mute[50] == line[1:]


def test_zoom_and_pan_are_shared_by_the_time_axes_and_f_resets_them(desk):
    desk.key("A")
    plots = [
        p.plot
        for p in (desk.panes.gather, desk.panes.spectrum, desk.panes.corrected, desk.panes.dix)
    ]
    desk.scroll(plots[1], (2000, 1.0), 4)
    zoomed = plots[1].box.viewRange()[1]
    desk.drag(plots[0], (500, 1.0), (500, 0.9), keys=CONTROL)
    for plot in plots:
        assert plot.box.viewRange()[1] == pytest.approx(np.add(zoomed, 0.1), abs=0.005)
        assert plot.box.geometry().top() == plots[0].box.geometry().top()
        assert plot.box.height() == plots[0].box.height()
    assert np.ptp(zoomed) == pytest.approx(1.5 * 0.8**4)
    desk.key("F")
    assert plots[3].box.viewRange()[1] == [0, 1.5]


def test_settings_reach_the_gather_and_a_senseless_one_is_refused(desk):
    fold = desk.panes.gather.plot.picture.panel.values.shape[0]
    desk.type_in(desk.field("Supergather"), "3")
    assert desk.panes.gather.plot.picture.panel.values.shape[0] == 3 * fold
    desk.type_in(desk.field("Supergather"), "4")
    assert "odd number" in desk.window.banner.text
    assert desk.field("Supergather").value() == desk.state.work.processing.supergather == 3
    desk.type_in(desk.field("AGC"), "300")
    assert desk.state.work.processing.agc == 0.3
    desk.key("Ctrl+Z")
    assert desk.field("AGC").text() == "off"


def type_cell(desk, row, column, text):
    table = desk.panes.table.table
    table.setCurrentCell(row, column)
    table.setFocus()
    desk.qtbot.keyClick(table, Qt.Key.Key_F2)
    desk.type_in(QApplication.focusWidget(), text)


def test_the_table_takes_exact_values_and_refuses_nonsense(desk):
    desk.window.pages.workspace.docks[desk.panes.table].raise_()
    desk.settle()
    type_cell(desk, 0, 0, "0.503")
    type_cell(desk, 0, 1, "2012.5")
    assert [pick[:2] for pick in desk.picks] == [(0.503, 2012.5)]
    type_cell(desk, 0, 0, "0.6")
    type_cell(desk, 0, 1, "fast")
    assert "positive velocity" in desk.window.banner.text
    assert [pick[:2] for pick in desk.picks] == [(0.6, 2012.5)]
    assert desk.panes.table.table.item(0, 1).text() == "2012.5"


def test_the_navigator_and_the_keys_step_along_the_line(desk):
    desk.click(desk.window.navigator.plot, (120, 3))
    assert desk.panes.gather.shown_cmp == 120
    desk.key("Left", "Left")
    assert desk.panes.gather.caption.text() == "Gather, CMP 118"
    desk.key("End", "Right")
    assert desk.state.cmp == desk.state.survey.cmps[-1]


def test_browsing_by_shot_receiver_and_offset(desk):
    browser = desk.panes.browser
    desk.visit("Browse")
    desk.key("Right", "Right")
    assert browser.caption.text().split() == ["Shot", "3", "(3", "of", "80)"]
    assert browser.plot.picture.panel.values.shape[0] == 24
    desk.qtbot.keyClick(browser.domain, Qt.Key.Key_Down)
    desk.settle()
    assert browser.plot.picture.panel.values.shape[0] == 3
    desk.qtbot.keyClick(browser.domain, Qt.Key.Key_Down)
    desk.settle()
    assert browser.caption.text().startswith("Offset 150 m")
    assert browser.plot.picture.panel.values.shape[0] == 80
