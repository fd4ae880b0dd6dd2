import numpy as np
import pytest

from moveout import Gather, Sampling
from moveout.base.plots.pictures import gather_picture, levelled
from moveout_app.render.pixels import wiggles


def value_at(picture, offset):
    left, right = picture.across
    return picture.pixels[0, int((offset - left) / (right - left) * picture.pixels.shape[1])]


def test_traces_lie_at_their_offsets_with_repeats_averaged_and_gaps_blank():
    offsets = np.array([*range(-900, -100, 100), 500, 500, 600, 700])
    values = offsets + np.array([0] * 8 + [-50, 50, 0, 0])
    picture = gather_picture(Gather(np.outer(values, [1, 1]), Sampling(0, 0.004, 2), offsets), 1)
    assert [value_at(picture, x) for x in (-900, -200, 500, 700)] == [-900, -200, 500, 700]
    assert np.isnan(value_at(picture, 150))
    assert picture.down == pytest.approx((-0.002, 0.006))


def test_a_spike_between_pixel_rows_still_shows_as_a_filled_wiggle():
    traces = np.zeros((3, 5000))
    traces[1, 2503] = 1
    panel = gather_picture(Gather(traces, Sampling(0, 0.001, 5000), [10, 20, 30]), 1).panel
    ink = wiggles(panel, 1, (0, 40), (0, 5), (100, 400))
    assert ink[50, 200:310].all()
    assert not ink[:49, 205:295].any()


def test_levelling_evens_out_decay_and_leaves_mutes_and_the_traces_balance():
    time = Sampling(0, 0.004, 1000)
    traces = np.outer([1, 2], np.sin(150 * time.values) * np.exp(-time.values))
    traces[:, :100] = 0
    level = levelled(Gather(traces, time, [0, 100])).traces
    assert level[:, 200:300].std() == pytest.approx(level[:, 800:900].std(), rel=0.05)
    assert level[1] == pytest.approx(2 * level[0])
    assert not level[:, :100].any()


def test_scattered_offsets_leave_no_stripes():
    offsets = np.random.default_rng(0).uniform(100, 1700, 180)
    picture = gather_picture(Gather(np.ones((180, 2)), Sampling(0, 0.004, 2), offsets), 1)
    assert np.isfinite(picture.pixels).all()
