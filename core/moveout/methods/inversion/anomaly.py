"""An anomaly of interval slowness on flat layers, as files and corrections take it."""

import math
from dataclasses import dataclass

import numpy as np

from moveout.base import Array
from moveout.methods.inversion.iterated.result import AnyInversion
from moveout.methods.inversion.result import Inversion


@dataclass(frozen=True, eq=False)
class LayeredAnomaly:
    """Δw_in as `dw[layer, y]`, between the depths `edges`, over a `background` slowness by layer.

    It is linear between the distances `y`, held past their ends, and zero below the last layer.
    """

    y: Array
    edges: Array
    dw: Array
    background: Array

    @classmethod
    def of(cls, source: "AnyInversion | LayeredAnomaly") -> "LayeredAnomaly":
        if isinstance(source, LayeredAnomaly):
            return source
        panel, background = source.anomaly, np.median(1 / source.background.values, axis=0)
        if isinstance(source, Inversion):  # In full precision.
            background = source.problem.background.mean_slowness(source.edges)
        return cls(panel.across.values, source.edges, panel.values.T.astype(float), background)

    def between(self, edges: Array) -> "LayeredAnomaly":
        """The same vertical times, in other layers. Any below the model have no anomaly."""
        tops, bases = edges[:-1, None], edges[1:, None]
        overlaps = np.minimum(bases, self.edges[1:]) - np.maximum(tops, self.edges[:-1])
        shares = np.maximum(overlaps, 0) / (bases - tops)
        background = shares @ self.background + (1 - shares.sum(axis=1)) * self.background[-1]
        return LayeredAnomaly(self.y, edges, shares @ self.dw, background)

    def vertical_delay(self, depth: float = math.inf) -> Array:
        """The one-way delay at each of `y`, straight down to `depth`."""
        return np.diff(np.minimum(self.edges, depth)) @ self.dw
