"""The PSSP page, through real events."""

import pytest
from PySide6.QtWidgets import QAbstractSpinBox

from desk import RIGHT
from seabeds import FOOT, write_marine_line


def field(pane, label):
    return next(w for w in pane.findChildren(QAbstractSpinBox) if w.accessibleName() == label)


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
