"""What holds for the window as a whole: its start, layouts, keys, faults and look-ahead."""

import pytest
from PySide6.QtWidgets import QAbstractSpinBox, QCheckBox, QComboBox, QMenu, QPushButton, QSlider

import moveout
from desk import reply
from moveout.base.jobs import job
from moveout.methods.conditioning import session as conditioning_session
from moveout_app import contents
from moveout_app.shell.window.faults import log_uncaught


def test_one_click_starts_the_resonance_sweep_and_no_other_page_is_built(new_desk):
    desk = new_desk()
    desk.window.welcome.sweep.click()
    assert desk.workspaces["Learn"].course.lesson.player.isChecked()
    assert [page.name for page in desk.workspaces.built] == ["Lessons"]


def test_a_page_built_ahead_shows_the_line_that_is_opened_later(new_desk, line):
    desk = new_desk()
    desk.workspaces.build_ahead()
    (page,) = desk.workspaces.built.values()
    assert desk.window.welcome.isVisible()
    desk.open(line)
    assert page.isVisible()
    assert page.spectrum.shown_cmp == desk.state.cmp


def test_the_display_and_the_layout_are_remembered_and_the_layout_is_reset(desk, new_desk, line):
    def hidden(desk):
        page = desk.workspaces["Pick"]
        return page.docks[page.dix].isHidden(), page.docks[page.trials].isHidden()

    page = desk.workspaces["Pick"]
    for pane in (page.dix, page.trials):
        page.docks[pane].toggleViewAction().trigger()
    desk.store.set_view(wiggle=True, clip=0.9)
    floating = page.docks[page.corrected]
    floating.setFloating(True)
    desk.visit("Browse")
    assert floating.isVisible()
    desk.window.close()
    later = new_desk()
    later.press_button(later.window.welcome.recent[0])
    assert (later.state.survey.name, hidden(later)) == (line.name, (True, False))
    assert (later.state.view.wiggle, later.state.view.clip) == (True, 0.9)
    assert later.panes.corrected.isVisible()
    later.command("Reset the layout")
    assert hidden(later) == (False, True)


def test_closing_a_line_offers_to_save_and_returns_to_the_welcome(desk, line):
    desk.key("A")
    desk.command("Close", reply("Cancel"))
    assert desk.picks
    desk.command("Close", reply("Discard"))
    assert desk.window.welcome.isVisible()
    assert (desk.window.windowTitle(), desk.store.has_line) == ("Moveout", False)
    assert not desk.window.menus.actions.named["Save project"].isEnabled()
    desk.open(line)
    assert (desk.panes.spectrum.shown_cmp, desk.picks) == (desk.state.cmp, ())


def test_every_tool_is_in_a_menu_and_every_control_has_a_tip(desk):
    window = desk.window
    window.workers.stop()  # Building the pages is enough.
    for page in contents.pages():
        window.pages.turn_to(page)
        listed = {one for menu in window.menu_bar.findChildren(QMenu) for one in menu.actions()}
        tools = {one for one in window.toolbar.actions() if one.text() and not one.menu()}
        tools |= {*window.toolbar.files.actions()}
        assert tools <= listed
        assert [one.text() for one in tools if one.toolTip() == one.text()] == []
    kinds = QAbstractSpinBox, QComboBox, QSlider, QCheckBox, QPushButton
    bare = [
        (page.name, pane.title, type(one).__name__, one.accessibleName())
        for page, workspace in window.pages.built.items()
        for pane in workspace.docks
        for part in (pane.header, pane.body)
        for kind in kinds
        for one in part.findChildren(kind)
        if not one.toolTip()
    ]
    assert bare == []
    assert desk.field("Low cut").toolTip().endswith("In Hz. Type 0 for “off”.")


@pytest.mark.parametrize("in_a_worker", [False, True])
def test_an_unexpected_error_saves_the_work_writes_the_log_and_says_so(desk, in_a_worker):
    desk.key("A")
    window = desk.window
    if in_a_worker:
        window.context.tasks.start("Dividing", lambda: job(divmod, 1, 0), print)
    else:
        log_uncaught(ZeroDivisionError, ZeroDivisionError("by zero"), None)
    desk.until(lambda: window.faults.dialog)
    (copy,) = window.home.recovery.glob("*.moveout")
    assert moveout.load_project(copy).work == desk.state.work
    for part in ("ZeroDivisionError", str(copy), str(window.home.log)):
        assert part in window.faults.dialog.text()
    assert "ZeroDivisionError" in window.home.log.read_text("utf-8")


def test_the_neighbouring_cmps_are_fetched_ahead(desk, monkeypatch):
    computed, condition = [], conditioning_session.condition

    def counting(survey, cmp, processing):
        computed.append(cmp)
        return condition(survey, cmp, processing)

    monkeypatch.setattr(conditioning_session, "condition", counting)
    desk.store.set_view(step=3)
    desk.until(lambda: len(computed) == 3)
    desk.key("Right")
    desk.until(lambda: len(computed) == 4)
    assert computed == [50, 53, 47, 56]
