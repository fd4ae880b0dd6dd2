import os

import numpy as np
import pytest

from moveout import ImportOptions, MoveoutError, NeedsInput, open_survey, semblance
from moveout.base import limits
from seismic_files import (
    assert_line,
    file_header,
    opened,
    opened_line,
    records,
    reflection,
    said,
    segy,
    shot_line,
    su,
    tagged,
    tags,
)

WORDS = shot_line(6, 8)
TRACES = tagged(48)
ONE_CMP = {"cdp": 1, "offset": 100 + 25 * np.arange(48)}


def kept(survey):
    return [int(survey.trace(k)[0]) - 1 for k in range(len(survey.traces))]


def all_but(*left_out):
    return [k for k in range(48) if k not in left_out]


@pytest.mark.parametrize("microseconds", [1, 21, 250, 32_767, 50_000])
@pytest.mark.parametrize("is_segy", [True, False])
def test_intervals_from_a_microsecond_up(tmp_path, microseconds, is_segy):
    words = WORDS | {"interval": microseconds}
    binary = {"interval": microseconds}
    content = segy(TRACES, words, binary=binary) if is_segy else su(TRACES, words)
    assert opened(tmp_path, content).time.step == microseconds / 1e6


@pytest.mark.parametrize(
    ("in_binary", "in_traces", "ambiguous"),
    [(0, 2000, False), (2000, 0, False), (2000, 4000, True)],
)
def test_a_missing_interval_is_filled_and_a_disagreement_is_ambiguous(
    tmp_path, in_binary, in_traces, ambiguous
):
    survey = opened_line(tmp_path, WORDS | {"interval": in_traces}, {"interval": in_binary})
    assert (survey.time.step, survey.ambiguous) == (0.002, ambiguous)
    assert ("2000 µs was used" in said(survey)) == (in_traces != 0)


def test_no_interval_is_asked_for_and_never_assumed(tmp_path):
    survey = opened_line(tmp_path, WORDS | {"interval": 0}, {"interval": 0})
    assert survey.ambiguous
    with pytest.raises(NeedsInput, match="`interval`"):
        survey.gather(105)
    given = opened_line(tmp_path, WORDS | {"interval": 0}, {"interval": 0}, interval=0.002)
    assert (given.gather(105).time.step, given.warnings) == (0.002, ())


@pytest.mark.parametrize(
    ("delay", "scalar", "start"),
    [(-100, 0, -0.1), (200, 1, 0.2), (2505, -10, 0.2505), (12, 100, 1.2), (200, 77, 0.2)],
)
def test_delays_are_signed_and_scaled(tmp_path, delay, scalar, start):
    survey = opened_line(tmp_path, WORDS | {"delay": delay, "time_scalar": scalar})
    assert survey.time.first == pytest.approx(start)
    assert ("time scalar" in said(survey)) == (scalar == 77)


def test_su_has_no_time_scalar(tmp_path):
    survey = opened(tmp_path, su(TRACES, WORDS | {"delay": 200, "time_scalar": -10}))
    assert survey.time.first == 0.2


def test_each_trace_is_placed_at_its_own_delay(tmp_path):
    delays = np.resize([-20, 0, 40, 102], 48)
    ramps = 1 + delays[:, None] / 1000 + 0.004 * np.arange(250)
    survey = opened(tmp_path, segy(ramps, ONE_CMP | {"delay": delays}))
    gather = survey.gather(1)
    np.testing.assert_allclose(gather.traces[:, 40:240] - gather.time.values[40:240], 1, atol=1e-6)
    assert not gather.traces[3, :30].any()
    assert "delays differ" in said(survey)


def test_junk_delays_ask_for_the_start(tmp_path):
    words = WORDS | {"delay": np.resize([-30_000, 0, 30_000], 48)}
    with pytest.raises(NeedsInput, match="`start`"):
        opened_line(tmp_path, words)
    assert opened_line(tmp_path, words, start=0.0).time.count == 250


@pytest.mark.parametrize("write", [segy, su])
@pytest.mark.parametrize("lengths", [(250, 250, 200), (200, 250, 300), range(250, 298)])
def test_traces_of_other_lengths_are_padded(tmp_path, write, lengths):
    counts = np.resize(lengths, 48)
    traces = [trace[:count] for trace, count in zip(tagged(48, 300), counts, strict=True)]
    survey = opened(tmp_path, write(traces, ONE_CMP))
    np.testing.assert_array_equal(np.count_nonzero(survey.gather(1).traces, axis=1), counts)
    assert "padded" in said(survey)


@pytest.mark.parametrize("write", [segy, su])
@pytest.mark.parametrize("cut", [1, 4, 1000, 1100, 1239])
def test_a_truncated_last_trace_is_left_out(tmp_path, write, cut):
    survey = opened(tmp_path, write(TRACES, WORDS)[:-cut])
    assert kept(survey) == all_but(47)
    assert "1 incomplete trace was left out" in said(survey)


@pytest.mark.parametrize("write", [segy, su])
@pytest.mark.parametrize("tail", [b"\x1a", bytes(512), bytes(5000), b"end of tape " * 300], ids=len)
def test_trailing_bytes_lose_no_trace(tmp_path, write, tail):
    survey = opened(tmp_path, write(TRACES, WORDS) + tail)
    assert kept(survey) == all_but()
    assert "trailing data" in said(survey)


@pytest.mark.parametrize("header", [file_header(250), b""], ids=["segy", "su"])
@pytest.mark.parametrize("damaged", [(5,), (0,), (1,), (47,), (7, 8, 9), (2, 20, 40)])
@pytest.mark.parametrize("junk", [np.random.default_rng(1).bytes, bytes], ids=["noise", "zeros"])
def test_overwritten_traces_are_left_out_and_counted(tmp_path, header, damaged, junk):
    body = [junk(1240) if k in damaged else one for k, one in enumerate(records(TRACES, WORDS))]
    survey = opened(tmp_path, header + b"".join(body))
    assert kept(survey) == all_but(*damaged)
    assert f"{len(damaged)} damaged trace" in said(survey)


@pytest.mark.parametrize("header", [file_header(250), b""], ids=["segy", "su"])
@pytest.mark.parametrize("at", [1, 3, 30])
@pytest.mark.parametrize("change", [-512, -3, 7, 512])
def test_reading_resumes_after_lost_or_added_bytes(tmp_path, header, at, change):
    body = records(TRACES, WORDS)
    body[at] = body[at][:400] + b"\x55" * max(change, 0) + body[at][400 - min(change, 0) :]
    survey = opened(tmp_path, header + b"".join(body))
    assert kept(survey) == all_but(at)
    assert "1 damaged trace" in said(survey)


def test_two_segy_files_joined_end_to_end_lose_no_trace(tmp_path):
    body = records(TRACES, WORDS)
    halves = (file_header(250) + b"".join(part) for part in (body[:24], body[24:]))
    assert kept(opened(tmp_path, b"".join(halves))) == all_but()


@pytest.mark.slow
@pytest.mark.parametrize("fault", [np.nan, np.inf, -np.inf, 1e30, -3e38, 1e9])
@pytest.mark.parametrize("faulty", [slice(3, 5), slice(0, 20), slice(None)], ids=str)
def test_faulty_samples_never_poison_a_panel(tmp_path, fault, faulty):
    clean = reflection(ONE_CMP["offset"]) + np.random.default_rng(0).normal(0, 0.05, (48, 250))
    clean[faulty, 130] = 0
    spoilt = clean.copy()
    spoilt[faulty, 130] = fault
    velocities = np.linspace(1500, 2500, 21)
    expected = semblance(opened(tmp_path, segy(clean, ONE_CMP)).gather(1), velocities)
    survey = opened(tmp_path, segy(spoilt, ONE_CMP))
    np.testing.assert_array_equal(semblance(survey.gather(1), velocities).values, expected.values)
    assert "read as zero" in said(survey)


def test_strong_first_breaks_are_not_taken_for_faults(tmp_path):
    traces = np.random.default_rng(0).normal(0, 1, (48, 250))
    traces[:, 5] = 1e5 / np.arange(1, 49)
    survey = opened(tmp_path, segy(traces, ONE_CMP))
    np.testing.assert_array_equal(survey.gather(1).traces, traces.astype(np.float32))


def test_dead_traces_leave_the_fold_and_auxiliary_ones_the_gather(tmp_path):
    traces, kinds = TRACES.copy(), np.ones(48)
    traces[3], traces[6] = 0, np.nan
    kinds[[4, 10, 11, 12]] = 2, 4, 6, 9
    survey = opened(tmp_path, segy(traces, ONE_CMP | {"kind": kinds}))
    assert [tag for tag in tags(survey.gather(1)) if tag >= 0] == all_but(3, 4, 6, 10, 11, 12)
    assert survey.fold.tolist() == [42]
    assert "3 dead traces" in said(survey)
    assert "3 auxiliary traces" in said(survey)


def write_parts(folder, second_interval=4000):
    first, second = ({k: word[part] for k, word in WORDS.items()} for part in np.s_[:24, 24:])
    (folder / "a").write_bytes(segy(TRACES[:24], first, code=1))
    (folder / "b").write_bytes(su(TRACES[24:], second | {"interval": second_interval}))
    return [folder / "a", folder / "b"]


def test_a_line_may_be_split_over_files_of_different_formats(tmp_path):
    survey = open_survey(write_parts(tmp_path))
    assert_line(survey, WORDS)
    assert tags(survey.gather(108)).tolist() == np.flatnonzero(WORDS["cdp"] == 108)[::-1].tolist()


def test_files_with_different_intervals_are_not_one_line(tmp_path):
    with pytest.raises(MoveoutError, match="2 ms and 4 ms"):
        open_survey(write_parts(tmp_path, 2000))


def test_nothing_is_written_beside_the_data(tmp_path):
    paths = write_parts(tmp_path)
    tmp_path.chmod(0o555)
    try:
        assert open_survey(paths).gather(108).live.all()
        assert sorted(tmp_path.iterdir()) == paths
    finally:
        tmp_path.chmod(0o755)


@pytest.mark.parametrize(
    ("harm", "cause"), [(os.unlink, "does not exist"), (lambda p: os.truncate(p, 5000), "shrunk")]
)
def test_a_file_that_vanishes_or_shrinks_while_open_is_an_error(tmp_path, harm, cause):
    survey = opened_line(tmp_path, WORDS)
    harm(survey.paths[0])
    with pytest.raises(MoveoutError, match=rf"line\.sgy.*{cause}"):
        survey.gather(108)


def test_a_file_that_is_put_back_can_be_read_again(tmp_path):
    survey = opened_line(tmp_path, WORDS)
    survey.paths[0].rename(tmp_path / "away").rename(survey.paths[0])
    assert survey.gather(108).live.all()


def test_a_gather_past_the_limit_is_refused(tmp_path):
    pair = su(tagged(2, 1), {"cdp": 1, "offset": [10, 20]})
    (tmp_path / "big").write_bytes(pair * (limits.MAX_GATHER_TRACES // 2 + 1))
    with pytest.raises(MoveoutError, match="limit of 50,000 traces"):
        open_survey(tmp_path / "big", ImportOptions()).gather(1)
