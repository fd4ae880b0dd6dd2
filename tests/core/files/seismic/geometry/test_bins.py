import re
import shutil
from pathlib import Path

import numpy as np
import pytest

import moveout
from area import SMALL, small_area
from moveout import ImportOptions, MoveoutError, open_survey
from moveout.base.bins import bin_number
from moveout.base.grid import GridLine
from moveout.files.seismic.options import BinGrid
from seismic_files import COORDINATES, opened_line, said, segy, tagged, without
from sps_files import write_sps

STATIONS, EXTRA = SMALL.headers.stations, SMALL.headers.extra
WORDS = {
    "shot": EXTRA[9], "channel": EXTRA[13], "inline": EXTRA[189], "crossline": EXTRA[193],
    "offset": STATIONS.distance, "scalar": -100,
    "sx": 100 * STATIONS.source.real, "sy": 100 * STATIONS.source.imag,
    "gx": 100 * STATIONS.receiver.real, "gy": 100 * STATIONS.receiver.imag,
}  # fmt: skip
UNNUMBERED = without(WORDS, "inline", "crossline")
TRUE_GRID = {"x": 512_000, "y": 6_204_000, "azimuth": 60, "along": 25, "across": 50}
ROWS_IN_FORMAT_1 = Path(__file__).parents[3] / "session/fixtures/released/rows.moveout"


def assert_binned(survey, inlines=EXTRA[189], crosslines=EXTRA[193]):
    traces = survey.geometry.traces
    assert traces.size == inlines.size
    np.testing.assert_array_equal(survey.geometry.cmp_of, bin_number(inlines, crosslines)[traces])


def moved(words, move):
    source, receiver = (move(words[f"{end}x"] + 1j * words[f"{end}y"]) for end in "sg")
    return words | {"sx": source.real, "sy": source.imag, "gx": receiver.real, "gy": receiver.imag}


def test_header_words_give_the_grid_in_any_order_and_from_several_files(tmp_path):
    order = np.random.default_rng(0).permutation(STATIONS.source.size)
    paths = [tmp_path / f"{k}.sgy" for k in range(3)]
    for path, rows in zip(paths, np.array_split(order, 3), strict=True):
        words = {name: np.broadcast_to(word, order.size)[rows] for name, word in WORDS.items()}
        path.write_bytes(segy(tagged(rows.size), words))
    survey = open_survey(paths)
    assert not survey.warnings
    assert_binned(survey, EXTRA[189][order], EXTRA[193][order])
    grid = survey.grid
    assert (grid.azimuth, *grid.bin_size) == pytest.approx((60, 25, 50), abs=0.001)
    assert abs(grid.origin - SMALL.origin) < 0.01


def test_numbers_may_run_backwards_and_in_steps(tmp_path):
    inlines, crosslines = 1000 - 4 * EXTRA[189], 2 * EXTRA[193] - 420
    survey = opened_line(tmp_path, WORDS | {"inline": inlines, "crossline": crosslines})
    assert_binned(survey, inlines, crosslines)
    assert (survey.grid.shape, survey.warnings) == ((12, 20), ())
    around = survey.geometry.cmp_of[survey.rows(bin_number(572, 0), 3, 3)]
    assert set(around) == {bin_number(il, xl) for il in (568, 572, 576) for xl in (-2, 0, 2)}
    assert np.diff(survey.on_line(GridLine("crossline", -2)).positions) == pytest.approx(50, 1e-4)


@pytest.mark.parametrize(("turn", "jitter"), [(0, 0), (-23, 4), (50, 4)])
def test_a_grid_is_fitted_to_the_midpoints(tmp_path, turn, jitter):
    def move(points):
        distinct, members = np.unique(points, return_inverse=True)
        errors = np.random.default_rng(distinct.size).uniform(-jitter, jitter, (distinct.size, 2))
        local = (points / 100 - SMALL.origin) * np.exp(-1j * np.radians(turn))
        return 100 * (SMALL.origin + local + (errors @ [1, 1j])[members])

    survey = opened_line(tmp_path, moved(without(UNNUMBERED, "offset"), move))
    assert survey.grid.azimuth == pytest.approx(60 + turn, abs=0.1)
    assert survey.grid.bin_size == pytest.approx((25, 50), abs=0.1)
    assert_binned(survey, EXTRA[189] - 100, EXTRA[193] - 200)
    assert "binned by midpoint, on a grid fitted to them" in said(survey)


def without_shots(azimuths, jitter):
    """Ten traces in each bin, whose midpoints lie up to `jitter` bins from its centre."""
    cmps, grid = np.repeat(small_area().cmps, 10), SMALL.grid
    errors = np.random.default_rng(0).uniform(-jitter, jitter, (cmps.size, 2))
    points = grid.point(cmps) + errors @ [grid.along, grid.across]
    turns = np.exp(1j * (np.arange(cmps.size) % azimuths)) * grid.along / 25
    halves = (50 + 107 * (np.arange(cmps.size) % 10)) * turns
    source, receiver = (100 * (points + way * halves) for way in (-1, 1))
    words = {"sx": source.real, "sy": source.imag, "gx": receiver.real, "gy": receiver.imag}
    return words | {"scalar": -100}, *grid.numbers(cmps)


@pytest.mark.parametrize(("azimuths", "jitter"), [(1, 0), (7, 0), (7, 0.38)])
def test_gathers_that_share_no_shots_are_binned_by_their_midpoints(tmp_path, azimuths, jitter):
    words, inlines, crosslines = without_shots(azimuths, jitter)
    assert_binned(opened_line(tmp_path, words), inlines - 100, crosslines - 200)


def test_midpoints_that_show_no_bins_ask_for_their_size(tmp_path):
    words, inlines, crosslines = without_shots(7, 0.499)
    assert opened_line(tmp_path, words).problem.option == "grid"
    assert opened_line(tmp_path, words, cmp_spacing=25).grid.bin_size == pytest.approx((25, 25))
    given = BinGrid(**TRUE_GRID, inline=101, crossline=201)
    assert_binned(opened_line(tmp_path, words, grid=given), inlines, crosslines)


def test_sps_places_a_survey(tmp_path):
    shot, channel = np.divmod(np.arange(8 * 24), 24)
    words = {"shot": shot + 1, "channel": channel + 1}
    line, station = np.divmod(np.arange(24), 12)
    point = "{}{:10.2f}{:10.2f}  1G1{:20}{:9.1f}{:10.1f}   0.0".format
    relation = "X     1{:8d}11      1.00{:10.2f}1{:5d}{:5d}1{:10.2f}      1.00     12.001".format
    records = {
        "S": [point("S", 1, k + 1, "", 4e5 + 225, 6e6 + 25 + 50 * k) for k in range(8)],
        "R": [
            point("R", k + 1, n + 1, "", 4e5 + 50 * n, 6e6 + 400 * k)
            for k, n in zip(line, station, strict=True)
        ],
        "X": [
            relation(k + 1, k + 1, 12 * n + 1, 12 * n + 12, n + 1) for k in range(8) for n in (0, 1)
        ],
    }
    survey = opened_line(tmp_path, words, table=write_sps(tmp_path, records)[0])
    assert_binned(survey, 1 + shot + 8 * line[channel], 1 + station[channel])
    assert survey.grid.bin_size == pytest.approx((25, 25))


def test_a_table_places_a_survey_that_has_no_geometry(tmp_path):
    columns = [WORDS[name] for name in ("shot", "channel")] + [
        WORDS[one] / 100 for one in COORDINATES
    ]
    table = tmp_path / "a.csv"
    np.savetxt(
        table, np.transpose(columns), "%.2f", ",", header="shot,channel,sx,sy,gx,gy", comments=""
    )
    survey = opened_line(tmp_path, {name: WORDS[name] for name in ("shot", "channel")}, table=table)
    assert_binned(survey, EXTRA[189] - 100, EXTRA[193] - 200)


def test_a_given_grid_bins_the_traces_and_says_so():
    grid = BinGrid(**TRUE_GRID, inline=101, crossline=201)
    survey = open_survey(small_area().paths, ImportOptions(grid=grid))
    assert_binned(survey)
    assert "on the given grid, and lie 0 m rms from the centres" in said(survey)


@pytest.mark.parametrize(
    ("error", "message"),
    [
        ({"x": 512_000 - 10}, "midpoints lie 10 m rms from the centres"),
        ({"y": 6_204_000 - 8}, "crossline words, whose bins' centres lie up to 8 m from"),
        ({"azimuth": 62}, "midpoints lie 12.. m rms from the centres"),
        ({"x": 512_000 + 50 * 0.75**0.5, "y": 6_204_025}, "by up to 37.5 m, and were left out"),
        ({"across": -50}, "before its first inline or crossline, by up to 525 m. Check"),
        ({"x": 512e5, "y": -6204e5}, "does not fit"),
    ],
)
def test_a_given_grid_that_does_not_fit_says_by_how_much(error, message):
    survey = open_survey(small_area().paths, ImportOptions(grid=BinGrid(**TRUE_GRID | error)))
    assert re.search(message, said(survey))


def test_words_that_do_not_fit_the_coordinates_say_by_how_much(tmp_path):
    is_wrong = np.arange(STATIONS.source.size) % 20 == 0
    words = WORDS | {"inline": EXTRA[189] + 3 * is_wrong}
    survey = opened_line(tmp_path, words)
    assert f"{is_wrong.sum()} traces of {is_wrong.size:,} lie outside their bins, 150 m" in said(
        survey
    )
    assert_binned(opened_line(tmp_path, words, rebin=True), EXTRA[189] - 100, EXTRA[193] - 200)


def test_cdp_coordinates_place_a_grid_that_has_no_sources_and_receivers(tmp_path):
    centres = {181: 100 * STATIONS.midpoint.real, 185: 100 * STATIONS.midpoint.imag}
    survey = opened_line(tmp_path, without(WORDS, *COORDINATES) | centres)
    np.testing.assert_allclose(survey.points, SMALL.grid.point(survey.cmps), atol=0.02, rtol=0)


def test_without_coordinates_the_words_alone_make_the_grid(tmp_path):
    survey = opened_line(tmp_path, without(WORDS, *COORDINATES))
    assert_binned(survey)
    assert survey.points is None
    with pytest.raises(MoveoutError, match="`cmp_spacing`"):
        survey.spacing  # noqa: B018


@pytest.mark.parametrize(
    ("choice", "spacing", "first"), [({"inline": 108}, 25, 201), ({"crossline": 215}, 50, 101)]
)
def test_a_line_of_wide_azimuths_is_straight_and_says_that_they_are_wide(choice, spacing, first):
    line = open_survey(small_area().paths, ImportOptions(**choice))
    np.testing.assert_allclose(line.positions, spacing * (line.cmps - first), atol=0.01)
    assert "crooked" not in said(line)
    assert "too wide for 2-D methods" in said(line)
    assert str(line.line) in line.name


def test_a_bin_without_traces_is_named_with_the_nearest_that_has_some():
    with pytest.raises(MoveoutError, match=r"no traces at inline 112, crossline 201: the nearest"):
        small_area().gather(bin_number(112, 201))
    with pytest.raises(MoveoutError, match="give an inline and a crossline"):
        small_area().gather(205)


def test_a_project_of_1_0_that_took_rows_of_gathers_for_a_line_keeps_them_so(tmp_path):
    words = without_shots(1, 0)[0]
    (tmp_path / "rows.sgy").write_bytes(segy(tagged(words["sx"].size), words))
    line = moveout.open(shutil.copy(ROWS_IN_FORMAT_1, tmp_path))
    assert open_survey(tmp_path / "rows.sgy").grid.is_area
    assert (line.survey.cmps.tolist(), line.survey.fold.max()) == ([1, 2], 1110)
    assert line.picks[2].velocities.tolist() == [2000]
