"""The τ–p and PSSP pages, through real events."""

import numpy as np
import pytest
from PySide6.QtWidgets import QAbstractSpinBox

from desk import RIGHT
from seabeds import FOOT, write_marine_line


def field(pane, label):
    return next(w for w in pane.findChildren(QAbstractSpinBox) if w.accessibleName() == label)


def energy(pane):
    return np.sum(pane.plot.picture.panel.values**2)


def test_a_mute_drawn_in_tau_p_parts_the_gather_and_filters_the_line(desk):
    def dips():
        return desk.state.work.processing.dip_filter

    picked = desk.workspaces["Hyperbolic"]
    unfiltered = picked.gather.plot.picture
    page = desk.visit("τ–p")
    plot = page.slant.plot
    assert "draw a mute" in page.kept.notice
    angles = {text: slope for slope, text in plot.description.opposite.ticks}
    assert angles["30"] == pytest.approx(0.5 / 2000, rel=0.02)
    desk.type_in(field(page.dip_settings, "Below"), "4000")
    assert np.nanmax(plot.layer("critical").x) == pytest.approx(1 / 4000)

    desk.hover(plot, (2e-4, 0.4))
    line = page.whole.plot.layer("line")
    assert line.y == pytest.approx(0.4 + 2e-4 * line.x, abs=0.01)

    desk.click(plot, (4.5e-4, 0.7))
    little = energy(page.removed)
    desk.drag(plot, (4.5e-4, 0.3), (3e-4, 0.3), (1.5e-4, 0.3))
    assert dips().high_cut == pytest.approx(1.5e-4, abs=5e-6)
    assert energy(page.removed) > 3 * little
    parts = page.kept.plot.picture.panel.values + page.removed.plot.picture.panel.values
    assert parts == pytest.approx(page.whole.plot.picture.panel.values, abs=1e-3)
    assert "of the energy removed" in page.removed.summary

    desk.visit("Hyperbolic")
    assert field(picked.settings, "Steepest slope").value() == pytest.approx(0.15, abs=0.005)
    assert not np.allclose(picked.gather.plot.picture.pixels, unfiltered.pixels, atol=0.5)
    desk.visit("τ–p")
    desk.key("Ctrl+Z")
    assert dips().high_cut == pytest.approx(4.5e-4, abs=5e-6)
    desk.click(plot, (3e-4, 0.7), button=RIGHT)
    assert not dips()

    page.slant.tool.setCurrentText("Mute a zone")
    for corner in (0.2e-4, 0.3), (4e-4, 0.1), (4e-4, 0.6), (2e-4, 0.05):
        desk.click(plot, corner)
    assert [tau for _, tau in dips().zone] == pytest.approx([0.3, 0.05, 0.1, 0.6], abs=0.01)
    desk.click(plot, (2e-4, 0.05), button=RIGHT)
    assert len(dips().zone) == 3
    page.clear.trigger()
    assert not dips().zone

    page.whole.domain.setCurrentText("Shot")
    desk.settle()
    first, cmp = int(page.whole.caption.text().split()[1]), desk.state.cmp
    desk.key("Right", "Right")
    assert (page.whole.caption.text(), desk.state.cmp) == (f"Shot {first + 2} gather", cmp)
    assert page.whole.plot.picture.panel.across.values.size == 24


def test_the_search_shows_the_peak_and_stacks_where_the_user_clicks(new_desk, tmp_path):
    desk = new_desk()
    desk.open(write_marine_line(tmp_path / "sea.sgy", True, cmps=8))
    page = desk.visit("PSSP")
    assert "in 4 of 4 panels" in page.panels.caption.text()
    assert "12800 ft: enough" in page.coefficients.verdict.text()
    strip = page.panels.strips[1]
    assert strip.layer("Peak on it").y == pytest.approx([0.93], abs=0.02)

    desk.click(strip, (7000 * FOOT, 1.9))
    trial = desk.state.work.converted.trial_velocity
    assert trial == pytest.approx(7000 * FOOT, rel=0.06)
    assert f"Stack at {trial / FOOT:.0f} ft/s" in page.trial_stack.caption.text()
    desk.click(strip, (7000 * FOOT, 1.9), button=RIGHT)
    assert not desk.state.work.converted.trial_velocity

    desk.type_in(field(page.search_settings, "Panels"), "2")
    assert sum(one.isVisible() for one in page.panels.strips) == 2
    desk.type_in(field(page.search_settings, "S velocity"), "15000")
    assert "Poisson" in page.panels.notice
    desk.key("Ctrl+Z")
    assert not page.panels.notice
    assert desk.window.minimumSizeHint().height() <= 740
