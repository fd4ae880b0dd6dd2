"""A small slow body in the fan of rays: Toldi's impulse response, equation 4.18."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from moveout.base import Array
from moveout.earth import Anomaly
from moveout.methods.inversion import impulse_response
from moveout.synthetic.uniform import UNIFORM_VELOCITY, DelayedGather, Fan

RADIUS, STRENGTH = 20.0, 0.1
"""The body's standard deviation, and its peak as a fraction of the background's slowness."""
_FOLD = 96
_MIDPOINTS = np.linspace(-0.5, 0.5, 241)


@dataclass(frozen=True, eq=False)
class PointResponse:
    """`gather` is that of the midpoint at zero. Δw_s, at `midpoints`, is fractional.

    `fitted` comes from the t²–x² fit, and `impulse` from equation 4.18 for a true point.
    """

    fan: Fan
    body: Anomaly
    gather: DelayedGather
    midpoints: Array
    fitted: Array
    impulse: Array

    @property
    def effective_cable(self) -> float:
        return self.fan.effective_cable(self.body.z)

    @property
    def struck_offset(self) -> float | None:
        """The offset whose ray passes through the body's centre, if the cable has it."""
        offset = 2 * abs(self.body.y) / self.fan.narrowing(self.body.z)
        return offset if offset <= self.fan.cable else None


def point_response(fan: Fan, y: float, z: float) -> PointResponse:
    """The delays and Δw_s that a small slow body at (y, z) causes."""
    body, offsets = Anomaly(y, z, RADIUS, RADIUS, STRENGTH / UNIFORM_VELOCITY), fan.offsets(_FOLD)
    apart = _MIDPOINTS * (fan.effective_cable(z) + 12 * RADIUS)
    return PointResponse(
        fan,
        body,
        fan.gather(offsets, _delays(fan, body, offsets, np.zeros(1))[0]),
        y + apart,
        fan.changes(offsets, _delays(fan, body, offsets, y + apart)),
        impulse_response(apart, z, fan.depth, fan.cable) * STRENGTH * 2 * math.pi * RADIUS**2,
    )


def _delays(fan: Fan, body: Anomaly, offsets: Array, midpoints: Array) -> Array:
    """The round Gaussian body's integral along both straight legs, `[midpoint, offset]`."""
    centre = (body.y - midpoints + 1j * (body.z - fan.depth))[:, None]
    spread, total = math.sqrt(2) * body.width, np.zeros((midpoints.size, offsets.size))
    for side in (-1, 1):
        leg = side * offsets / 2 - 1j * fan.depth
        length = np.abs(leg)
        seen = centre / (leg / length) / spread  # Along the leg, and away from it.
        within = scipy.special.erf(seen.real) + scipy.special.erf(length / spread - seen.real)
        total += np.exp(-np.minimum(seen.imag**2, 100)) * within
    return body.slowness * spread * math.sqrt(math.pi) / 2 * total
