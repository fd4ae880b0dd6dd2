"""The lengths and times that suit a line, and the prior that is made from them."""

import math
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from moveout.base import Array
from moveout.earth import Estimate, Prior, Variation, correlated
from moveout.methods.inversion.settings import InversionSettings

_SPAN, _WAVELENGTH, _PERIOD = 2000.0, 100.0, 0.042
"""Those of the line for which the lengths and times in this package are written."""
FINEST_ANOMALY = 200.0, 80.0
"""Its correlation lengths, along the line and down."""
_STEP = 0.04
"""The standard deviation of the step in ln slowness at a horizon."""


class Scales(NamedTuple):
    """A line's longest picked offset, deepest horizon, and dominant wavelength and period.

    It `has_water` if its top horizon has the velocity of a sea floor.
    """

    cable: float
    depth: float
    wavelength: float
    period: float
    has_water: bool = False

    @property
    def span(self) -> float:
        """The size of the fan of rays under a CMP."""
        return max(min(self.cable, 2.5 * self.depth), self.cable / 2, self.depth / 1.5)

    @property
    def broad(self) -> float:
        """The factor on long lengths, which go as the cable."""
        return self.span / _SPAN

    @property
    def fine(self) -> float:
        """The factor on short lengths, which go as the Fresnel zone."""
        fresnel = math.sqrt(self.broad * self.wavelength / _WAVELENGTH)
        return max(min(fresnel, 1.5 * min(self.cable, self.span) / _SPAN), 0.7 * self.broad)

    @property
    def millisecond(self) -> float:
        """What is to this line's wavelet as 1 ms is to one of 24 Hz."""
        return 1e-3 * self.period / _PERIOD


def prior_for(
    estimate: Estimate,
    scales: Scales,
    is_picked: Array,
    has_delays: bool,
    freedom: Array | float = 1.0,
) -> Prior:
    """What is expected of the earth before the picks are seen, about the estimate's start.

    `is_picked[y, interface]` is where the start follows picks. `freedom[y, z]` multiplies the
    anomaly's standard deviation, and is 1 in the standard prior.
    """
    start, broad, fine = estimate.start, scales.broad, scales.fine
    y, z, depths = start.y, start.z, start.interfaces

    def smooth(field: str, size: Array | float, along: float, down: float) -> Variation:
        return Variation(field, correlated(y, along), correlated(z, down), size)

    def each(field: str, size: Array | float, along: float) -> Variation:
        columns = start.columns[field]
        return Variation(field, correlated(y, along), np.eye(columns.stop - columns.start), size)

    # Water has none of the start's gradient, and compaction may begin at the sea floor.
    within = np.minimum(z.values, estimate.earth.tops(y.values)[:, :1])
    lean = np.interp(within, z.values, start.trend[0])
    lean -= np.interp(within[:, -1].mean() / 2, z.values, start.trend[0])
    lean *= scales.has_water
    # Rock is often much faster under a reflector, and seldom much slower.
    steps = np.diff(estimate.changes.get("velocities", np.zeros(start.velocities.shape))[0])
    sizes = np.hypot(_STEP, np.minimum(steps, 0))
    sizes[0] = math.hypot(sizes[0], lean[:, -1].mean())  # What that gradient would have gained.
    below = np.tri(sizes.size + 1, sizes.size, -1) * sizes
    # The start is least sure at a fault or a tight fold, and where it has no picks to follow.
    rough = np.abs(depths - ndimage.gaussian_filter1d(depths, 2, axis=0, mode="nearest"))
    rough = ndimage.maximum_filter1d(rough, 5, axis=0)
    guessed = 1 + 2 * ndimage.uniform_filter1d(1.0 * ~is_picked, 5, axis=0)
    prior = [
        smooth("anomaly", 0.02 * freedom, *np.multiply(FINEST_ANOMALY, fine)),
        smooth("anomaly", 0.015 * freedom, 700 * broad, 150 * broad),
        smooth("anomaly", 0.01 * freedom, 2500 * broad, 600 * broad),
        smooth("trend", 0.08, math.inf, 700 * broad),
        Variation("velocities", correlated(y, math.inf), below, 1.0),
        # These are wide, or the start would hold on to the sag that a slow body gave it.
        each("interfaces", 0.1 * (depths - start.ground(y.values)[:, None]), math.inf),
        each("interfaces", 120 * broad * guessed, 1200 * broad),
        each("interfaces", 40 * fine * guessed, 300 * fine),
        each("interfaces", np.hypot(3 * fine, rough), 100 * fine),
    ]
    if scales.has_water:
        is_water = next(estimate.earth.layer_shares(y.values, z.values))
        prior += [smooth("trend", size, math.inf, math.inf) for size in (lean, lean * is_water)]
    if has_delays:
        terms = (3, 100 * fine), (3, 600 * broad), (10, math.inf)
        prior += [each("delays", size * scales.millisecond, along) for size, along in terms]
    return tuple(prior)


def focusing(anomaly: Array) -> Array:
    """The freedom that favours compact bodies: more where the anomaly is, and less elsewhere."""
    return np.minimum(np.sqrt(np.abs(anomaly) / 0.012 + 0.08), 2.5)


def freedom_of(damping: float) -> float:
    """The factor that a damping puts on the anomaly's standard deviation."""
    return min(max(InversionSettings.damping / damping, 0.05), 20.0)
