"""Three reflections in noise, for watching normal moveout and semblance at work."""

from dataclasses import dataclass

import numpy as np

from moveout.base import Array, Gather, Panel, Sampling
from moveout.earth import moveout_time
from moveout.methods.semblance import semblance
from moveout.synthetic.noisy_gathers import noisy_gather

SCAN_REFLECTIONS = (0.8, 2000.0), (1.2, 2400.0), (1.6, 2800.0)
"""The zero-offset time and stacking velocity of each."""
SCAN_VELOCITIES = Sampling(1600, 20, 91)
_OFFSETS, _TIME = np.arange(60, 1441, 60.0), Sampling(0.5, 0.004, 351)
_FREQUENCY = 18.0


@dataclass(frozen=True, eq=False)
class VelocityScan:
    """A gather, and its semblance `[velocity, time]` at each of `SCAN_VELOCITIES`."""

    gather: Gather
    spectrum: Panel

    def arrivals(self, time: float, velocity: float) -> Array:
        """The times of a hyperbola at the gather's offsets."""
        return np.asarray(moveout_time(time, self.gather.offsets, 1 / velocity))

    def semblance_at(self, time: float, velocity: float) -> float:
        panel = self.spectrum
        return float(panel.values[panel.across.nearest(velocity), panel.down.nearest(time)])


def scan_reflections(noise: float) -> VelocityScan:
    """`noise` is the rms amplitude, as a share of a reflection's peak."""
    arrivals = [moveout_time(time, _OFFSETS, 1 / velocity) for time, velocity in SCAN_REFLECTIONS]
    gather = noisy_gather(arrivals, _OFFSETS, _TIME, _FREQUENCY, noise)
    return VelocityScan(gather, semblance(gather, SCAN_VELOCITIES.values))
