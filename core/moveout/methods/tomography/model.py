"""The tomography's model, its knots, and the form in which a project keeps it."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from moveout.base import Array, Panel, Quantity, Sampling, require
from moveout.earth import VelocitySpline, depth_panel
from moveout.methods.tomography.candidates import Candidates
from moveout.methods.tomography.settings import KeptModel, Rows

_WAVELENGTHS_PER_KNOT = 2
_FEWEST_LAYERS, _MOST_LAYERS, _MOST_KNOTS = 6, 40, 60_000
_DEPTH_MARGIN = 1.15
NODES_PER_KNOT = 8


@dataclass(frozen=True, eq=False)
class SmoothModel:
    """A velocity, the `start` that it came from, and the factor on that at each depth knot."""

    spline: VelocitySpline
    start: VelocitySpline
    profile: Array

    @classmethod
    def restored(cls, kept: KeptModel) -> Self:
        coefficients = np.array(kept.coefficients)
        y = Sampling(kept.first, kept.spacing, coefficients.shape[0] - 2)
        spline = VelocitySpline(coefficients, y, Sampling(0, y.step, coefficients.shape[1] - 2))
        start = replace(spline, coefficients=np.broadcast_to(kept.start, coefficients.shape))
        return cls(spline, start, np.array(kept.profile))

    def kept(self) -> KeptModel:
        start = _rounded(self.start.coefficients)
        return KeptModel(
            self.spline.y.first,
            self.spline.y.step,
            _rounded(self.spline.coefficients),
            start[:1] if len(set(start)) == 1 else start,
            _rounded(self.profile[None])[0],
        )

    @property
    def background(self) -> VelocitySpline:
        """What anomalies are measured from. It is level, so that those of the start count too."""
        start = self.start.coefficients
        level = np.broadcast_to(np.median(start, axis=0) * self.profile, start.shape)
        return replace(self.start, coefficients=level)

    @property
    def nodes(self) -> tuple[Array, Array]:
        """The distances and depths at which the model is shown and written."""
        y, z = (
            np.linspace(knots.first, knots.last, NODES_PER_KNOT * (knots.count - 1) + 1)
            for knots in (self.spline.y, self.spline.z)
        )
        return y, z

    @property
    def velocity(self) -> Panel:
        return self.spline.panel(*self.nodes)

    @property
    def relative(self) -> Panel:
        """The slowness's excess over the background's, as a fraction of it."""
        excess = self.background.at(*self.nodes) / self.spline.at(*self.nodes) - 1
        return depth_panel(excess, *self.nodes, "Δw / w", Quantity.FRACTION)


def _rounded(values: Array) -> Rows:
    return tuple(tuple(float(f"{value:.7g}") for value in row) for row in values.tolist())


def knots_for(candidates: Candidates, spacing: float = 0.0) -> tuple[Sampling, Sampling]:
    """Under the whole spread, to below the deepest peaks; by default two wavelengths apart."""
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
