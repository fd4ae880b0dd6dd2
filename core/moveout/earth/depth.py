"""Panels in depth: `values[y, z]` at nodes, held constant beyond their edges.

y is the distance along the line from its first CMP.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import ndimage

from moveout.base import Array, Axis, Panel, Quantity, Sampling, require

MIN_VELOCITY, MAX_VELOCITY = 20.0, 100_000.0
"""A velocity outside these limits is not in m/s."""
MODEL_DEPTHS, _MOST_COLUMNS = 601, 2000
_FEWEST_STEPS, _MOST_STEPS = 64, 2000


class DepthsFromTime(Panel):
    """A velocity that was turned from time to depth, and so hangs from the gathers' time zero."""


def model_columns(first: float, last: float, count: int) -> Array:
    """About `count` regular distances from `first` to `last`, and never a single one."""
    return np.linspace(first, max(last, first + 1), min(max(count, 2), _MOST_COLUMNS))


def even_nodes(places: Array) -> Sampling:
    """Even nodes over rising places: as close as the closest two, within reason, and never few."""
    if places.size == 1:
        return Sampling(float(places[0]), 1.0, 1)
    span = float(np.ptp(places))
    steps = min(round(span / np.diff(places).min()), max(_MOST_STEPS, places.size - 1))
    steps *= math.ceil(_FEWEST_STEPS / steps)
    return Sampling(float(places[0]), span / steps, steps + 1)


def depth_panel(
    values: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    name: str = "Velocity",
    quantity: Quantity = Quantity.VELOCITY,
) -> Panel:
    """A `Panel` of `values[y, z]` at distances `y` and depths `z` (m): by default, a model in m/s.

    >>> model = moveout.depth_panel([[1800, 2400], [1900, 2500]], y=[0, 1600], z=[0, 900])
    """
    across = Axis("Distance", Quantity.LENGTH, np.asarray(y, float))
    down = Axis("Depth", Quantity.LENGTH, np.asarray(z, float))
    return Panel(np.asarray(values), across, down, name, quantity)


def require_in_depth(panel: object, name: str) -> None:
    """Refuse all but a panel on rising distances and depths. `name` is for the message."""
    require(
        isinstance(panel, Panel)
        and all(
            axis.quantity is Quantity.LENGTH and (np.diff(axis.values) > 0).all()
            for axis in (panel.across, panel.down)
        ),
        f"The {name} must be a panel on rising distances and depths, such as `depth_panel` makes.",
    )


def require_velocity(model: Panel) -> None:
    """Refuse a section in time, which would pass for a thin model, and a wrong unit."""
    require_in_depth(model, "velocity model")
    require(
        np.all((model.values >= MIN_VELOCITY) & (model.values <= MAX_VELOCITY)),
        f"The velocity model holds values outside {MIN_VELOCITY:g} to {MAX_VELOCITY:g} m/s. "
        "Check its unit.",
    )


def resampled(panel: Panel, y: ArrayLike, z: ArrayLike) -> Panel:
    """The panel on the grid `y` × `z`, bilinear; a velocity as slowness, to keep its times."""
    across, down = (np.atleast_1d(np.asarray(places, float)) for places in (y, z))
    is_velocity = panel.quantity is Quantity.VELOCITY
    values = 1 / panel.values if is_velocity else panel.values
    values = _rows_at(_rows_at(values, panel.across.values, across).T, panel.down.values, down).T
    return Panel(
        1 / values if is_velocity else values,
        replace(panel.across, values=across),
        replace(panel.down, values=down),
        panel.name,
        panel.quantity,
        datum=panel.datum,
        ground=None
        if panel.ground is None
        else np.interp(across, panel.across.values, panel.ground),
    )


def values_along(panel: Panel, y: ArrayLike, z: ArrayLike) -> Array:
    """The bilinear values at the points (y, z), which broadcast together."""
    indexes = np.broadcast_arrays(_indexes(panel.across.values, y), _indexes(panel.down.values, z))
    points = np.stack(indexes)[..., None]  # The extra axis lets a lone point through.
    values = ndimage.map_coordinates(panel.values, points, float, order=1, mode="nearest")
    return values[..., 0]


def _rows_at(rows: Array, nodes: Array, places: Array) -> Array:
    # On a grid, one axis at a time is several times as fast as map_coordinates.
    index = _indexes(nodes, places)
    before = index.astype(int)
    weight = (index - before).astype(np.float32)[:, None]
    return (1 - weight) * rows[before] + weight * rows[np.minimum(before + 1, nodes.size - 1)]


def _indexes(nodes: Array, places: ArrayLike) -> Array:
    """The fractional index of each place among the nodes."""
    return np.interp(np.asarray(places, float), nodes, np.arange(nodes.size))
