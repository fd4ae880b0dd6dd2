"""Header words that change what the samples mean are used or reported."""

import json
import struct
from pathlib import Path

import numpy as np
import pytest

from moveout import MoveoutError, NeedsInput, Spread, load_project
from seismic_files import (
    assert_line,
    file_header,
    opened,
    opened_line,
    records,
    said,
    segy,
    shot_line,
    su,
    tagged,
    tags,
    text_page,
)

FIXTURES = Path(__file__).parents[3] / "session" / "fixtures"
LINE = shot_line(4, 6)
ONE_CMP = {"cdp": 1, "offset": 50 * np.arange(1, 13)}
THREE_TIMES = {"cdp": 1, "offset": np.repeat(ONE_CMP["offset"], 3)}


@pytest.mark.parametrize(
    ("ids", "component", "first"),
    [
        ((13, 12, 14), None, 1),
        ((14, 13, 1), None, 2),
        ((17, 16, 15), None, 2),
        ((11, 13, 12), None, 2),
        ((13, 14, 12 + 16384), None, 2),
        ((145, 143, 144), None, 1),
        ((11, 12, 14), "pressure", 0),
        ((12, 13, 14), "in-line", 2),
    ],
)
def test_one_component_is_read(tmp_path, ids, component, first):
    survey = opened_line(tmp_path, THREE_TIMES | {"kind": np.tile(ids, 12)}, component=component)
    assert tags(survey.gather(1)).tolist() == list(range(first, 36, 3))
    assert ("several components" in said(survey)) == survey.ambiguous == (component is None)


def test_components_are_mixed_only_on_request_and_a_missing_one_is_refused(tmp_path):
    words = THREE_TIMES | {"kind": np.tile((12, 13, 14), 12)}
    survey = opened_line(tmp_path, words, component="all")
    assert survey.fold.tolist() == [36]
    assert "mixed in every gather" in said(survey)
    with pytest.raises(NeedsInput, match=r"no radial component.*vertical \(12\)"):
        opened_line(tmp_path, words, component="radial")
    assert "shear" in said(opened_line(tmp_path, ONE_CMP | {"kind": 14}))


def test_a_project_of_format_1_reads_the_traces_that_it_was_picked_on(tmp_path):
    words = THREE_TIMES | {"kind": np.tile((12, 13, 14), 12), "weight": 4}
    traces = np.round(tagged(36))
    survey = opened(tmp_path, segy(traces, words, code=3))
    data = {"path": "line.sgy", "last_seen_at": "", "checksum": survey.traces.checksums[0]}
    stored = json.loads((FIXTURES / "version-1.moveout").read_text("utf-8"))
    (tmp_path / "old.moveout").write_text(json.dumps(stored | {"data": [data], "options": {}}))
    reopened = load_project(tmp_path / "old.moveout").open_survey()
    np.testing.assert_array_equal(reopened.gather(1).traces, traces)
    assert "mixed in every gather" in said(reopened)


def test_a_spread_steps_by_station_and_not_by_component(tmp_path):
    words = {"shot": np.repeat(LINE["shot"], 3), "channel": np.tile(np.arange(1, 19), 4)}
    words["kind"] = np.tile((14, 12, 13), 24)
    survey = opened_line(tmp_path, words, spread=Spread(100, 50, 50))
    assert np.unique(survey.geometry.offsets).tolist() == [100, 150, 200, 250, 300, 350]


@pytest.mark.parametrize(
    ("kind", "meaning"),
    [(25, "in depth"), (130, "in depth"), (23, "tables"), (28, "electromag"), (118, "spectra")],
)
def test_traces_that_are_not_seismic_in_time_give_no_gathers(tmp_path, kind, meaning):
    with pytest.raises(NeedsInput, match=f"{meaning}.*trace id {kind}"):
        opened_line(tmp_path, ONE_CMP | {"kind": kind}).gather(1)
    forced = opened_line(tmp_path, ONE_CMP | {"kind": kind}, component="all")
    mixed = opened_line(tmp_path, ONE_CMP | {"kind": [kind] * 2 + [1] * 10})
    assert (forced.fold[0], mixed.fold[0]) == (12, 10)
    assert meaning in said(forced)
    assert meaning in said(mixed)


@pytest.mark.parametrize(("code", "order"), [(2, "<"), (3, ">"), (7, ">")])
def test_integers_are_scaled_by_their_weighting_factor(tmp_path, code, order):
    weights = np.resize([14, 10, 12, -2], 12)
    counts = np.round(np.sin(np.arange(250) / 9) * 30_000) * np.ones((12, 1))
    content = segy(counts, ONE_CMP | {"weight": weights}, order, code)
    survey = opened(tmp_path, content)
    np.testing.assert_array_equal(survey.gather(1).traces, counts / 2.0 ** weights[:, None])
    np.testing.assert_array_equal(survey.trace(0), counts[0])
    unweighted = opened(tmp_path, content, weighting=False)
    np.testing.assert_array_equal(unweighted.gather(1).traces, counts)
    assert "were not applied" in said(unweighted)


@pytest.mark.parametrize(
    ("words", "code", "warning"),
    [
        ({"weight": [3, 5] * 6}, 5, "samples are floats"),
        ({"weight": [3, 2000] * 6}, 2, "ignored as junk"),
        ({"kind": 77}, 5, "trace id 77"),
        ({"lag_b": 40}, 5, "`start=-0.04`"),
        ({"lag_a": 100, "lag_b": 25, "time_scalar": -10}, 5, "`start=-0.0125`"),
        ({"lag_a": [8, 0, 12] * 4}, 5, "8 to 12 ms into 8 traces"),
        ({"data_use": [1, 2] * 6}, 5, "6 traces marked as test"),
        ({"correlated": 1, "sweep_length": 8000}, 5, "not correlated"),
        ({"gain": [24, 36] * 6}, 5, "instrument gain"),
        ({205: [1, 2] * 6, "transduction_unit": 1}, 5, "transduction constant"),
        ({"source_type": [1, 2] * 6}, 5, "different directions"),
    ],
)
def test_a_word_that_is_not_applied_is_reported(tmp_path, words, code, warning):
    traces = np.round(tagged(12))
    survey = opened(tmp_path, segy(traces, ONE_CMP | words, code=code))
    np.testing.assert_array_equal(survey.gather(1).traces, traces)
    assert survey.time.first == 0
    assert warning in said(survey)


def test_words_that_agree_or_are_overridden_are_not_reported(tmp_path):
    usual = {"lag_b": 40, "delay": -40, "gain": 24, "correlated": 1, "data_use": 1, "weight": 3}
    assert not opened_line(tmp_path, ONE_CMP | usual).warnings
    assert not opened_line(tmp_path, ONE_CMP | {"lag_b": 40}, start=-0.04).warnings


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("revision", [(2, 0), (0, 2), (2, 1), (1, 0), (0, 0)])
def test_the_extended_interval_refines_the_short_one_in_any_revision(tmp_path, order, revision):
    binary = {
        "interval": 62,
        "precise_interval": 62.5,
        "revision": revision[0],
        "minor": revision[1],
    }
    survey = opened(tmp_path, segy(tagged(12), ONE_CMP | {"interval": 62}, order, 5, binary))
    assert survey.time.step == 62.5e-6


@pytest.mark.parametrize(("revision", "step"), [(2, 4e-10), (1, 4e-4)])
def test_an_extended_interval_that_contradicts_the_short_one_is_said(tmp_path, revision, step):
    binary = {"interval": 400, "precise_interval": 4e-4, "revision": revision}
    survey = opened_line(tmp_path, ONE_CMP | {"interval": 400}, binary)
    assert survey.time.step == pytest.approx(step)
    assert "0.0004 µs" in said(survey)


@pytest.mark.parametrize("write", [segy, su])
def test_a_negative_interval_is_asked_about_or_said(tmp_path, write):
    def content(word):
        binary = {"binary": {"interval": word}} if write is segy else {}
        return write(tagged(12), ONE_CMP | {"interval": word}, **binary)

    with pytest.raises(NeedsInput, match="negative sample interval, -4000"):
        opened(tmp_path, content(2**16 - 4000))
    assert "without a sign, as 50000" in said(opened(tmp_path, content(50_000)))


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("pages", [0, 2])
@pytest.mark.parametrize("encoding", ["ascii", "cp037"])
def test_a_tape_label_is_stepped_over(tmp_path, order, pages, encoding):
    label = "   1SY1.0RECORD".ljust(128).encode(encoding)
    header = file_header(250, order, texts=pages) + text_page("MORE TEXT") * pages
    survey = opened(tmp_path, label + header + b"".join(records(tagged(24), LINE, order)))
    assert_line(survey, LINE)
    assert survey.traces.layouts[0].text.startswith("C 1 A TEST LINE")
    assert not survey.warnings


def test_a_file_cut_between_traces_is_told_by_its_stated_count(tmp_path):
    content = bytearray(segy(tagged(24), LINE, binary={"revision": 2}))
    struct.pack_into(">Q", content, 3512, 30)
    assert "24 of the 30 traces" in said(opened(tmp_path, content))


@pytest.mark.parametrize(
    ("name", "start", "words"),
    [
        ("0001.raw", b"\0\1\x80\x58", "SEG-D.*segdread"),
        ("tape", b"   1SD3.0RECORD", "SEG-D"),
        ("shot.SGD", b"", "SEG-D"),
        ("data", b'sfspike\n\tn1=100 d1=0.004\n\tin="stdin"\n\x0c\x0c\x04', "RSF.*sfsegywrite"),
        ("FILE001.DZT", b"\xff\0", "GSSI radar.*SEG-Y"),
        ("line.dt1", b"", "Sensors & Software radar"),
        ("line.rd3", b"", "MALÅ radar"),
        ("line.sgy", bytes(3296) + b"\2\1\4\3".ljust(205, b"\0") + b"\2", "swapped in pairs"),
    ],
    ids=range(8),
)
def test_other_formats_are_named_with_a_way_to_convert_them(tmp_path, name, start, words):
    with pytest.raises(MoveoutError, match=words):
        opened(tmp_path, start + np.random.default_rng(0).bytes(9000), name)


def test_a_name_does_not_outweigh_sound_headers(tmp_path):
    assert_line(opened(tmp_path, su(tagged(24), LINE), "converted.segd"), LINE)
