import numpy as np
import pytest

from moveout import ImportOptions, MoveoutError, Picks, Processing, Scan, Session, Work, open_survey
from moveout.methods.conditioning.kill_files import read_kills, write_kills
from moveout.methods.conditioning.killed import KilledTraces
from moveout.methods.conditioning.kills import amplitude_test, live_fold
from moveout.methods.conditioning.reading import read_retimed
from multiples import LINE_WORDS, line_parts, marine_line

NUMBERS = 1 + np.arange(LINE_WORDS["shot"].size)
RECEIVERS = LINE_WORDS["gx"] - 1025
"""From the first CMP."""


def session_on(survey):
    return Session(survey, Work(Processing(), Scan(1300, 3000, 0.04), Picks({1: [(1, 1e8)]})))


@pytest.fixture(scope="module")
def ones(tmp_path_factory):
    return marine_line(tmp_path_factory.mktemp("ones"), np.ones((NUMBERS.size, 100)))


def test_killed_traces_shots_and_receivers_leave_the_fold(ones):
    line = session_on(ones)
    line.kill([200], shots=[7], receivers=[675])
    is_killed = (NUMBERS == 200) | (LINE_WORDS["shot"] == 7) | (RECEIVERS == 675)
    processing = line.work.processing
    assert processing.killed.numbers == tuple(NUMBERS[is_killed])
    fold = np.bincount((LINE_WORDS["cdp"] - 101).astype(int), ~is_killed)
    assert live_fold(ones, processing).tolist() == fold.tolist()
    assert line.gather(122).live.sum() == fold[21] < ones.fold[21]
    read = read_retimed(ones, np.argsort(ones.geometry.traces), processing)
    assert np.array_equal(~read.any(axis=1), is_killed)
    assert line.stack().values[:, 50] == pytest.approx(1.0 * (fold > 0))


@pytest.mark.parametrize(
    ("asked", "said"),
    [
        ({"traces": [0]}, "no trace 0: they run from 1 to 480"),
        ({"traces": [2.5]}, "no trace 2.5"),
        ({"shots": [21]}, "no shot 21: they run from 1 to 20"),
        ({"receivers": [680]}, "no receiver at 680.*the nearest is 675"),
    ],
)
def test_what_the_line_lacks_is_not_killed(ones, asked, said):
    with pytest.raises(MoveoutError, match=said):
        session_on(ones).kill(**asked)


def test_a_file_names_them_in_the_lines_unit(ones, tmp_path):
    in_feet, path = open_survey(ones.paths, ImportOptions(unit="ft")), tmp_path / "kills.csv"
    path.write_text("kind,at\ntrace,200\nShot,7\nreceiver,675\n")
    killed, _ = read_kills(path, in_feet)
    is_killed = (NUMBERS == 200) | (LINE_WORDS["shot"] == 7) | (RECEIVERS == 675)
    assert killed.numbers == tuple(NUMBERS[is_killed])
    write_kills(path, ones, killed)
    assert read_kills(path, ones) == (killed, ())
    path.write_text("kind,at\nshot,7\nchannel,3\n")
    with pytest.raises(MoveoutError, match=r"line 3.*'trace', 'shot' or 'receiver'"):
        read_kills(path, ones)


def test_the_amplitude_test_finds_what_was_spoilt_and_says_so(tmp_path):
    random = np.random.default_rng(0)
    traces = sum(line_parts()) + 0.05 * random.standard_normal((NUMBERS.size, 351))
    traces *= (1000 / LINE_WORDS["offset"][:, None]) ** 1.5
    assert not amplitude_test(marine_line(tmp_path, traces)).traces
    level = traces.std(axis=1, keepdims=True)
    traces[99, 40] = 400 * level[99, 0]
    traces[300] += 4 * level[300] * np.sin(np.arange(351))
    traces[LINE_WORDS["shot"] == 7] *= 0.02
    traces[RECEIVERS == 675] *= 30
    (tmp_path / "spoilt").mkdir()
    line = session_on(marine_line(tmp_path / "spoilt", traces))
    found = line.kill_by_amplitude()
    is_spoilt = np.isin(NUMBERS, (100, 301)) | (LINE_WORDS["shot"] == 7) | (RECEIVERS == 675)
    assert line.work.processing.killed == KilledTraces(NUMBERS[is_spoilt])
    assert "(shot 7; receiver at 675 m; traces 100, 301)" in found.summary


def test_a_run_of_nearly_dead_channels_is_found(shared):
    survey = open_survey(shared / "field" / "loma_blanca.su")
    levels = np.array([survey.trace(k).std() for k in range(len(survey.traces))])
    # Their level is 60 times below that of the weakest live one.
    nearly_dead = 1 + np.flatnonzero((levels > 0) & (levels < 1e-3))
    assert amplitude_test(survey).traces.numbers == tuple(nearly_dead)
