import numpy as np
import pytest

from moveout import HeaderBytes, MoveoutError, NeedsInput
from seismic_files import (
    COORDINATES,
    assert_line,
    on_map,
    opened,
    opened_line,
    said,
    scaled,
    segy,
    shot_line,
    tagged,
    tags,
    without,
)

WORDS = shot_line()
UTM = 500_000 + 6_000_000j
LEFT_OUT = pytest.mark.parametrize("left_out", [(), ("cdp",), ("offset",), ("cdp", "offset")])


def precise(words):
    return scaled(words, 100) | {"scalar": -100}


@LEFT_OUT
@pytest.mark.parametrize("azimuth", [0, 30, 90, 135, 180, 250, 270])
def test_a_line_may_run_in_any_direction(tmp_path, azimuth, left_out):
    words = on_map(WORDS, lambda distance: UTM + distance * np.exp(1j * np.radians(azimuth)))
    survey = opened_line(tmp_path, without(words, *left_out))
    assert_line(survey, WORDS, within=1.5)
    assert not survey.ambiguous
    assert "crooked" not in said(survey)


@pytest.mark.slow
@LEFT_OUT
@pytest.mark.parametrize(
    "spread",
    [
        {"near": -275},
        {"near": -100, "step": -50},
        {"near": -650},
        {"shot_step": 25},
        {"shot_step": 150},
        {"near": 130},
        {"shots": 400, "channels": 6, "step": 12.5, "shot_step": 12.5},
    ],
    ids=str,
)
def test_split_trailing_and_sparse_spreads_are_binned(tmp_path, spread, left_out):
    words = shot_line(**spread)
    survey = opened_line(tmp_path, without(words, *left_out))
    assert_line(survey, words, spacing=abs(spread.get("step", 50)) / 2, within=1.1)


def test_duplicate_offsets_are_all_kept(tmp_path):
    words = {name: np.tile(word, 2) for name, word in WORDS.items()}
    survey = opened_line(tmp_path, words)
    assert_line(survey, words)
    assert sorted(tags(survey.gather(112))) == np.flatnonzero(words["cdp"] == 112).tolist()


def test_gaps_in_the_cdp_numbers_keep_their_distance(tmp_path):
    words = {name: word[~np.isin(WORDS["cdp"], (105, 110, 111))] for name, word in WORDS.items()}
    assert_line(opened_line(tmp_path, words), words)
    bare = opened_line(tmp_path, without(words, *COORDINATES), cmp_spacing=25)
    assert_line(bare, words)
    with pytest.raises(MoveoutError, match=r"no CMP 110.*nearest is 109"):
        bare.gather(110)


@pytest.mark.parametrize(
    "numbers", [500 - WORDS["cdp"], WORDS["cdp"] - 110], ids=["down", "signed"]
)
def test_cdp_numbers_may_descend_or_pass_through_zero(tmp_path, numbers):
    survey = opened_line(tmp_path, WORDS | {"cdp": numbers})
    assert_line(survey, WORDS | {"cdp": numbers})
    assert survey.warnings == ()


def test_cdp_numbers_in_steps_make_supergathers_of_neighbours(tmp_path):
    survey = opened_line(tmp_path, WORDS | {"cdp": 10 * WORDS["cdp"]})
    np.testing.assert_allclose(np.diff(survey.positions), 25)
    assert set(WORDS["cdp"][tags(survey.gather(1150, 3))]) == {114, 115, 116}


def arc(radius):
    return lambda distance: UTM + radius * np.exp(1j * distance / radius)


def dog_leg(distance):
    return UTM + np.minimum(distance, 4000) + np.maximum(distance - 4000, 0) * np.exp(1.2j)


@pytest.mark.parametrize("place", [arc(4000), arc(2500), dog_leg], ids=["bend", "bow", "dog leg"])
@pytest.mark.parametrize("left_out", [("offset",), ("cdp", "offset")])
def test_a_crooked_line_is_binned_along_its_course(tmp_path, place, left_out):
    true = shot_line(shots=120)
    survey = opened_line(tmp_path, precise(without(on_map(true, place), *left_out)))
    geometry = survey.geometry
    along = survey.positions[np.searchsorted(survey.cmps, geometry.cmp_of)]
    expected = 25 * (true["cdp"][geometry.traces] - 101)
    np.testing.assert_allclose(along, expected, atol=0.02 * expected.max())
    assert max(np.ptp(expected[survey.members(cmp)]) for cmp in survey.cmps) <= 50


@pytest.mark.parametrize("skid", [40, 80])
def test_scattered_shots_are_reported_and_not_taken_for_3d(tmp_path, skid):
    true = shot_line(shots=80, channels=24, step=25, shot_step=25)
    aside = np.random.default_rng(0).normal(0, skid, 80)[true["shot"] - 1]
    survey = opened_line(tmp_path, without(true, "offset", "cdp") | {"sy": aside})
    assert "midpoints scatter" in said(survey)
    assert survey.positions[-1] == pytest.approx(12.5 * np.ptp(true["cdp"]), rel=0.02)


def test_a_feathered_streamer_with_noisy_positions_is_one_line(tmp_path):
    true = shot_line(shots=60, channels=48, near=-150, step=-25, shot_step=25)
    random = np.random.default_rng(0)
    feather = np.radians(6 + 4 * np.sin(true["shot"] / 10))
    source = true["sx"] + random.normal(0, 1, 60)[true["shot"] - 1]
    receiver = source + true["offset"] * np.exp(1j * feather) + random.normal(0, 0.5, 2880)
    words = {"shot": true["shot"], "sx": source, "gx": receiver.real, "gy": receiver.imag}
    survey = opened_line(tmp_path, precise(words))
    assert np.median(np.diff(survey.positions)) == pytest.approx(12.5, rel=0.02)
    assert 22 <= survey.fold.max() <= 30


def test_without_coordinates_picking_works_and_the_spacing_is_asked_for(tmp_path):
    survey = opened_line(tmp_path, without(WORDS, *COORDINATES))
    assert survey.warnings == ()
    assert survey.gather(112).offsets.tolist() == [150, 250, 350, 450, 550, 650]
    with pytest.raises(NeedsInput, match="`cmp_spacing`"):
        _ = survey.positions


@pytest.mark.parametrize(
    "coordinates",
    [
        {"sx": 0, "gx": WORDS["offset"]},
        {"sx": -WORDS["offset"] / 2, "gx": WORDS["offset"] / 2},
        dict(zip(COORDINATES, np.random.default_rng(0).integers(0, 3000, (4, 144)), strict=True)),
        {"sx": 0, "gx": WORDS["gx"]},
    ],
    ids=["from the source", "from the midpoint", "junk", "receivers only"],
)
def test_coordinates_that_are_not_positions_leave_the_cdps_alone(tmp_path, coordinates):
    survey = opened_line(tmp_path, WORDS | coordinates, cmp_spacing=25)
    assert_line(survey, WORDS)
    assert "were ignored" in said(survey)


@pytest.mark.parametrize(
    "numbers",
    [WORDS["shot"], WORDS["channel"], np.arange(144) + 1, 1],
    ids=["shot", "channel", "trace", "constant"],
)
def test_a_cdp_word_that_holds_something_else_is_never_used_silently(tmp_path, numbers):
    survey = opened_line(tmp_path, WORDS | {"cdp": numbers})
    assert_line(survey, WORDS)
    assert "binned from the coordinates" in said(survey)
    bare = opened_line(tmp_path, without(WORDS, *COORDINATES) | {"cdp": numbers})
    assert bare.ambiguous
    assert "`spread`" in said(bare)


@pytest.mark.parametrize("left_out", [(), COORDINATES])
def test_one_shot_is_one_gather(tmp_path, left_out):
    survey = opened_line(tmp_path, without(shot_line(shots=1), *left_out))
    assert survey.fold.tolist() == [12]
    assert "one gather" in said(survey)


@pytest.mark.parametrize(
    "junk",
    [{"offset": 2e9}, {"cdp": 2e9}, {"cdp": 0}, {"gx": -2e9}, dict.fromkeys(COORDINATES, 0)],
    ids=str,
)
def test_a_few_traces_with_junk_geometry_are_left_out(tmp_path, junk):
    words = on_map(WORDS, lambda distance: UTM + distance)
    spoilt = np.isin(np.arange(144), (40, 77))
    words |= {name: np.where(spoilt, value, words[name]) for name, value in junk.items()}
    survey = opened_line(tmp_path, words)
    assert sorted(survey.geometry.traces) == np.flatnonzero(~spoilt).tolist()
    np.testing.assert_allclose(survey.positions, 25 * np.arange(34), atol=0.01)
    assert len(survey.warnings) == 1
    assert "2 traces left out" in said(survey)


@pytest.mark.parametrize("placed", [4, 9])
def test_coordinates_on_only_some_shots_lose_no_trace(tmp_path, placed):
    words = scaled(on_map(WORDS, lambda distance: UTM + distance), WORDS["shot"] <= placed)
    survey = opened_line(tmp_path, words, cmp_spacing=25)
    assert_line(survey, WORDS)
    assert "ignored" in said(survey)


def test_a_lone_cmp_stays_whole_though_its_midpoints_scatter(tmp_path):
    offsets = 100.0 * np.arange(1, 25)
    midpoints = 5000 + np.random.default_rng(0).normal(0, 4, 24)
    words = {"cdp": 7, "sx": midpoints - offsets / 2, "gx": midpoints + offsets / 2}
    survey = opened_line(tmp_path, precise(words))
    assert (survey.cmps.tolist(), survey.warnings) == ([7], ())


def test_dead_padding_traces_make_no_cmp(tmp_path):
    words = {name: np.append(word, [0, 0]) for name, word in WORDS.items()}
    traces = np.vstack([tagged(144), np.zeros((2, 250))])
    assert_line(opened(tmp_path, segy(traces, words)), WORDS)


def test_rebinning_takes_a_given_spacing(tmp_path):
    survey = opened_line(tmp_path, WORDS, rebin=True, cmp_spacing=50)
    np.testing.assert_allclose(survey.positions, 50 * np.arange(survey.cmps.size))
    assert survey.fold.max() == 12


def test_geometry_may_come_from_other_bytes(tmp_path):
    words = {181: WORDS["cdp"], 233: WORDS["offset"]}
    assert opened_line(tmp_path, words).problem.option == "spread"
    moved = HeaderBytes(cdp=181, offset=233)
    assert_line(opened_line(tmp_path, words, header_bytes=moved, cmp_spacing=25), WORDS)


@pytest.mark.parametrize(
    "words",
    [{}, {"offset": 100}, {"sx": 25 * np.arange(40), "gx": 25 * np.arange(40)}],
    ids=["numbers", "one offset", "coordinates"],
)
def test_a_stacked_section_is_named_as_such(tmp_path, words):
    survey = opened_line(tmp_path, words | {"cdp": np.arange(40) + 1})
    with pytest.raises(MoveoutError, match=r"line\.sgy.*stacked section"):
        survey.gather(1)


@pytest.mark.parametrize("cdp", [0, 7, 101 + np.arange(24)], ids=["none", "one", "each its own"])
def test_a_cmp_spacing_spreads_one_shot_along_a_line(tmp_path, cdp):
    words = shot_line(1, 24)
    survey = opened_line(tmp_path, words | {"cdp": cdp}, cmp_spacing=25)
    assert_line(survey, words)
    assert survey.ends.source.places == pytest.approx([-50])
