"""The prior of Biondi's equation 2.21, in the terms of the Gauss–Newton solver.

ln slowness is the start's, plus a trend in depth that the whole line shares, plus a smooth anomaly.
Only the terms' ratios matter, since the damping sets their common size.
"""

import numpy as np
from scipy import ndimage

from moveout.base import Array
from moveout.earth import EarthModel, Variation

_SMOOTHING, _REACH = 1.15, 4
"""The deviation and the end of the Gaussian that smooths anomaly and layering, in knots."""
_LEVEL, _GRADIENT, _CURVATURE, _LAYERING = 100.0, 10.0, 1.0, 0.3
"""How freely the trend changes in each way, beside the anomaly's 1."""
_FOCUS_FLOOR = 0.01


def trend_prior(earth: EarthModel) -> Variation:
    depth = np.linspace(-1, 1, earth.z.count)
    smooth = _LEVEL * depth**0, _GRADIENT * depth, _CURVATURE * (depth**2 - 1 / 3)
    down = np.column_stack([*smooth, _LAYERING * _smoother(earth.z.count)])
    return Variation("trend", np.ones((earth.y.count, 1)), down, 1.0)


def anomaly_prior(earth: EarthModel) -> Variation:
    """With an amount at each knot."""
    return Variation("anomaly", _smoother(earth.y.count), _smoother(earth.z.count), 1.0)


def focused(prior: Variation, anomaly: Array) -> Variation:
    """The anomaly's prior, made freest where the anomaly is strongest."""
    sizes = np.abs(anomaly)
    if not sizes.any():
        return prior
    return prior._replace(weights=2 * np.sqrt(sizes / sizes.max() + _FOCUS_FLOOR))


def _smoother(count: int) -> Array:
    return ndimage.gaussian_filter1d(np.eye(count), _SMOOTHING, mode="constant", radius=_REACH)
