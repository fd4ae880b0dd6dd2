"""An anomaly on a grid, as files and the single step hold it, and its `EarthModel`."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import ndimage

from moveout.base import Array, Sampling
from moveout.earth import EarthModel
from moveout.methods.inversion.result import Inversion

_LEAST_DEPTHS, _MOST_DEPTHS, _MOST_NODES = 48, 128, 2_000_000
_SMOOTHING = 1 / 24
"""Of the background, as a share of the model's depth. Rays settle badly among gridded steps."""


@dataclass(frozen=True, eq=False)
class GriddedAnomaly:
    """Δw_in as `dw[layer, y]`, between the depths `edges`, over a `background` slowness by layer.

    It is held past the ends of `y`, and is zero below the last layer. An iterated model also has
    its `horizons[horizon, y]` in depth, the `trend[layer, y]` of slowness that follows them, and
    one-way `surface_delays[y]`. Depths are below the elevation `datum`, and the ground is at
    `elevation[y]`. `earth` is the same as an `EarthModel`.
    """

    y: Array
    edges: Array
    dw: Array
    background: Array
    horizons: Array | None = None
    trend: Array | None = None
    surface_delays: Array | None = None
    elevation: Array | None = None
    datum: float = 0.0

    @classmethod
    def of(cls, inversion: Inversion) -> "GriddedAnomaly":
        panel, edges = inversion.anomaly, inversion.edges
        background = inversion.problem.background.mean_slowness(edges)
        return cls(panel.across.values, edges, panel.values.T.astype(float), background)

    def between(self, edges: Array) -> "GriddedAnomaly":
        """The same vertical times, in other layers. Any below the model have no anomaly."""
        tops, bases = edges[:-1, None], edges[1:, None]
        overlaps = np.minimum(bases, self.edges[1:]) - np.maximum(tops, self.edges[:-1])
        shares = np.maximum(overlaps, 0) / (bases - tops)
        held = shares.copy()
        held[:, -1] += 1 - shares.sum(axis=1)
        trend = None if self.trend is None else held @ self.trend
        return replace(
            self, edges=edges, dw=shares @ self.dw, background=held @ self.background, trend=trend
        )

    def vertical_delay(self, depth: float = math.inf) -> Array:
        """The one-way delay at each of `y`, straight down to `depth`."""
        return np.diff(np.minimum(self.edges, depth)) @ self.dw

    @cached_property
    def earth(self) -> EarthModel:
        """On an even grid, with the same vertical delays and a smoother background."""
        count = round(np.ptp(self.y) / np.quantile(np.diff(self.y), 0.25)) + 1
        count = min(count, 20 * self.y.size)
        y = Sampling(float(self.y[0]), float(np.ptp(self.y)) / (count - 1), count)
        layers, base = self.background.size, float(self.edges[-1])
        parts = max(min(math.ceil(_LEAST_DEPTHS / layers), _MOST_NODES // (count * layers)), 1)
        step = base / min(layers * parts, _MOST_DEPTHS)
        z = Sampling(step / 2, step, round(base / step) + 2)
        cells = self.between(step * np.arange(z.count + 1))

        def evenly(values: Array) -> Array:
            return np.apply_along_axis(lambda one: np.interp(y.values, self.y, one), 0, values.T)

        logs = np.log(cells.background[None] if cells.trend is None else evenly(cells.trend))
        widths = _SMOOTHING * base / np.array([y.step, step])
        logs = ndimage.gaussian_filter(logs, widths, mode="nearest")
        relative = evenly(cells.dw) / np.exp(logs)
        return EarthModel(
            y,
            np.exp(-logs.mean()),
            np.zeros(0) if self.horizons is None else evenly(self.horizons),
            z=z,
            trend=logs - logs.mean(),
            anomaly=np.log1p(np.maximum(relative, -0.9)),
            delays=np.zeros(1) if self.surface_delays is None else evenly(self.surface_delays),
            elevation=np.full(1, self.datum) if self.elevation is None else evenly(self.elevation),
            datum=self.datum,
        )
