from dataclasses import replace

import numpy as np
import pytest

import moveout
from moveout import Picks, Processing, Scan, Session, Statics, Work
from moveout.files.seismic.sorting import sort_traces
from moveout.methods.conditioning.shots import shot_gather
from moveout.methods.corrections.delays import CorrectedSurvey
from multiples import LINE_PRIMARIES, LINE_TIME, LINE_WORDS, decibels, line_parts, marine_line

PRIMARIES, MULTIPLES = line_parts()
PICKS = Picks({120: LINE_PRIMARIES})


@pytest.fixture(scope="module")
def survey(tmp_path_factory):
    return marine_line(tmp_path_factory.mktemp("marine"))


@pytest.fixture
def line(survey):
    return Session(survey, Work(Processing(), Scan(1300, 3000, 0.04), PICKS))


def left_in(traces, indexes):
    """The error against the true primaries of these traces of the file, in dB of the multiples."""
    return decibels(traces - PRIMARIES[indexes], MULTIPLES[indexes])


def test_cmps_supergathers_and_shots_all_lose_their_multiples(line, survey):
    line.remove_multiples()
    line.set("processing", supergather=3)
    assert left_in(line.gather(122).traces, survey.geometry.traces[survey.rows(122, 3)]) < -15
    shot = shot_gather(sort_traces(survey, "shot"), 10, line.work.processing)
    assert left_in(shot.traces, LINE_WORDS["shot"] == 11) < -15
    corrected = CorrectedSurvey(survey, None, line.work.processing)
    once = moveout.prepare(corrected, 122, corrected.remaining)
    assert np.array_equal(once.traces, line.gather(122).traces)


def test_later_picks_change_no_gather_until_they_are_taken_up(line):
    recorded = line.gather.job(122)
    assert line.multiples(122).multiples.traces.any()
    assert line.gather.job(122) == recorded
    line.remove_multiples()
    removed = line.gather.job(122)
    line.picks = {120: LINE_PRIMARIES[:2]}
    assert line.gather.job(122) == removed != recorded
    line.remove_multiples()
    assert line.gather.job(122) != removed
    line.remove_multiples(Picks())
    assert line.gather.job(122) == recorded


def test_an_idle_cut_outdates_nothing_and_a_project_keeps_it_all(line, tmp_path):
    line.set("processing.demultiple", cut=0.05)
    assert line.work.processing.acts_like(Processing())
    line.remove_multiples()
    line.kill([3, 40])
    line.save(tmp_path / "line.moveout")
    assert moveout.open(tmp_path / "line.moveout").work == line.work


def test_the_export_has_no_static_or_gain_baked_in(tmp_path):
    lags = np.random.default_rng(0).integers(-4, 5, 20)
    late = [
        np.array([np.roll(trace, lags[k // 24]) for k, trace in enumerate(part)])
        for part in (PRIMARIES, MULTIPLES)
    ]
    survey = marine_line(tmp_path, sum(late))
    places = survey.ends.source.places.tolist()
    statics = Statics(tuple(zip(places, (LINE_TIME.step * lags).tolist(), strict=True)))
    processing = Processing(agc=0.2, low_cut=15, supergather=3, statics=statics)
    line = Session(survey, Work(processing, Scan(1300, 3000, 0.04), PICKS))
    share = line.write_demultipled(tmp_path / "out.sgy")
    written = moveout.open_survey(tmp_path / "out.sgy")
    traces = np.array([written.trace(k) for k in range(len(written.traces))])
    full = np.isin(LINE_WORDS["cdp"], survey.cmps[survey.fold == survey.fold.max()])
    assert decibels((traces - late[0])[full], late[1][full]) < -15
    assert np.array_equal(traces[0], survey.trace(0))
    assert 10 * np.log10(share) == pytest.approx(decibels(sum(late) - traces, sum(late)), abs=0.01)


def test_a_fold_that_is_too_low_is_said_and_changes_nothing(line, survey):
    line.kill(np.flatnonzero(LINE_WORDS["shot"] % 3) + 1)
    before = line.gather(122).traces
    line.remove_multiples()
    assert f"fold is too low to separate multiples at 43 of {survey.cmps.size}" in line.notes[0]
    assert np.array_equal(line.gather(122).traces, before)


def test_a_corrected_file_needs_no_picks(shared):
    line = moveout.open(shared / "field" / "gom_cdp_nmo.su")
    line.remove_multiples()
    assert line.work.processing.demultiple == replace(Processing().demultiple, already_flat=True)
    parts, times = line.multiples(), line.survey.time.values
    # The sea floor is at 1.9 s, so its multiples begin at 3.8 s.
    above, below = (times > 1.8) & (times < 2.4), (times > 3.7) & (times < 4.5)
    kept = [
        decibels(parts.primaries.traces[:, at], parts.whole.traces[:, at]) for at in (above, below)
    ]
    assert kept[0] > -1.5 > -5 > kept[1]
    with pytest.raises(moveout.MoveoutError, match="would remove the primaries too"):
        line.set("processing", undo_nmo=PICKS)
