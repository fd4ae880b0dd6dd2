"""Panes go anywhere and stay live, keep their shares of the room, and their places have names."""

import json

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMenu, QPushButton

from desk import LEFT, type_name
from moveout_app.shell.window.docks import dock_of
from moveout_app.shell.window.home import Home
from moveout_app.shell.window.layouts import Layouts


def choose(menu, *path):
    """Go down a menu as a user does, who makes each one fill itself."""
    for text in path:
        menu.aboutToShow.emit()
        action = next(one for one in menu.actions() if one.text().partition("\t")[0] == text)
        inner = (one for one in menu.findChildren(QMenu) if one.menuAction() is action)
        menu = next(inner, None)
    action.trigger()


def view_menu(desk, *path):
    menus = desk.window.menu_bar.findChildren(QMenu)
    choose(next(one for one in menus if one.title() == "&View"), *path)
    desk.settle()


def widths(page):
    return np.array([pane.width() for pane in page.own_panes if pane.is_showing])


def resized(desk, width, height):
    desk.window.resize(width, height)
    desk.settle()
    return widths(desk.window.pages.workspace)


def test_the_data_gets_new_room_and_shares_outlast_a_small_window_and_one_pane_filling_it(desk):
    page = desk.workspaces["Pick"]
    desk.key("A")
    first = widths(page)
    assert page.spectrum.plot.box.width() > 1.7 * page.gather.plot.box.width()
    plots = page.gather.plot, page.spectrum.plot, page.corrected.plot
    assert [plot.down_axis.isVisible() for plot in plots] == [True, False, False]
    large = resized(desk, 1920, 1080)
    assert large[0] == first[0]
    assert large[1:] / large[1:].sum() == pytest.approx(first[1:] / first[1:].sum(), abs=0.01)

    resized(desk, 1366, 740)
    divider = page.docks[page.gather].geometry().topRight() + QPoint(3, 200)
    desk.qtbot.mousePress(page, LEFT, pos=divider)
    desk.qtbot.mouseMove(page, divider + QPoint(80, 0))
    desk.settle()
    desk.qtbot.mouseRelease(page, LEFT, pos=divider + QPoint(80, 0))
    dragged = widths(page)
    assert dragged[1] == pytest.approx(first[1] + 80, abs=3)
    resized(desk, 700, 450)
    assert resized(desk, 1366, 740) == pytest.approx(dragged, abs=3)

    desk.key("F11")
    assert [pane for pane in page.docks if pane.is_showing] == [page.spectrum]
    assert page.spectrum.size().width() == page.width()
    assert page.spectrum.plot.down_axis.isVisible()
    desk.key("F9", "F11")
    assert (page.settings.is_showing, page.gather.is_showing) == (False, True)
    desk.key("F9")
    assert (page.settings.is_showing, page.table.is_showing) == (True, False)
    assert widths(page) == pytest.approx(dragged, abs=3)


def test_a_pane_stays_live_beside_any_other_or_afloat_and_a_named_layout_brings_it_back(
    desk, new_desk, line
):
    pick = desk.workspaces["Pick"]
    choose(pick.menus[pick.corrected], "Float or dock")
    page = desk.visit("Horizons")
    view_menu(desk, "Add a pane from", "Hyperbolic", "Spectrum")
    choose(pick.menus[pick.spectrum], "Put beside", "Stack")
    assert desk.window.menus.actions.named["Auto-pick this CMP"].isEnabled()
    desk.key("Right", "A")
    assert (pick.spectrum.shown_cmp, pick.corrected.shown_cmp) == (51, 51)
    assert desk.picks
    guest, stack = (page.docks[pane].geometry() for pane in (pick.spectrum, page.stack))
    assert (guest.top(), guest.bottom()) == (stack.top(), stack.bottom())
    assert guest.left() > stack.right()
    desk.command("Save the layout as…", type_name("Mine & yours"))
    desk.visit("Pick")
    assert dock_of(pick.spectrum) is pick.docks[pick.spectrum]
    assert pick.spectrum.is_showing
    desk.command("Reset the layout")
    assert not dock_of(pick.corrected).isFloating()
    desk.visit("Horizons")
    assert pick.spectrum.is_showing
    desk.command("Reset the layout")
    assert not pick.spectrum.is_showing
    view_menu(desk, "Panes", "Hyperbolic ▸ Spectrum")
    assert page.docks[pick.spectrum].x() > page.docks[page.stack].geometry().right()
    desk.window.shut_down()

    later = new_desk()
    later.open(line)
    view_menu(later, "Layouts", "Mine && yours")
    pick, page = later.workspaces["Pick"], later.window.pages.workspace
    assert page is later.workspaces["Horizons"]
    assert page.docks[pick.spectrum].geometry().topLeft().y() == guest.top()
    assert pick.spectrum.width() == pytest.approx(guest.width(), abs=3)
    assert dock_of(pick.corrected).isFloating()
    assert pick.corrected.is_showing

    view_menu(later, "Add a pane from", "Hyperbolic", "NMO gather")
    page.docks[pick.corrected].show()
    later.press_button(page.docks[pick.corrected].findChild(QPushButton))
    assert dock_of(pick.corrected) is page.docks[pick.corrected]
    choose(pick.menus[pick.corrected], "Float or dock")
    later.command("Close")
    assert not pick.corrected.isVisible()
    later.open(line)
    assert pick.corrected.is_showing
    view_menu(later, "Delete a layout", "Mine && yours")
    assert Layouts(Home(later.window.home.log.parent)).named == {}


def test_layouts_of_another_version_or_damaged_ones_leave_a_page_as_it_starts(
    new_desk, line, tmp_path
):
    foreign = {
        "state": "000000ff", "shares": {"Gone ▸ Pane": [1, 1]}, "put_away": [], "floating": ["x"],
        "sidebar": 30,
    }  # fmt: skip
    kept = {
        "layouts/Hyperbolic": "000000ff00000000fd",
        "layouts/Together": "zz",
        "arrangements/Hyperbolic": json.dumps(foreign),
        "arrangements/Gone": json.dumps(foreign),
        "arrangements/Field": json.dumps(foreign | {"shares": {"Spectrum": [0, "a"]}}),
        "named layouts/Old": "[1",
    }
    (tmp_path / "home").mkdir()
    (tmp_path / "home/settings.json").write_text(json.dumps(kept))
    desk = new_desk()
    desk.open(line)
    assert len(widths(desk.workspaces["Pick"])) == 5
    assert [page.name for page in desk.workspaces.built] == ["Hyperbolic"]
    assert desk.workspaces.layouts.named == {}


def test_in_the_overview_a_dragged_pick_reaches_the_model_and_its_singular_values(followed):
    page = followed.visit("Overview")
    model, values = page.model.inversion, page.singular_values.found.values
    with followed.holding(page.analysis.plot, (50, 1.01 / 2000), (70, 1.01 / 2000)):
        followed.settle()
        assert np.abs(page.model.inversion.anomaly.values - model.anomaly.values).max() > 1e-6
        assert not np.array_equal(page.singular_values.found.values, values)
    assert not page.model.lateral.isVisible()

    views = [tool for tool in page.tools if tool and tool.actionGroup()]
    followed.key("Alt+3")
    assert [view.text() for view in views if view.isChecked()] == ["Line"]
    assert (page.gather.is_showing, page.model.is_showing) == (False, True)
    followed.key("F11")
    followed.key("Alt+1")
    assert [view.text() for view in views if view.isChecked()] == ["All"]
    assert len(widths(page)) == 8
