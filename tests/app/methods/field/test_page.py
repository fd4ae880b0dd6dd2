import numpy as np
import pytest

from desk import RIGHT, SHIFT
from moveout import Pick, Picks
from moveout.earth.well import Well

GOOD = Pick(0.5, 2000, True), Pick(1.0, 2000, True)
FIELD = dict.fromkeys(range(30, 101, 10), GOOD) | {
    50: (GOOD[0], Pick(1.0, 2400)), 80: (Pick(0.5, 2150), GOOD[1]),
}  # fmt: skip


@pytest.fixture
def page(desk):
    page = desk.visit("Field")
    assert "Shift+A" in page.section.notice
    with desk.store.editing("Import") as line:
        line.picks, line.wells = FIELD, [Well("A-1", 45)]
    desk.settle()
    return page


def test_a_key_steps_through_the_trouble_and_a_mended_pick_leaves_the_list(desk, page):
    trouble, plot = page.trouble, page.section.plot
    assert [one.cmp for one in trouble.troubles] == [50, 80]
    assert "20% faster than its neighbours" in trouble.list.item(0).text()
    assert list(plot.layer("trouble").x) == [50, 80]
    assert plot.layer("wells").x[0] == 45
    for key, cmp, time in (("J", 50, 1), ("J", 80, 0.5), ("Shift+J", 50, 1)):
        desk.key(key)
        assert (desk.state.cmp, desk.state.selected_pick.time) == (cmp, time)
    desk.key("Del")
    desk.until(lambda: len(trouble.troubles) == 1)
    assert plot.picture.panel.values[49] == pytest.approx(2000)
    desk.key("J")
    assert desk.state.cmp == 80
    desk.key("G")
    assert desk.state.cmp == trouble.best_cmp
    assert f"CMP {trouble.best_cmp}" in trouble.advice.text()
    desk.key("Ctrl+Z")
    desk.until(lambda: len(trouble.troubles) == 2)


def test_picks_are_found_and_selected_in_time_and_in_depth(desk, page):
    pane = page.section

    def selected():
        chosen = desk.state.region.select(desk.state.work.picks)
        return [(cmp, pick.time) for cmp, function in chosen.items() for pick in function]

    desk.click(pane.plot, (60.5, 0.505))
    assert (desk.state.cmp, desk.state.selected_pick) == (60, GOOD[0])
    desk.click(pane.plot, (65, 0.75))
    assert (desk.state.cmp, desk.state.selected_pick) == (65, None)
    desk.drag(pane.plot, (55, 0.8), (60, 0.9), (75, 1.2))
    assert selected() == [(60, 1), (70, 1)]
    assert "2 picks selected" in pane.caption.text()
    desk.drag(pane.plot, (22, 0.4), (48, 0.4), (22, 1.5), keys=SHIFT)
    assert selected() == [(30, 0.5), (30, 1), (40, 0.5)]
    desk.key("Esc")
    assert desk.state.region is pane.plot.layer("region") is None

    desk.press_button(pane.in_depth)
    pane.opacity.setValue(40)
    desk.until(lambda: pane.plot.layer("stack"))
    stack = pane.plot.layer("stack").picture.panel
    assert stack.down.values[np.nanargmax(stack.values[29, :150])] == pytest.approx(500, abs=8)
    assert pane.plot.item("stack").opacity() == 0.4
    assert len(pane.figure().rows) == 1
    desk.hover(pane.plot, (30, 700))
    assert "2000 m/s" in desk.window.readout.text()
    desk.click(pane.plot, (90, 1000))
    assert (desk.state.cmp, desk.state.selected_pick) == (90, GOOD[1])
    desk.drag(pane.plot, (25, 400), (30, 500), (45, 600))
    assert selected() == [(30, 0.5), (40, 0.5)]
    desk.click(pane.plot, (60, 700), button=RIGHT)
    assert desk.state.region is None

    levels = pane.plot.picture.levels
    desk.store.update(preview=Picks(FIELD | {50: GOOD, 30: ()}))
    desk.settle()
    assert pane.plot.picture.levels == levels
    assert pane.plot.picture.panel.values[49, :200] == pytest.approx(2000)
    assert (list(pane.plot.layer("Changed").x), list(pane.plot.layer("Removed").x)) == (
        [50],
        [30, 30],
    )
