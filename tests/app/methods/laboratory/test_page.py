"""The laboratory's page, as a teacher and as a student use it."""

from dataclasses import replace

import numpy as np
import pytest

from desk import RIGHT, choose, reply
from moveout import Picks, VelocityFunction
from moveout.earth.interfaces import Knot, Layer
from moveout.laboratory.experiment import Experiment, Recording
from moveout.laboratory.files import read_experiment, write_experiment
from moveout_app.methods.laboratory.bench import Tool

FLAT = Experiment(
    (Layer(2000), Layer(2000, top=(Knot(0, 1000), Knot(5000, 1000)))), recording=Recording(1000, 0)
)


def slowness_at(page, y):
    curve = page.curves.plot.layer("R1")
    return np.interp(y, curve.x, curve.y)


def test_a_teacher_paints_an_earth_and_sets_it_as_an_exercise(new_desk, tmp_path):
    desk = new_desk()
    page = desk.visit("Laboratory")
    bench, plot = page.bench, page.earth.plot
    assert "PASS" in page.verdict.headline.text()
    assert page.found.plot.picture.panel.strongest()[1] == pytest.approx(1750, abs=100)

    write_experiment(earth := tmp_path / "flat.earth", FLAT)
    with desk.answering(choose(earth)):
        page.open.trigger()
    page.found.linear.click()
    desk.settle()
    with desk.holding(plot, (2400, 300), (2500, 300), (2600, 300)):
        desk.settle()
        assert slowness_at(page, 2500) < 0.95 / 2000  # The wrong way, as Toldi says.
        assert not page.found.outdated.isHidden()
        assert abs(page.found.plot.picture.panel.strongest()[0]) < 1e-3
    desk.settle()
    assert page.found.outdated.isHidden()
    peak, y, _ = page.found.plot.picture.panel.strongest()
    assert peak > 0.01
    assert y == pytest.approx(2500, abs=100)
    desk.key("Ctrl+Z")
    assert bench.experiment == FLAT
    assert slowness_at(page, 2500) == pytest.approx(1 / 2000, rel=1e-4)

    page.hands[Tool.FAST].trigger()
    desk.drag(plot, (1000, 500), (2000, 500))
    desk.click(plot, (2000, 500), button=RIGHT)
    speeds = 1 / bench.experiment.earth.slowness([1200, 2000], 500)
    assert speeds == pytest.approx([2000 / 0.92, 2000], rel=3e-3)

    page.hands[Tool.REFLECTORS].trigger()
    desk.click(plot, (3000, 1000), button=RIGHT)
    assert "from 1 to 8 reflectors" in desk.window.banner.text
    desk.drag(plot, (3000, 1000), (3000, 1200))
    page.new_reflector.trigger()
    desk.click(plot, (2500, 600))
    depths = bench.experiment.earth.tops(2500)
    assert depths == pytest.approx([600, 1200], abs=10)
    desk.type_in(desk.field("Cable"), "800")
    assert page.curves.plot.layer("R2").label == "R2, offsets to 800 m"

    with desk.answering(choose(tmp_path / "week 1")):
        page.set_exercise.trigger()
    assert read_experiment(tmp_path / "week 1.exercise") == replace(
        bench.experiment, is_hidden=True
    )
    with desk.answering(reply("Cancel", to="earth in the laboratory")):
        assert not desk.window.close()
    with desk.answering(reply("Save"), choose(earth)):
        assert page.may_close()
    assert read_experiment(earth) == bench.experiment


def test_a_student_opens_an_exercise_as_a_line_and_is_scored(new_desk, tmp_path):
    desk, exercise = new_desk(), tmp_path / "one.exercise"
    write_experiment(exercise, replace(FLAT, recording=Recording(400, 0), is_hidden=True))
    desk.open(exercise)
    assert desk.state.survey.name == "one.sgy"
    picks = Picks({100: VelocityFunction([(1.0, 2040)])})
    desk.store.edit("Pick", replace(desk.state.work, picks=picks))

    page = desk.visit("Laboratory")
    assert "2.0% too fast" in page.score.summary.toPlainText()
    assert not page.earth.is_showing
    assert not page.shoot.isEnabled()

    page.found.linear.click()
    page.views["Earth"].trigger()
    page.bench.begin(replace(FLAT, recording=Recording(500, 0)))
    with desk.answering(reply("Discard", to="one.sgy is not saved")):
        page.shoot.trigger()
    desk.settle()
    assert (desk.state.survey.name, desk.state.survey.cable) == ("laboratory.sgy", 500)
