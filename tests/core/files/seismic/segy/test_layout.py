import gzip
import io
import zipfile

import numpy as np
import pytest

from moveout import ImportOptions, MoveoutError, NeedsInput, open_survey
from seismic_files import (
    assert_line,
    file_header,
    ibm_words,
    opened,
    records,
    reflection,
    said,
    segy,
    shot_line,
    su,
    tagged,
    text_page,
)

WORDS = shot_line(4, 6)
TRACES = tagged(24)
ORDERS = pytest.mark.parametrize("order", "><")


def assert_samples(survey, traces=TRACES):
    np.testing.assert_array_equal([survey.trace(k) for k in range(len(survey.traces))], traces)


@ORDERS
@pytest.mark.parametrize("write", [segy, su])
@pytest.mark.parametrize("name", ["line.sgy", "line.su", "line", "línea 7 小文件 %41.txt"])
def test_content_tells_the_format_and_byte_order(tmp_path, write, order, name):
    survey = opened(tmp_path, write(TRACES, WORDS, order), name)
    assert_samples(survey)
    assert_line(survey, WORDS)
    assert not survey.ambiguous


@pytest.mark.slow
@ORDERS
@pytest.mark.parametrize("samples", [257, 514, 1028, 256, 1024, 840, 1])
@pytest.mark.parametrize("count", [1, 2, 24])
def test_su_byte_order_is_found_when_the_count_fits_both_ways(tmp_path, order, samples, count):
    words = {name: word[:count] for name, word in WORDS.items()}
    survey = opened(tmp_path, su(tagged(count, samples), words, order))
    assert_samples(survey, tagged(count, samples).astype(np.float32))
    assert survey.time.step == 0.004


@ORDERS
def test_su_samples_that_look_like_a_binary_header_do_not_make_it_segy(tmp_path, order):
    content = bytearray(su(tagged(24, 1000), WORDS, order))
    content[3200:3600] = file_header(1000, order)[3200:]
    survey = opened(tmp_path, bytes(content))
    assert not survey.traces.layouts[0].is_segy
    assert_line(survey, WORDS)


@ORDERS
@pytest.mark.parametrize("code", [1, 2, 3, 5, 6, 7, 8, 9, 10, 11, 12, 15, 16])
def test_every_sample_format_is_read_exactly(tmp_path, code, order):
    lowest = 0 if code >= 10 else -100
    traces = np.random.default_rng(0).integers(lowest, 100, (24, 30)).astype(float)
    survey = opened(tmp_path, segy(traces, WORDS, order, code))
    assert_samples(survey, traces)
    assert survey.warnings == ()


@pytest.mark.parametrize("spare_digits", [1, 2])
def test_unnormalised_ibm_floats_keep_their_values(tmp_path, spare_digits):
    traces = reflection(WORDS["offset"]) + 0.1 * np.sin(np.arange(250) / 3)
    content = segy(ibm_words(traces, spare_digits), WORDS, code=10, binary={"code": 1})
    survey = opened(tmp_path, content)
    np.testing.assert_allclose(survey.traces.read(np.arange(24)), traces, atol=3e-4)
    assert survey.warnings == ()


@pytest.mark.slow
@pytest.mark.parametrize(("held", "declared"), [(5, 1), (1, 5)])
@pytest.mark.parametrize("noise", [0.02, 0.5])
@pytest.mark.parametrize("size", [1e-3, 1, 1e4])
def test_floats_of_the_other_kind_are_doubted_and_can_be_overridden(
    tmp_path, held, declared, noise, size
):
    traces = reflection(WORDS["offset"]) + np.random.default_rng(0).normal(0, noise, (24, 250))
    content = segy(size * traces, WORDS, code=held, binary={"code": declared})
    doubted = opened(tmp_path, content)
    assert doubted.ambiguous
    assert f"`sample_format={held}`" in said(doubted)
    mended = opened(tmp_path, content, sample_format=held)
    np.testing.assert_allclose(mended.trace(3), size * traces[3], rtol=1e-5)
    assert opened(tmp_path, segy(size * traces, WORDS, code=held)).warnings == ()


@pytest.mark.parametrize("code", [0, 4, 99])
def test_an_unknown_sample_format_is_asked_for(tmp_path, code):
    content = segy(TRACES, WORDS, binary={"code": code})
    with pytest.raises(NeedsInput, match="`sample_format`"):
        opened(tmp_path, content)
    assert_samples(opened(tmp_path, content, sample_format=5))


@pytest.mark.parametrize(("held", "declared"), [(3, 1), (5, 3), (6, 5), (8, 2)])
@pytest.mark.parametrize("samples", [60, 120, 250])
def test_a_format_of_the_wrong_width_is_refused(tmp_path, held, declared, samples):
    content = segy(tagged(24, samples), WORDS, code=held, binary={"code": declared})
    with pytest.raises(NeedsInput, match="`sample_format`"):
        opened(tmp_path, content)


@pytest.mark.parametrize(
    ("page", "text"),
    [
        (text_page("C 1 CLIENT\nC 2 Line 7", "cp037"), "C 1 CLIENT\nC 2 Line 7"),
        (text_page("C 1 CLIENT\nC 2 Line 7", "ascii"), "C 1 CLIENT\nC 2 Line 7"),
        (b"C 1 CLIENT\r\nC 2 Line 7\r\n".ljust(3200, b"\0"), "C 1 CLIENT\nC 2 Line 7"),
        (bytes(3200), ""),
        (text_page("", "cp037"), ""),
        (text_page("", "ascii"), ""),
    ],
    ids=["ebcdic", "ascii", "lines", "zeros", "blank ebcdic", "blank ascii"],
)
def test_text_headers_are_decoded(tmp_path, page, text):
    survey = opened(tmp_path, segy(TRACES, WORDS, text=page))
    assert survey.traces.layouts[0].text == text
    assert_samples(survey)


@pytest.mark.parametrize("declared", [2, -1, 0, 1, 7])
@pytest.mark.parametrize("encoding", ["cp037", "ascii"])
def test_extended_text_headers_are_passed_whatever_their_count_says(tmp_path, declared, encoding):
    pages = text_page("((Notes))\nMore", encoding) + text_page("((SEG: EndText))", encoding)
    header = file_header(250, revision=1, texts=declared)
    survey = opened(tmp_path, header + pages + b"".join(records(TRACES, WORDS)))
    assert_samples(survey)
    assert "More" in survey.traces.layouts[0].text
    assert survey.warnings == ()


@ORDERS
@pytest.mark.parametrize("seed", range(12))
def test_junk_in_the_revision_bytes_and_unassigned_words_is_ignored(tmp_path, seed, order):
    random = np.random.default_rng(seed)
    header = bytearray(file_header(250, order))
    header[3260:3600] = random.bytes(340)
    header[3500] = [0, 1, 2, 200][seed % 4]
    body = (one[:180] + random.bytes(60) + one[240:] for one in records(TRACES, WORDS, order))
    survey = opened(tmp_path, bytes(header) + b"".join(body))
    assert_samples(survey)
    assert_line(survey, WORDS)
    assert (survey.time.first, survey.time.step) == (0, 0.004)


@ORDERS
@pytest.mark.parametrize(
    ("in_binary", "in_traces"), [(0, 250), (250, 0), (100, 250), (250, 100), (560, 250), (250, 560)]
)
def test_the_sample_count_that_fits_the_file_wins(tmp_path, order, in_binary, in_traces):
    content = segy(TRACES, WORDS | {"count": in_traces}, order, binary={"count": in_binary})
    survey = opened(tmp_path, content)
    assert_samples(survey)
    assert ("sample count" in said(survey)) == (in_traces != 0)
    assert_samples(opened(tmp_path, content[:-100]), TRACES[:-1])


@pytest.mark.parametrize("stated", [0, 100])
def test_a_sample_count_that_no_header_gives_is_asked_for(tmp_path, stated):
    content = segy(TRACES, WORDS | {"count": stated}, binary={"count": stated})
    with pytest.raises(NeedsInput, match="`samples`"):
        opened(tmp_path, content)
    assert_samples(opened(tmp_path, content, samples=250))


@ORDERS
@pytest.mark.parametrize("write", [segy, su])
def test_counts_over_32767_are_unsigned(tmp_path, write, order):
    traces = tagged(3, 40_000)
    assert_samples(opened(tmp_path, write(traces, shot_line(1, 3), order)), traces)


@ORDERS
def test_revision_2_gives_long_counts_precise_intervals_and_trailers(tmp_path, order):
    traces = tagged(3, 70_000)
    binary = {"revision": 2, "minor": 1, "long_count": 70_000, "trailers": 1}
    binary |= {"precise_interval": 62.5, "interval": 62}
    content = segy(traces, shot_line(1, 3) | {"interval": 62}, order, binary=binary)
    survey = opened(tmp_path, content + text_page("((SEG: EndText))"))
    assert_samples(survey, traces)
    assert survey.time.step == 62.5e-6
    assert "left out" not in said(survey)


def zipped(content):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr(zipfile.ZipInfo("line.sgy"), content)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"cmp,time,velocity\n" * 500, "not a SEG-Y or SU file"),
        (bytes(10_000), "not a SEG-Y or SU file"),
        (np.random.default_rng(0).bytes(50_000), "not a SEG-Y or SU file"),
        (TRACES.astype("f4").tobytes(), "not a SEG-Y or SU file"),
        (gzip.compress(segy(TRACES, WORDS), mtime=0), "compressed"),
        (zipped(segy(TRACES, WORDS)), "compressed"),
        (file_header(250), "has no traces"),
        (segy(TRACES, WORDS)[:4000], "has no traces"),
    ],
    ids=["empty", "text", "zeros", "noise", "floats", "gzip", "zip", "headers", "part of a trace"],
)
def test_other_files_are_refused_by_name_and_cause(tmp_path, content, cause):
    with pytest.raises(MoveoutError, match=rf"line\.sgy.*{cause}"):
        opened(tmp_path, content)


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    with pytest.raises(MoveoutError, match="does not exist"):
        open_survey(tmp_path / "absent.sgy")
    with pytest.raises(MoveoutError, match="folder"):
        open_survey(tmp_path)


def test_a_count_past_the_limit_is_refused():
    with pytest.raises(MoveoutError, match="1,000,000"):
        ImportOptions(samples=2_000_000)
