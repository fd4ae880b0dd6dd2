"""Point-source records over flat layers, by ray theory, and what an image makes of them."""

import numpy as np

from moveout.base.gather import Gather
from moveout.base.sampling import Sampling
from moveout.base.units import Unit
from moveout.earth.depth import depth_panel
from moveout.earth.model import EarthModel
from moveout.methods.migration.operator import design_operator
from moveout.methods.migration.shot import shot_image

FOOT = 0.3048
TIME = Sampling(0, 0.004, 400)


def ricker(times, peak=25):
    square = (np.pi * peak * times) ** 2
    return (1 - 2 * square) * np.exp(-square)


def uniform(velocity):
    return EarthModel.from_panel(depth_panel([[velocity]], [0], [0]))


def flat_layers(velocities, depths):
    """A model whose `velocities` change abruptly at `depths`."""
    z = np.add.outer(depths, [-0.01, 0.01]).ravel()
    return EarthModel.from_panel(depth_panel([np.repeat(velocities, 2)[1:-1]], [0], z))


def reflection(offsets, velocities, thicknesses, coefficient, time=TIME, peak=25):
    """The echo from the base of these layers, with its spreading and its transmission losses."""
    c, h = (np.array(values, float)[:, None] for values in (velocities, thicknesses))
    p = np.linspace(0, 0.999, 4000) / c.max()
    cosines = np.sqrt(1 - (p * c) ** 2)
    sigma, widening = (2 * (h * c / cosines**power).sum(axis=0) for power in (1, 3))
    normal = cosines / c
    passed = np.prod(1 - ((normal[:-1] - normal[1:]) / (normal[:-1] + normal[1:])) ** 2, axis=0)
    sizes = coefficient * passed * c[0] / (4 * np.pi * cosines[0] * np.sqrt(sigma * widening))
    times = 2 * (h / (c * cosines)).sum(axis=0)
    size, arrival = (np.interp(np.abs(offsets), p * sigma, v)[:, None] for v in (sizes, times))
    return Gather(size * ricker(time.values - arrival, peak), time, offsets)


def peaks(panel, within):
    """The distance, depth and value of each column's peak, for columns near distance zero."""
    near = np.abs(panel.across.values) <= within
    values = panel.values[near]
    return panel.across.values[near], panel.down.values[values.argmax(axis=1)], values.max(axis=1)


def invert_gather(gather, source, velocity, settings):
    """One record's image under its own spread, with no survey round it."""
    places = np.unique(gather.offsets)
    first, last = min(places[0], 0), max(places[-1], 0)
    step = float(np.median(np.diff(places))) / 2
    columns = Sampling(source + first, step, round((last - first) / step) + 1)
    cable = float(np.abs(places).max())
    operator = design_operator(velocity, settings, gather, columns, cable, Unit.METRE)
    return shot_image(operator, gather, source)
