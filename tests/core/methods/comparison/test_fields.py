"""Comparing, importing and moving fields, on hills in rock of one known velocity."""

import numpy as np
import pytest

import land_line as land
import moveout
from moveout import MoveoutError, Pick, Picks
from moveout.base.plots.alike import section_plots_alike, wiped_plot
from moveout.base.snapping import snap_to_peak
from moveout.methods.comparison.percentages import function_with

DEEP = 2 * (100 - land.BEDS[1]) / land.VELOCITY
"""The deeper bed's time on the stack."""
CREST = 53


def constant(share):
    return Picks({1: [(0.4, share * land.VELOCITY)]})


@pytest.fixture(scope="module")
def hills(tmp_path_factory):
    line = moveout.open(land.write_land_line(tmp_path_factory.mktemp("hills") / "hills.sgy"))
    line.set("processing.datum", elevation=100.0, replacement_velocity=land.VELOCITY)
    return line


@pytest.fixture
def line(hills):
    return hills.copy()


def test_two_fields_differ_by_their_ratio_and_the_true_one_stacks_better(line):
    line.keep("slow", constant(0.9))
    line.picks = constant(1)
    found = line.compare("slow")
    assert found.difference.values == pytest.approx(1 / 0.9 - 1, abs=1e-5)
    assert np.array_equal(found.stacks[0].values, line.stack().values)
    assert found.power_ratio > 1.1
    assert "11.1% rms" in found.summary
    assert line.compare("picks", "slow").power_ratio == pytest.approx(1 / found.power_ratio)
    assert "the same" in line.compare(constant(1)).summary


def test_only_a_field_can_be_compared_or_merged(line):
    line.keep("model", 2000)
    line.picks = constant(1)
    with pytest.raises(MoveoutError, match="“model” is not a velocity field"):
        line.compare("model")
    with pytest.raises(MoveoutError, match="has no “lost”"):
        line.merge("both", "picks", "lost")


def test_a_pick_on_the_strongest_percentage_is_on_the_spectrums_peak(line):
    line.set("scan", vmin=1800, vmax=2200)
    spectrum = line.spectrum(CREST)
    velocity, time = snap_to_peak(spectrum, 2000, DEEP + 0.02, 200, 0.04)
    line.picks = {1: [(time, velocity / 1.03)]}
    stacks = line.percentage_stacks()
    assert np.array_equal(stacks.section(100).values, line.stack().values)
    assert stacks.strongest(CREST, DEEP, 0.04) == pytest.approx(103, abs=1)
    pick = stacks.pick_at(103, CREST, stacks.event_near(103, CREST, DEEP + 0.015, 0.03))
    assert pick.velocity == pytest.approx(velocity)
    assert pick.time - DEEP > 0.008  # The floating datum is well above the flat one here.
    gather = line.gather(CREST)
    nearest = gather.traces[np.abs(gather.offsets).argmin()]
    assert pick.time == pytest.approx(land.peak_times(nearest[None], pick.time)[0], abs=0.004)


def test_percentage_stacks_follow_an_edit_as_if_made_anew(line):
    line.picks = {10: [(0.4, 2000)], 30: [(0.4, 2000)], 50: [(0.4, 2000)]}
    line.percentage_stacks()
    line.picks = line.picks.replacing(50, [Pick(0.4, 1900, eta=0.1)])
    anew = moveout.Session(line.survey, line.work)
    assert np.array_equal(line.percentage_stacks().values, anew.percentage_stacks().values)


def test_a_first_pick_at_a_cmp_leaves_its_other_times_as_they_were():
    picks = Picks({10: [(0.5, 2000), (1.0, 2500)], 30: [(0.51, 2000), (1.01, 2500)]})
    function = function_with(picks, 20, Pick(0.99, 2550), 0.02)
    assert [(pick.time, pick.automatic) for pick in function] == [(0.5, True), (0.99, False)]
    assert function.at(0.5) == pytest.approx(2000)
    assert function_with(picks, 10, Pick(0.99, 2550), 0.02).times.tolist() == [0.5, 0.99]


def test_compared_stacks_share_one_gain_and_are_wiped_at_the_divider(line):
    line.picks = constant(1)
    stack = line.stack()
    weak = moveout.Panel(stack.values / 2, stack.across, stack.down, stack.name)
    plots = section_plots_alike({"whole": stack, "half": weak})
    whole, half = (plot.picture for plot in plots)
    assert whole.levels == half.levels
    assert half.pixels == pytest.approx(whole.pixels / 2)
    right = wiped_plot(*plots, 30.5).layers[2].picture
    assert right.across == pytest.approx((30.5, half.across[1]), abs=0.5)
    assert np.array_equal(right.pixels[:, -1], half.pixels[:, -1])


def test_kept_picks_horizons_and_the_guide_follow_a_change_of_datum(line):
    line.picks = {CREST: [(0.42, 2000), (0.72, 2000)]}
    line.horizons = [moveout.Horizon("H", [CREST], [0.72], [5e-4], [1], [0], [600], [0], [0])]
    line.keep("field", "picks")
    line.keep("beds", "horizons")
    line.guide_by("field")
    before = line.picks
    line.set("processing.datum", elevation=150.0)
    assert line.catalogue["field"].picks == before
    assert not line.is_outdated("field")
    line.set("processing.datum", field_statics="none")
    assert line.catalogue["field"].picks == line.work.guide.picks == line.picks != before
    assert line.catalogue["beds"].horizons[0].times == line.horizons[0].times != 0.72


def test_a_field_is_imported_onto_the_lines_datum(line, tmp_path):
    line.picks = {CREST: [(0.42, 2000), (0.72, 2000)]}
    recorded = line.copy()
    recorded.set("processing.datum", field_statics="none")
    recorded.save(tmp_path / "recorded.moveout")
    line.import_field("theirs", tmp_path / "recorded.moveout")
    own, theirs = line.picks[CREST], line.catalogue["theirs"].picks[CREST]
    assert theirs.velocities == pytest.approx(own.velocities, rel=1e-3)
    assert recorded.picks[CREST].velocities != pytest.approx(own.velocities, rel=1e-2)
    assert "moved to the line's datum" in line.notes[-1]

    statics = line.field_statics()
    flat = {CREST: [(0.42 + float(statics.to_flat(CREST)), 2000)]}
    moveout.write_velocities(tmp_path / "flat.csv", Picks(flat), "m", datum=statics.flat)
    line.import_field("flat", tmp_path / "flat.csv")
    assert line.catalogue["flat"].picks[CREST].times == pytest.approx([0.42], abs=1e-4)
    line.set("processing", agc=0.2)
    assert not line.is_outdated("flat")


def test_the_guide_is_stored_and_steers_automatic_picks(line, tmp_path):
    line.keep("fast", constant(1.3))
    line.duplicate("fast", "copy")
    line.guide_by("copy")
    line.set("guide", corridor=0.05)
    line.save(tmp_path / "a.moveout")
    assert moveout.load_project(tmp_path / "a.moveout").work == line.work
    assert all(pick.velocity > 2400 for pick in line.auto_pick([CREST]).own(CREST))
    line.guide_by(None)
    assert line.auto_pick([CREST])[CREST].velocities == pytest.approx(2000, rel=0.03)
    with pytest.raises(MoveoutError, match="taken"):
        line.duplicate("fast", "copy")
