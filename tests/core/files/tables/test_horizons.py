import csv

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from moveout import Horizon, MoveoutError, Unit, read_horizons, write_horizons
from moveout.earth.horizon import HORIZON_COLUMNS

ROW = st.tuples(
    st.floats(0.01, 20), st.floats(1e-4, 1e-2), st.floats(0, 1), st.floats(0, 500),
    st.floats(500, 9000), st.booleans(), st.booleans(),
)  # fmt: skip
NAMES = st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=8)
AWKWARD_NAMES = st.sampled_from(['Top, "A"; 1 2', "=1+1", "#3", "12", "1,500", "'", "horizon"])


@settings(max_examples=80)
@given(
    name=NAMES | AWKWARD_NAMES,
    rows=st.dictionaries(st.integers(-99, 10**6), ROW, min_size=1, max_size=5),
    dip=st.none() | st.floats(-1, 1),
    unit=st.sampled_from(Unit),
)
def test_a_written_horizon_reads_back_equal(tmp_path, name, rows, dip, unit):
    columns = zip(*((cmp, *rows[cmp]) for cmp in sorted(rows)), strict=True)
    horizon = Horizon(name, *columns, supergather=3, dip=dip)
    write_horizons(tmp_path / "h.csv", [horizon], unit)
    (found,), notes = read_horizons(tmp_path / "h.csv")
    assert (found.name, found.supergather) == (name, 3)
    assert all(note.startswith("Unlikely values") for note in notes)
    assert found.dip == pytest.approx(dip)
    for column in HORIZON_COLUMNS:
        np.testing.assert_allclose(getattr(found, column), getattr(horizon, column), rtol=1e-9)


def test_a_name_is_never_a_spreadsheet_formula(tmp_path):
    horizon = Horizon("=SUM(A1)", [1], [1], [5e-4], [1], [0], [900], [False], [False])
    write_horizons(tmp_path / "h.csv", [horizon])
    assert list(csv.reader((tmp_path / "h.csv").read_text().splitlines()))[1][0] == "'=SUM(A1)"


def read(folder, text, **options):
    (folder / "h.csv").write_text(text)
    return read_horizons(folder / "h.csv", **options)


@pytest.mark.parametrize(
    ("title", "value"),
    [("Vrms (ft/s)", 5000), ("velocity", 5000), ("slowness_s_kft", 0.2), ("slowness ms/ft", 0.2)],
)
def test_times_and_velocities_are_enough(tmp_path, title, value):
    text = f"CDP,TWT,{title}\n8,910,{value}\n7,900,{value}\n"
    (horizon,), notes = read(tmp_path, text, unit=Unit.FOOT)
    assert (horizon.cmps.tolist(), horizon.quality.tolist()) == ([7, 8], [1, 1])
    np.testing.assert_allclose(horizon.times, [0.9, 0.91])
    np.testing.assert_allclose(1 / horizon.slowness, 1524)
    assert "milliseconds" in notes[0]
    assert "stretch mute" in notes[-1]


def test_a_name_may_hold_a_line_break(tmp_path):
    horizons, _ = read(
        tmp_path, 'name,cmp,time,velocity\n"Top\nchalk",1,1,2000\nTop chalk,2,1,2000'
    )
    assert [(one.name, one.cmps.size) for one in horizons] == [("Top chalk", 2)]


def test_a_guessed_code_page_is_said(tmp_path):
    (tmp_path / "h").write_text("name,cmp,time,velocity\nCrétacé,1,1,2000\n", "cp1252")
    (horizon,), notes = read_horizons(tmp_path / "h")
    assert horizon.name == "Crétacé"
    assert "save it as UTF-8" in notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("cmp,time,velocity\n1,1,2000\n1,2,2500\n", "line 3: CMP 1 is listed twice"),
        ("name,cmp,t,v\nA,1,1,2000\nA,2,1,2000\nTotal,3,2,4000\n", "line 4: this row sums"),
        ("cmp,time\n1,1\n", "no slowness or velocity"),
        ("cmp,time,slowness\n1,1,0.5\n", "line 2: the slowness is far from"),
        ("cmp,time,velocity,quality\n1,1,2000,80\n", "line 2: the quality"),
        ("cmp,time,velocity\n1,1,2000\n2,-999.25,2000\n", "line 3: the time"),
        ("cmp,time_s,velocity\n1,1,2000\n2,1e30,2000\n", "line 3: the time"),
    ],
)
def test_unusable_rows_are_named(tmp_path, text, message):
    with pytest.raises(MoveoutError, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("title", "cells"),
    [("dip_radians", [0.34907] * 3), ("Dip (°)", ["", 20, ""]), ("dip", [19, 25, 20])],
)
def test_the_dip_is_read_in_its_unit_from_any_row(tmp_path, title, cells):
    rows = "".join(f"{cmp},1,2000,{cell}\n" for cmp, cell in enumerate(cells))
    (horizon,), notes = read(tmp_path, f"cmp,time_s,velocity_m_s,{title}\n{rows}")
    assert np.degrees(horizon.dip) == pytest.approx(20, abs=1e-3)
    assert ("median" in notes[-1]) == (title == "dip")


def test_exclusions_are_read_and_an_unknown_column_is_said(tmp_path):
    (horizon,), notes = read(tmp_path, "cmp,t,v,exclude,amp\n1,1,2000,1,0.2\n2,1,2000,0,0.3\n")
    assert horizon.excluded.tolist() == [True, False]
    assert "not read: 'amp'" in notes[0]


def test_names_may_head_their_rows_and_columns_and_lines_be_chosen(tmp_path):
    text = "Horizon Top\n7 1 900 2000\n8 1 950 2100\nHorizon Base\n7 2 1500 2500\n"
    horizons, _ = read(tmp_path, text, columns="line,cmp,time,velocity", line=7)
    assert [(one.name, one.time) for one in horizons] == [("Top", 0.9), ("Base", 1.5)]
