import numpy as np
import pytest

from desk import choose, type_name
from moveout.methods.depth_model.session import why_no_model


def press(desk, action):
    assert action.isEnabled()
    action.trigger()
    desk.settle()


def keep(desk, page, name):
    with desk.answering(type_name(name, "Tomography 1")):
        press(desk, page.keep)


def test_a_run_is_watched_stopped_continued_kept_and_saved(desk, new_desk, tmp_path):
    page = desk.visit("Tomography")
    assert "Press Run" in page.model.notice
    assert not any(tool.isEnabled() for tool in (page.stop, page.resume, page.keep, page.export))
    drawn, stops = set(), []

    def watch():
        scores = page.objective.plots[0].layer("scores")
        drawn.add(scores.y.size if scores else 0)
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
    strength, y, _ = page.run.outcome.result.strongest
    assert strength > 0.015
    assert y == pytest.approx(3175, abs=150)
    veil = page.model.plot.layer("veil").picture.pixels > 0
    assert veil[-1].all()
    assert not veil[5, veil.shape[1] // 2]
    desk.click(page.model.plot, (1000, 300))
    assert desk.state.cmp == 41

    assert why_no_model(desk.state.session, "tomography")
    keep(desk, page, "smooth")
    shown = page.model.plot.picture.panel
    offered = desk.state.session.depth_model("tomography")
    assert offered.values == pytest.approx(shown.values, rel=1e-5)
    desk.key("Ctrl+Z")
    assert desk.state.work.tomography.kept is None
    keep(desk, page, "smooth")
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
    assert page.model.plot.picture.panel.values == pytest.approx(shown.values, rel=1e-5)
    assert "Continue" in page.objective.notice
    assert "kept as “smooth”" in page.model.caption.text()
    assert np.array_equal(page.model.plot.layer("veil").picture.pixels > 0, veil)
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
    desk.qtbot.keyClick(page.settings.start, "t")
    desk.qtbot.keyClick(page.settings.start, "t")
    assert "from the Δwᵢₙ model" in page.settings.summary.toPlainText()
    press(desk, page.start)
    for name, pane in (("Coverage", page.coverage), ("Reflectors", page.image)):
        press(desk, page.views[name])
        assert pane.plot.picture.panel.values.max() > 0
    image = page.image.plot.picture.panel
    is_bright = image.values.sum(axis=0) > 0.3 * image.values.sum(axis=0).max()
    assert set(np.round(image.down.values[is_bright], -2)) == {500, 1000}
    press(desk, page.views["Compare"])
    ours, theirs = (view.picture for view in page.comparison.plots)
    assert ours.levels == theirs.levels
    assert ours.panel.values.max() > 0.7 * theirs.panel.values.max()
    for panel in (ours.panel, theirs.panel):
        slowest = panel.across.values[panel.values.max(axis=1).argmax()]
        assert slowest == pytest.approx(3175, abs=150)
    assert "started from the Δwᵢₙ model" in page.settings.summary.toPlainText()

    with desk.store.editing("Keep") as line:
        line.keep("water", 1500)
    for combo, text in ((page.comparison.choice, "water"), (page.comparison.form, "Velocity")):
        combo.setCurrentText(text)
        combo.activated.emit(combo.currentIndex())
    desk.settle()
    other = page.comparison.plots[1]
    assert other.description.title == "water"
    assert other.picture.panel.values == pytest.approx(1500)
    assert "from the Δwᵢₙ model" in page.comparison.plots[0].description.title
    page.settings.start.activated.emit(page.settings.start.findText("“water”"))
    press(desk, page.start)
    assert page.run.outcome.result.start_name == "the model “water”"
    desk.key("Ctrl+Z")
    assert other.picture.panel.values.min() > 1700


def test_a_start_that_is_lacking_is_refused(desk):
    page, refusals = desk.visit("Tomography"), []
    with desk.store.editing("Start") as line:
        line.set("tomography", start="anomaly")
    desk.store.refused.disconnect()
    desk.store.refused.connect(refusals.append)
    press(desk, page.start)
    assert "no Δwᵢₙ model to start from" in refusals[0]
    assert not page.run.is_running
