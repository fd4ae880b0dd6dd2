import pytest

import moveout
from short_line import write_short_line

pytestmark = pytest.mark.slow


@pytest.fixture
def line(tmp_path):
    write_short_line(tmp_path / "line.sgy")
    return moveout.open(tmp_path / "line.sgy")


def test_a_reflection_with_no_pick_still_gets_its_focus(line):
    line.picks = {30: [(0.4, 2000)]}
    line.set("lmo", p0=1.5e-4)
    found = line.lmo_analysis(30)
    assert [one.time for one in found.readings] == pytest.approx([0.4, 0.7], abs=0.02)
    assert [one.rms for one in found.readings] == pytest.approx([2000, 2000], rel=0.05)
    assert not line.notes


def test_kept_foci_fix_p0_and_come_back_as_picked(line):
    found = line.lmo_analysis(30, compare=True)
    assert not line.work.lmo.foci
    line.keep_foci(found)
    assert line.work.lmo.p0 == found.image.plan.p0
    again = line.lmo_analysis(30, as_picked=True)
    assert again.readings == found.readings
    assert again.comparison.changes == found.comparison.changes
    assert "automatic picks" in line.notes[0]


def test_results_describe_and_draw_themselves(line):
    for found in (line.snell_image(30), line.lmo_analysis(30, iterate=1, compare=True)):
        assert "p₀" in repr(found)
        assert len(repr(found).splitlines()) == 1
        assert found._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"iterate": 21}, "0 to 20"),
        ({"compare": [0]}, "positive"),
        ({"compare": [1e-4, 1e-4]}, "unlike"),
        ({"compare": True, "as_picked": True}, "not both"),
    ],
)
def test_a_bad_request_is_refused_when_it_is_run(line, given, cause):
    task = line.lmo_analysis.job(30, **given)
    with pytest.raises(moveout.MoveoutError, match=cause):
        line.run(task)
