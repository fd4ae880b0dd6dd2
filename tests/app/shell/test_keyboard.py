"""All that the mouse can do has keys, and the tabs show how far the work has come."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QAbstractSpinBox,
    QComboBox,
    QHeaderView,
    QMenu,
    QMenuBar,
    QScrollBar,
    QTabBar,
    QToolButton,
)

from moveout_app import contents
from moveout_app.render.text import magnification
from moveout_app.shell.state import edits
from moveout_app.shell.window.route import Mark

CONTROLS = QAbstractButton, QAbstractItemView, QAbstractSlider, QAbstractSpinBox, QComboBox


def typing(words, seen=None):
    def answer(dialog):
        QTest.keyClicks(dialog.search, words)
        QTest.keyClick(dialog.search, Qt.Key.Key_Return)
        if seen is not None:
            seen.extend(dialog.entries.values())
            dialog.reject()

    return answer


def run_from_list(desk, words, seen=None):
    with desk.answering(typing(words, seen)):
        desk.key("F1", settle=False)
    desk.settle()


def is_part_of_another(control):
    """Such as a table's corner and headers, a box's list, or the native title of a dock."""
    parent = control.parentWidget()
    while parent and not isinstance(parent, CONTROLS):
        parent = parent.parentWidget()
    return bool(parent) or isinstance(control, QHeaderView | QScrollBar)


def test_every_command_is_in_the_list_every_control_takes_tab_and_no_key_has_two_uses(desk):
    window, entries = desk.window, []
    run_from_list(desk, "no such words", entries)
    listed = {(entry.place, entry.text) for entry in entries}
    assert {("Any plot", "Zoom"), ("File ▸ Export", "Picks…"), ("View", "Present")} <= listed
    for page in contents.pages():
        workspace, place = window.pages[page.name], f"{page.name} page"
        wanted = [tool.text() for tool in workspace.tools if tool]
        wanted += [f"Show here: {pane.title}" for pane in workspace.own_panes]
        assert {(place, text) for text in wanted} <= listed
        usable = [one for one in entries if one.place == place or not one.place.endswith(" page")]
        keys = [key for one in usable if one.tip and one.keys for key in one.keys.split(" or ")]
        assert sorted(keys) == sorted(set(keys)), page.name
        skipped = [
            (pane.title, type(control).__name__)
            for pane in workspace.own_panes
            for part in (pane, pane.header)
            for kind in CONTROLS
            for control in part.findChildren(kind)
            if not is_part_of_another(control)
            and not control.focusPolicy() & Qt.FocusPolicy.TabFocus
        ]
        # J and Shift+J step through the list of trouble.
        assert [one for one in skipped if one != ("Trouble", "QListWidget")] == [], page.name

    run_from_list(desk, "auto cmp pick")
    assert desk.picks
    run_from_list(desk, "primaries and the multiples")
    assert window.pages.page.name == "Multiples"


def test_keys_go_to_a_plot_and_there_click_drag_and_zoom_and_work_on_in_a_presentation(desk):
    spectrum = desk.panes.spectrum
    desk.store.set_view(snap=False)
    desk.key("F5", "F6", "F6", "Alt+Return")
    assert desk.window.toolbar.height() == 0
    assert magnification(spectrum.plot) > 1.3
    (first,) = desk.picks
    assert first.time == pytest.approx(0.75, abs=0.02)
    desk.key("Alt+D", "Alt+Down", "Alt+Down", "Alt+D")
    (moved,) = desk.picks
    assert moved.time - first.time == pytest.approx(24 * spectrum.plot.pixel[1], abs=0.005)
    desk.key("Alt+Del", "Ctrl+=")
    assert not desk.picks
    assert spectrum.plot.down.shown != spectrum.plot.down.extent
    desk.key(*["Alt+Down"] * 40)
    assert spectrum.plot.down.shown[1] == pytest.approx(spectrum.plot.down.extent[1])
    assert spectrum.plot.down.shown != spectrum.plot.down.extent
    desk.key("F6", "F11")
    assert [pane.title for pane in desk.window.pages.panes_in_view] == ["NMO gather"]
    desk.key("F11", "Ctrl+2")
    assert magnification(desk.panes.stack.plot) > 1.3
    desk.key("Ctrl+1", "F5")
    assert magnification(spectrum.plot) == 1
    assert desk.panes.settings.is_showing
    assert desk.window.toolbar.height() > 20


def test_menus_tools_and_tabs_follow_the_theme(new_desk, qapp):
    desk, before = new_desk(), qapp.palette()
    desk.visit("Learn")
    desk.command("Dark theme")
    widgets = desk.window.findChildren(QMenuBar) + desk.window.findChildren(QMenu)
    widgets += desk.window.findChildren(QToolButton) + desk.window.findChildren(QTabBar)
    inks = {one.palette().windowText().color().name() for one in widgets if one.isEnabled()}
    qapp.setPalette(before)
    assert inks == {"#e4e6ea"}


def test_each_step_shows_whether_it_is_done_or_out_of_date(followed):
    def marks():
        (route := followed.window.pages.route).refresh()
        return [one.mark for one in route.standings.values()]

    done, to_do, old = Mark.DONE, Mark.TO_DO, Mark.OUTDATED
    assert marks() == [done, to_do, done, to_do, to_do]
    followed.key("A", "Ctrl+3")
    followed.key("Ctrl+1")
    assert followed.panes.model.inversion.verdict == "caution"
    assert marks() == [done, done, done, Mark.DOUBTFUL, to_do]
    edits.set_setting(followed.store, "processing", "high_cut", 50.0)
    assert marks() == [done, done, old, old, to_do]
    assert "processing has changed" in followed.window.pages.stage_tabs.tabToolTip(2)
    followed.key("Ctrl+Z")
    assert marks() == [done, done, done, Mark.DOUBTFUL, to_do]
