"""A lesson saved and opened again, and its sweep as a GIF."""

import json

import numpy as np
import pytest
from PIL import Image, ImageSequence

from classroom import attend, slide, turn_to, use_tool
from desk import SHIFT, choose
from moveout import Cancelled
from moveout_app.lessons.gif import write_gif


def test_a_lesson_comes_back_as_it_was_saved_and_a_bad_file_changes_nothing(new_desk, tmp_path):
    desk, study = attend(new_desk, 4)
    desk.click(study.model.plot, (3700, 600), keys=SHIFT)
    use_tool(desk, "Save lesson…", choose(tmp_path / "study"))
    zones = study.zones
    desk.press_button(study.reset_button)
    lesson = turn_to(desk, 3)
    slide(desk, lesson.fan.reflector, 0)
    desk.press_button(lesson.to_zero)
    saved, said = lesson.values, lesson.said
    use_tool(desk, "Save lesson…", choose(path := tmp_path / "zero.lesson"))
    desk.press_button(lesson.reset_button)

    use_tool(desk, "Open lesson…", choose(tmp_path / "study.lesson"))
    assert study.isVisible()
    assert study.zones == zones
    assert zones[-1].sign == -1
    use_tool(desk, "Open lesson…", choose(path))
    assert lesson.isVisible()
    assert (lesson.values, lesson.said) == (saved, said)

    good, refusals = json.loads(path.read_text("utf-8")), []
    desk.store.refused.disconnect()
    desk.store.refused.connect(refusals.append)
    for change, words in (
        ({"format": "other"}, "not a saved lesson"),
        ({"version": 2}, "lesson format 2"),
        ({"lesson": ["os"]}, "not one of: nmo, "),
        ({"values": 3}, "lost its values"),
        ({"values": {"colour": 1}}, "no control 'colour'"),
        ({"values": {"cable": float("nan")}}, "'cable' must be a number from 1000 to 3000"),
        ({"values": {"anomaly": 1500, "reflector": 800}}, "cannot be 1500; the nearest is 600"),
        ({"lesson": "model_study", "values": {"stage": 1}}, "one of: Forward, Inversion"),
        ({"lesson": "model_study", "values": {"zones": [[1, 2, 0, 80, 1]]}}, "'zones' must be"),
    ):
        path.write_text(json.dumps(good | change))
        use_tool(desk, "Open lesson…", choose(path))
        assert refusals[-1].startswith("zero.lesson")
        assert words in refusals[-1]
        assert lesson.isVisible()
        assert lesson.values == saved


def test_a_sweep_ends_by_itself_and_its_gif_holds_its_pauses(new_desk, tmp_path, monkeypatch):
    desk, lesson = attend(new_desk, 1)
    monkeypatch.setattr(lesson, "sweep", lambda: [400, 400, 410, 1600])
    desk.key("Space")
    desk.until(lambda: not lesson.player.isChecked())
    assert lesson.offset.value == 1600

    use_tool(desk, "Export GIF…", choose(tmp_path / "sweep"))
    with Image.open(tmp_path / "sweep.gif") as gif:
        frames = [
            (one.info["duration"], np.array(one.convert("RGB")))
            for one in ImageSequence.Iterator(gif)
        ]
    assert [duration for duration, _ in frames] == [240, 80]
    near, far = (
        np.nonzero((np.abs(pixels[:, :380] - [229, 72, 77]) < 20).all(axis=2))[1].mean()
        for _, pixels in frames
    )
    assert far > near + 150  # The red trace, in the gather.

    def cancel(fraction):
        if fraction:
            raise Cancelled("Cancelled.")

    with pytest.raises(Cancelled):
        write_gif(tmp_path / "cancelled.gif", lesson.frames(), 80, cancel)
    assert [one.name for one in tmp_path.glob("*.gif")] == ["sweep.gif"]
