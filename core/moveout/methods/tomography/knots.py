"""The knots and the ground of the tomography's model."""

import math

import numpy as np
from scipy import ndimage

from moveout.base import Array, Sampling, require
from moveout.earth import EarthModel, between_knots, cubic_basis, is_inside
from moveout.methods.depth_model import ground_elevation
from moveout.methods.tomography.candidates import Candidates
from moveout.methods.tomography.settings import Outline

_WAVELENGTHS_PER_UNIT, _KNOTS_PER_UNIT = 2, 1.3
_FEWEST_LAYERS, _MOST_LAYERS, _MOST_KNOTS = 6, 40, 60_000
_DEPTH_MARGIN = 1.15
_GROUND_POINTS, _PROBES = 21, 4


def bare_earth(candidates: Candidates, spacing: float = 0.0) -> EarthModel:
    """An earth with the tomography's nodes and ground, but no velocity to speak of.

    Its knots are by default about one and a half wavelengths apart. They lie under the whole
    spread, down to below the deepest peaks, and one more lies beyond each edge.
    """
    (first, last), statics = candidates.span, candidates.statics
    depth = _model_depth(candidates)
    finest = max(depth / _MOST_LAYERS, math.sqrt(depth * (last - first) / _MOST_KNOTS))
    require(
        not spacing or 0.25 * finest <= spacing <= depth,
        f"Knots that far apart would make {depth / (spacing or 1):.1f} layers down to the deepest "
        f"reflection, and 1 to {4 * depth / finest:.0f} serve. Give another spacing, or none.",
    )
    spacing = spacing or max(unit_length(candidates) / _KNOTS_PER_UNIT, finest)
    y = Sampling(first - spacing, spacing, math.ceil((last - first) / spacing) + 3)
    z = Sampling(-spacing, spacing, math.ceil(depth / spacing) + 3)
    elevation = ground_at_knots(candidates, y)
    return EarthModel(y, np.ones(1), z=z, elevation=elevation, datum=statics.depth_datum)


def unit_length(candidates: Candidates) -> float:
    """The length in which the prior's scales are given: two wavelengths, or less if shallow."""
    wavelength = float(candidates.velocities.min()) * candidates.search.period
    return min(_WAVELENGTHS_PER_UNIT * wavelength, _model_depth(candidates) / _FEWEST_LAYERS)


def _model_depth(candidates: Candidates) -> float:
    statics = candidates.statics
    ground = statics.depth_datum - ground_elevation(statics, statics.survey.positions).mean()
    return _DEPTH_MARGIN * candidates.quantile(candidates.depths, 0.99) + float(ground)


def free_knots(earth: EarthModel, held: Outline) -> Array:
    """`[y, z]`: 0 at each knot that has a say inside the polygon `held`, and 1 far from it."""
    if not held:
        return np.ones(earth.anomaly.shape)
    y, z = (between_knots(knots, _PROBES).values for knots in (earth.y, earth.z))
    is_held = ndimage.maximum_filter(is_inside(held, y[:, None], z), 3)
    require(
        is_held.any(),
        "The held region (`held`) lies outside the model, or is too thin. Draw it again.",
    )
    along, down = abs(cubic_basis(earth.y, y)), abs(cubic_basis(earth.z, z))
    is_free = along.T @ is_held @ down == 0
    require(
        is_free[1:-1, 1:-1].any(), "The held region (`held`) leaves nothing free. Make it smaller."
    )
    return np.minimum(ndimage.distance_transform_edt(is_free) / 2, 1)


def ground_at_knots(candidates: Candidates, y: Sampling) -> Array:
    """The ground's elevation as the beams feel it: a mean over the length of one."""
    weights = np.hanning(_GROUND_POINTS)
    around = max(candidates.search.length, 2 * y.step) * np.linspace(-0.5, 0.5, weights.size)
    elevations = ground_elevation(candidates.statics, y.values[:, None] + around)
    return np.asarray(np.average(elevations, axis=1, weights=weights))
