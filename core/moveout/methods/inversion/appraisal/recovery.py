"""Known models, sent through the line's own geometry and inverted as its picks were."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from moveout.base import (
    Array,
    Drawable,
    Panel,
    Progress,
    Quantity,
    Sampling,
    Unit,
    ratio,
    require,
    silent,
)
from moveout.base.plots import Figure
from moveout.methods.inversion.iterated.fit import Piece
from moveout.methods.inversion.iterated.result import AnyInversion, IteratedInversion
from moveout.methods.inversion.iterated.scales import FINEST_ANOMALY, freedom_of
from moveout.methods.inversion.iterated.uncertainty import linearise
from moveout.methods.inversion.result import Inversion

_STRENGTH = 0.05
"""Of the test models, as a share of the mean slowness."""
_STEPS_PER_SQUARE = 8


class _Fields(NamedTuple):
    true: Panel
    recovered: Panel
    correlation: float
    strength: float


class Recovery(_Fields, Drawable):
    """A test's `true` and `recovered` Δw_in in s/m, their `correlation`, and their peaks' ratio."""

    def __repr__(self) -> str:
        return f"<Recovery: correlation {self.correlation:.2f}, {self.strength:.0%} of the peak>"

    def _description(self, unit: Unit) -> Figure:
        from moveout.methods.inversion.plots import recovery_plots

        return Figure("", unit, [[one] for one in recovery_plots(self)], size=(10, 7))


def checkerboard(
    inversion: AnyInversion, width: float = 0.0, *, rows: int = 3, progress: Progress = silent
) -> Recovery:
    """What an inversion gets back of smooth squares of alternate sign, with no noise.

    They are `width` metres wide, or else about two Fresnel zones, and lie in `rows` down the model.
    The result's `true` and `recovered` are Δw_in in s/m, `[distance, depth]`.

    >>> moveout.checkerboard(line.invert(), 400, rows=2).plot()
    """
    y, z = _nodes(inversion)
    width, least = width or square_width(inversion), 2 * y.step
    require(rows >= 1, "A checkerboard needs at least one row.")
    require(
        least <= width < np.inf,
        f"The model cannot hold squares under {inversion.unit.show(least, Quantity.LENGTH)} wide. "
        f"Widen them{', or shorten the cut-off' * isinstance(inversion, Inversion)}.",
    )
    down = np.sin(np.pi * min(rows, z.size) * np.clip(z / inversion.edges[-1], 0, 1))
    along = np.cos(np.pi * (y.values - inversion.anomaly.across.values[-1] / 2) / width)
    return _recover(inversion, np.outer(down, along), progress)


def square_width(inversion: AnyInversion) -> float:
    """That of a checkerboard's squares by default, in metres. The single step's is its cut-off."""
    if isinstance(inversion, Inversion):
        return inversion.problem.cutoff
    return _STEPS_PER_SQUARE * inversion.earth.y.step


def spike(inversion: AnyInversion, y: float, z: float, *, progress: Progress = silent) -> Recovery:
    """What an inversion gets back of its narrowest anomaly, put at `y` along and `z` down (m).

    The result's `true` and `recovered` are Δw_in in s/m, `[distance, depth]`.

    >>> moveout.spike(line.invert(), 800, 150).recovered.plot()
    """
    length, depth = inversion.anomaly.across.values[-1], inversion.edges[-1]
    along, down = (inversion.unit.show(size, Quantity.LENGTH) for size in (length, depth))
    require(
        0 <= y <= length and 0 <= z <= depth,
        f"The spike lies outside the model. Put it within {along} along the line and {down} down.",
    )
    return _recover(inversion, _narrowest(inversion, y, z), progress)


def _nodes(inversion: AnyInversion) -> tuple[Sampling, Array]:
    """The distances and the depths of the model's own grid."""
    if isinstance(inversion, Inversion):
        return inversion.problem.grid.y, inversion.problem.grid.depths
    return inversion.earth.y, inversion.earth.z.values


def _narrowest(inversion: AnyInversion, y: float, z: float) -> Array:
    """`[depth, node]`: a point, as the single step's basis or the finest prior can hold it."""
    along, depths = _nodes(inversion)
    if isinstance(inversion, IteratedInversion):
        width, height = np.multiply(FINEST_ANOMALY, inversion.fit.scales.fine)
        return np.exp(-(((along.values - y) / width) ** 2) - ((depths[:, None] - z) / height) ** 2)
    point = np.zeros((depths.size, along.count))
    point[np.abs(depths - z).argmin(), along.nearest(y)] = 1
    return inversion.problem.expand(inversion.problem.reduce(point))


def _single_step(inversion: Inversion, shape: Array, progress: Progress) -> tuple[Array, Array]:
    assert inversion.solver, "Only a solved model can be tested."
    problem = inversion.problem
    model = shape * problem.background.mean_slowness(problem.grid.edges[[0, -1]])
    return model, inversion.solver.solve(problem.predict(model), progress)


def _last_step(
    inversion: IteratedInversion, shape: Array, progress: Progress
) -> tuple[Array, Array]:
    """Along the final model's rays. The horizons and the trend are as free as they were."""
    fit, earth = inversion.fit, inversion.earth
    slowness = earth.background.slowness(earth.y.values[:, None], earth.z.values)
    model = shape.T * np.mean(1 / inversion.background.values)

    def recover(piece: Piece, progress: Progress) -> Array:
        anomaly = (model / slowness)[piece.nodes]
        if np.abs(anomaly).max() < 1e-6:
            return 0 * anomaly
        # The focusing that the real anomaly shaped would favour a test that lay in its place.
        unfocused = replace(piece, freedom=freedom_of(inversion.settings.damping))
        return linearise(fit, unfocused)[1].recover({"anomaly": anomaly})["anomaly"]

    return model, slowness * fit.blend(fit.map(recover, progress))


def _recover(inversion: AnyInversion, shape: Array, progress: Progress) -> Recovery:
    shape = shape * (_STRENGTH / np.abs(shape).max())
    if isinstance(inversion, Inversion):
        models = _single_step(inversion, shape, progress)
    else:
        models = _last_step(inversion, shape, progress)
    true, recovered = (inversion.panel(one, "Δwᵢₙ", Quantity.SLOWNESS) for one in models)
    first, second = (
        one.values.ravel().astype(float) - one.values.mean() for one in (true, recovered)
    )
    likeness = ratio(first @ second, np.sqrt((first @ first) * (second @ second)))
    strength = np.abs(recovered.values).max() / np.abs(true.values).max()
    return Recovery(true, recovered, float(likeness), float(strength))
