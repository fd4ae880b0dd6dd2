"""The lessons on one late trace, on a point in the fan, and on dip."""

import math

import numpy as np
import pytest

from classroom import attend, height, slide, slope


def test_a_late_trace_flattens_the_line_when_near_and_steepens_it_when_far(new_desk):
    desk, lesson = attend(new_desk, 1)
    desk.drag(lesson.gather.plot, (400, 0.82), (400, 0.9))
    assert slope(lesson.squares.plot.item("fit")) < 0.95 * slope(lesson.squares.plot.item("before"))
    assert height(lesson.weights.plot.item("here")) < 0
    wiggle, times = lesson.gather.plot.item("late").getData()
    assert times[wiggle.argmax()] == pytest.approx(0.9, abs=0.006)
    slide(desk, lesson.offset, 1)
    assert slope(lesson.squares.plot.item("fit")) > 1.1 * slope(lesson.squares.plot.item("before"))
    assert "A late far trace steepens" in lesson.verdict.text()
    desk.drag(lesson.squares.plot, (2.56, 1.05), (2.56, 0.9))
    assert "An early far trace flattens" in lesson.verdict.text()


def test_a_late_trace_at_the_pivot_hardly_tilts_the_line(new_desk):
    desk, lesson = attend(new_desk, 1)
    slide(desk, lesson.offset, 0)
    desk.key(*["Up"] * 4)
    assert lesson.offset.reading.text() == "<b>1000 m</b>"
    assert slope(lesson.squares.plot.item("fit")) == pytest.approx(
        slope(lesson.squares.plot.item("before")), rel=0.01
    )
    desk.press_button(lesson.reset_button)
    assert "near trace" in lesson.verdict.text()


def test_the_response_is_negative_in_the_fan_positive_at_its_edge_and_nothing_outside(new_desk):
    desk, lesson = attend(new_desk, 2)
    found = []
    for y in (0, 430, 800):
        desk.drag(lesson.rays.plot, (520, 600), (y, 800))
        found.append(height(lesson.response.plot.item("here")))
        assert slope(lesson.tilt.plot.item("fit")) * found[-1] >= -1e-20
    assert found[0] < -1e-3 < 1e-3 < found[1]
    assert found[2] == pytest.approx(0, abs=1e-9)
    assert "Outside the fan" in lesson.verdict.text()


def test_the_response_is_as_wide_as_the_effective_cable(new_desk):
    desk, lesson = attend(new_desk, 2)
    for depth, width in ((400, 1500), (1200, 500)):
        desk.drag(lesson.rays.plot, (520, 600), (100, depth))
        assert np.ptp(lesson.rays.plot.item("bracket").getData()[0]) == pytest.approx(width, abs=15)
        y, response = lesson.response.plot.item("fit").getData()
        assert np.ptp(y[response > 0.5 * response.max()]) == pytest.approx(width, abs=40)


def test_the_anomaly_and_the_reflector_push_each_other_and_never_cross(new_desk):
    desk, lesson = attend(new_desk, 2)
    controls = lesson.fan
    for slider, share in (
        (controls.reflector, 0),
        (controls.anomaly, 1),
        (controls.reflector, 0.3),
    ):
        slide(desk, slider, share)
        assert lesson.result.body.z == controls.anomaly.value <= 0.75 * lesson.result.fan.depth
    assert lesson.result.body.z > 800


def test_tilting_the_reflector_skews_the_fan_up_dip(new_desk):
    desk, lesson = attend(new_desk, 5)
    desk.drag(lesson.fan.plot, (-1000, 1136), (-1000, 1500))
    assert "With no dip" in lesson.verdict.text()
    cut = lesson.profile.plot.item("dipping").getData()[1]
    assert cut == pytest.approx(cut[::-1], abs=1e-3)
    desk.drag(lesson.fan.plot, (1000, 1500), (1000, 1500 - 1000 * math.tan(math.radians(30))))
    assert f"{2500 / math.cos(math.radians(30)):.0f} m/s" in lesson.verdict.text()
    y, z = lesson.fan.plot.item("reflection points").getData()
    assert y[0] > 0
    assert (np.diff(y) > 0).all()
    assert (np.diff(z) < 0).all()
    desk.drag(lesson.fan.plot, (0, 600), (0, 900))
    across, cut = lesson.profile.plot.item("dipping").getData()
    assert across[cut != 0].min() > 0


def test_dips_are_drawn_at_their_true_angle(new_desk):
    _, lesson = attend(new_desk, 5)
    width, depth = lesson.fan.plot.pixel
    assert width == pytest.approx(depth, rel=0.01)
