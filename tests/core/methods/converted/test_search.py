"""The search on modelled lines, with and without a converted wave."""

from dataclasses import asdict, replace

import numpy as np
import pytest

from moveout import MoveoutError, Processing, Unit, VelocityFunction, open_survey, suggest_work
from moveout.methods.converted import layers
from moveout.methods.converted.seabed import Seabed, describe_offsets
from moveout.methods.converted.search import search_locus
from moveout.methods.converted.session import converted_seabed
from moveout.methods.converted.settings import ConvertedSettings
from moveout.methods.converted.trial import trial_gathers, trial_stack
from moveout.session.session import Session
from seabeds import FOOT, TANK, write_marine_line

SETTINGS = ConvertedSettings(**asdict(TANK), panels=3)
LIMESTONE = Seabed(1500, 300, 500, 3800, 2000, 2.2)


@pytest.fixture(scope="module")
def converting(tmp_path_factory):
    return open_survey(write_marine_line(tmp_path_factory.mktemp("sea") / "line.sgy", True))


@pytest.fixture(scope="module")
def found(converting):
    return search_locus(converting, SETTINGS)


def test_a_converted_wave_peaks_on_the_locus_after_dip_filtering(converting, found):
    peak, true = found.candidate, TANK.locus(TANK.s_velocity)
    assert found.is_post_critical
    assert len(found.agreeing) == 3
    assert peak.time == pytest.approx(true.times[0], abs=0.02)
    assert peak.velocity == pytest.approx(true.velocities[0], rel=0.03)
    on_locus = np.interp(peak.time, found.fitted.times, found.fitted.velocities)
    assert peak.velocity == pytest.approx(on_locus, rel=0.015)
    assert found.shear_at(peak.time) == pytest.approx(TANK.s_velocity, rel=0.02)
    unfiltered = search_locus(converting, replace(SETTINGS, post_critical=False))
    assert peak.semblance > 1.5 * unfiltered.candidate.semblance


def test_a_line_without_one_shows_no_peak_there(tmp_path, found):
    search = search_locus(open_survey(write_marine_line(tmp_path / "x.sgy", False)), SETTINGS)
    assert search.peaks == (None,) * 3
    assert "No peak" in search.describe(Unit.FOOT)
    for panel in search.panels:
        column = panel.across.nearest(found.candidate.velocity)
        assert panel.values[column, panel.down.nearest(found.candidate.time)] < 0.15


@pytest.mark.parametrize("converts", [True, False])
def test_the_same_holds_on_a_hard_floor_in_shallow_water(tmp_path, converts):
    path = write_marine_line(tmp_path / "x.sgy", converts, LIMESTONE, 1600, Unit.METRE, cmps=5)
    search = search_locus(open_survey(path), ConvertedSettings(**asdict(LIMESTONE), panels=1))
    shear = search.candidate and search.shear_at(search.candidate.time)
    assert shear == (pytest.approx(2000, rel=0.03) if converts else None)


def test_the_trial_stack_is_strongest_at_the_candidates_velocity(converting, found):
    gathers = trial_gathers(converting, replace(SETTINGS, last_cmp=4), Processing())
    right, wrong = (trial_stack(gathers, share * found.trial_velocity) for share in (1, 0.9))
    near = np.abs(right.down.values - found.candidate.time) < 0.03
    assert right.across.values.tolist() == [1, 2, 3, 4]
    assert right.values[:, near].max(axis=1).min() > 3 * wrong.values[:, near].max()


def test_short_offsets_are_said_to_be_too_short_and_are_searched_unfiltered(converting):
    short = Processing(offset_max=4560 * FOOT)
    assert not search_locus(converting, replace(SETTINGS, panels=1), short).is_post_critical
    said = describe_offsets(TANK, short.offset_max, Unit.FOOT)
    assert "from 8469 ft. The line has 4560 ft: too little" in said


def test_layers_not_given_come_from_the_first_two_primaries(converting):
    line = Session(converting, suggest_work(converting))
    seabed = line.run(converted_seabed(line))
    assert "automatic" in line.notes[0]
    assert asdict(seabed) == pytest.approx(asdict(TANK), rel=0.05)
    with_a_multiple = VelocityFunction([(0.2, 1500), (0.4, 1505), (0.6, 3000)])
    settings = layers.fill_layers(ConvertedSettings(water_depth=140), with_a_multiple)
    assert (settings.water_depth, settings.p_velocity) == pytest.approx((140, 3518), abs=1)


def test_what_is_missing_or_out_of_range_is_named(converting):
    one_reflection = layers.fill_layers(ConvertedSettings(), VelocityFunction([(0.2, 1500)]))
    with pytest.raises(MoveoutError, match="`p_velocity`, `thickness`"):
        search_locus(converting, one_reflection)
    with pytest.raises(MoveoutError, match="run from 1 to 15"):
        search_locus(converting, replace(SETTINGS, first_cmp=99))


def test_rock_is_not_called_water(converting):
    line = Session(converting, suggest_work(converting))
    line.set("converted", panels=1)
    line.picks = {8: [(0.5, 1935), (0.9, 2100)]}
    search = line.search_converted()
    assert search.describe(Unit.FOOT).startswith("This line shows no water: its top layer has 6348")
    assert "water" not in search.seabed.describe(Unit.FOOT)
    line.picks = {8: [(0.5, 1490), (0.9, 2100)]}
    assert not line.search_converted().lacks_water
    line.set("converted", water_velocity=1935)
    assert not line.search_converted().lacks_water
