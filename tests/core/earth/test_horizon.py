from dataclasses import replace

import numpy as np
import pytest

from moveout import Horizon, MoveoutError

ONES, NONE = np.ones(10), np.zeros(10, bool)
QUALITY = np.array([0.1, 0.1, 0.9, 0.9, 0.9, 0.9, 0.1, 0.9, 0.9, 0.9])
HORIZON = Horizon("H1", np.arange(11, 21), ONES, ONES, QUALITY, 50 * ONES, 900 * ONES, NONE, NONE)


def test_redrawing_changes_only_the_stretch_drawn_whichever_way_it_ran():
    redrawn = HORIZON.redrawing(np.array([14, 12]), np.array([4.0, 2.0]))
    assert redrawn.slowness.tolist() == [1, 2, 3, 4, 1, 1, 1, 1, 1, 1]
    assert redrawn.cmps[redrawn.redrawn].tolist() == [12, 13, 14]


def test_a_redrawn_pick_counts_however_poor_it_was():
    assert not HORIZON.counts[1]
    assert HORIZON.redrawing(np.array([12, 13]), np.ones(2)).counts[1]


def test_an_excluded_stretch_has_no_weight_until_it_is_restored():
    excluded = HORIZON.excluding(15, 13)
    assert excluded.cmps[excluded.weights == 0].tolist() == [13, 14, 15]
    assert excluded != HORIZON
    assert {excluded.excluding(13, 15, False)} == {HORIZON}


def test_poor_stretches_are_named_until_the_user_deals_with_them():
    assert "30% of its CMPs: 11–12, 17." in HORIZON.describe_poor()
    assert HORIZON.excluding(11, 17).describe_poor() == ""


@pytest.mark.parametrize(
    "change",
    [
        {"times": ONES[1:]},
        {"times": np.nan * ONES},
        {"slowness": -ONES},
        {"cmps": ONES},
        {"dip": 2},
    ],
)
def test_an_impossible_horizon_is_refused_by_name(change):
    with pytest.raises(MoveoutError, match="Horizon H1"):
        replace(HORIZON, **change)
