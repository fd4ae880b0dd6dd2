"""The Multiples page, through real events."""

from dataclasses import replace

import numpy as np
import pytest

import moveout
from desk import RIGHT, choose
from moveout import Picks, Processing, Scan, Work
from multiples import LINE_PRIMARIES, marine_line


def energy(pane):
    return np.sum(pane.plot.picture.panel.values**2)


def test_a_cut_is_tried_applied_kept_through_picking_and_exported(new_desk, tmp_path):
    def settings():
        return desk.state.work.processing.demultiple

    def pick(pairs):
        desk.store.edit("Pick", replace(desk.state.work, picks=Picks({122: pairs})))
        desk.settle()

    desk = new_desk()
    desk.store.open(marine_line(tmp_path), Work(Processing(), Scan(1300, 3000, 0.04)), 122)
    page = desk.visit("Multiples")
    assert "slower than the primaries" in page.radon.notice
    assert not page.settings.apply_button.isEnabled()

    pick(LINE_PRIMARIES)
    parts = page.primaries.plot.picture.panel.values + page.multiples.plot.picture.panel.values
    assert parts == pytest.approx(page.whole.plot.picture.panel.values, abs=1e-3)
    desk.hover(page.radon.plot, (0.2, 0.9))
    parabola = page.whole.plot.layer("parabola")
    far = page.whole.plot.picture.panel.across.values.max()
    assert np.interp(far, parabola.x, parabola.y) == pytest.approx(1.1, abs=0.01)

    removed = energy(page.multiples)
    desk.drag(page.radon.plot, (0.1, 0.9), (0.2, 0.9), (0.32, 0.9))
    assert settings().cut == pytest.approx(0.32, abs=0.01)
    assert energy(page.multiples) < 0.05 * removed
    assert "offsets are too short" in page.settings.summary.toPlainText()
    desk.click(page.radon.plot, (0.3, 0.9), button=RIGHT)
    assert energy(page.multiples) == removed

    next(tool for tool in page.tools if tool and tool.text() == "Spectra").trigger()
    desk.settle()
    before, after = (pane.plot.picture.panel for pane in (page.before, page.after))
    at = before.across.nearest(1500), before.down.nearest(0.9)
    assert before.values[at] > 0.8 > 0.4 > after.values[at]
    assert not settings()

    desk.press_button(page.settings.apply_button)
    pick(LINE_PRIMARIES[:2])
    assert settings().velocities == Picks({122: LINE_PRIMARIES})
    assert "have changed since" in page.settings.summary.toPlainText()
    with desk.answering(choose(tmp_path / "primaries.sgy")):
        page.tools[-1].trigger()
    desk.settle()
    written = moveout.open_survey(tmp_path / "primaries.sgy").gather(122).traces
    assert written == pytest.approx(desk.state.session.gather(122).traces, abs=1e-6)
    assert desk.visit("Hyperbolic").gather.caption.text() == "Demultipled gather, CMP 122"
    desk.press_button(desk.visit("Multiples").settings.restore_button)
    assert not settings()
