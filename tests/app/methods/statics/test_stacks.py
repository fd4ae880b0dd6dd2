"""The stack without and with residual statics is the same in every front end."""

import numpy as np
import pytest

import moveout
from delayed import with_random_statics
from moveout_app.report.command import OPTIONAL_PARTS


def test_the_window_the_command_and_the_report_agree(new_desk, segy, run, refusal, tmp_path):
    with_random_statics(moveout.open_survey(segy), tmp_path / "late.sgy", 0.006)
    desk = new_desk()
    desk.open(tmp_path / "late.sgy")
    with desk.store.editing("Pick") as line:
        line.picks = {20: [(0.5, 2000), (0.9, 2000)]}
    line.save(tmp_path / "late.moveout")
    page = desk.visit("Correct")
    controls, pane = page.corrections.statics, page.statics_stacks
    desk.type_in(controls.shift_box, "12")
    desk.press_button(controls.find_button)
    page.views[pane].trigger()
    desk.settle()
    assert "not yet removed" in pane.caption.text()
    gain = page.search.found.short_gain
    assert gain > 1.2
    assert f"{gain - 1:+.0%}" in pane.plot.layer("right").texts[0]

    flags = pane.command().flags
    assert "0.012" in flags
    assert f"{gain - 1:+.0%}" in run("statics late.moveout -o found.npz", *flags).out
    assert "figure or .npz" in refusal("statics late.sgy --stacks -o x.csv")

    desk.press_button(controls.remove_button)
    assert "those that are removed" in pane.caption.text()
    line = desk.state.session
    line.save(tmp_path / "p.moveout")
    run("statics p.moveout --stacks -o removed.npz")
    for written in map(np.load, ("found.npz", "removed.npz")):
        assert written["gain"] == pytest.approx(gain)
        assert np.allclose(written["after"], line.stack().values)
        assert np.sum(written["after"] ** 2) > np.sum(written["before"] ** 2)

    run("report p.moveout -o r.html", *(f"--skip={p}" for p in OPTIONAL_PARTS if p != "statics"))
    report = (tmp_path / "r.html").read_text("utf-8")
    assert f"by {gain - 1:+.0%}" in report
    assert "The stack without and with them" in report
