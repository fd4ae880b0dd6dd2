import numpy as np
import pytest

import moveout
from desk import RIGHT, SHIFT, choose
from flat_layers import FOOT, LONG, TANK, write_shots
from moveout.methods.depth_model.settings import ModelSource
from moveout.session.project import Project


@pytest.fixture
def page(new_desk, tmp_path):
    earth = TANK._replace(densities=(1, 1.3))
    survey = write_shots(tmp_path / "t.sgy", earth, LONG[::2], (0, 400, 800), noise=0.01)
    picks = moveout.Picks({1: moveout.VelocityFunction([(0.46, 11750 * FOOT)])})
    work = moveout.Work(moveout.Processing(), moveout.Scan(3000, 5000, 0.04), picks)
    moveout.save_project(tmp_path / "t.moveout", Project.of(survey, work, None))
    desk = new_desk()
    desk.open(tmp_path / "t.moveout")
    return desk, desk.visit("Amplitudes")


def test_a_click_on_a_reflection_gives_its_plots_and_its_layer(page, tmp_path):
    desk, page = page
    plot, source = page.image.plot, page.image.shot.source
    assert "Click a reflection" in page.line.notice
    desk.click(plot, (source + 200, 2750 * FOOT))
    fit = page.line.estimate.fit
    assert (fit.velocity / FOOT, fit.density) == pytest.approx((15750, 1300), rel=0.04)
    assert f"c₁ {fit.velocity / FOOT:.0f} ±" in page.settings.summary.toPlainText()
    x, angles = page.angle.plot.item("Fitted").getData()
    assert angles == pytest.approx(np.arctan(np.abs(x) / FOOT / 2700), abs=0.06)
    assert page.angle.plot.layer("Illuminated zone").x[[0, -1]] / FOOT == pytest.approx(
        [-3000, 3000], abs=200
    )

    desk.type_in(desk.field("Shots pooled"), "3")
    assert page.angle.plot.item("Fitted").getData()[0].size > 2.5 * x.size
    desk.key("Right")
    assert page.image.shot.source == pytest.approx(source + 400 * FOOT)
    with desk.answering(choose(tmp_path / "a.csv")):
        page.export.trigger()
    desk.settle()
    assert len((tmp_path / "a.csv").read_text().splitlines()) == 1 + page.line.estimate.used.size

    desk.type_in(desk.field("Shots pooled"), "1")
    page.make_layer.trigger()
    desk.settle()
    layers = desk.state.work.layers
    assert layers.source is ModelSource.LAYERS
    assert [one.velocity / FOOT for one in layers.layers] == pytest.approx([11750, 15750], rel=0.04)

    (before,) = desk.state.work.amplitudes.reflectors
    desk.click(plot, (source, 3200 * FOOT), keys=SHIFT)
    assert len(desk.state.work.amplitudes.reflectors[0]) == len(before) + 1
    desk.key("Ctrl+Z")
    desk.click(plot, (source, 3200 * FOOT), keys=SHIFT)
    desk.key("Del")
    assert desk.state.work.amplitudes.reflectors == (before,)
    for pane in (page.image, page.angle, page.line):
        assert pane.figure().png()
    desk.click(plot, (source + 100, 2700 * FOOT), button=RIGHT)
    assert not desk.state.work.amplitudes.reflectors
    assert "Click a reflection" in page.line.notice
