import re
from xml.etree import ElementTree

import numpy as np
import pytest
import segyio
from PySide6.QtGui import QImage
from PySide6.QtSvg import QSvgRenderer

import moveout
from desk import choose, reply
from previews import previewed


def test_an_import_shows_what_it_read_and_replaces_only_when_told(desk, tmp_path):
    (path := tmp_path / "picks.txt").write_text("HANDVEL 40\n500 1900 1000 2100\n")
    desk.key("A")
    before = desk.state.work

    def look(then):
        def answer(dialog):
            desk.until(dialog.accept_button.isEnabled)
            assert "2 picks at 1 CMP" in dialog.summary.text()
            assert "ignored" not in dialog.summary.text()
            assert desk.state.work == before
            getattr(dialog, then)()

        return answer

    desk.command("Import picks…", choose(path), look("reject"))
    assert desk.state.work == before
    desk.command("Import picks…", choose(path), look("accept"))
    assert dict(desk.state.work.picks) == {40: moveout.VelocityFunction([(0.5, 1900), (1.0, 2100)])}
    desk.key("Ctrl+Z")
    assert desk.state.work == before


def test_exports_hold_the_windows_work(desk, tmp_path):
    desk.key("A", "T")
    desk.click(desk.panes.gather.plot, (600, 0.9))
    for command, name in (
        ("Picks…", "picks.par"),
        ("Stack…", "stack"),
        ("NMO gathers…", "nmo"),
        ("Interval velocity section…", "dix"),
    ):
        desk.command(command, choose(tmp_path / name))
    read = moveout.read_velocities(tmp_path / "picks.par").picks[50]
    assert read.velocities == pytest.approx(desk.state.function.velocities, rel=1e-4)
    with segyio.open(tmp_path / "stack.sgy", ignore_geometry=True) as stack:
        assert np.abs(stack.trace[49]).argmax() == pytest.approx(250, abs=1)
        assert not stack.trace[49][:140].any()
    with segyio.open(tmp_path / "nmo.sgy", ignore_geometry=True) as gathers:
        assert gathers.tracecount == 80 * 24
    with segyio.open(tmp_path / "dix.sgy", ignore_geometry=True) as section:
        assert section.trace[0] == pytest.approx(2000, rel=0.03)


def test_horizons_and_mutes_go_out_and_come_back(desk, tmp_path):
    desk.key("T")
    desk.click(desk.panes.gather.plot, (600, 0.2))
    desk.key("Ctrl+2")
    desk.type_in(desk.panes.horizons.time_box, "1")
    before = desk.state.work
    desk.command("Horizons…", choose(tmp_path / "h.csv"))
    desk.command("Mutes…", choose(tmp_path / "m.csv"))
    desk.key("Ctrl+Z", "Ctrl+Z")
    desk.command("Import horizons…", choose(tmp_path / "h.csv"), previewed(desk, "H1 at"))
    desk.command("Import mutes…", choose(tmp_path / "m.csv"), previewed(desk, "1 CMP"))
    assert desk.state.horizon.slowness == pytest.approx(before.horizons[0].slowness)
    mutes = desk.state.work.processing.top_mute[50], before.processing.top_mute[50]
    np.testing.assert_allclose(*mutes, rtol=1e-6)


def test_no_export_overwrites_the_line(desk, line):
    before = line.read_bytes()
    desk.command("Stack…", choose(line))
    assert "never overwritten" in desk.window.banner.text
    assert line.read_bytes() == before


def test_a_pane_exports_as_png_pdf_and_svg(desk, tmp_path):
    pane = desk.panes.spectrum
    desk.key("A")
    for suffix in ("png", "pdf", "svg"):
        with desk.answering(choose(tmp_path / f"figure.{suffix}")):
            desk.window.files.figure(pane)
        desk.settle()
    image = QImage(str(tmp_path / "figure.png"))
    assert image.size() == 2 * pane.body.size()
    assert image.pixelColor(image.width() // 4, image.height() // 2).saturation() > 100
    assert (tmp_path / "figure.pdf").read_bytes().startswith(b"%PDF")
    assert QSvgRenderer(str(tmp_path / "figure.svg")).isValid()
    svg = (tmp_path / "figure.svg").read_text(encoding="utf-8")
    assert "Velocity (m/s)" in svg
    # The velocity function runs down the page at 2000 m/s, in the page's own coordinates.
    drawing = ElementTree.fromstring(svg)
    (tick,) = (one for one in drawing.iterfind(".//{*}text") if one.text == "2000")
    function = drawing.find(".//{*}g[@id='function']/{*}path").get("d")
    across = np.array(re.findall(r"[ML] ([\d.]+)", function), float)
    assert across == pytest.approx(float(tick.get("x")), abs=3.5)


def test_nmo_is_undone_with_the_picks_of_a_file(desk, tmp_path):
    accept = previewed(desk, "1 pick")
    (picks := tmp_path / "flat.csv").write_text("cmp,time_s,velocity_m_s\n1,1,2000\n")
    desk.command("Import picks…", choose(picks), accept)
    desk.command("NMO gathers…", choose(tmp_path / "flat.sgy"))
    with desk.answering(choose(tmp_path / "flat.sgy"), reply("Discard")):
        desk.key("Ctrl+O")
    desk.settle()
    desk.command("Undo the file's NMO…", choose(picks), accept)
    gather = desk.panes.gather.plot.picture.panel
    arrival = gather.down.values[225 + np.abs(gather.values[-1, 225:]).argmax()]
    assert arrival == pytest.approx(np.hypot(1, gather.across.values[-1] / 2000), abs=0.015)


def test_a_figure_exports_with_no_line_open(new_desk, tmp_path):
    desk = new_desk()
    lesson = desk.visit("Learn").course
    with desk.answering(choose(tmp_path / "lesson")):
        desk.window.files.figure(lesson)
    desk.settle()
    assert QImage(str(tmp_path / "lesson.png")).size() == 2 * lesson.body.size()
