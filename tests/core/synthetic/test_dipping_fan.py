import math

import numpy as np
import pytest

from moveout.base.errors import MoveoutError
from moveout.earth.shapes import Anomaly
from moveout.synthetic.dipping_fan import DIPPING_DEPTH, fan_over_dip
from moveout.synthetic.uniform import UNIFORM_VELOCITY
from plane_earth import Earth


@pytest.mark.parametrize("degrees", [-35, 0, 20, 35])
def test_the_velocity_and_the_dispersal_are_levins(degrees):
    dip = math.radians(degrees)
    found = fan_over_dip(dip, 3000)
    assert found.stacking_velocity == pytest.approx(UNIFORM_VELOCITY / math.cos(dip))
    # h²·sin α·cos α over the normal distance to the reflector.
    moved = (found.offsets / 2) ** 2 * abs(math.sin(dip)) / DIPPING_DEPTH
    assert found.dispersal == pytest.approx(moved - moved[0], abs=0.01)
    assert (np.sign(found.point_y.round(6)) == -np.sign(dip)).all()


@pytest.mark.parametrize("degrees", [0, 20, -35])
def test_the_row_predicts_the_ray_traced_fit_for_a_weak_anomaly_anywhere(degrees):
    found = fan_over_dip(math.radians(degrees), 2400)
    row, half = found.row, found.offsets / 2
    linear, traced = [], []
    for y in np.arange(-1200, 1201, 200):
        earth = Earth(UNIFORM_VELOCITY, 0, (), (Anomaly(y, 500, 120, 80, 1e-7),))
        model = earth.anomaly(row.across.values, row.down.values)
        linear.append((row.values * model).sum() * 20 * 20 / 1e6)
        times = earth.traveltimes(found.reflector, -half, half)
        slope = np.polyfit(found.offsets**2, times**2, 1)[0]
        traced.append(math.sqrt(slope) - 1 / found.stacking_velocity)
    assert linear == pytest.approx(traced, abs=0.02 * np.abs(traced).max())


def test_a_fan_that_would_leave_the_model_is_refused():
    with pytest.raises(MoveoutError, match="at most 35°"):
        fan_over_dip(1.0, 2000)
