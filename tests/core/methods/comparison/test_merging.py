"""What a merge keeps of two fields, and what it says."""

import pytest

from moveout import Pick, Picks
from moveout.methods.comparison.merging import merge_fields


def merged(first, second):
    return merge_fields(Picks(first), Picks(second), 0.02, ("A", "B"))


def automatic(*pairs):
    return [Pick(*pair, automatic=True) for pair in pairs]


def test_fields_at_different_cmps_are_joined():
    merge = merged({10: [(0.5, 2000)]}, {20: [Pick(0.5, 2010, eta=0.1)]})
    assert merge.picks == Picks({10: [(0.5, 2000)], 20: [Pick(0.5, 2010, eta=0.1)]})
    assert merge.summary == "1 CMP from A alone, 1 from B alone, and 0 from both."


def test_on_one_event_the_first_stands_unless_only_the_second_is_by_hand():
    first = [Pick(0.5, 2000), *automatic((1.0, 2400), (1.5, 2800))]
    second = [Pick(0.51, 2100), Pick(0.99, 2448), *automatic((1.5, 2828))]
    merge = merged({7: first}, {7: second})
    assert merge.picks[7].picks == (first[0], second[1], first[2])
    assert "3 events that both have picked, by up to 5.0% (CMP 7, 0.500 s)" in merge.summary
    assert "the pick of A was kept, except on 1 where only that of B was" in merge.summary


def test_a_hand_pick_that_makes_an_impossible_interval_is_taken_and_reported():
    merge = merged({7: automatic((0.5, 2000), (0.6, 2100))}, {7: [(0.6, 1500)]})
    assert merge.picks[7].velocities.tolist() == [2000, 1500]
    assert "implausible interval velocity, the first at CMP 7, 0.600 s" in merge.summary


def test_other_events_are_added_unless_they_make_an_impossible_interval():
    merge = merged({7: [(0.5, 2000), (1.5, 2800)]}, {7: [(0.6, 1500), (1.0, 2400)]})
    assert merge.picks[7].times.tolist() == [0.5, 1.0, 1.5]
    assert "took 1 and left out 1" in merge.summary
    assert "CMP 7, 0.600 s" in merge.summary


def test_a_field_merged_with_itself_is_unchanged_however_close_its_picks():
    picks = {7: [(0.5, 2000), (0.51, 2005), (0.52, 2010)]}
    merge = merged(picks, picks)
    assert (merge.picks, merge.clashes, merge.added) == (Picks(picks), [], 0)


def test_fields_that_disagree_between_each_others_cmps_are_warned_of():
    merge = merged({10: [(1, 2000)], 30: [(1, 2000)]}, {20: [(1, 2200)]})
    assert merge.steps == {20: pytest.approx(0.1)}
    assert "At CMP 20, B is 10.0% from A: check" in merge.summary
