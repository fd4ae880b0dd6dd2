import numpy as np
import pytest

from earths import OFFSETS, SHORT, TIME, survey_of
from moveout import Gather, Mute, Processing, prepare
from moveout.earth.normal_moveout import stack_gather
from moveout.methods.conditioning.steps import apply_mutes

ONES = Gather(np.ones((OFFSETS.size, TIME.count)), TIME, -OFFSETS)
TOP = Mute({10: ((0, 0.1), (1600, 0.9)), 30: ((0, 0.3), (1600, 1.1))})


def test_mutes_are_linear_in_offset_and_along_the_line():
    processing = Processing(top_mute=TOP, bottom_mute=Mute({1: ((800, 1.501),)}))
    live = apply_mutes(ONES, 20, processing).traces.astype(bool)
    top = 0.2 + OFFSETS / 2000
    assert TIME.values[live.argmax(axis=1)] == pytest.approx(top + 0.002, abs=0.00201)
    assert TIME.values[::-1][live[:, ::-1].argmax(axis=1)] == pytest.approx(1.5)


def test_muted_samples_leave_the_fold():
    muted = apply_mutes(ONES, 30, Processing(top_mute=TOP, offset_max=1000))
    stacked = stack_gather(muted, 1e9)
    assert not stacked[:81].any()
    assert stacked[83:-1] == pytest.approx(1, abs=1e-3)


def test_the_offset_range_is_unsigned_and_keeps_its_ends():
    muted = apply_mutes(ONES, 1, Processing(offset_min=200, offset_max=300))
    assert muted.offsets[muted.live].tolist() == [-200, -250, -300]


def test_a_supergather_holds_its_neighbours_traces_with_the_gain_applied():
    survey = survey_of(SHORT)
    gather = prepare(survey, 45, Processing(supergather=3, balance=True))
    assert gather.offsets.size == survey.fold[43:46].sum()
    assert np.mean(gather.traces**2, axis=1) == pytest.approx(1, rel=1e-4)


def test_products_keep_the_filters_but_merge_no_cmps():
    assert Processing(agc=0.5, supergather=5).for_products == Processing(agc=0.5)
