from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt

from desk import choose
from moveout_app.methods.horizons.stack import Tool
from moveout_app.shell.state import edits
from previews import previewed


def test_each_correction_on_the_stack_is_one_undo_step(desk, two_horizons, tmp_path):
    top, base = two_horizons
    slipped = replace(base, times=base.times + 0.04 * (base.cmps > 130))
    edits.set_horizons(desk.store, "Follow", (top, slipped), base.name)
    desk.store.go_to(60)
    desk.settle()
    curves = desk.panes.gather.plot.layer("Horizons")
    near = np.nanargmin(np.abs(curves.x[:49] - 500))
    assert curves.y[near] == pytest.approx(np.hypot(0.5, curves.x[near] / 2000), abs=0.004)
    desk.visit("Horizons")
    pane, steps = desk.panes.stack, desk.store.history.index()

    def use(tool, *points):
        desk.qtbot.mouseClick(pane.tools[tool], Qt.MouseButton.LeftButton)
        desk.drag(pane.plot, *points)
        return desk.state.horizon

    assert pane.plot.layer("leg jumps").x.tolist() == [130]
    desk.press_button(pane.mend_button)
    assert desk.state.horizon.times == pytest.approx(base.times, abs=0.004)
    assert not pane.mend_button.isVisible()
    drawn = use(Tool.DRAW, (30, 1.1), (35, 1.1), (40, 1.1))
    assert drawn.times[29:40] == pytest.approx(1.1, abs=0.006)
    assert use(Tool.TRACK, (25, 1), (45, 1)).times == pytest.approx(base.times, abs=0.004)
    erased = use(Tool.ERASE, (70, 1), (75, 1), (80, 1))
    assert erased.cmps[erased.excluded].tolist() == [*range(70, 81)]
    assert not use(Tool.SEED, (75, 1)).excluded.any()
    assert use(Tool.FAULT, (90.5, 1)).faults == (90,)
    assert use(Tool.FAULT, (91.2, 1)).faults == ()
    desk.press_button(desk.panes.horizons.picks_button)
    assert len(desk.state.work.picks) > 40
    assert desk.store.history.index() == steps + 8

    (tmp_path / "t.txt").write_text("cmp time_ms\n30 500\n50 500\n")
    desk.command("Import horizons…", choose(tmp_path / "t.txt"), previewed(desk, "H1 at"))
    assert desk.state.horizon.slowness[29:50] == pytest.approx(5e-4, rel=0.01)
    desk.store.history.setIndex(steps)
    assert desk.state.work.horizons == (top, slipped)


def test_the_command_corrects_warns_and_gives_map_coordinates(run, rows, with_horizons):
    flags = "--draw", "H2=70,0.95,94,0.95", "--erase", "H1=10,12", "--fault", "H1=30"
    assert "--mend H2=69" in run("horizons", with_horizons, *flags, "-o", "a.csv").err
    top = [row for row in rows("a.csv") if row["horizon"] == "H1"]
    assert [row["cmp"] for row in top if row["excluded"] == "1"] == ["10", "11", "12"]
    assert [row["cmp"] for row in top if row["fault_follows"] == "1"] == ["30"]
    assert [float(row["x_m"]) for row in top] == pytest.approx(25 * np.arange(1, 95))
    flags = "--horizons", "a.csv", "--seed", "H2=80,0.9", "--as-picks", "--step", "10"
    assert "leg" not in run("horizons", with_horizons, *flags, "-o", "v.csv").err
    picked = [float(row["time_s"]) for row in rows("v.csv") if row["cmp"] == "76"]
    assert picked == pytest.approx([0.5, 0.9], abs=0.006)


def test_a_misspelt_correction_shows_its_form(refusal, with_horizons):
    assert "as in H2=221,0.68" in refusal(
        "horizons", with_horizons, "--seed", "H2=5", "-o", "a.csv"
    )
