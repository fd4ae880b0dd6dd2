import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from moveout import (
    MoveoutError,
    NeedsInput,
    Picks,
    Unit,
    VelocityFunction,
    read_velocities,
    write_velocities,
)
from moveout.files.velocities.formats import VELOCITY_FORMATS

TRUE = [(100, 0.5, 1500), (100, 1.25, 1850.5), (200, 0.4, 1480), (200, 1.5, 2100)]


def rows_of(picks, metres=1.0):
    return [
        (cmp, pick.time, pick.velocity / metres) for cmp, picked in picks.items() for pick in picked
    ]


def read(folder, text, **options):
    (folder / "picks").write_text(text, encoding="utf-8")
    return read_velocities(folder / "picks", **options)


def table(heading, row):
    return heading + "\n" + "".join(row(*pick) + "\n" for pick in TRUE)


def spaced(cmp, time, velocity):
    return f"{cmp} {time} {velocity}"


def commas(cmp, time, velocity):
    return f"{cmp},{time},{velocity}"


SPELLINGS = {
    "no headings": table("", spaced),
    "title": table("Line 7, picked 2024", spaced),
    "title that names columns": table("Time velocity picks of line 7", spaced),
    "title of two names": table("Time Velocity", spaced),
    "comment headings": table("# cdp twt vrms", spaced),
    "titles of several words": table("CDP Two way time RMS velocity", spaced),
    "aligned titles": table("CDP no.   Time of pick   Velocity picked", spaced),
    "bare units": table("CDP Time ms Velocity km/s", lambda c, t, v: spaced(c, t * 1e3, v / 1e3)),
    "bracketed units": table("V (m/s) T [ms] CDP", lambda c, t, v: spaced(v, t * 1e3, c)),
    "row of units": table("cdp,time,vel\n,ms,ft/s", lambda c, t, v: commas(c, t * 1e3, v / 0.3048)),
    "unit in a title": table("Velocities in ft/sec", lambda c, t, v: spaced(c, t, v / 0.3048)),
    "camel case": table("CdpNumber,TimeMs,VelocityMps", lambda c, t, v: commas(c, t * 1e3, v)),
    "interval column": table("cdp,t0,v_int,v_rms", lambda c, t, v: f"{c},{t},3000,{v}"),
    "text columns": table("line,cdp,time,vel,by,note", lambda *row: f"A,{commas(*row)},me,ok go"),
    "index column": table(",cmp,time,velocity", lambda *row: f"{row[1] * 100:g},{commas(*row)}"),
    "decimal commas": table(
        "cmp;time;velocity", lambda *row: spaced(*row).translate({32: 59, 46: 44})
    ),
    "spaces and decimal commas": table("", lambda *row: spaced(*row).replace(".", ",")),
    "thousands": table("cmp\ttime\tvelocity", lambda c, t, v: f"{c}\t{t}\t{v:,}"),
    "su": "cdp=100,200\ntnmo=0.5,1.25\nvnmo=1500,1850.5\ntnmo=.4,1.5\nvnmo=1480,2100\n",
    "su script": "#!/bin/sh\nsunmo <in.su smute=2 cdp=200,100 \\\n tnmo=0.4,1.5 tnmo=0.5,1.25 \\\n"
    " vnmo=1480,2100 vnmo=1500, \\\n1850.5 > out.su # 2 CDPs\n",
    "handvel": "* picks\nHANDVEL 100\n500 1500 1250 1850.5\n"
    "handvel     200\n400 1480\n1500 2100\nEND",
    "handvel touching": "HANDVEL 100\n500.00001500.0001250.0001850.500\n"
    "HANDVEL 200\n     4001480.000    1500    2100       0       0\n",
    "vfunc": "VFUNC 7 100\n500 1500 1250 1850.5\nVFUNC 7 200\n400 1480 1500 2100\n",
    "vfunc by inline": "VFUNC 100 1\n500 1500 1250 1850.5\nVFUNC 200 1\n400 1480 1500 2100\n",
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_every_spelling_gives_the_same_picks(tmp_path, name):
    np.testing.assert_allclose(rows_of(read(tmp_path, SPELLINGS[name]).picks), TRUE)


def test_rows_that_were_commented_out_are_counted(tmp_path):
    found = read(tmp_path, "cmp,time_s,velocity_m_s\n1,1,2000\n# check this\n#1,2,2500\n")
    assert found.notes == ("1 row of picks left out as comments, the first at line 4.",)


def test_velf_cards_may_touch_continue_and_be_numbered(tmp_path):
    cards = [
        "LINE 7",
        "VELF        100         0 5000  500 6000 1000 7000 2000 9000 300010000  00000010",
        "VELF                 4000120001000015000",
        "VELF 200              400 5500",
    ]
    found = read(tmp_path, "\n".join(cards))
    assert found.unit is Unit.FOOT
    first = zip([0, 0.5, 1, 2, 3, 4, 10], [5, 6, 7, 9, 10, 12, 15], strict=True)
    expected = [*((100, time, 1000 * speed) for time, speed in first), (200, 0.4, 5500)]
    np.testing.assert_allclose(rows_of(found.picks, 0.3048), expected)


@pytest.mark.parametrize(("latest", "seconds", "word"), [(4, 4, " seconds"), (900, 0.9, "milli")])
def test_the_one_plausible_time_unit_is_taken_and_said(tmp_path, latest, seconds, word):
    found = read(tmp_path, f"0 1500\n{latest} 2000\n", cmp=7)
    assert rows_of(found.picks)[-1] == (7, seconds, 2000)
    assert word in " ".join(found.notes)


def test_times_that_could_be_either_are_asked_about(tmp_path):
    with pytest.raises(NeedsInput, match="`time_unit`"):
        read(tmp_path, "5 1500\n20 2000\n")
    assert read(tmp_path, "5 1500\n20 2000\n", time_unit="ms").picks[1].times[-1] == 0.02


def test_a_stated_unit_outranks_the_given_one_and_an_assumed_one_is_said(tmp_path):
    stated = read(tmp_path, "cmp,time_s,velocity_m_s\n1,1,2000\n", unit=Unit.FOOT)
    assert (rows_of(stated.picks), stated.notes) == ([(1, 1, 2000)], ())
    assumed = read(tmp_path, "cmp,time_s,velocity\n1,1,2000\n", unit=Unit.FOOT)
    assert rows_of(assumed.picks) == [(1, 1, 609.6)]
    assert "ft/s" in assumed.notes[0]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("cmp,time,velocity\n1,0.5,1500\n1,0.9,fast\n", 3, "not a number"),
        ("cmp,time,velocity\n#DIV/0!,0.5,1500\n1,0.9,1600\n", 2, "not a number"),
        ("cmp,time,velocity\n1,0.5,\n1,0.9,1600\n", 2, "missing"),
        ("cmp,time,velocity\n1,0.5,1500\n1,0.9,nan\n", 3, "not a number"),
        ("cmp,time,velocity\n1,0.5,1500\n1,0.5,1600\n", 3, "two velocities"),
        ("cmp,time,velocity\n1,-0.5,1500\n", 2, "not a reflection time"),
        ("cmp,time,velocity\n1.5,0.5,1500\n", 2, "whole number"),
        ("cmp,time,velocity\n1,0,5,1500\n", 2, "4 values for 3 columns"),
        ("cmp\ttime_ms\tvelocity\n1\t800\t1500\n1\t1,200\t1600\n", 3, "decimals or thousands"),
        ("cmp;time_ms;velocity\n1;800;1500\n1;1.200;1600\n", 3, "decimals or thousands"),
        ("cmp,time,interval velocity\n1,0.5,1500\n", 1, "do not name velocity"),
        ("time vint\n0.5 1500\n", 1, "do not name velocity"),
        ("depth,velocity\n500,1500\n", 1, "do not name time"),
        ("velocity,zeit\n1500,500\n", 2, "unclear"),
        ("sp,time,velocity\n1,0.5,1500\n1,0.9,1600\n2,0.6,1500\n", 2, "'sp' is the CMP"),
        ("time,velocity,vrms\n0.5,1500,1600\n", 1, "two columns"),
        ("0.3 15OO\n0.5 1600\n", 1, "not a number"),
        ("1500 0.5\n1600 0.9\n", 1, "not a velocity"),
        ("1 2 3 0.5 1500\n", 1, "unclear"),
        ("cdp=1,2\ntnmo=0,1\nvnmo=1500,1600\n", 3, "2 CDPs"),
        ("tnmo=0,1,2\nvnmo=1500,1600\n", 2, "2 velocities go with 3 times"),
        ("HANDVEL 1\n500 1500 900\n", 2, "no velocity"),
        ("HANDVEL 1 500 1500\nHANDVEL 2\n500 1500\n", 1, "no picks"),
    ],
)
def test_what_is_broken_or_ambiguous_names_its_line(tmp_path, text, line, cause):
    with pytest.raises(MoveoutError, match=f"picks, line {line}: .*{cause}"):
        read(tmp_path, text)


def lines_of(steps):
    """Picks whose times (in ms) and velocities are multiples of 1/steps."""
    function = st.dictionaries(
        st.integers(0, 20_000 * steps).map(lambda time: time / steps / 1000),
        st.integers(100 * steps, 25_000 * steps).map(lambda velocity: velocity / steps),
        min_size=1,
        max_size=12,
    )
    return st.dictionaries(st.integers(-9999, 10**9), function, min_size=1, max_size=4)


@pytest.mark.slow
@pytest.mark.parametrize("name", VELOCITY_FORMATS)
@settings(max_examples=40)
@given(data=st.data(), unit=st.sampled_from(Unit))
def test_each_writer_reads_back_equal(tmp_path, name, data, unit):
    functions = data.draw(lines_of({"velf": 1, "handvel": 10}.get(name, 1000)))
    picks = Picks(
        (cmp, VelocityFunction((time, speed * unit.metres) for time, speed in function.items()))
        for cmp, function in functions.items()
    )
    write_velocities(tmp_path / "out", picks, unit, name)
    found = read_velocities(tmp_path / "out")
    np.testing.assert_allclose(rows_of(found.picks), rows_of(picks), rtol=1e-12)
    assert found.unit == unit
    assert all(note.startswith("Unlikely values") for note in found.notes)


def test_cards_are_written_in_their_columns(tmp_path):
    picks = Picks({75: VelocityFunction((k / 2, 1500 + 2000 * k) for k in range(6))})
    for name in ("a.velf", "a.handvel"):
        write_velocities(tmp_path / name, picks)
    assert (tmp_path / "a.velf").read_text().splitlines()[1:] == [
        "VELF         75         0 1500  500 3500 1000 5500 1500 7500 2000 9500",
        "VELF                 250011500",
    ]
    assert (tmp_path / "a.handvel").read_text().splitlines()[1::2] == [
        "HANDVEL 75",
        "    2000    9500    2500   11500",
    ]


def test_picks_that_a_format_would_merge_are_refused(tmp_path):
    picks = Picks({1: VelocityFunction([(0.0101, 300), (0.0102, 310)])})
    with pytest.raises(MoveoutError, match="too close"):
        write_velocities(tmp_path / "a.velf", picks)
    assert not any(tmp_path.iterdir())


def numbers(text):
    return [float(word) for word in re.findall(r"[\d.]+", text)]


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        ("alaska31-81_vpickorig.txt", Unit.FOOT),
        ("demo_NMO_stkvel.p", Unit.FOOT),
        ("ivpicks_sorted_par_All_cmp_cdp44", Unit.METRE),
    ],
)
def test_real_su_parameter_files(shared, name, unit):
    text = (shared / "picks" / name).read_text()
    cmps, times, speeds = (re.findall(rf"{key}=(\S+)", text) for key in ("cdp", "tnmo", "vnmo"))
    expected = [
        (cmp, *pair)
        for cmp, *lists in zip(numbers(cmps[0]) if cmps else [1], times, speeds, strict=True)
        for pair in zip(*map(numbers, lists), strict=True)
    ]
    found = read_velocities(shared / "picks" / name)
    assert found.unit is unit
    np.testing.assert_allclose(rows_of(found.picks, unit.metres), expected)


def test_real_column_files(shared):
    path = shared / "picks" / "Final_ivpicks_iva_All_cmp_cdp44"
    found = np.array(rows_of(read_velocities(path, cmp=44).picks))
    np.testing.assert_allclose(found, np.insert(np.loadtxt(path), 0, 44, axis=1))
    path = shared / "picks" / "velrecover_vnmo_raw_RIV6.dat"
    expected = np.loadtxt(path, skiprows=1) / [1, 1000, 1]
    np.testing.assert_allclose(rows_of(read_velocities(path).picks), expected)


def test_a_real_handvel_file(shared):
    path = shared / "picks" / "cant12_handvels.txt"
    blocks = [numbers(block) for block in path.read_text().split("HANDVEL")[1:]]
    expected = sorted(
        (cmp, time / 1000, speed)
        for cmp, *values in blocks
        for time, speed in zip(values[::2], values[1::2], strict=True)
    )
    picks = read_velocities(path).picks
    assert len(picks) == 97
    np.testing.assert_allclose(rows_of(picks), expected)
