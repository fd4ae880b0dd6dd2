import numpy as np
import pytest

from moveout import NeedsInput, Unit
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
    text_page,
    without,
)

WORDS = shot_line()
BARE = without(WORDS, "cdp", "offset")


@pytest.mark.parametrize(("scalar", "factor"), [(0, 1), (1, 1), (-1, 1), (10, 0.1), (-100, 100)])
@pytest.mark.parametrize("words", [WORDS, BARE], ids=["words", "coordinates only"])
def test_scalars_multiply_or_divide(tmp_path, scalar, factor, words):
    survey = opened_line(tmp_path, scaled(words, factor) | {"scalar": scalar})
    assert_line(survey, WORDS)
    assert "scalar" not in said(survey)


def test_each_trace_may_have_its_own_scalar(tmp_path):
    factors = np.resize([1, 10, 100], 144)
    survey = opened_line(tmp_path, scaled(WORDS, factors) | {"scalar": -factors})
    assert_line(survey, WORDS)
    assert survey.warnings == ()


@pytest.mark.parametrize(
    ("scalar", "factor"),
    [(-100, 1), (-10000, 1), (100, 1), (10, 1), (0, 100), (100, 100), (-3, 1), (32, 1)],
)
def test_a_wrong_scalar_is_mended_by_the_offset_word(tmp_path, scalar, factor):
    survey = opened_line(tmp_path, scaled(WORDS, factor) | {"scalar": scalar})
    assert_line(survey, WORDS)
    assert "scalar is wrong" in said(survey)


@pytest.mark.parametrize("usual", [1, -1000])
def test_a_scalar_that_is_different_on_one_shot_is_mended(tmp_path, usual):
    survey = opened_line(tmp_path, WORDS | {"scalar": np.where(WORDS["shot"] == 1, -10000, usual)})
    assert_line(survey, WORDS)
    assert "scalar is wrong" in said(survey)


@pytest.mark.parametrize(("scalar", "factor"), [(-10, 10), (-100, 100), (-1000, 1000), (10, 0.1)])
def test_an_offset_word_that_was_scaled_too_is_scaled_back(tmp_path, scalar, factor):
    words = scaled(WORDS, factor, (*COORDINATES, "offset")) | {"scalar": scalar}
    survey = opened_line(tmp_path, words)
    assert_line(survey, WORDS)
    assert "scaled too" in said(survey)
    assert_line(opened_line(tmp_path, words, offsets="coordinates"), WORDS)


def test_a_scaled_offset_word_without_coordinates_takes_the_scalar(tmp_path):
    words = {"cdp": WORDS["cdp"], "offset": 100 * WORDS["offset"], "scalar": -100}
    survey = opened_line(tmp_path, words, cmp_spacing=25)
    assert_line(survey, WORDS)
    assert survey.ambiguous


@pytest.mark.parametrize("scalar", [-1000, 1000, 77])
def test_a_wrong_scalar_with_nothing_to_check_it_is_doubted(tmp_path, scalar):
    assert opened_line(tmp_path, BARE | {"scalar": scalar}).ambiguous
    assert_line(opened_line(tmp_path, BARE | {"scalar": scalar}, scalar=1), WORDS)


def test_offsets_in_feet_beside_coordinates_in_metres_are_named(tmp_path):
    words = scaled(WORDS, 30.48) | {"scalar": -100}
    assert "feet and metres" in said(opened_line(tmp_path, words))
    assert_line(opened_line(tmp_path, words, unit="ft"), WORDS, 0.3048)


def test_a_disagreement_is_reported_and_either_side_can_be_chosen(tmp_path):
    words = WORDS | {"offset": WORDS["offset"] + 60}
    survey = opened_line(tmp_path, words)
    assert_line(survey, words)
    assert survey.ambiguous
    assert "144 traces of 144, by up to 60 m" in said(survey)
    assert_line(opened_line(tmp_path, words, offsets="coordinates"), WORDS)


def test_a_junk_offset_word_gives_way_to_the_coordinates(tmp_path):
    junk = np.random.default_rng(0).integers(10**8, 2 * 10**9, 144)
    survey = opened_line(tmp_path, WORDS | {"offset": junk})
    assert_line(survey, WORDS)
    assert "offset word was ignored" in said(survey)
    assert "offset word was used" not in said(survey)


@pytest.mark.parametrize("whole", [np.round, np.trunc])
def test_a_short_spread_takes_its_fractions_from_the_coordinates(tmp_path, whole):
    true = shot_line(near=0.75, step=0.5, shot_step=0.5)
    words = scaled(true, 100) | {"scalar": -100, "offset": whole(true["offset"])}
    survey = opened_line(tmp_path, words | {"interval": 250}, {"interval": 250})
    assert_line(survey, true, spacing=0.25)
    assert survey.warnings == ()


@pytest.mark.parametrize(
    ("stated", "given", "unit"),
    [
        (1, None, "m"),
        (2, None, "ft"),
        (0, None, "m"),
        (77, None, "m"),
        (0, "ft", "ft"),
        (2, "m", "m"),
    ],
)
def test_the_unit_is_stated_given_or_openly_assumed(tmp_path, stated, given, unit):
    survey = opened_line(tmp_path, WORDS, {"unit": stated}, unit=given)
    assert survey.unit == unit
    assert_line(survey, WORDS, Unit(unit).metres)
    assert ("metres were assumed" in said(survey)) == (stated not in (1, 2) and not given)


def test_feet_in_the_text_header_alone_make_the_unit_ambiguous(tmp_path):
    page = text_page("C 7 GROUP INTERVAL 50 FEET")
    assert opened(tmp_path, segy(tagged(144), WORDS, binary={"unit": 0}, text=page)).ambiguous


def in_degrees(words, longitude):
    """North-east at 60° N, where a degree is 55,800 m of longitude and 111,412 m of latitude."""

    def place(distance):
        east = (longitude + 0.6 * distance / 55_800 + 180) % 360 - 180
        return east + 1j * (60 + 0.8 * (distance - 1500) / 111_412)

    return on_map(words, place)


@pytest.mark.parametrize("longitude", [3, -100, 179.985])
@pytest.mark.parametrize("words", [WORDS, BARE], ids=["words", "coordinates only"])
def test_arc_seconds_become_distances(tmp_path, words, longitude):
    angles = scaled(in_degrees(words, longitude), 3600e3) | {"scalar": -1000, "angle_unit": 2}
    survey = opened_line(tmp_path, angles)
    assert_line(survey, WORDS, within=0.5)
    assert "arcseconds" in said(survey)


def test_degrees_minutes_and_seconds_become_distances(tmp_path):
    words = in_degrees(WORDS, 3)
    for name in COORDINATES:
        minutes, seconds = np.divmod(words[name] * 3600, 60)
        words[name] = 100 * (minutes // 60 * 10000 + minutes % 60 * 100 + seconds)
    survey = opened_line(tmp_path, words | {"scalar": -100, "angle_unit": 4})
    assert_line(survey, WORDS, within=0.5)


@pytest.mark.parametrize("flag", [3, 0, 1])
@pytest.mark.parametrize("left_out", [(), ("cdp", "offset")])
def test_degrees_are_recognised_even_without_their_flag(tmp_path, flag, left_out):
    true = shot_line(near=200, step=200, shot_step=200)
    words = scaled(in_degrees(without(true, *left_out), 3), 1e4)
    survey = opened_line(tmp_path, words | {"scalar": -10000, "angle_unit": flag})
    assert_line(survey, true, spacing=100, within=15)
    assert "degrees" in said(survey)


def test_arc_seconds_without_their_flag_are_recognised_by_the_offsets(tmp_path):
    survey = opened_line(tmp_path, scaled(in_degrees(WORDS, 3), 3600e2) | {"scalar": -100})
    assert_line(survey, WORDS, within=0.5)
    assert "arcseconds" in said(survey)


@pytest.mark.parametrize("flag", [2, 3])
def test_lengths_that_are_flagged_as_angles_stay_lengths(tmp_path, flag):
    survey = opened_line(tmp_path, WORDS | {"angle_unit": flag})
    assert_line(survey, WORDS)
    assert "read as lengths" in said(survey)


def test_receivers_too_far_for_the_record_ask_for_the_geometry(tmp_path):
    survey = opened_line(tmp_path, BARE | {"sx": 2_000_000})
    with pytest.raises(NeedsInput, match=r"km from their source.*`spread`"):
        survey.gather(1)


def test_projected_points_lead_back_to_their_longitude_and_latitude(tmp_path):
    words = on_map(shot_line(), lambda x: 100 * (10800 + 201600j + x * (0.04 + 0.023j)))
    words = without(words, "offset") | {"scalar": -100, "angle_unit": 2}
    geometry = opened_line(tmp_path, words).geometry
    given = (np.round(words["gx"]) + 1j * np.round(words["gy"]))[geometry.traces] / 100
    found = geometry.projection.arcseconds(geometry.stations.receiver)
    np.testing.assert_allclose(found, given, rtol=0, atol=1e-6)
    assert opened_line(tmp_path, shot_line()).geometry.projection is None
