"""What a dip filter does to Seismic Unix's ground-roll gather, in windows on its events."""

import numpy as np

from moveout import semblance
from moveout.base.arrays import refine_peak

REFLECTIONS = (0.4, 2000), (1.0, 2500)
_HALF_WINDOW = 0.03


def measure(before, after):
    """The noise's fall in dB from 200 m on, and each reflection's velocity and energy lost.

    Where noise and reflections cross, neither is measured.
    """
    t, x = before.time.values, before.offsets[:, None]
    fan = (t > x / 1500 - _HALF_WINDOW) & (t < x / 1400 + 0.13)
    windows = [np.abs(t - np.hypot(time, x / v)) < _HALF_WINDOW for time, v in REFLECTIONS]

    def kept(window):
        return np.sum(after.traces[window] ** 2) / np.sum(before.traces[window] ** 2)

    fall = -10 * np.log10(kept(fan & ~windows[0] & ~windows[1] & (x >= 200)))
    panel = semblance(after, np.arange(1600, 3200, 10))
    columns = panel.values[:, [panel.down.nearest(time) for time, _ in REFLECTIONS]].T
    velocities = panel.across.at(refine_peak(columns, columns.argmax(axis=1)))
    return fall, velocities, [1 - kept(window & ~fan) for window in windows]
