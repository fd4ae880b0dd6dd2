import numpy as np
import pytest

from classroom import attend, height, slide
from desk import RIGHT, SHIFT
from moveout_app.lessons.model_study import MOST_ZONES


@pytest.fixture
def at_lesson(new_desk):
    return attend(new_desk, 4)


def test_the_linear_curves_leave_the_ray_traced_ones_as_the_zones_grow(at_lesson):
    desk, lesson = at_lesson
    errors = []
    for share in (0, 1):
        slide(desk, lesson.strength, share)
        constant, gradient = (
            height(lesson.growth.plot.item(f"{name} here")) for name in ("constant", "v(z)")
        )
        assert gradient < constant
        errors.append(gradient)
    assert errors[0] < 0.02 < 0.2 < errors[1]
    assert lesson.growth.plot.item("v(z)").getData()[1][[0, -1]] == pytest.approx(errors)


def test_the_inversions_follow_a_moved_zone_and_an_added_fast_one(at_lesson):
    desk, lesson = at_lesson
    desk.press_button(lesson.stage.buttons["Inversion"])
    desk.drag(lesson.model.plot, (4200, 800), (5200, 700))
    desk.click(lesson.model.plot, (3700, 600), keys=SHIFT)
    for view in lesson.inverted:
        model = view.plot.picture.panel
        y, layer = model.across.values, model.values[:, model.down.nearest(650)]
        assert y[np.where(y > 3000, layer, 0).argmax()] == pytest.approx(5200, abs=150)
        assert y[layer.argmin()] == pytest.approx(3700, abs=150)
    true, short, long = (
        lesson.depth_cut.plot.layer(name).y.min() for name in ("true", "1600 m", "3200 m")
    )
    assert true < long < short < 0
    slide(desk, lesson.damping, 1)
    assert short < lesson.depth_cut.plot.item("1600 m").getData()[1].min()


def test_an_emptied_model_has_no_response_and_can_be_restored(at_lesson):
    desk, lesson = at_lesson
    desk.press_button(lesson.stage.buttons["Inversion"])
    for zone in lesson.zones:
        desk.click(lesson.model.plot, zone[:2], button=RIGHT)
    assert np.abs(lesson.models[1].values).max() < 1e-9
    desk.press_button(lesson.stage.buttons["Forward"])
    assert "Click in it" in lesson.verdict.text()
    desk.press_button(lesson.reset_button)
    assert "4.9%" in lesson.verdict.text()


def test_a_full_model_says_so(at_lesson):
    desk, lesson = at_lesson
    for y in range(500, 7500, 1000):
        with desk.holding(lesson.model.plot, (y, 2800)):
            pass
    assert len(lesson.zones) == MOST_ZONES
    assert "Remove one" in desk.window.statusBar().currentMessage()
