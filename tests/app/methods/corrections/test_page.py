import numpy as np
import pytest
from PySide6.QtCore import Qt

import moveout
from delayed import short_rms, with_random_statics
from desk import choose
from moveout.methods.inversion.files import read_anomaly
from moveout_app.shell.state import edits
from previews import previewed


def bring_up(desk, pane):
    desk.workspaces["Correct"].views[pane].trigger()
    desk.settle()
    return pane


def choose_next(desk, box):
    desk.qtbot.keyClick(box, Qt.Key.Key_Down)
    desk.settle()


def sag(panel):
    """How much later the deep reflection is at its latest than clear of the pocket."""
    deep = panel.down.values > 0.9
    times = panel.down.values[deep][panel.values[:, deep].argmin(axis=1)]
    return np.quantile(times[20:-20], 0.95) - np.median(times[20:60])


def test_an_empty_workspace_says_what_to_do(desk):
    workspace = desk.visit("Correct")
    assert "Follow some reflectors" in workspace.offset_sections.notice
    assert "Find statics" in bring_up(desk, workspace.statics).notice
    assert not workspace.export_dynamic.isEnabled()


def test_sections_zoom_together_and_corrections_lessen_the_sag(followed):
    workspace = followed.visit("Correct")
    sections = workspace.offset_sections
    followed.type_in(sections.offset_box, "310")
    assert sections.caption.text() == "Constant offset: 300 m"
    assert workspace.stacks.plots[0].picture is None
    followed.scroll(sections.plots[0], (100, 1.0), 3)
    (first, *others) = [plot.box.viewRange() for plot in sections.plots]
    assert np.ptp(first[1]) < 1
    assert others == [first, first]
    stacks = [plot.picture for plot in bring_up(followed, workspace.stacks).plots]
    assert sag(stacks[2].panel) < sag(stacks[0].panel)
    assert len({picture.levels for picture in stacks}) == 1


def test_the_analysis_shows_the_scatter_that_each_correction_leaves(followed):
    workspace = followed.visit("Correct")
    followed.store.update(horizon_name=followed.state.work.horizons[1].name)
    pane = bring_up(followed, workspace.analyses)
    before, _, after = (one.scatter for one in pane.compared)
    assert after < 1.3 * pane.compared.dynamic.noise < before / 2
    assert f"Dynamic: σ {after:.2%}" in pane.plots[2].description.title
    for _ in range(4):
        choose_next(followed, pane.pool_box)
    assert pane.compared.dynamic.horizon.supergather == 9
    assert pane.compared.dynamic.scatter < after


@pytest.mark.parametrize(("is_linear", "base"), [(True, "50"), (False, "H2")])
def test_exports_are_the_chosen_layers_correction_and_the_model_in_depth(
    followed, tmp_path, is_linear, base
):
    edits.set_setting(followed.store, "inversion", "linear", is_linear)
    workspace = followed.visit("Correct")
    followed.key("L")
    choose_next(followed, workspace.corrections.layers)
    with followed.answering(choose(tmp_path / "c.sgy")):
        workspace.export_dynamic.trigger()
    followed.command("Model…", choose(tmp_path / "m.sgy"))
    survey, again = followed.state.survey, moveout.open_survey(tmp_path / "c.sgy")
    assert f"dynamic corrections from the layers above {base}" in again.traces.layouts[0].text
    shown = workspace.offset_sections.plots[2].picture.panel
    cmp = int(shown.across.values[60])
    assert np.abs(again.gather(cmp).traces - shown.values[60]).max(axis=1).min() < 1e-3
    assert read_anomaly(tmp_path / "m.sgy", survey)[0].background == pytest.approx(5e-4, rel=0.05)


def test_statics_are_found_removed_in_one_undo_step_and_exchanged(new_desk, line, tmp_path):
    _, added = with_random_statics(moveout.open_survey(line), tmp_path / "late.sgy", 0.005)
    desk = new_desk()
    desk.open(tmp_path / "late.sgy")
    desk.visit("Horizons")
    desk.type_in(desk.panes.horizons.time_box, "1.0")
    workspace, before = desk.visit("Correct"), desk.state.work
    desk.press_button(workspace.corrections.statics.find_button)
    short, long = workspace.statics.plots
    shots = short.layer("Shots")
    assert short_rms(shots.x, shots.y - added[0], 1000) < 0.001
    assert long.layer("The model, one way, vertically").x.size == desk.state.survey.cmps.size
    desk.press_button(workspace.corrections.statics.remove_button)
    after = desk.state.work
    assert (workspace.statics.outdated.isVisible(), after.outdated_horizons) == (False, [])
    assert after.horizons[0].quality.mean() > before.horizons[0].quality.mean()
    desk.key("Ctrl+Z")
    assert desk.state.work == before
    with desk.answering(choose(tmp_path / "s.csv")):
        workspace.export_statics.trigger()
    desk.settle()
    with desk.answering(choose(tmp_path / "s.csv"), previewed(desk, "80 shots")):
        workspace.import_statics.trigger()
    desk.settle()
    imported, removed = (work.processing.statics.columns[0] for work in (desk.state.work, after))
    assert imported == pytest.approx(removed, abs=1e-6)
    desk.press_button(workspace.corrections.statics.restore_button)
    assert not desk.state.work.processing.statics
    desk.type_in(desk.field("Gate from"), "0.4")
    assert workspace.statics.outdated.isVisible()
