from dataclasses import replace

import numpy as np
import pytest
from scipy import ndimage

import earths
import moveout
from moveout import EarthModel, Sampling
from moveout.earth.shapes import Anomaly, Reflector
from moveout.methods.corrections.delays import Correction
from plane_earth import Earth
from scores import modelled_line, picked_line, rms

pytestmark = pytest.mark.slow

Y, Z = Sampling(0, 50, 101), Sampling(0, 25, 121)
PLANE = Reflector(500, np.radians(20))
PLAIN = Earth(2000, 0.5, (PLANE,))
POCKET = replace(PLAIN, anomalies=(Anomaly(2200, 600, 250, 120, 2.5e-5),))
MIDPOINTS, OFFSETS = (
    one.ravel() for one in np.meshgrid(np.arange(1700.0, 3300, 130), [0, -900, 1570])
)
ENDS = MIDPOINTS - OFFSETS / 2, MIDPOINTS + OFFSETS / 2


def model(*depths):
    interfaces = np.reshape(depths, (-1, Y.count)).T
    earth = EarthModel(Y, 2000, interfaces, 0.5, Z)
    return earth.adding_slowness(POCKET.anomaly(Y.values, Z.values))


def test_delays_over_a_dipping_plane_are_those_of_another_tracer_and_level_rays_are_not():
    times = PLAIN.traveltimes(PLANE, *ENDS)
    exact = POCKET.traveltimes(PLANE, *ENDS) - times
    bent, level = (
        np.diagonal(Correction(one).delays(*ENDS, OFFSETS, times))
        for one in (model(PLANE.depth_at(Y.values)), model())
    )
    assert np.abs(bent - exact).max() < 2e-4
    assert np.abs(level - exact).max() > 0.3 * exact.max() > 4e-3


def test_above_a_horizon_is_above_its_curve():
    top = 600 + 0.5 * (Y.values - 2200)
    y, delay = Correction(model(top), above="H1", interface=0).vertical_delay
    z = np.arange(0.5, 3000)
    assert delay == pytest.approx(np.sum(POCKET.anomaly(y, z) * (z < top[:, None]), 1), abs=3e-5)


@pytest.mark.parametrize("static", [False, True])
def test_surface_delays_go_too_all_but_their_mean(static):
    wave = 0.003 * np.cos(2 * np.pi * Y.values / (101 * 50))
    earth = EarthModel(Y, 2000, [900], z=Z, delays=0.01 + wave)
    found = Correction(earth, static).delays(*ENDS, OFFSETS, np.array([1.0]))[:, 0]
    assert found == pytest.approx(np.interp(ENDS, Y.values, wave).sum(axis=0), abs=1e-6)


def test_its_archive_corrects_as_the_iterated_model_does(tmp_path):
    line = modelled_line(earths.LAND.over(earths.SLOW_POCKET))
    moveout.write_anomaly(tmp_path / "m.npz", line.invert())
    stored = moveout.read_anomaly(tmp_path / "m.npz", line.survey)[0]
    rows, times = line.survey.rows(130, 9), np.array([1.05, 1.3, 1.6, 1.9])
    own, from_file = (
        line.correct(model=one).correction.delays_on(line.survey, rows, times)
        for one in (None, stored)
    )
    assert np.abs(own - from_file).max() < 0.03 * np.abs(own).max()
    assert line.correct(above="H2").describe().endswith("the layers above H2")
    np.savez(tmp_path / "m.npz", **dict(np.load(tmp_path / "m.npz")) | {"surface_delay": [0.0]})
    with pytest.raises(moveout.MoveoutError, match=r"surface_delay\[y\]"):
        moveout.read_anomaly(tmp_path / "m.npz", line.survey)


def test_the_corrected_anticline_keeps_its_fold_and_loses_its_anomalies(shared):
    line = picked_line(shared / "modelled/anticline.sgy")
    before, static, dynamic = line.corrected_analyses("H4")

    def ripple(one):
        """What is shorter than the fold, over 1 km or so."""
        logs = np.log(one.horizon.slowness)
        return rms((logs - ndimage.gaussian_filter1d(logs, 20))[one.judged][30:-30])

    assert ripple(dynamic) < 1.15 * dynamic.noise < ripple(static) < 0.6 * ripple(before)
    assert np.ptp(dynamic.horizon.times[dynamic.judged]) > 0.3
