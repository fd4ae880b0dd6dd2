"""Each text format that Moveout writes is read back whole; damaged, it is never misread unsaid."""

import tracemalloc
from contextlib import suppress
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import earths
from moveout import (
    Horizon,
    MoveoutError,
    Mute,
    Pick,
    Picks,
    Processing,
    Unit,
    read_horizons,
    read_velocities,
    write_horizons,
    write_velocities,
)
from moveout.earth.datum import TimeDatum
from moveout.earth.statics import Statics
from moveout.files.tables import lines
from moveout.files.tables.horizons import read_horizon_file
from moveout.files.tables.lines import Doubt
from moveout.files.tables.statics import read_statics, write_statics
from moveout.files.velocities.formats import VELOCITY_FORMATS
from moveout.methods.conditioning.mute_files import read_mutes, write_mutes


@cache
def short_line():
    return earths.survey_of(earths.SHORT)


DATUMS = st.none() | st.builds(
    TimeDatum, st.sampled_from(["floating", "flat"]), st.integers(-400, 4000), st.integers(0, 5000)
)


@pytest.mark.parametrize("name", VELOCITY_FORMATS)
@settings(max_examples=15)
@given(
    etas=st.lists(st.integers(-300, 1000).map(lambda eta: eta / 1000), min_size=1, max_size=7),
    datum=DATUMS,
    unit=st.sampled_from(Unit),
)
def test_eta_and_the_datum_come_back(tmp_path, name, etas, datum, unit):
    function = [Pick(0.4 * k, 1524 + 304.8 * k, eta=eta) for k, eta in enumerate(etas, 1)]
    picks = Picks({7: function, 90: function[:1]})
    warnings = write_velocities(tmp_path / "v", picks, unit, name, datum=datum)
    found = read_velocities(tmp_path / "v")
    is_kept = name in ("csv", "columns", "su")
    assert found.picks[7].etas == pytest.approx(np.multiply(etas, is_kept), abs=1e-7)
    assert bool(warnings) == (any(etas) and not is_kept)
    assert found.datum == datum
    assert len(found.notes) == bool(datum)


@settings(max_examples=15)
@given(datum=DATUMS, unit=st.sampled_from(Unit))
def test_the_datum_of_horizons_comes_back(tmp_path, datum, unit):
    write_horizons(tmp_path / "h", [HORIZON], unit, datum=datum)
    assert read_horizon_file(tmp_path / "h", Unit.METRE, None, None, None).datum == datum


@settings(max_examples=5)
@given(seed=st.integers(0, 10**6))
def test_written_statics_read_back_equal(tmp_path, seed):
    survey, random = short_line(), np.random.default_rng(seed)
    places = [end.places for end in survey.ends]
    statics = Statics.of(*((y, random.uniform(-0.05, 0.05, y.size)) for y in places))
    write_statics(tmp_path / "s", survey, statics, statics)
    found = read_statics(tmp_path / "s", survey)[0]
    assert np.hstack(found.columns) == pytest.approx(np.hstack(statics.columns), abs=1e-7)


PICKS = Picks({
    120: [(0.3, 1800), (0.6, 2200), (0.9, 2500)], 160: [(0.32, 1850), (0.64, 2260), (1.25, 2580)]
})  # fmt: skip
HORIZON = Horizon(
    "A", [11, 12], [0.5, 0.75], [5e-4, 4e-4], [1, 1], [50, 50], [900, 900], *[[0, 0]] * 2
)
MUTES = Processing(top_mute=Mute({105: [(0, 0.125), (900, 0.625)], 150: [(50, 0.25)]}))


def picks_in(path):
    found = read_velocities(path)
    return {
        (cmp, t, v) for cmp, function in found.picks.items() for t, v, _ in function
    }, found.notes


def horizons_in(path):
    horizons, notes = read_horizons(path)
    columns = (zip(one.cmps, one.times, one.slowness, one.far, strict=True) for one in horizons)
    return {row for rows in columns for row in rows}, notes


def mutes_in(path):
    processing, notes = read_mutes(path, Processing())
    return {(cmp, *point) for cmp, line in processing.top_mute.items() for point in line}, notes


def statics_in(path):
    statics, notes = read_statics(path, short_line())
    unusual = [note for note in notes if not note.startswith(("The short", "No static"))]
    return {*statics.shots, *statics.receivers}, unusual


def write_some_statics(path):
    survey = short_line()
    statics = Statics.of(*((end.places, 0.01 * np.sin(end.places)) for end in survey.ends))
    write_statics(path, survey, statics, statics)
    path.write_text("".join(path.read_text().splitlines(True)[::12]))


FORMATS = {
    **{
        name: (lambda path, name=name: write_velocities(path, PICKS, format=name), picks_in)
        for name in VELOCITY_FORMATS
    },
    "horizons": (lambda path: write_horizons(path, [HORIZON]), horizons_in),
    "mutes": (lambda path: write_mutes(path, MUTES), mutes_in),
    "statics": (write_some_statics, statics_in),
}


def outcomes(path, name, damage):
    """Each damaged copy that is read, with its wrong rows, the rows that it lost, and its notes."""
    write, read = FORMATS[name]
    write(path)
    true = read(path)[0]
    for copy in damage(path.read_bytes()):
        path.write_bytes(copy)
        try:
            found, notes = read(path)
        except MoveoutError as error:
            assert path.name in str(error)  # noqa: PT017
        else:
            yield copy, found - true, true - found, notes


@pytest.mark.parametrize("name", FORMATS)
def test_a_file_cut_anywhere_gives_true_rows_or_says_otherwise(tmp_path, name):
    def cuts(content):
        return (content[:end] for end in range(len(content))[-100:])

    for copy, wrong, lost, notes in outcomes(tmp_path / "cut", name, cuts):
        # Nothing shows that a last number has lost decimals, or that a lone pick has lost a digit.
        is_shortened = len(wrong) == 1 and (name in ("mutes", "statics") or len(lost) == 6)
        assert not wrong or is_shortened or any(isinstance(one, Doubt) for one in notes), copy


@pytest.mark.parametrize("name", FORMATS)
def test_a_stray_character_is_harmless_or_said(tmp_path, name):
    """One that makes another number, as a digit does, cannot be found out and is not tried."""
    random = np.random.default_rng(17)

    def strays(content):
        for at in random.integers(0, len(content), 80):
            stray = random.choice(list(b'x?#"=\xff\x01\0'))
            yield content[:at] + bytes([stray]) + content[at + 1 :]

    for copy, wrong, lost, notes in outcomes(tmp_path / "stray", name, strays):
        assert notes or not (wrong or lost), copy


SIZE = 8000
HOSTILE = {
    "one line": "1 " * SIZE,
    "keys": "".join(f"k{k}=1\n" for k in range(SIZE // 4)),
    "words": "cdp time velocity " * (SIZE // 8) + "\n1 1 2000\n",
    "quotes": ',"\n' * (SIZE // 4),
    "spaces": "tnmo=1" + " " * SIZE + "vnmo",
    "labels": "".join(f"# CDP {k}\n1 2000\n" for k in range(SIZE // 40)),
    "headings": "".join(f"cmp,time,velocity,a{k}\n{k},1,2000,1\n" for k in range(SIZE // 40)),
    "stars": "* " * SIZE + "\n1 2000\n",
}


@pytest.mark.parametrize("name", HOSTILE)
def test_memory_and_work_grow_no_faster_than_the_file(tmp_path, monkeypatch, name):
    """Work is counted as the cells that are tried as numbers, which every pass over a file does."""
    tried, pattern = [0], lines._PLAIN

    class Counting:
        def fullmatch(self, cell):
            tried[0] += 1
            return pattern.fullmatch(cell)

    monkeypatch.setattr(lines, "_PLAIN", Counting())
    size = (tmp_path / "v").write_text(HOSTILE[name])
    tracemalloc.start()
    with suppress(MoveoutError):
        read_velocities(tmp_path / "v")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1e6 + 300 * size
    assert tried[0] < 10 * size
