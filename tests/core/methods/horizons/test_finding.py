from dataclasses import replace

import numpy as np
import pytest

import moveout
from earths import LOW_FOLD, MARINE, NEAR_SURFACE, SHORT, SPLIT_SPREAD, picked, survey_of
from random_earths import Earth, Recording, Y, shoot, true_picks

pytestmark = pytest.mark.slow

SHORT_CABLE = Recording(channels=tuple(range(2, 34)))


def session_on(line):
    survey = survey_of(line)
    return moveout.Session(survey, picked(survey))


def beds(depths, strengths, **rest):
    depths, strengths = (np.array([one + 0 * Y for one in each]) for each in (depths, strengths))
    return Earth(depths, np.zeros(len(depths)), strengths, **rest)


def beds_picked(earth, line, horizon):
    """The bed of each pick that counts, after checking that nearly all are that bed's own."""
    true = true_picks(earth, line.survey, horizon)[:, :, horizon.counts]
    misses = np.abs(true[0] - horizon.times[horizon.counts])
    nearest = misses.argmin(axis=0)
    slowness = true[1, nearest, np.arange(nearest.size)]
    assert np.mean(misses.min(axis=0) < 0.005) > 0.98
    assert np.mean(np.abs(horizon.slowness[horizon.counts] / slowness - 1) < 0.02) > 0.95
    return nearest


@pytest.mark.parametrize("line", [SHORT, NEAR_SURFACE, MARINE, SPLIT_SPREAD, LOW_FOLD])
def test_every_reflector_is_found_at_any_scale(line):
    found = session_on(line).add_horizons()
    assert [one.time for one in found] == pytest.approx(line.times, rel=0.01)
    assert [one.name for one in found] == [f"H{k + 1}" for k in range(len(found))]


def test_only_new_reflectors_are_added():
    line = session_on(SHORT)
    line.add_horizons([SHORT.times[1]])
    assert [one.name for one in line.add_horizons()] == ["H2", "H3", "H4"]
    assert [one.time for one in line.horizons] == pytest.approx(SHORT.times, abs=0.005)
    assert line.add_horizons() == ()


@pytest.mark.parametrize("channels", [8, 32])
def test_nothing_is_found_in_noise_and_the_direct_wave(tmp_path, channels):
    recording = Recording(channels=tuple(range(2, 2 + channels)))
    line = moveout.open(shoot(tmp_path / "noise.sgy", beds([1200], [0]), recording))
    line.picks = {100: [(0.1, 1900), (1.2, 2200)]}
    with pytest.raises(moveout.MoveoutError, match=r"no reflector is strong .* time"):
        line.add_horizons()


@pytest.mark.parametrize("depths", [(450, 1500), (450, 720, 1500)])
def test_a_strong_multiple_is_passed_over(tmp_path, depths):
    earth = beds(depths, [0.6] * len(depths), gradient=0.3)
    line = moveout.open(shoot(tmp_path / "line.sgy", earth, replace(SHORT_CABLE, multiple=1.0)))
    found = [set(beds_picked(earth, line, one)) for one in line.add_horizons()]
    assert found == [{k} for k in range(len(depths))]


@pytest.fixture(scope="module")
def broken(tmp_path_factory):
    """A fault through three beds, and a fourth that covers only the line's start."""
    earth = beds([500, 750, 1000, 1300], [1, -0.8 * (Y < 2400), 0.7, 0.9], faults=((3400, 90),))
    return earth, shoot(tmp_path_factory.mktemp("broken") / "line.sgy", earth, SHORT_CABLE)


@pytest.mark.parametrize("times", [None, (0.5, 0.73, 0.955, 1.21)])
def test_faulted_and_partial_beds_have_sound_picks_or_none(broken, times):
    earth, line = broken[0], moveout.open(broken[1])
    found = line.add_horizons(times, cmp=times and 70)
    assert [set(beds_picked(earth, line, one)) for one in found] == [{0}, {1}, {2}, {3}]
    assert [one.counts.mean() > 0.75 for one in found] == [True, False, True, True]
    assert 2100 < 20 * found[1].cmps[found[1].counts].max() < 2450

    line.set("processing", high_cut=60)
    line.update_horizons()
    assert [set(beds_picked(earth, line, one)) for one in line.horizons] == [{0}, {1}, {2}, {3}]


@pytest.mark.parametrize(
    ("name", "times"),
    [
        ("anticline", (0.44, 0.75, 1.05, 1.37, 1.71)),
        ("gas-seep", (0.52, 0.92, 1.37, 1.71)),
        ("hills", (0.49, 0.81, 1.11, 1.41)),
        ("dipping-bed", (1.44,)),
    ],
)
def test_the_markers_of_the_modelled_lines_are_found(shared, name, times):
    found = moveout.open(shared / f"modelled/{name}.sgy").add_horizons()
    middles = np.array([one.times[one.times.size // 2] for one in found])
    assert [middles[np.abs(middles - time).argmin()] for time in times] == pytest.approx(
        times, abs=0.03
    )
    assert len(found) <= len(times) + (name in ("anticline", "hills"))  # They have thin beds too.
