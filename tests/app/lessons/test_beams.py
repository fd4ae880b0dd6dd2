import numpy as np
import pytest

from classroom import slide
from moveout_app.lessons.course import SYLLABUS


def lesson_named(desk, short):
    course, index = desk.visit("Learn").course, [entry.short for entry in SYLLABUS].index(short)
    course.turn_to(index)
    desk.settle()
    return course.built[index]


def test_lengthening_sharpens_the_beam_and_smears_the_slant_stack(new_desk):
    desk = new_desk()
    lesson = lesson_named(desk, "Beams")
    long = lesson.result
    assert "has left the reflection" in lesson.verdict.text()
    desk.click(lesson.gather.plot, (850, 1.3))
    short = lesson.result
    assert np.ptp(lesson.gather.plot.item("slant").getData()[0]) == short.length / 2 == 200
    assert "as good as straight" in lesson.verdict.text()
    assert long.beam.width < short.beam.width / 2
    assert lesson.along.plot.item("slant").getData()[1].max() > 2 * long.slant.height
    desk.press_button(lesson.shape.buttons()[1])
    slide(desk, lesson.length, 1)
    assert lesson.result.beam.height < 0.7
    desk.press_button(lesson.reset_button)
    assert lesson.result.beam.height == long.beam.height


def test_the_peak_moves_out_and_then_in_as_the_midpoint_passes_the_lens(new_desk):
    desk = new_desk()
    lesson = lesson_named(desk, "Lens")
    assert "moves the peak out" in lesson.verdict.text()
    desk.click(lesson.earth.plot, (3550, 500))
    assert "moves the peak in" in lesson.verdict.text()
    spreads = [
        np.ptp(y[z == 0])
        for y, z in (
            lesson.earth.plot.item("with it").getData(),
            lesson.earth.plot.item("without the lens").getData(),
        )
    ]
    assert spreads[0] - spreads[1] == pytest.approx(-167, abs=3)
    slide(desk, lesson.strength, 0.5)
    assert "where it was" in lesson.verdict.text()
    assert np.abs(lesson.shifts.plot.item("offset").getData()[1]).max() < 1e-6
    slide(desk, lesson.strength, 0)
    assert not lesson.verdict.text().count("nan")
