"""Kills, the band-pass on its spectrum, and mutes on the NMO gather: by hand and by command."""

import numpy as np
import pytest

from desk import RIGHT, choose
from moveout import Picks, Processing, Scan, Work, load_project
from multiples import LINE_PRIMARIES, line_parts, marine_line


@pytest.fixture
def noisy(tmp_path):
    """The marine line, with its trace 100 far too loud."""
    traces = sum(line_parts())
    traces[99] *= 50
    return marine_line(tmp_path, traces)


def test_traces_are_killed_filtered_and_muted_by_hand(new_desk, noisy, tmp_path):
    def processing():
        return desk.state.work.processing

    def accept_preview(dialog):
        desk.until(lambda: dialog.value)
        dialog.accept()

    desk = new_desk()
    work = Work(Processing(), Scan(1300, 3000, 0.04), Picks({122: LINE_PRIMARIES}))
    desk.store.open(noisy, work, 122)
    page = desk.visit("Browse")
    traces, spectrum, sidebar = page.browser.plot, page.frequencies.plot, page.conditioning
    desk.key("Right")
    desk.click(traces, (200, 0.5))
    assert not processing().killed
    desk.press_button(page.browser.kills)
    desk.drag(traces, (200, 0.5), (600, 0.5), (310, 0.5))
    desk.click(traces, (250, 0.5), button=RIGHT)
    assert processing().killed.numbers == (28, 30)
    assert np.flatnonzero(~traces.picture.panel.values.any(axis=1)).tolist() == [3, 5]
    assert set(traces.layer("killed").x[::3]) == {200, 300}
    desk.press_button(sidebar.gather_button)
    desk.press_button(sidebar.test_button)
    assert "25 traces (shot 2; trace 100)" in sidebar.summary.toPlainText()
    desk.press_button(sidebar.gather_button)
    assert processing().killed.numbers == (100,)
    tools = {tool.text(): tool for tool in page.tools if tool}
    with desk.answering(choose(tmp_path / "kills.csv")):
        tools["Export kills…"].trigger()
    desk.press_button(sidebar.restore_button)
    assert not processing().killed
    with desk.answering(choose(tmp_path / "kills.csv"), accept_preview):
        tools["Import kills…"].trigger()
    assert processing().killed.numbers == (100,)

    desk.click(spectrum, (10, -20))
    desk.click(spectrum, (80, -20))
    desk.drag(spectrum, (80, -30), (60, -30), (40, -30), (5, -30))
    assert (processing().low_cut, processing().high_cut) == pytest.approx((10, 40), abs=1)
    filtered, recorded = (spectrum.layer(name) for name in ("Filtered", "Recorded"))
    assert np.interp(60, filtered.x, filtered.y - recorded.y) < -20
    desk.click(spectrum, (40, -30), button=RIGHT)
    assert not processing().high_cut

    page = desk.visit("Hyperbolic")
    desk.key("T")
    desk.click(page.corrected.plot, (100, 0.3))
    desk.drag(page.corrected.plot, (900, 0.5), (950, 0.6), (1000, 0.7))
    recorded = np.hypot([0.3, 0.7], [100 / 1500, 1000 / 2100])
    assert [time for _, time in processing().top_mute[122]] == pytest.approx(recorded, abs=0.006)
    assert page.gather.plot.layer("mute").y[:2] == pytest.approx(recorded, abs=0.006)
    assert page.corrected.plot.layer("mute").y[:2] == pytest.approx([0.3, 0.7], abs=0.006)
    desk.click(page.corrected.plot, (1000, 0.7), button=RIGHT)
    assert len(processing().top_mute[122]) == 1


def test_the_kills_that_one_command_writes_the_next_reads(run, refusal, noisy):
    line = noisy.paths[0], "--unit m --vmin 1300 --vmax 3000 --window 0.04"
    assert "killed 1 trace (trace 100)" in run("kills", *line, "--kill-shot 2 -o kills.csv").out
    said = run("kills", *line, "--kills kills.csv --ratio 100 -o line.moveout")
    assert "none was killed" in said.out
    assert load_project("line.moveout").work.processing.killed.numbers == (*range(25, 49), 100)
    assert "no receiver at 680" in refusal("gather", *line, "--kill-receiver 680 -o x.npz")
    said = run("gather line.moveout --amplitude-spectrum --decon-length 0.1 -o x.npz")
    assert "25 traces killed, deconvolution (gap 0.024 s, operator 0.1 s)" in said.err
    found = np.load("x.npz")
    assert found["frequency"][found["recorded_db"].argmax()] == pytest.approx(25, abs=5)


def test_a_command_warns_of_corrected_gathers_and_names_the_flag(run, shared):
    said = run("gather", shared / "field" / "gom_cdp_nmo.su", "-o x.npz")
    assert "look NMO-corrected already" in said.err
    assert "(--undo-nmo)" in said.err
