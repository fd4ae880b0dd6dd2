import math
from itertools import groupby

import numpy as np
import pytest

from classroom import attend, height, slide, slope
from moveout.synthetic.sinusoid import LAYER_AMPLITUDE, sinusoid_response


@pytest.fixture
def at_lesson(new_desk):
    """With a longer cable than it opens with, which leaves room to either side."""
    desk, lesson = attend(new_desk, 3)
    assert lesson.said.startswith("Resonance")
    assert lesson.result.gain == pytest.approx(-2.84, abs=0.01)
    lesson.restore({"cable": 2000, "reflector": 1600, "wavelength": 1400})
    desk.settle()
    return desk, lesson


def swing(lesson):
    return np.abs(lesson.along.plot.item("Δwₛ").getData()[1]).max()


def test_all_four_views_show_the_resonance_near_one_effective_cable(at_lesson):
    desk, lesson = at_lesson
    slide(desk, lesson.fan.anomaly, 0.5)
    desk.press_button(lesson.to_resonance)
    width = np.ptp(lesson.layer.plot.item("bracket").getData()[0])
    assert lesson.wavelength.value == pytest.approx(0.93 * width, rel=0.01)
    slow, fast = (
        np.abs(d.getData()[0])
        for d in (lesson.layer.plot.item("slow"), lesson.layer.plot.item("fast"))
    )
    assert slow.max() < fast.min()
    assert (
        lesson.tilt.plot.item("late").getData()[0].max()
        < lesson.tilt.plot.item("early").getData()[0].min()
    )
    assert slope(lesson.tilt.plot.item("fit")) < 0
    gain = height(lesson.transfer.plot.item("here"))
    assert gain == pytest.approx(
        lesson.transfer.plot.item("Toldi’s 4.20").getData()[1].min(), rel=1e-3
    )
    assert height(lesson.along.plot.item("here")) == pytest.approx(gain * LAYER_AMPLITUDE, rel=0.03)
    assert "Resonance" in lesson.verdict.text()


def test_each_zero_leaves_delays_but_no_change_of_stacking_slowness(at_lesson):
    desk, lesson = at_lesson
    resonant, seen = swing(lesson), []
    for _ in range(3):
        desk.press_button(lesson.to_zero)
        seen.append(lesson.result.k)
        assert swing(lesson) < 0.01 * resonant
        assert np.abs(lesson.result.gather.delays).max() > 0.004
    assert seen == pytest.approx([5.655, 9.03, 0.789], abs=0.02)


def test_a_long_wave_has_the_rocks_own_sign(at_lesson):
    desk, lesson = at_lesson
    slide(desk, lesson.wavelength, 1)
    assert 0 < height(lesson.along.plot.item("here")) < 0.1 * LAYER_AMPLITUDE
    assert "A long wave" in lesson.verdict.text()


def test_a_shorter_cable_and_a_deeper_reflector_each_resonate_harder(at_lesson):
    desk, lesson = at_lesson
    controls, swings = lesson.fan, [swing(lesson)]
    for slider, share in ((controls.cable, 0.25), (controls.reflector, 1)):
        slide(desk, slider, share)
        desk.press_button(lesson.to_resonance)
        swings.append(swing(lesson))
    assert swings[2] > 1.15 * swings[1] > 1.15 * 1.4 * swings[0]


def test_the_views_are_controls_too(at_lesson):
    desk, lesson = at_lesson
    desk.drag(lesson.along.plot, (0, 0), (700, 0))
    assert height(lesson.along.plot.item("here")) > 0
    assert slope(lesson.tilt.plot.item("fit")) > 0
    desk.drag(lesson.layer.plot, (-1500, 400), (-1500, 800))
    desk.drag(lesson.layer.plot, (-1500, 1600), (-1500, 2000))
    desk.click(lesson.transfer.plot, (7, 0))
    assert lesson.wavelength.value == pytest.approx(math.pi * 1200 / 7, rel=0.02)
    desk.press_button(lesson.reset_button)
    assert (lesson.result.wavelength, lesson.result.midpoint) == (750, 0)


def test_the_sweep_dwells_on_each_landmark_in_turn(at_lesson):
    _, lesson = at_lesson
    seen = []
    for wavelength in lesson.sweep():
        found = sinusoid_response(lesson.result.fan, 400, wavelength)
        seen.append((found.k, found.regime.value))
    assert [name for name, _ in groupby(name for _, name in seen)] == [
        "long", "blind", "reversed", "resonant", "reversed", "blind", "short", "blind", "reversed",
    ]  # fmt: skip
    ks, marks = [k for k, _ in seen], lesson.result.landmarks
    assert all(np.isclose(ks, mark).sum() >= 2 for mark in (marks.resonance, *marks.zeros))


def test_the_sweep_runs_by_itself_pauses_and_resumes(at_lesson):
    desk, lesson = at_lesson
    desk.press_button(lesson.player)
    desk.until(lambda: 0.32 < lesson.result.k < 3)
    desk.key("Space")
    paused = lesson.result.k
    assert not lesson.player.isChecked()
    desk.key("Space")
    desk.until(lambda: lesson.result.k != paused)
    assert lesson.result.k > paused


def test_the_sweep_stops_when_hidden_or_overruled(at_lesson):
    desk, lesson = at_lesson
    for leave in (
        lambda: desk.key("Left", "Right"),
        lambda: desk.key("Ctrl+1", "Ctrl+7"),
        lambda: slide(desk, lesson.wavelength, 0.5),
        desk.window.hide,
    ):
        desk.key("Space")
        assert lesson.player.isChecked()
        leave()
        assert not lesson.player.isChecked()
