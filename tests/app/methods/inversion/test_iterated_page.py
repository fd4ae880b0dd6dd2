import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt

import moveout
from desk import LEFT, choose, pixel_of
from moveout.base.plots import colours
from moveout.base.plots.pictures import amplitude_picture
from moveout_app.shell.state import edits


@pytest.fixture
def desk(new_desk, with_horizons):
    desk = new_desk()
    desk.open(with_horizons)
    return desk


def tick(desk, switch):
    desk.qtbot.mouseClick(switch, LEFT, pos=QPoint(8, switch.height() // 2))
    desk.settle()


def watched(space):
    """What the model's pane draws from now on, each with the verdict that stands over it."""
    seen = []
    space.model.plot.drawn.connect(
        lambda: seen.append((space.model.inversion, space.verdict.headline.text()))
    )
    return seen


def test_one_button_goes_from_a_bare_line_to_a_judged_model_and_one_undo_goes_back(new_desk, segy):
    desk = new_desk()
    desk.open(segy)
    space, bare = desk.visit("Invert"), desk.state.work
    assert not space.verdict.headline.isVisible()
    seen = watched(space)
    desk.press_button(space.model.remedy_button)
    found = space.model.inversion
    assert [one.typical[0] for one in found.horizons] == pytest.approx([500, 900], abs=10)
    assert not space.model.notice
    assert found.verdict.upper() in space.verdict.headline.text()
    on_the_way = [(one.fit.iteration, said) for one, said in seen if not one.is_final]
    assert len({iteration for iteration, _ in on_the_way}) >= 4
    assert all("no verdict" in said for _, said in on_the_way)
    desk.key("Ctrl+Z")
    assert desk.state.work == bare
    assert not space.verdict.headline.isVisible()
    space.find_horizons.trigger()
    desk.settle()
    assert space.model.inversion is found


def test_an_edit_gives_a_first_look_and_then_the_model_of_a_fresh_start(desk):
    space = desk.visit("Invert")
    before, seen, top = space.model.inversion, watched(space), desk.state.work.horizons[0]
    edited = top.redrawing(np.array([35, 45]), np.full(2, 1.01 / 2000))
    edits.replace_horizon(desk.store, "Redraw", top.name, edited)
    desk.settle()
    (first, said), (last, _) = seen
    assert not first.is_final
    assert "no verdict" in said
    fresh = moveout.Session(desk.state.survey, desk.state.work).invert()
    assert np.array_equal(last.anomaly, fresh.anomaly)
    moved, wanted = (one.anomaly.values - before.anomaly.values for one in (first, last))
    assert np.linalg.norm(moved - wanted) < 0.5 * np.linalg.norm(wanted)
    desk.key("Ctrl+Z")
    assert [one for one, _ in seen[2:]] == [before]


def test_a_click_on_a_reason_goes_to_its_horizon_and_cmps(desk):
    deep = desk.state.work.horizons[1]
    slow = deep.redrawing(deep.cmps, 1.15 * deep.slowness)
    edits.replace_horizon(desk.store, "Pick a multiple", deep.name, slow)
    desk.store.update(cmp=2, horizon_name="H1")
    space = desk.visit("Invert")
    reasons, listed = space.model.inversion.reasons, space.verdict.reasons
    assert "FAIL" in space.verdict.headline.text()
    assert [listed.item(k).text().partition(": ")[2] for k in range(listed.count())] == [
        one.text for one in reasons
    ]
    assert listed.mapTo(space, QPoint()).y() < space.model.mapTo(space, QPoint()).y()
    assert "trust" not in space.inversion.summary.toPlainText().lower()
    space.model.plot.across.show(0, 100)
    desk.qtbot.mouseClick(listed.viewport(), LEFT, pos=QPoint(200, 5))
    assert desk.state.horizon_name == reasons[0].horizon == "H2"
    assert 2 < desk.state.cmp == pytest.approx(np.mean(reasons[0].cmps), abs=1)
    low, high = space.model.plot.across.shown
    assert low < desk.state.position < high
    marked = space.model.plot.layer("reason")
    assert marked.x[[0, -1]] == pytest.approx(25 * (np.array(reasons[0].cmps) - 1), abs=13)


def test_the_switch_offers_only_the_settings_of_the_chosen_method(desk):
    space = desk.visit("Invert")
    side, iterated = space.inversion, space.model.inversion
    own = side.form.groups["Model and assumptions"]
    assert side.form["focus"].isVisible()
    assert not own.isVisible()
    tick(desk, side.single_step)
    assert isinstance(space.model.inversion, moveout.Inversion)
    assert "no verdict" in space.verdict.headline.text()
    assert "iterated" in space.verdict.headline.text()
    assert space.model.form.findText("Velocity error") < 0
    assert not desk.window.menus.actions.named["Horizon depths…"].isEnabled()
    desk.press_button(own.button)
    desk.type_in(desk.field("Layers"), "5")
    tick(desk, side.single_step)
    assert space.model.inversion is iterated
    desk.key("Ctrl+Z")
    assert side.single_step.isChecked()
    assert space.model.inversion.anomaly.down.values.size == 5


def test_the_model_is_drawn_with_its_errors_and_scale_and_its_depths_export(desk, rows, tmp_path):
    pane = desk.visit("Invert").model
    plot, found = pane.plot, pane.inversion
    top, band = found.horizons[0], plot.layer("errors")
    at = np.flatnonzero(band.x == top.y[50])[:2]
    assert band.y[at] == pytest.approx(top.depth[50] + np.array([-2, 2]) * top.error[50])

    def stated():
        return float(plot.layer("exaggeration").texts[0].split()[-1].rstrip("×"))

    width, height = np.abs(np.subtract(*(pixel_of(plot, (one, one)).toTuple() for one in (0, 800))))
    assert (whole := stated()) == pytest.approx(height / width, rel=0.06)
    plot.down.show(0, plot.down.extent[1] / 4)
    assert stated() == pytest.approx(4 * whole, rel=0.1)

    for _ in range(3):
        desk.qtbot.keyClick(pane.form, Qt.Key.Key_Down)
        red, _, blue, _ = colours.lookup_table(plot.description.colour_bar.colour_map)[0]
        assert pane.footer.title != "Velocity (m/s)" or red > blue
    assert plot.picture.panel is found.velocity_error
    assert not pane.image_switch.isVisible()
    desk.visit("Pick")
    pane.links.offer_depth_image(image := amplitude_picture(found.anomaly))
    desk.visit("Invert")
    assert plot.layer("depth image").picture is image
    tick(desk, pane.image_switch)
    assert plot.layer("depth image") is None

    desk.command("Horizon depths…", choose(tmp_path / "depths"))
    (row,) = (r for r in rows(tmp_path / "depths.csv") if (r["horizon"], r["cmp"]) == ("H1", "51"))
    assert float(row["depth_m"]) == pytest.approx(top.depth[50], abs=1e-3)


def test_the_verdict_returns_when_a_cancelled_inversion_is_run_again(desk):
    desk.window.show_workspace("Anomaly")
    space = desk.workspaces["Anomaly"]
    desk.window.workers.line.cancel()
    desk.settle()
    assert not space.verdict.headline.isVisible()
    desk.press_button(space.model.remedy_button)
    assert space.verdict.headline.text().startswith("Verdict")
    assert space.model.figure().preface[0].startswith("Verdict")
