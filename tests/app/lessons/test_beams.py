import numpy as np
import pytest

from classroom import attend, slide


def test_lengthening_sharpens_the_beam_and_smears_the_slant_stack(new_desk):
    desk, lesson = attend(new_desk, 7)
    long_slant, long_beam = lesson.result
    assert "has left the reflection" in lesson.verdict.text()
    desk.click(lesson.gather.plot, (850, 1.3))
    assert np.ptp(lesson.gather.plot.item("slant").getData()[0]) == lesson.length.value / 2 == 200
    assert "as good as straight" in lesson.verdict.text()
    assert long_beam.width < lesson.result[1].width / 2
    assert lesson.along.plot.item("slant").getData()[1].max() > 2 * long_slant.height
    desk.press_button(lesson.shape.buttons["Biondi's parabola"])
    slide(desk, lesson.length, 1)
    assert lesson.result[1].height < 0.7
    desk.press_button(lesson.reset_button)
    assert lesson.result[1].height == long_beam.height


def test_the_peak_moves_out_and_then_in_as_the_midpoint_passes_the_lens(new_desk):
    desk, lesson = attend(new_desk, 8)
    assert "the peak moves out" in lesson.verdict.text()
    desk.click(lesson.earth.plot, (3550, 500))
    assert "the peak moves in" in lesson.verdict.text()
    spreads = [
        np.ptp(y[z == 0])
        for y, z in (
            lesson.earth.plot.item("with it").getData(),
            lesson.earth.plot.item("without the lens").getData(),
        )
    ]
    assert spreads[0] - spreads[1] == pytest.approx(-167, abs=3)
    slide(desk, lesson.velocity, 0.5)
    assert "where it was" in lesson.verdict.text()
    assert np.abs(lesson.shifts.plot.item("offset").getData()[1]).max() < 1e-6
    slide(desk, lesson.velocity, 0)
    assert not lesson.verdict.text().count("nan")
