"""The knots of the tomography's model."""

import math

from moveout.base import Sampling, require
from moveout.methods.tomography.candidates import Candidates

_WAVELENGTHS_PER_KNOT = 2
_FEWEST_LAYERS, _MOST_LAYERS, _MOST_KNOTS = 6, 40, 60_000
_DEPTH_MARGIN = 1.15


def knots_for(candidates: Candidates, spacing: float = 0.0) -> tuple[Sampling, Sampling]:
    """The knots along the line and in depth, by default two wavelengths apart.

    They lie under the whole spread, down to below the deepest peaks.
    """
    first, last = candidates.span
    depth = _DEPTH_MARGIN * candidates.quantile(candidates.depths, 0.99)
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
    return (
        Sampling(first, spacing, math.ceil((last - first) / spacing) + 1),
        Sampling(0, spacing, math.ceil(depth / spacing) + 1),
    )
