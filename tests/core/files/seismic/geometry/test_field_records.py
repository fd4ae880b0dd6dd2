"""Geometry as it comes from the field: odd header words, split spreads, tables and SPS."""

import numpy as np
import pytest

from moveout import MoveoutError, NeedsInput, Spread
from seismic_files import (
    COORDINATES,
    assert_line,
    ibm_words,
    on_map,
    opened_line,
    said,
    shot_line,
    without,
)
from sps_files import sps_records, write_sps

WORDS = shot_line(6, 8)
NUMBERS = {name: WORDS[name] for name in ("shot", "channel")}


def as_floats(words, kind, names=COORDINATES):
    def bits(values):
        is_ieee = kind == "IEEE"
        return (np.float32(values) if is_ieee else ibm_words(values).astype("u4")).view("i4")

    return words | {name: bits(words[name]) for name in names}


@pytest.mark.parametrize("kind", ["IEEE", "IBM"])
@pytest.mark.parametrize("origin", [4000 + 2000j, 500_000 + 6_000_000j, -30_000 - 900j])
@pytest.mark.parametrize("lacking", [(), ("cdp", "offset")])
def test_coordinates_in_floats_are_read_and_said(tmp_path, kind, origin, lacking):
    words = as_floats(on_map(without(WORDS, *lacking), lambda x: origin + x), kind)
    survey = opened_line(tmp_path, words)
    assert_line(survey, WORDS)
    assert f"hold {kind} floats" in said(survey)


def test_large_integers_are_not_floats_if_the_offsets_or_the_user_say_so(tmp_path):
    words = on_map(WORDS, lambda x: 1000 * (1_100_000 + x) + 0j) | {"scalar": -1000}
    assert_line(opened_line(tmp_path, words), WORDS)
    assert_line(opened_line(tmp_path, without(words, "offset"), coordinate_format="integer"), WORDS)


def test_offsets_in_floats_are_read(tmp_path):
    assert_line(opened_line(tmp_path, as_floats(WORDS, "IEEE", ["offset"])), WORDS)


def test_a_scalar_with_no_coordinates_hints_at_scaled_offsets(tmp_path):
    words = {"cdp": 1, "offset": 25 * np.arange(1, 13), "scalar": -10, "interval": 500}
    survey = opened_line(tmp_path, words, {"interval": 500})
    assert survey.cable == 300
    assert "`offset_scalar=-10`" in said(survey)
    scaled = opened_line(tmp_path, words, {"interval": 500}, offset_scalar=-10)
    assert (scaled.cable, scaled.warnings) == (30, ())


@pytest.mark.parametrize("spacing", [1.25, 2.5, 6.25, 12.5, 25])
def test_the_spacing_outlasts_rounding_and_a_jump(tmp_path, spacing):
    cdp, half = np.repeat(np.arange(26), 3), np.tile([50, 100, 150], 26)
    middle = np.round(5000 + spacing * cdp + 8 * spacing * (cdp > 12))
    words = {"cdp": cdp + 1, "offset": 2 * half, "sx": middle - half, "gx": middle + half}
    assert opened_line(tmp_path, words).spacing == pytest.approx(spacing, abs=0.05)


@pytest.mark.parametrize(("shots", "called"), [(1, "one shot"), (3, "3 shots")])
def test_records_with_no_offsets_are_not_called_a_stack(tmp_path, shots, called):
    words = shot_line(shots, 24)
    words = {"shot": words["shot"], "channel": words["channel"], "cdp": 1 + np.arange(24 * shots)}
    with pytest.raises(NeedsInput, match=f"{called} with no offsets.*`spread`"):
        opened_line(tmp_path, words).gather(1)
    assert "stacked section" in said(opened_line(tmp_path, words | {33: 24 << 16}))


@pytest.mark.parametrize("words", [{"kind": np.ones(48)}, {"channel": np.arange(1, 49)}])
def test_shots_with_no_numbers_need_their_channel_count(tmp_path, words):
    spread = Spread(100, 50, 50)
    with pytest.raises(NeedsInput, match="`channels`"):
        opened_line(tmp_path, words, spread=spread).gather(1)
    assert_line(opened_line(tmp_path, words, spread=spread, channels=8), WORDS)
    assert "whole shots of 9" in said(opened_line(tmp_path, words, spread=spread, channels=9))
    assert opened_line(tmp_path, words, spread=spread, channels=0).fold.tolist() == [48]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("first", "gap", "offsets"),
    [
        (-200, 100, [-200, -150, -100, -50, 50, 100, 150, 200]),
        (-225, 250, [-225, -175, -125, 125, 175, 225, 275, 325]),
    ],
)
def test_a_split_spread_steps_across_its_gap(tmp_path, sign, first, gap, offsets):
    survey = opened_line(tmp_path, NUMBERS, spread=Spread(sign * first, sign * 50, 50), gap=gap)
    in_file_order = survey.geometry.offsets[np.argsort(survey.geometry.traces)]
    np.testing.assert_allclose(in_file_order, np.tile(offsets, 6) * sign)


def test_a_gap_is_suggested_or_refused_where_the_spread_calls_for_it(tmp_path):
    assert "(`gap`)" in said(opened_line(tmp_path, NUMBERS, spread=Spread(-200, 50, 50)))
    with pytest.raises(NeedsInput, match="both sides of its gap"):
        opened_line(tmp_path, NUMBERS, spread=Spread(100, 50, 50), gap=100).gather(1)


def with_table(folder, heading, *columns, **options):
    rows = np.transpose(np.broadcast_arrays(*NUMBERS.values(), *columns))
    np.savetxt(folder / "g.csv", rows, "%.12g", ",", header=heading, comments="")
    return opened_line(folder, NUMBERS | {45: 999}, table=folder / "g.csv", **options)


@pytest.mark.parametrize(
    ("heading", "per_degree", "options"),
    [
        ("sx (deg),sy (deg),gx (deg),gy (deg)", 1, {}),
        ("Source Lon,Source Lat,Receiver Lon,Receiver Lat", 1, {}),
        ("sx_arcsec,sy_arcsec,gx_arcsec,gy_arcsec", 3600, {}),
        ("sx,sy,gx,gy", 3600, {"coordinates": "arcseconds"}),
        ("a,b,c,d", 1, {"table_columns": "shot,channel,sx,sy,gx,gy"}),
    ],
)
def test_a_table_of_angles_is_projected(tmp_path, heading, per_degree, options):
    metres_in_a_degree = 68_678.0  # Of longitude at 52°, on WGS 84.
    source, receiver = (21 + WORDS[name] / metres_in_a_degree for name in ("sx", "gx"))
    columns = [per_degree * column for column in (source, 52, receiver, 52)]
    survey = with_table(tmp_path, f"shot,channel,{heading}", *columns, **options)
    assert_line(survey, WORDS)
    found = survey.geometry.projection.arcseconds(survey.geometry.stations.source)
    np.testing.assert_allclose(found / 3600, source[survey.geometry.traces] + 52j)


def test_a_table_s_surface_takes_the_place_of_the_headers(tmp_path):
    heading = (
        "ffid,chan,sx,gx,Shot elevation (ft),gelev,Source depth,uphole,sstat_s,receiver static"
    )
    sx, gx = WORDS["sx"], WORDS["gx"]
    survey = with_table(tmp_path, heading, sx, gx, sx / 10, gx / 20, 6, 9, -0.012, gx / -100)
    sx, gx, surface = sx[survey.geometry.traces], gx[survey.geometry.traces], survey.surface
    np.testing.assert_allclose(surface.source_elevation, 0.03048 * sx)
    np.testing.assert_allclose(surface.receiver_elevation, gx / 20)
    np.testing.assert_allclose(surface.receiver_static, gx / -100_000)
    constants = surface.source_depth, surface.source_uphole, surface.source_static
    np.testing.assert_allclose(np.transpose(constants), [[6, 0.009, -0.012]] * 48)
    assert "receiver_static in g.csv was read in milliseconds" in said(survey)


def test_a_blank_column_leaves_the_headers_surface(tmp_path):
    rows = (f"1,{channel},0,{50 * channel}," for channel in range(1, 9))
    (tmp_path / "g.csv").write_text("\n".join(["shot,channel,sx,gx,selev", *rows]))
    survey = opened_line(tmp_path, NUMBERS | {45: 999}, table=tmp_path / "g.csv")
    assert set(survey.surface.source_elevation) == {999}


@pytest.mark.parametrize("revision", ["2.1", "0"])
@pytest.mark.parametrize(
    "names",
    [
        ("a.s", "a.r", "a.x"),
        ("A.SPS", "A.RPS", "A.XPS"),
        ("a_s.txt", "a_r.txt", "a_x.txt"),
        ("a",) * 3,
    ],
    ids=lambda names: names[2],
)
def test_sps_gives_the_line_and_its_surface(tmp_path, revision, names):
    paths = write_sps(tmp_path, sps_records(WORDS, revision), names)
    survey = opened_line(tmp_path, NUMBERS, table=paths[revision == "0"])
    assert_line(survey, WORDS)
    assert {*survey.inputs} == {*paths, *survey.paths}
    sx, gx = (WORDS[name][survey.geometry.traces] for name in ("sx", "gx"))
    surface = survey.surface
    np.testing.assert_allclose(survey.geometry.stations.source, 400_000 + sx + 6e6j)
    np.testing.assert_allclose(
        [surface.source_elevation, surface.receiver_elevation], [sx / 10, gx / 10]
    )
    np.testing.assert_allclose(surface.receiver_static, gx / -50_000)
    np.testing.assert_allclose([surface.source_depth[0], surface.source_uphole[0]], [7.5, 0.011])


def test_sps_may_be_in_feet_and_run_backwards_across_a_gap(tmp_path):
    words = shot_line(6, 8, near=250, step=-50)
    words["gx"] = words["gx"] - 150 * (words["channel"] > 4)
    records = sps_records(words)
    records["S"].insert(0, "H20 Description of grid units   American Feet;")
    geometry = opened_line(tmp_path, NUMBERS, table=write_sps(tmp_path, records)[2]).geometry
    np.testing.assert_allclose(
        geometry.offsets, 0.3048 * (words["gx"] - words["sx"])[geometry.traces]
    )


def test_traces_on_points_that_sps_lacks_are_left_out_and_counted(tmp_path):
    records = sps_records(WORDS)
    del records["R"][4]
    survey = opened_line(tmp_path, NUMBERS, table=write_sps(tmp_path, records)[2])
    kept = survey.geometry.traces
    np.testing.assert_allclose(survey.geometry.offsets, WORDS["offset"][kept])
    assert f"ties {48 - kept.size} traces to points" in said(survey)


@pytest.mark.parametrize(
    ("kind", "change", "cause"),
    [
        ("R", lambda lines: lines[:1], "no receiver records"),
        (
            "S",
            lambda lines: [*lines, lines[1].replace("4010", "4020")],
            "line 8: point 20 is given twice",
        ),
        (
            "X",
            lambda lines: [*lines, lines[1].replace("20.00", "21.00")],
            "line 8: .* related twice",
        ),
        ("R", lambda lines: [*lines[:3], lines[3][:60]], "line 4: columns 56 to 65"),
        ("X", lambda lines: [lines[0], " ".join(lines[1].split())], "line 2: columns"),
    ],
)
def test_faulty_sps_is_refused_with_its_line(tmp_path, kind, change, cause):
    records = sps_records(WORDS)
    records[kind] = change(records[kind])
    with pytest.raises(MoveoutError, match=cause):
        opened_line(tmp_path, NUMBERS, table=write_sps(tmp_path, records)[2])
