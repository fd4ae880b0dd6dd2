import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from desk import RIGHT


def test_reflectors_are_followed_by_click_and_by_time(followed):
    horizons = followed.state.work.horizons
    assert [one.time for one in horizons] == pytest.approx([0.5, 1.0], abs=0.005)
    assert [np.median(one.slowness) for one in horizons] == pytest.approx([5e-4] * 2, rel=0.005)
    assert followed.state.cmp == 60
    followed.click(followed.panes.stack.plot, (90, 1.0))
    assert followed.state.horizon is horizons[1]
    assert followed.panes.analysis.markers[0].value() == 90
    followed.click(followed.panes.stack.plot, (90, 1.0), button=RIGHT)
    assert followed.state.work.horizons == horizons[:1]


def test_a_stretch_is_redrawn_or_excluded_in_one_undo_step(followed):
    plot, before = followed.panes.analysis.plot, followed.state.horizon
    followed.drag(plot, (40, 5.1e-4), (50, 5.1e-4), (60, 5.1e-4))
    followed.drag(plot, (80, 5e-4), (85, 5e-4), (90, 5e-4), button=RIGHT)
    edited = followed.state.horizon
    assert list(edited.cmps[edited.redrawn]) == list(range(40, 61))
    assert edited.slowness[edited.redrawn] == pytest.approx(5.1e-4, rel=0.002)
    assert list(edited.cmps[edited.excluded]) == list(range(80, 91))
    marks = followed.panes.horizons.outdated, followed.panes.analysis.outdated
    assert not any(mark.isVisible() for mark in marks)
    followed.type_in(followed.field("High cut"), "60")
    assert all(mark.isVisible() for mark in marks)
    followed.press_button(followed.panes.horizons.repick_button)
    assert not any(mark.isVisible() for mark in marks)
    assert np.array_equal(followed.state.horizon.redrawn, edited.redrawn)
    followed.store.history.setIndex(2)
    assert (followed.state.horizon, followed.state.work.outdated_horizons) == (before, [])


def test_a_horizons_name_stays_text(followed):
    table = followed.panes.horizons.table
    table.editItem(table.item(0, 0))
    followed.type_in(QApplication.focusWidget(), "<b>Top & base")
    assert "<b>Top & base" in followed.panes.stack.plot.layer("names").texts
    assert "<b>Top & base" in followed.panes.analysis.caption.text()
    assert followed.panes.analysis.caption.textFormat() == Qt.TextFormat.PlainText


def test_a_time_past_the_record_is_refused_and_the_horizons_stay(followed):
    before = followed.state.work
    followed.type_in(followed.panes.horizons.time_box, "9")
    assert "1.5 s" in followed.window.banner.text
    assert followed.state.work == before


def test_hidden_panes_compute_nothing_and_shown_ones_follow_the_picks(desk):
    section = desk.workspaces["Field"].section
    desk.click(desk.panes.spectrum.plot, (2000, 1.0))
    assert desk.panes.stack.plot.picture is section.plot.picture is None
    desk.visit("Field")
    assert section.plot.picture.panel.values == pytest.approx(desk.picks[0].velocity)
