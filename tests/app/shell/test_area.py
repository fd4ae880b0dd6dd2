"""The window on a 3-D survey."""

import math
import re

import numpy as np
import pytest
import segyio
from PySide6.QtWidgets import QLabel

import moveout
from area import SMALL, small_area
from desk import RIGHT, choose
from moveout.base.bins import bin_number
from moveout.base.grid import GridLine
from moveout_app import contents

GRID = SMALL.grid
PICKED = [
    bin_number(i, x) for i in (102, 105, 108) for x in (203, 208, 212, 218) if i < 108 or x > 203
]


def on_map(inline, crossline):
    point = complex(GRID.point_at(inline, crossline))
    return point.real, point.imag


def truth(cmp, time):
    return float(SMALL.velocity(GRID.point(cmp), time))


@pytest.fixture(scope="session")
def project(tmp_path_factory):
    line = moveout.open(small_area().paths[0])
    line.picks = {cmp: [(time, truth(cmp, time)) for time in SMALL.times] for cmp in PICKED}
    line.save(path := tmp_path_factory.mktemp("area") / "area.moveout")
    return path


@pytest.fixture
def desk(new_desk, project):
    desk = new_desk()
    desk.open(project)
    desk.store.go_to(bin_number(105, 208))
    desk.settle()
    return desk


def test_clicks_and_keys_move_over_the_survey(desk):
    page, navigator = desk.workspaces["Hyperbolic"], desk.window.navigator
    plot = page.map.plot
    assert plot.pixel[0] == pytest.approx(plot.pixel[1], rel=1e-3)
    desk.scroll(plot, on_map(104, 210), 2)
    assert plot.pixel[0] == pytest.approx(plot.pixel[1], rel=1e-3)
    desk.click(plot, on_map(106, 210))
    assert desk.state.cmp == bin_number(106, 210)
    desk.key("Right", "Ctrl+Up")
    assert page.spectrum.caption.text().endswith("IL 107, XL 211")
    assert [box.value() for box in navigator.line_boxes.values()] == [107, 211]
    cross = plot.layer("current")
    assert (cross.x[0], cross.y[0]) == pytest.approx(on_map(107, 211), abs=0.1)
    desk.key("X", "Left")
    assert desk.state.cmp == bin_number(106, 211)
    desk.click(navigator.plot, (103, 1))
    assert desk.state.cmp == bin_number(103, 211)
    desk.type_in(navigator.line_boxes["crossline"], "900")
    assert desk.state.cmp == bin_number(103, 220)
    assert "no traces at inline 103, crossline 900" in desk.window.statusBar().currentMessage()
    desk.key("C")
    assert desk.state.function == desk.state.work.picks[bin_number(102, 218)]

    next(tool for tool in page.tools if tool and tool.iconText() == "Azimuths").trigger()
    desk.settle()
    desk.drag(page.azimuths.plot, (math.radians(30), 0.5), (math.radians(90), 0.5))
    processing = desk.state.work.processing
    sector = np.degrees([processing.azimuth, processing.azimuth_width])
    assert sector == pytest.approx([60, 60], abs=3)
    desk.click(page.azimuths.plot, (1, 0.5), button=RIGHT)
    assert desk.state.work.processing.azimuth is None


def test_sections_and_the_map_select_picks_to_edit(desk, tmp_path):
    page = desk.visit("Field")
    for key, name, cmps in (
        ("", "Crossline", bin_number(105, np.arange(203, 213))),
        ("X", "Inline", bin_number(np.arange(102, 109), 208)),
    ):
        desk.key(*[key] * bool(key))
        plot = page.section.plot
        panel = plot.picture.panel
        assert plot.description.across.name == name
        columns = [panel.across.nearest(desk.state.across(cmp)) for cmp in cmps]
        shown = panel.values[columns, panel.down.nearest(0.55)]
        assert shown == pytest.approx([truth(cmp, 0.55) for cmp in cmps], rel=0.005)
    desk.drag(plot, (101.5, 0.2), (106, 0.4))
    assert page.section.caption.text() == "Velocity section, crossline 208: 2 picks selected"
    desk.click(plot, (102, 0.8))
    assert (desk.state.cmp, desk.state.selected_pick.time) == (bin_number(102, 208), 0.8)

    east, north = on_map(105, 212)
    desk.drag(page.map.plot, (east - 40, north - 40), (east + 40, north + 40))
    page.docks[page.edits].raise_()
    page.edits.choice.setCurrentText("Delete")
    page.edits.choice.activated.emit(page.edits.choice.currentIndex())
    desk.settle()
    desk.press_button(page.edits.apply_button)
    assert set(PICKED) - set(desk.state.work.picks) == {bin_number(105, 212)}

    desk.command("Stacking velocity section…", choose(tmp_path / "cube.sgy"))
    with segyio.open(tmp_path / "cube.sgy") as cube:
        assert cube.iline[105][7, 75] == pytest.approx(truth(bin_number(105, 208), 0.3), rel=1e-3)


def test_each_line_keeps_its_horizons_and_undo_goes_back_to_it(desk):
    pages, navigator = desk.workspaces, desk.window.navigator
    desk.window.show_workspace("Horizons")
    assert pages.currentWidget() is pages.line_choice
    desk.press_button(pages.line_choice.buttons[0])
    assert desk.window.windowTitle().startswith("area.moveout, inline 105")
    assert "too wide for 2-D methods" in desk.window.banner.text
    assert not desk.window.document.is_modified
    desk.click(pages["Horizons"].stack.plot, (208, 0.55))
    (horizon,) = desk.state.work.horizons
    assert horizon.time == pytest.approx(0.55, abs=0.01)

    desk.press_button(navigator.line_button)
    desk.key("Ctrl+Up")
    assert [one.text() for one in pages.line_choice.buttons] == [
        "Work on inline 106", "Work on crossline 208", "Go on with inline 105",
    ]  # fmt: skip
    desk.press_button(pages.line_choice.buttons[1])
    assert (desk.state.line, desk.state.cmp) == (GridLine("crossline", 208), 106)
    assert not desk.state.work.horizons
    desk.key("Ctrl+Z")
    assert (desk.state.line, desk.state.work.horizons) == (GridLine("inline", 105), ())
    desk.key("Ctrl+Y", "Shift+X")
    (kept,) = desk.state.work.lines
    assert kept.work.horizons == (horizon,)
    assert sorted(desk.state.work.picks) == PICKED


def test_no_page_shows_a_bins_own_number(desk):
    for page in contents.pages():
        if page.takes_area:
            for pane in desk.visit(page.name).panes_in_view:
                assert pane.notice or not pane.body.isHidden()
                assert not re.search("unexpectedly|along a line", pane.notice)
                words = " ".join(label.text() for label in pane.findChildren(QLabel))
                assert not re.search(r"\d{9}|e\+", words + pane.caption.text())


def test_a_grid_that_does_not_fit_is_refused_and_can_be_cleared(desk):
    def misplace(dialog):
        desk.until(dialog.form.grid_button.isEnabled)
        assert "inlines 101 to 112" in dialog.report.toPlainText()
        dialog.form.grid_button.click()
        azimuth = dialog.form.fields["grid.azimuth"]
        assert float(azimuth.text()) == pytest.approx(60, abs=0.01)
        azimuth.selectAll()
        desk.qtbot.keyClicks(azimuth, "240")
        desk.until(lambda: "does not fit" in dialog.report.toPlainText())
        dialog.form.grid_button.click()
        desk.until(dialog.form.grid_button.isEnabled)
        dialog.form.grid_button.click()
        dialog.form.fields["grid.inline"].selectAll()
        desk.qtbot.keyClicks(dialog.form.fields["grid.inline"], "1")
        desk.until(dialog.open_button.isEnabled)
        dialog.open_button.click()

    desk.command("Import options…", misplace)
    assert sorted(desk.state.work.picks) == [GRID.moved(cmp, across=-100) for cmp in PICKED]
