import numpy as np
import pytest

import earths
from moveout import MoveoutError
from moveout.earth.statics import Statics
from moveout.files.tables.statics import read_statics, write_statics


@pytest.fixture
def read(tmp_path):
    """The line's shots stand at −25, 25, … m from its first CMP, and its receivers from 25 m."""

    def read(text, **options):
        (tmp_path / "s.csv").write_text(text)
        return read_statics(tmp_path / "s.csv", earths.survey_of(earths.SHORT), **options)

    return read


def test_the_short_wavelengths_are_what_is_read_back(tmp_path):
    survey = earths.survey_of(earths.SHORT)
    total, short = (
        Statics.of(*((end.places, size * np.sin(end.places)) for end in survey.ends))
        for size in (0.01, 0.003)
    )
    write_statics(tmp_path / "s.csv", survey, total, short)
    statics, notes = read_statics(tmp_path / "s.csv", survey)
    assert np.hstack(statics.columns) == pytest.approx(np.hstack(short.columns), abs=1e-7)
    assert len(notes) == 1


def test_a_typed_table_is_read_in_its_own_units_and_its_gaps_are_named(read):
    statics, notes = read(
        "Type;Distance (km);Static (s)\nGeophone;0,0750;-0,002\nS;-0,0250;0,004\n"
    )
    assert statics == Statics(((-25, 0.004),), ((75, -0.002),))
    assert "No static was given for 29 shots of the line." in notes


def test_a_unit_may_stand_both_in_the_heading_and_under_it(read):
    assert read("kind,distance_m,delay_ms\n,m,ms\nshot,25,4\n")[0].shots == ((25, 0.004),)


@pytest.mark.parametrize(
    "row", ["**shot**,75,2", "*shot*,*75*,*2*", "**shot,75,2**", '"**shot**",75,**2**']
)
def test_a_row_in_markdown_emphasis_is_read(read, row):
    text = f"kind,distance_m,delay_ms\nshot,25,4\n**Checked in 2024**\n{row}\n"
    assert read(text)[0].shots == ((25, 0.004), (75, 0.002))


@pytest.mark.parametrize(
    "text",
    [
        "kind distance_m delay_ms\nshot 25 4\n* shot 75 2\n",
        "kind,distance_m,delay_ms,crew,state\nshot,25,4,A,good\n*shot,75,2,B,poor\n",
    ],
)
def test_a_row_that_is_marked_as_a_comment_is_named(read, text):
    statics, notes = read(text)
    assert statics.shots == ((25, 0.004),)
    assert "1 row of s.csv left out as comments, the first at line 3." in notes


def test_delays_without_a_unit_are_not_guessed(read):
    text = "kind,distance_m,delay\nshot,25,4\n"
    with pytest.raises(MoveoutError, match="seconds or milliseconds"):
        read(text)
    assert read(text, time_unit="ms")[0].shots == ((25, 0.004),)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("shot,25,1\ncmp,75,2", "line 3: the kind is"),
        ("shot,25,1\nshot,25,2", "line 3: this shot already"),
        ("shot,25,1\nshot,75,x2", "line 3: the delay is 'x2'"),
        ("shot,25,4000", "over half of the record"),
        ("shot,9025,1\nshot,9075,2", "2 of its shots stand where"),
    ],
)
def test_a_broken_or_foreign_table_is_refused(read, rows, cause):
    with pytest.raises(MoveoutError, match=cause):
        read(f"kind,distance_m,delay_ms\n{rows}\n")
