import numpy as np
import pytest

from desk import choose
from moveout.methods.depth_model.session import why_no_model


def press(desk, action):
    assert action.isEnabled()
    action.trigger()
    desk.settle()


def test_a_run_is_watched_stopped_continued_kept_and_saved(desk, new_desk, tmp_path):
    page = desk.visit("Tomography")
    assert "Press Run" in page.model.notice
    assert not any(tool.isEnabled() for tool in (page.stop, page.resume, page.keep, page.export))
    drawn, stops = set(), []

    def watch():
        values = page.objective.curves[0].yData
        drawn.add(0 if values is None else values.size)
        if page.run.is_running and max(drawn) == 2 and not stops:
            stops.append(page.run.fit)
            page.stop.trigger()

    page.run.changed.connect(watch)
    press(desk, page.start)
    assert "Stopped at iteration 1. Not kept" in page.settings.summary.toPlainText()
    press(desk, page.resume)
    history = page.run.fit.history
    assert page.run.fit.is_finished
    assert drawn == set(range(len(history) + 1))
    assert history[-1].objective > history[0].objective
    strength, y, _ = page.run.outcome.evidence.result.strongest
    assert strength > 0.015
    assert y == pytest.approx(3175, abs=150)
    veil = page.model.view.veil.item.image[..., 3] > 0
    assert veil[-1].all()
    assert not veil[5, veil.shape[1] // 2]
    desk.click(page.model.view.plot, (1000, 300))
    assert desk.state.cmp == 41

    assert why_no_model(desk.state.work, "tomography")
    press(desk, page.keep)
    shown = page.model.view.image.picture.panel
    offered = desk.state.session.depth_model("tomography")
    assert offered.values == pytest.approx(shown.values, rel=1e-5)
    desk.key("Ctrl+Z")
    assert desk.state.work.tomography.kept is None
    press(desk, page.keep)
    assert page.model.outdated.isHidden()
    desk.type_in(desk.field("Knot spacing"), "250")
    assert page.model.outdated.isVisible()
    with desk.answering(choose(tmp_path / "model.npz")):
        page.export.trigger()
    with desk.answering(choose(tmp_path / "line.moveout")):
        desk.key("Ctrl+S")
    desk.settle()
    assert np.array_equal(np.load(tmp_path / "model.npz")["velocity"], shown.values.T)

    later = new_desk()
    later.open(tmp_path / "line.moveout")
    page = later.visit("Tomography")
    assert page.model.view.image.picture.panel.values == pytest.approx(shown.values, rel=1e-5)
    assert "Continue" in page.objective.notice
    assert page.model.outdated.isVisible()
    later.type_in(later.field("Knot spacing"), "0")
    assert page.model.outdated.isHidden()
    later.type_in(later.field("Knot spacing"), "250")
    press(later, page.resume)
    assert page.run.fit.history[0].miss == pytest.approx(history[-1].miss, rel=0.01)


def test_closing_the_line_ends_a_run(desk):
    page = desk.visit("Tomography")
    page.start.trigger()
    assert page.run.is_running
    desk.window.opener.close()
    desk.settle()
    assert (page.run.is_running, page.run.outcome) == (False, None)
    assert desk.window.welcome.isVisible()


def test_it_starts_from_the_anomaly_model_and_stands_beside_it(followed):
    desk, page = followed, followed.visit("Tomography")
    desk.qtbot.keyClick(page.settings.form["start"], "t")
    desk.qtbot.keyClick(page.settings.form["start"], "t")
    assert "from the Δw_in model" in page.settings.summary.toPlainText()
    press(desk, page.start)
    for name, pane in (("Coverage", page.coverage), ("Reflectors", page.image)):
        press(desk, page.views[name])
        assert pane.view.image.picture.panel.values.max() > 0
    image = page.image.view.image.picture.panel
    is_bright = image.values.sum(axis=0) > 0.3 * image.values.sum(axis=0).max()
    assert set(np.round(image.down.values[is_bright], -2)) == {500, 1000}
    press(desk, page.views["Compare"])
    ours, theirs = (view.image.picture for view in page.two_methods.views)
    assert ours.levels == theirs.levels
    assert ours.panel.values.max() > 0.7 * theirs.panel.values.max()
    for panel in (ours.panel, theirs.panel):
        slowest = panel.across.values[panel.values.max(axis=1).argmax()]
        assert slowest == pytest.approx(3175, abs=150)
