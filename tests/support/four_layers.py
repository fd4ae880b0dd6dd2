"""Four flat layers whose foci are known in closed form, for LMO."""

from functools import cache

import numpy as np

from moveout import Sampling, VelocityFunction
from moveout.earth.rays.layered import FlatLayers
from moveout.methods.lmo.foci import interpret_foci
from moveout.methods.lmo.image import snell_image
from moveout.methods.lmo.search import auto_foci
from moveout.methods.lmo.settings import LmoSettings
from moveout.synthetic.layered_gathers import layered_gather

P0 = 2e-4
LAYERS = FlatLayers([400, 900, 1500, 2200], [1500, 1900, 2400, 3000])
HALF_OFFSETS, TAUS = (125.8, 331.2, 659.5, 1184.5), (0.5088, 0.9956, 1.4342, 1.8076)
OFFSETS, TIME = np.arange(0, 3976, 25.0), Sampling(0, 0.004, 701)


@cache
def gather():
    return layered_gather(LAYERS, OFFSETS, TIME)


def rms_function(layers=LAYERS, scale=1.0):
    times = np.cumsum(2 * np.diff(layers.bases, prepend=0) / layers.velocities)
    squares = np.cumsum(np.diff(times, prepend=0) * layers.velocities**2) / times
    return VelocityFunction(zip(times, scale * np.sqrt(squares), strict=True))


def worst_error(intervals):
    assert len(intervals) == 4
    return np.abs(np.divide(intervals, LAYERS.velocities) - 1).max()


def imaging_error(traces=None, scale=1.0, **settings):
    function = rms_function(scale=scale)
    image = snell_image(traces or gather(), function, LmoSettings(p0=P0, **settings))
    return worst_error([one.interval for one in interpret_foci(auto_foci(image))])
