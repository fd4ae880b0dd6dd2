"""A pane never passes one CMP's traces for another's, nor draws nothing of a lone trace."""

import numpy as np

from desk import pixel_of


def test_a_vanished_file_leaves_no_old_traces_and_a_lone_trace_shows(desk, line):
    panes, box = (desk.panes.gather, desk.panes.spectrum), desk.window.navigator.cmp_box
    away = line.rename(line.with_name("away"))
    desk.type_in(box, "1")
    for pane in panes:
        assert "does not exist" in pane.notice
        assert pane.body.isHidden()
        assert "CMP" not in pane.caption.text()

    away.rename(line)
    for pane in panes:
        desk.press_button(pane.remedy_button)
        assert (pane.notice, pane.body.isVisible(), pane.shown_cmp) == ("", True, 1)
    plot = desk.panes.gather.plot
    assert np.array_equal(plot.picture.panel.across.values, [50])
    drawn = plot.viewport().grab().toImage()
    at, beyond = (
        {drawn.pixelColor(pixel_of(plot, (x, time))).name() for time in np.linspace(0.2, 1.4, 60)}
        for x in (55, 600)
    )
    assert len(at) > len(beyond) == 1
