"""The τ–p page, through real events."""

import numpy as np
import pytest
from PySide6.QtWidgets import QAbstractSpinBox

from desk import RIGHT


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
