"""The knots and the ground of the tomography's model."""

import math

import numpy as np

from moveout.base import Array, Sampling, require
from moveout.earth import EarthModel
from moveout.methods.depth_model import ground_elevation
from moveout.methods.tomography.candidates import Candidates

_WAVELENGTHS_PER_KNOT = 2
_FEWEST_LAYERS, _MOST_LAYERS, _MOST_KNOTS = 6, 40, 60_000
_DEPTH_MARGIN = 1.15
_GROUND_POINTS = 21


def bare_earth(candidates: Candidates, spacing: float = 0.0) -> EarthModel:
    """An earth with the tomography's nodes and ground, but no velocity to speak of.

    Its knots are by default two wavelengths apart. They lie under the whole spread, down to below
    the deepest peaks, and one more lies beyond each edge.
    """
    (first, last), statics = candidates.span, candidates.statics
    ground = statics.depth_datum - ground_elevation(statics, statics.survey.positions).mean()
    depth = _DEPTH_MARGIN * candidates.quantile(candidates.depths, 0.99) + float(ground)
    finest = max(depth / _MOST_LAYERS, math.sqrt(depth * (last - first) / _MOST_KNOTS))
    require(
        not spacing or 0.25 * finest <= spacing <= depth,
        f"Knots that far apart would make {depth / (spacing or 1):.1f} layers down to the deepest "
        f"reflection, and 1 to {4 * depth / finest:.0f} serve. Give another spacing, or none.",
    )
    wavelength = float(candidates.velocities.min()) * candidates.search.period
    spacing = spacing or max(
        min(_WAVELENGTHS_PER_KNOT * wavelength, depth / _FEWEST_LAYERS), finest
    )
    y = Sampling(first - spacing, spacing, math.ceil((last - first) / spacing) + 3)
    z = Sampling(-spacing, spacing, math.ceil(depth / spacing) + 3)
    elevation = ground_at_knots(candidates, y)
    return EarthModel(y, np.ones(1), z=z, elevation=elevation, datum=statics.depth_datum)


def ground_at_knots(candidates: Candidates, y: Sampling) -> Array:
    """The ground's elevation as the beams feel it: a mean over the length of one."""
    weights = np.hanning(_GROUND_POINTS)
    around = max(candidates.search.length, 2 * y.step) * np.linspace(-0.5, 0.5, weights.size)
    elevations = ground_elevation(candidates.statics, y.values[:, None] + around)
    return np.asarray(np.average(elevations, axis=1, weights=weights))
