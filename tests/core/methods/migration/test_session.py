import numpy as np
import pytest

import moveout
from moveout import MoveoutError
from moveout.methods.migration.line import StackWatcher
from moveout.methods.migration.session import migration_plan, watched_stack
from short_line import write_short_line

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def line(tmp_path_factory):
    line = moveout.open(write_short_line(tmp_path_factory.mktemp("line") / "line.sgy"))
    line.set("processing", agc=0, time_power=0, balance=False)
    line.set("imaging", depth=900, aperture=300)
    line.auto_pick()
    return line


def deep_reflector(image):
    z, trace = image.down.values, image.values[image.across.nearest(800)]
    return z[(np.abs(trace) * (z > 550)).argmax()]


def test_picks_a_number_and_a_name_put_the_reflector_at_its_depth(line):
    assert deep_reflector(line.migrate()) == pytest.approx(700, abs=15)
    assert deep_reflector(line.migrate(2000)) == pytest.approx(700, abs=10)
    assert line.migrate("picks") is line.migrate()
    for velocity in (line.picks, 2000):
        alone = moveout.migrate(line.survey, velocity, line.work.imaging, line.work.processing)
        assert np.array_equal(alone.values, line.migrate(velocity).values)


def test_the_stack_that_was_watched_is_the_sessions_and_outlasts_a_change_of_stretch(line):
    line, seen = line.copy(), []
    watcher = StackWatcher(lambda image, shots, all_shots: seen.append(shots / all_shots))
    watched = line.run(watched_stack(migration_plan(line, 2050), watcher))
    assert 0 < seen[0] < 1
    line.set("processing", stretch=1.3)
    assert line.migrate(2050) is watched


def test_gained_traces_are_noted(line):
    gained = line.copy()
    gained.set("processing", agc=0.5)
    assert not line.migrate.job().notes
    assert "not reflection coefficients" in gained.migrate.job().notes[0]


def test_a_shot_and_a_gather_say_what_they_are_and_draw_themselves(line):
    shot, gather = line.shot_image(2000, at=480), line.image_gather(2000, at=800, by="shot")
    assert repr(shot).startswith("ShotImage: β and β₁ of the shot at 475 m")
    assert repr(gather).startswith("ImageGather at 800 m")
    assert shot._repr_png_()[1:4] == gather._repr_png_()[1:4] == b"PNG"
    assert line.image_gather(2000).flatness > line.image_gather(1700).flatness + 0.1


@pytest.mark.parametrize(
    ("method", "given", "message"),
    [
        ("shot_image", {"at": 9000}, "9000 m is off line.sgy"),
        ("shot_image", {"at": np.nan}, "is off line.sgy"),
        ("image_gather", {"at": np.inf}, "is off line.sgy"),
        ("image_gather", {"by": "angle"}, "one of 'offset', 'shot'"),
        ("migrate", {"velocity": "layers"}, "no layers yet"),
    ],
)
def test_a_bad_request_is_refused_only_when_it_is_run(line, method, given, message):
    task = getattr(line, method).job(**given)
    with pytest.raises(MoveoutError, match=message):
        line.run(task)
