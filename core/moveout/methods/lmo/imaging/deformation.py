"""Hyperbolic deformation: a layered earth's reflections, bent into those of one velocity."""

import numpy as np
import scipy

from moveout.base import Gather, remove_delays
from moveout.earth import FlatLayers, reflect_rays

_RAYS = 120
_STRETCH = 2.0


def deform(gather: Gather, layers: FlatLayers, velocity: float) -> Gather:
    """out(x, √(t₀² + x²/v̂²)) = in(x, T(x, t₀)), with T traced through the layers.

    If the layers are right, every reflection becomes an exact hyperbola of `velocity`.
    """
    time, offsets = gather.time, np.abs(gather.offsets)
    knots = np.union1d(np.linspace(time.step, time.last, _RAYS), layers.times)
    # Just above each base, lest rounding put the reflector in a faster layer.
    depths = layers.depth_at(knots) * (1 - 1e-9)
    traced = np.linspace(0, offsets.max(), 48)
    rays = reflect_rays(layers, np.repeat(traced, knots.size), np.tile(depths, traced.size))
    arrivals = scipy.interpolate.make_interp_spline(traced, rays.times.reshape(traced.size, -1))(
        offsets
    )
    hyperbolas = np.hypot(knots, offsets[:, None] / velocity)
    sources = np.array(
        [np.interp(time.values, *curve) for curve in zip(hyperbolas, arrivals, strict=True)]
    )
    rates = np.gradient(sources, time.step, axis=1)
    kept = (rates >= 1 / _STRETCH) & (rates <= _STRETCH)
    return Gather(
        kept * remove_delays(gather.traces, time, sources - time.values), time, gather.offsets
    )
