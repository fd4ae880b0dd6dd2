import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

import moveout
from desk import choose
from legibility import faults_of
from moveout_app import contents
from moveout_app.contents import page_named
from moveout_app.shell.window.theme import apply_theme


def test_a_dropped_file_opens(new_desk, line):
    desk, dropped = new_desk(), QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(str(line))])
    how = (
        Qt.DropAction.CopyAction,
        dropped,
        Qt.MouseButton.LeftButton,
        Qt.KeyboardModifier.NoModifier,
    )
    QApplication.sendEvent(desk.window, QDragEnterEvent(QPointF(9, 9), *how))
    QApplication.sendEvent(desk.window, QDropEvent(QPointF(9, 9), *how))
    desk.settle()
    assert desk.window.windowTitle().startswith("line.sgy")


def test_bad_files_get_one_message_and_the_window_keeps_what_it_had(desk, tmp_path):
    desk.key("A")
    before = desk.state
    (tmp_path / "empty.sgy").touch()
    (tmp_path / "letter.sgy").write_text("Dear all,\n" * 900)
    section = moveout.stack(before.survey, before.work.picks)
    moveout.write_section(tmp_path / "section.sgy", before.survey, section)
    for name, cause in (
        ("gone.sgy", "does not exist"),
        ("empty.sgy", "is empty"),
        ("letter.sgy", "SEG-Y"),
        ("section.sgy", "stacked"),
    ):
        desk.window.opener.open([tmp_path / name])
        desk.settle()
        assert name in desk.window.banner.text
        assert cause in desk.window.banner.text
        assert desk.state == before


def test_the_demo_fills_every_page_with_no_label_cut_and_no_plot_squeezed(new_desk):
    desk = new_desk()
    desk.command("Open the demo line")
    for page in contents.pages():
        shown = [pane for pane in desk.visit(page.name).docks if pane.is_showing]
        assert shown
        assert all(pane.notice or pane.body.isVisible() for pane in shown)
        assert all(pane.remedy_button.text() != "Retry" for pane in shown if pane.notice)
        if page == page_named(page.stage) and page.stage != "Image":
            assert [pane.notice for pane in shown] == [""] * len(shown)
        for size in ((1920, 1050), (1366, 740)):
            desk.window.resize(*size)
            desk.settle()
            assert (desk.window.size().toTuple(), faults_of(desk.window)) == (size, []), page.name
    desk.visit("Overview")
    desk.window.resize(700, 450)
    desk.settle()
    assert {fault.partition(":")[0] for fault in faults_of(desk.window)} == {"cut", "squeezed"}
    desk.visit("Invert")
    anomaly = desk.panes.model.inversion.anomaly
    assert anomaly.across.values[anomaly.values.max(axis=1).argmax()] == pytest.approx(
        3600, abs=100
    )


def test_a_raw_land_line_opens_with_its_warning_and_its_settings_said(new_desk, shared):
    desk = new_desk()
    desk.open(shared / "field" / "east_texas.sgy")
    assert "scalar" in desk.window.banner.text
    assert "AGC" in desk.window.banner.text


@pytest.mark.parametrize("name", ["poland2d_ffid_231.sgy", "daloro_real_gather.sgy"])
def test_a_shot_without_geometry_displays_and_works_once_given_a_spread(new_desk, shared, name):
    desk = new_desk()

    def browse(dialog):
        desk.until(dialog.open_button.isEnabled)
        assert "a regular spread" in dialog.report.toPlainText()
        assert np.nanstd(dialog.views.gather.picture.pixels) > 0
        assert dialog.views.headers.model().columnCount() > 2
        dialog.open_button.click()

    def give_spread(dialog):
        for name, text in (("first_offset", "5"), ("receiver_step", "5")):
            desk.qtbot.keyClicks(dialog.form.fields[f"spread.{name}"], text)
        desk.until(lambda: "shot step" in dialog.report.toPlainText())
        desk.qtbot.keyClicks(dialog.form.fields["spread.shot_step"], "10")
        desk.until(dialog.open_button.isEnabled)
        assert dialog.views.chart.item("dots").getData()[1].min() == pytest.approx(
            5 * dialog.survey.unit.metres
        )
        dialog.open_button.click()

    with desk.answering(choose(shared / "field" / name), browse):
        desk.key("Ctrl+O")
    desk.settle()
    assert desk.window.pages.page.name == "Browse"
    assert desk.panes.browser.plot.picture
    desk.command("Import options…", give_spread)
    assert desk.panes.gather.plot.picture
    assert desk.window.document.project.options.spread == moveout.Spread(5, 5, 10)


def test_correcting_the_unit_keeps_the_picks_on_their_events(desk):
    def choose_feet(dialog):
        desk.qtbot.keyClicks(dialog.form.fields["unit"], "f")
        desk.until(dialog.open_button.isEnabled)
        dialog.open_button.click()

    desk.click(desk.panes.spectrum.plot, (2000, 1.0))
    (before,) = desk.picks
    desk.command("Import options…", choose_feet)
    panel = desk.panes.spectrum.plot.picture.panel
    assert desk.picks[0].velocity == pytest.approx(0.3048 * before.velocity)
    assert panel.values[panel.across.nearest(desk.picks[0].velocity), 250] > 0.7


def test_the_dark_theme_reaches_the_plots_and_is_remembered(desk):
    desk.command("Dark theme")
    background = desk.panes.gather.plot.backgroundBrush().color()
    apply_theme(False)
    assert background.lightness() < 60
    assert desk.window.home.theme == "dark"


def test_a_near_surface_record_opens_zoomed_to_its_reflections(new_desk, shared):
    desk = new_desk()
    desk.open(shared / "field" / "loma_blanca.su")
    assert 0.2 < desk.panes.spectrum.plot.down.shown[1] < 0.6
    desk.key("F")
    assert desk.panes.spectrum.plot.down.shown[1] > 1.9
