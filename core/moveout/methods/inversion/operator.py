"""G, the linear map from interval slowness to stacking slowness: Toldi's equations 4.3 and 4.6."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from moveout.base import Array, Panel, Quantity, Sampling, kernel
from moveout.earth import Reflections, cross_layer, depth_panel, reflect_rays
from moveout.methods.inversion.background import Illumination


@dataclass(frozen=True)
class ModelGrid:
    """A model `[layer, node]` is uniform down each layer and linear between the nodes along it."""

    y: Sampling
    thickness: float
    layers: int

    @property
    def shape(self) -> tuple[int, int]:
        return self.layers, self.y.count

    @property
    def edges(self) -> Array:
        return self.thickness * np.arange(self.layers + 1)

    @property
    def depths(self) -> Array:
        return self.thickness * (np.arange(self.layers) + 0.5)

    def panel(self, model: Array, line: Sampling, name: str, quantity: Quantity) -> Panel:
        """A model as `[y, z]`, at the distances of `line`."""
        y, nodes = line.values, self.y.values
        values = np.column_stack([np.interp(y, nodes, layer) for layer in model])
        return depth_panel(values, y, self.depths, name, quantity)


def ray_operator(illumination: Illumination, weights: Array, grid: ModelGrid) -> sparse.csr_array:
    """Row i sums, over the traces of pick i, the trace's weight times its delay in the model.

    With `fit.slowness_weights` that is G. Its adjoint is its transpose.
    """
    return _operator(illumination, weights, grid, illumination.spreads.projection, True)


def cable_operator(
    illumination: Illumination, grid: ModelGrid, of_times: bool = False
) -> sparse.csr_array:
    """G by the effective cable: a uniform earth's weights, in a fan as wide as the farthest ray's.

    For offsets that evenly fill the cable this is Toldi's equation 4.18. `of_times` gives the
    operator of the zero-offset times instead.
    """
    spreads, pick = illumination.spreads, illumination.spreads.pick
    cables = np.zeros(spreads.positions.size)
    np.maximum.at(cables, pick, spreads.offsets)
    depths = np.clip(
        illumination.reflector.depth_at(spreads.positions),
        illumination.rays.depths.min(),
        illumination.rays.depths.max(),
    )
    farthest = reflect_rays(illumination.layers, cables, depths)
    paths = np.hypot(spreads.offsets, 2 * depths[pick])
    fit = spreads.fit(paths)
    tilt = math.cos(illumination.reflector.dip)
    weights = (fit.time_weights if of_times else fit.slowness_weights) * tilt
    fan = replace(illumination, rays=Reflections(*(column[pick] for column in farthest)))
    narrowing = spreads.projection * spreads.offsets / cables[pick]
    return _operator(fan, weights * paths / (2 * depths[pick]), grid, narrowing, False)


def _operator(
    illumination: Illumination, weights: Array, grid: ModelGrid, narrowing: Array, is_slanted: bool
) -> sparse.csr_array:
    """Each ray's run is scaled by `narrowing`. Unless `is_slanted`, only its height counts."""
    spreads, rays, layers = illumination.spreads, illumination.rays, illumination.layers
    origins = (spreads.midpoints + rays.shift * spreads.projection - grid.y.first) / grid.y.step
    # A pick sees only the nodes under its own spread, so each row is built in a window of them.
    centres = (spreads.positions - grid.y.first) / grid.y.step
    drift = np.abs(origins - centres[spreads.pick])
    half_spans = (np.abs(rays.shift) + spreads.offsets / 2) / grid.y.step
    reach = math.ceil(min((drift + half_spans).max() + 2, grid.y.count))
    starts = np.floor(centres).astype(np.int64) - reach
    edges = np.union1d(grid.edges, layers.bases[:-1])
    middles = edges[:-1] + np.diff(edges) / 2
    windows = np.zeros((centres.size, grid.layers, 2 * reach + 2))
    _spread_along_rays(
        spreads.pick, origins - starts[spreads.pick], narrowing / grid.y.step, rays.depths,
        rays.legs, weights, edges, layers.velocities[np.searchsorted(layers.bases[:-1], middles)],
        np.minimum(middles // grid.thickness, grid.layers - 1).astype(np.int64), is_slanted,
        windows,
    )  # fmt: skip
    pick, layer, node = np.nonzero(windows)
    columns = layer * grid.y.count + np.clip(node + starts[pick], 0, grid.y.count - 1)
    row_starts = np.searchsorted(pick, np.arange(centres.size + 1))
    shape = centres.size, grid.layers * grid.y.count
    return sparse.csr_array((windows[pick, layer, node], columns, row_starts), shape)


@kernel
def _spread_along_rays(
    pick: Array,
    origins: Array,
    nodes_per_metre: Array,
    depths: Array,
    legs: Array,
    weights: Array,
    edges: Array,
    velocities: Array,
    layer_of: Array,
    is_slanted: bool,
    windows: Array,
) -> None:
    """Walk up both legs from each reflection point, in steps of at most half a node."""
    last = windows.shape[2] - 1.000001
    for ray in range(pick.size):
        for leg in range(2):
            at = origins[ray]
            for k in range(edges.size - 2, -1, -1):
                height = min(edges[k + 1], depths[ray]) - edges[k]
                if height <= 0:
                    continue
                length, run = cross_layer(height, legs[ray, leg] * velocities[k])
                run *= nodes_per_metre[ray]
                steps = int(2 * min(abs(run), last)) + 1
                row = windows[pick[ray], layer_of[k]]
                share = weights[ray] * (length if is_slanted else height) / steps
                for step in range(steps):
                    place = min(max(at + run * (step + 0.5) / steps, 0.0), last)
                    node = int(place)
                    row[node] += share * (node + 1 - place)
                    row[node + 1] += share * (place - node)
                at += run
