import numpy as np
import pytest

from moveout import NeedsInput
from moveout.files.seismic.sorting import sort_traces
from seismic_files import COORDINATES, on_map, opened_line, shot_line, tags, without

WORDS = shot_line(8, 10, near=-225)


def groups(sorting):
    return sorted(sorted(tags(sorting.gather(k)[0])) for k in range(sorting.keys.values.size))


def sharing(word):
    return sorted(np.flatnonzero(word == value).tolist() for value in np.unique(word))


@pytest.mark.parametrize(
    ("domain", "key"), [("shot", "sx"), ("receiver", "gx"), ("offset", "offset")]
)
@pytest.mark.parametrize(
    "left_out", [(), ("shot",), ("cdp", "offset"), COORDINATES, (*COORDINATES, "shot")]
)
@pytest.mark.parametrize("heading", [1, np.exp(2.5j)], ids=["east", "north-west"])
def test_each_gather_holds_the_traces_that_share_its_key(tmp_path, domain, key, left_out, heading):
    words = without(on_map(WORDS, lambda distance: distance * heading), *left_out)
    survey = opened_line(tmp_path, words, cmp_spacing=25)
    assert groups(sort_traces(survey, domain)) == sharing(WORDS[key])


@pytest.mark.parametrize(
    "change", [{"cdp": 500 - WORDS["cdp"]}, {"offset": -WORDS["offset"]}], ids=["cdp", "offset"]
)
@pytest.mark.parametrize("left_out", [(), COORDINATES])
def test_receivers_are_found_whichever_way_numbers_and_offsets_run(tmp_path, change, left_out):
    survey = opened_line(tmp_path, without(WORDS | change, *left_out), cmp_spacing=25)
    assert groups(sort_traces(survey, "receiver")) == sharing(WORDS["gx"])


def test_common_offsets_survive_positioning_noise(tmp_path):
    noise = np.random.default_rng(0).integers(-4, 5, 80)
    words = without(WORDS, *COORDINATES) | {"offset": WORDS["offset"] + noise}
    assert groups(sort_traces(opened_line(tmp_path, words), "offset")) == sharing(WORDS["offset"])


def test_irregular_offsets_fall_into_classes_that_do_not_overlap(tmp_path):
    offsets = np.random.default_rng(0).integers(100, 2000, 400)
    survey = opened_line(tmp_path, {"cdp": 1 + np.arange(400) // 20, "offset": offsets})
    classes = sorted(sorted(offsets[group]) for group in groups(sort_traces(survey, "offset")))
    assert 15 <= len(classes) <= 40
    assert [offset for one in classes for offset in one] == sorted(offsets)


def test_gathers_are_laid_out_by_offset_or_by_cmp(tmp_path):
    survey = opened_line(tmp_path, WORDS)
    gather, axis = sort_traces(survey, "shot").gather(2)
    assert (axis.name, tags(gather).tolist()) == ("Offset", list(range(20, 30)))
    np.testing.assert_array_equal(axis.values, WORDS["offset"][20:30])
    gather, axis = sort_traces(survey, "offset").gather(0)
    np.testing.assert_array_equal(axis.values, WORDS["cdp"][::10])


def test_shots_can_be_seen_without_geometry_or_an_interval(tmp_path):
    survey = opened_line(tmp_path, {"shot": WORDS["shot"], "interval": 0}, {"interval": 0})
    assert groups(sort_traces(survey, "shot")) == sharing(WORDS["shot"])
    with pytest.raises(NeedsInput):
        sort_traces(survey, "receiver")
