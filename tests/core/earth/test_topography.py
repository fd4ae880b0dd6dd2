import numpy as np
import pytest

from moveout import EarthModel, Sampling, Unit
from moveout.base.plots.layers import veil
from moveout.base.plots.plot import panel_plot
from moveout.earth.depth import resampled

Y, Z = Sampling(0, 10, 101), np.arange(0, 500, 10.0)
SLOPE = EarthModel(Y, 2000, elevation=0.1 * Y.values, datum=100)


def test_a_section_under_a_slope_has_blank_air_a_ground_and_a_datum_on_its_axis():
    plot = panel_plot(SLOPE.velocity(Y.values, Z))
    assert plot.layer("ground").y == pytest.approx(100 - 0.1 * Y.values)
    assert np.isnan(plot.picture.pixels).sum(axis=0)[[0, 50, 100]].tolist() == [10, 5, 0]
    assert plot.down.label(Unit.FOOT) == "Depth (ft) below datum 328 ft"
    veiled = veil(np.ones((Y.count, Z.size), bool), plot.picture).picture.pixels
    assert np.array_equal(veiled == 0, np.isnan(plot.picture.pixels))


def test_a_section_of_level_ground_at_zero_is_plain():
    plot = panel_plot(EarthModel(Y, 2000).velocity(Y.values, Z))
    assert plot.layer("ground") is None
    assert plot.down.label(Unit.METRE) == "Depth (m)"


def test_a_resampled_section_keeps_its_datum_and_ground():
    coarse = resampled(SLOPE.velocity(Y.values, Z), [255, 700], Z)
    assert (coarse.datum, *coarse.ground) == pytest.approx((100, 74.5, 30))
