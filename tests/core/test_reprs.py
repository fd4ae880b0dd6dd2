"""What a line, and the decisions about it, print as in Python."""

import numpy as np
import pytest

import moveout
from moveout import ImportOptions, Mute, Picks, Project, Statics, VelocityFunction, Work
from short_line import write_short_line

PICKS = Picks({9: [(0.4, 1800), (0.7, 2100.4)], 1234567: [(0.5, 1900)]})
SAID = "<Picks: 2 CMPs (9 to 1234567), 3 picks, 0.4 to 0.7 s, 1800 to 2100 m/s>"


@pytest.mark.parametrize(
    ("thing", "said"),
    [
        (PICKS, SAID),
        (Picks(), "<Picks: none>"),
        (PICKS[1234567], "<VelocityFunction: 1 pick, 0.5 s, 1900 m/s>"),
        (VelocityFunction(), "<VelocityFunction: no picks>"),
        (Mute({4: [(-600, 0.4), (0, 0.1)]}), "<Mute: 1 CMP (4), 0 to 600 m, 0.1 to 0.4 s>"),
        (Mute(), "<Mute: none>"),
        (
            Statics(((0, 0.004), (50, -0.00213)), ((10, -1e-6),)),
            "<Statics: 2 shots (-2.1 to 4 ms), 1 receiver (0 ms)>",
        ),
        (Statics(), "<Statics: none>"),
    ],
)
def test_a_repr_gives_counts_and_ranges(thing, said):
    assert repr(thing) == said


def test_a_survey_and_its_project(tmp_path):
    survey = moveout.open_survey(write_short_line(tmp_path / "line.sgy"))
    assert repr(survey) == (
        "<Survey line.sgy: 336 traces of 226 samples at 4 ms, 66 CMPs (1 to 66), offsets to 600 m>"
    )
    work = Work(moveout.Processing(), moveout.Scan(1500, 3000, 0.04), PICKS)
    assert repr(Project.of(survey, work)) == (
        "<Project on line.sgy: <Work: picks at 2 CMPs, 0 horizons, 0 kept versions>>"
    )


def test_a_survey_without_geometry_still_prints(tmp_path):
    unset = moveout.HeaderBytes(offset=233)
    options = ImportOptions(coordinates="ignore", header_bytes=unset)
    survey = moveout.open_survey(write_short_line(tmp_path / "line.sgy"), options)
    assert repr(survey).endswith("at 4 ms, no usable geometry>")


def test_a_velocity_file_prints_in_one_line_however_many_its_picks(tmp_path):
    function = [(time, 2000) for time in np.arange(1, 50) / 10]
    moveout.write_velocities(tmp_path / "v.csv", Picks(dict.fromkeys(range(99), function)))
    said = repr(moveout.read_velocities(tmp_path / "v.csv"))
    assert "99 CMPs (0 to 98), 4,851 picks" in said
    assert len(said) < 200
