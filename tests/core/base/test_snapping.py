import numpy as np
import pytest

from earths import TIME
from moveout import Panel
from moveout.base.panel import Axis, time_axis
from moveout.base.snapping import snap_to_peak
from moveout.base.units import Quantity

VELOCITIES = np.arange(1500, 3001, 20.0)


def panel_of(*peaks, duration=0.02):
    values = np.zeros((VELOCITIES.size, TIME.count))
    for velocity, time, height in peaks:
        across, down = (VELOCITIES - velocity) / 50, (TIME.values - time) / duration
        values += height * np.exp(-(across[:, None] ** 2) - down**2)
    return Panel(values, Axis("Velocity", Quantity.VELOCITY, VELOCITIES), time_axis(TIME), "")


def test_a_point_snaps_to_the_peak_between_two_trial_velocities():
    velocity, time = snap_to_peak(panel_of((2007, 1, 1)), 2080, 1.03, 150, 0.05)
    assert (velocity, time) == (pytest.approx(2007, abs=1), pytest.approx(1))


@pytest.mark.parametrize(("height", "snapped"), [(0.8, 2200), (0.3, 2000)])
def test_the_nearer_peak_wins_unless_it_is_a_ripple(height, snapped):
    panel = panel_of((2000, 1, 1), (2200, 1, height))
    assert snap_to_peak(panel, 2150, 1, 200, 0.05)[0] == pytest.approx(snapped, abs=1)


def test_on_a_ridge_with_no_peak_in_reach_only_the_velocity_moves():
    panel = panel_of((2000, 1.5, 1), duration=1)
    assert snap_to_peak(panel, 2060, 1, 150, 0.05) == pytest.approx((2000, 1))


@pytest.mark.parametrize(
    ("point", "reach"),
    [
        ((2150, 1.001), (100, 0.05)),
        ((2000, 1.901), (100, 0.05)),
        ((900, 1), (100, 0.05)),
        ((2000, 1.01), (0, 0)),
    ],
)
def test_with_no_peak_in_reach_the_point_stays(point, reach):
    assert snap_to_peak(panel_of((2000, 1, 1)), *point, *reach) == point
