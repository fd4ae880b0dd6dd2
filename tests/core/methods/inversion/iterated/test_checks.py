from dataclasses import replace

import numpy as np
import pytest

import earths
import moveout
from scores import modelled_line, rms

pytestmark = pytest.mark.slow


@pytest.fixture
def line():
    return modelled_line(earths.LAND.over(earths.SLOW_POCKET))


def test_shallow_squares_come_back_and_deep_ones_fade(line):
    test = moveout.checkerboard(line.invert(), 800)
    true, found = test.true.values, test.recovered.values
    changes = np.flatnonzero(np.diff(np.sign(true[:, 5])))
    assert np.diff(test.true.across.values[changes]) == pytest.approx(800, abs=30)
    assert earths.correlation(true[:, :30], found[:, :30]) > 0.8
    assert rms(found[:, -15:]) < 0.5 * rms(true[:, -15:])
    with pytest.raises(moveout.MoveoutError, match=r"Widen them\."):
        line.checkerboard_test(5)


def test_a_spike_comes_back_as_the_same_body_does_from_rays_and_iterations(line):
    """The picks are moved by the times that another tracer finds through the spike."""
    test, before = line.spike_test(1800, 300), line.invert().anomaly
    true = test.true.values
    spreads = (
        np.sqrt(np.cov(axis.values, aweights=np.abs(true).sum(axis=1 - k)))
        for k, axis in enumerate((before.across, before.down))
    )
    body = earths.Anomaly(1800 + earths.LAND.acquisition.first_midpoint, 300, *spreads, true.max())
    horizons = []
    for one, reflector in zip(line.horizons, earths.LAND.earth.reflectors, strict=True):
        y = line.survey.position_of(one.cmps)[:, None] + earths.LAND.acquisition.first_midpoint
        offsets = np.linspace(one.near, np.maximum(one.far, one.near + 50), 8).T
        ends = [(y + side * offsets / 2).ravel() for side in (-1, 1)]
        plain, slow = (
            earths.LAND.over(*bodies).earth.traveltimes(reflector, *ends).reshape(offsets.shape)
            for bodies in ((), (body,))
        )
        times = np.hypot(one.times[:, None], offsets * one.slowness[:, None]) + slow - plain
        fits = np.sqrt([np.polyfit(x**2, t**2, 1) for x, t in zip(offsets, times, strict=True)])
        horizons.append(replace(one, slowness=fits[:, 0], times=fits[:, 1]))
    line.horizons = horizons
    change = (line.invert().anomaly.values - before.values)[:, :100]
    assert earths.correlation(change, test.recovered.values[:, :100]) > 0.9
    assert change.max() == pytest.approx(test.recovered.values.max(), rel=0.2)


def test_resolution_falls_with_depth_as_a_spikes_strength_does(line):
    shares = line.invert().resolution
    shallow, deep = (shares.values[60:-60, shares.down.nearest(z)].mean() for z in (200, 1800))
    assert 1 > shallow > 2 * deep > 0
    assert line.spike_test(3000, 200).strength > 2 * line.spike_test(3000, 1800).strength


def test_the_l_curve_foresees_the_size_of_a_model_that_is_damped_otherwise(line):
    curve = line.l_curve()
    assert (np.diff(curve.misfits) > 0).all()
    for damping in (0.03, 0.07, 0.2):
        line.set("inversion", damping=damping)
        assert line.l_curve() is curve
        assert curve.at(damping)[1] == pytest.approx(rms(line.invert().anomaly.values), rel=0.1)
