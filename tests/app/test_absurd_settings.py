"""Every front end refuses an absurd setting before any work, and a project that has one opens."""

import json

import pytest

import moveout
from moveout import MoveoutError, Processing, Scan, Work


@pytest.fixture
def no_work(monkeypatch):
    """Any reading of a gather fails the test."""
    monkeypatch.setattr(moveout.Survey, "read", lambda *_: pytest.fail("The work began."))


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("pick --window 40", "the record's length), not 40 s: give 0.04 for 40 ms."),
        ("pick --vmin 1e-9", "Slowest (--vmin) must be at least 10 m/s"),
        ("pick --vmin 5 --unit ft", "not 5 ft/s: give 5000 for 5 kft/s"),
        ("pick --agc 500", "give 0.5 for 500 ms"),
        ("horizons --time 500", "--time must be within ±12.04 s"),
        ("statics --max-shift nan", "--max-shift must be a finite number"),
    ],
)
def test_a_command_refuses_at_once(refusal, segy, no_work, words, said):
    assert said in refusal(words, segy, "-o x.csv")


def test_python_refuses_at_once(segy, no_work):
    survey = moveout.open_survey(segy)
    with pytest.raises(MoveoutError, match=r"Scan.window.* give 0.04 for 40 ms"):
        moveout.auto_pick(survey, Work(Processing(), Scan(1500, 3000, window=40)))
    line = moveout.Session(survey, before := Work(Processing(), Scan(1500, 3000, 0.04)))
    with pytest.raises(MoveoutError, match=r"Scan.vmin.* give 1500 for 1.5 km/s"):
        line.set("scan", vmin=1.5)
    assert line.work is before


def test_the_window_refuses_and_shows_the_old_value(desk):
    before, box = desk.state.work, desk.field("AGC")
    shown = box.text()
    desk.type_in(box, "50000")
    assert "10 times the record's length" in desk.window.banner.text
    assert (desk.state.work, box.text()) == (before, shown)


def test_a_stored_absurd_setting_is_kept_warned_of_and_can_be_mended(segy, tmp_path):
    work = Work(Processing(), Scan(1500, 3000, 0.04), moveout.Picks({20: [(0.5, 2000)]}))
    moveout.Session(moveout.open_survey(segy), work).save(path := tmp_path / "old.moveout")
    stored = json.loads(path.read_text("utf-8"))
    stored["scan"] |= {"vmin": 1e-9, "window": 40}
    path.write_text(json.dumps(stored), "utf-8")

    line = moveout.open(path)
    assert (line.work.scan, line.picks) == (Scan(1e-9, 3000, 40), work.picks)
    assert sum("out of range" in one for one in line.survey.warnings) == 2
    line.set("scan", window=0.04)
    line.set("scan", vmin=1500)
    assert line.work == work
