"""The linear problem that a line's horizons pose: data, weights, G and the model's basis."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy import sparse

from moveout.data.arrays import Array
from moveout.data.errors import require
from moveout.data.horizon import Horizon
from moveout.data.progress import Progress, silent
from moveout.data.sampling import Sampling
from moveout.data.settings import Processing
from moveout.data.units import Unit
from moveout.inversion.background import Illumination, Observed, fit_background
from moveout.inversion.operator import Grid, ray_operator
from moveout.inversion.spreads import spreads_of
from moveout.io.survey import Survey
from moveout.picking.horizons import line_period
from moveout.rays.layered import Layers

MOST_UNKNOWNS = 5000
_NODES_PER_CUTOFF = 16
_LEAST_CMPS = 3


@dataclass(frozen=True, eq=False)
class Problem:
    """The rows of `operator` are the picks of each horizon in turn; its columns, the grid.

    `cutoff` is the wavelength below which the lateral sinusoids taper off.
    """

    observed: tuple[Observed, ...]
    illuminations: tuple[Illumination, ...]
    grid: Grid
    cutoff: float
    operator: sparse.csr_array
    line: Sampling
    unit: Unit

    @property
    def background(self) -> Layers:
        return self.illuminations[-1].layers

    @cached_property
    def rows(self) -> list[slice]:
        """The rows of each horizon."""
        ends = np.cumsum([0] + [one.used.size for one in self.observed])
        return [slice(start, stop) for start, stop in pairwise(ends)]

    @cached_property
    def weights(self) -> Array:
        return np.concatenate([one.weights for one in self.observed])

    @cached_property
    def data(self) -> Array:
        """Δw_s: each pick less what the background gives for the same offsets."""
        pairs = zip(self.observed, self.illuminations, strict=True)
        return self.centred(np.concatenate([one.slowness - lit.fit.slowness for one, lit in pairs]))

    def centred(self, values: Array) -> Array:
        """Take out each horizon's mean, which belongs to the background, from `values[row, …]`."""
        result = np.array(values)
        for rows in self.rows:
            squares = self.weights[rows] ** 2
            result[rows] -= squares @ values[rows] / squares.sum()
        return result

    def predict(self, model: Array) -> Array:
        """The Δw_s of a model `[layer, node]`."""
        return self.centred(self.operator @ model.ravel())

    def back_project(self, values: Array) -> Array:
        """The adjoint of `weights * predict(model)`."""
        return (self.operator.T @ (self.weights**2 * self.centred(values / self.weights))).reshape(
            self.grid.shape
        )

    @cached_property
    def basis(self) -> Array:
        """Orthonormal cosines `[node, k]`, tapered from the cut-off to zero at half of it."""
        nodes = self.grid.y.count
        orders = np.arange(_count_sinusoids(nodes))
        cosines = np.cos(np.pi * np.outer(np.arange(nodes) + 0.5, orders) / nodes)
        past_cutoff = np.maximum(orders * _NODES_PER_CUTOFF / (2 * nodes) - 1, 0)
        return cosines / np.linalg.norm(cosines, axis=0) * np.cos(np.pi / 2 * past_cutoff) ** 2


def _count_sinusoids(nodes: int) -> int:
    return math.ceil(4 * nodes / _NODES_PER_CUTOFF)


def require_line(survey: Survey) -> None:
    """Refuse, before any slow work, a survey that cannot be inverted."""
    count = survey.geometry.cmps.size
    require(
        count >= _LEAST_CMPS,
        f"{survey.name} holds {'a single CMP' if count == 1 else 'only two CMPs'}, and the "
        "inversion needs the variation along a line. Open a line of many CMPs.",
    )
    survey.positions  # noqa: B018  It raises if the CMP spacing is unknown.


def pose_problem(
    survey: Survey,
    processing: Processing,
    horizons: Sequence[Horizon],
    layers: int = 0,
    cutoff: float = 0.0,
    progress: Progress = silent,
) -> Problem:
    """By default there are four layers to a horizon, and the cut-off is two Fresnel widths."""
    require_line(survey)
    require(horizons, "There is nothing to invert yet. Follow at least one horizon first.")
    observed = [Observed(horizon, *spreads_of(survey, horizon)) for horizon in horizons]
    observed.sort(key=lambda one: one.mean(one.times))
    illuminations = fit_background(observed, survey.unit)
    progress(0.5)
    length, spacing = survey.positions[-1], float(np.median(np.diff(survey.positions)))
    line = Sampling(0, length / round(length / spacing), round(length / spacing) + 1)
    layers = layers or min(max(4 * len(horizons), 10), 24)
    if not cutoff:
        deepest = observed[-1]
        time, slowness = deepest.mean(deepest.times), deepest.mean(deepest.slowness)
        fresnel_width = math.sqrt(time * line_period(survey, processing)) / slowness
        cutoff = max(2 * fresnel_width, 4 * spacing, 6 * layers * length / MOST_UNKNOWNS)
    return assemble(observed, illuminations, layers, cutoff, line, survey.unit)


def assemble(
    observed: Sequence[Observed],
    illuminations: Sequence[Illumination],
    layers: int,
    cutoff: float,
    line: Sampling,
    unit: Unit,
) -> Problem:
    # Rays reach past the line's ends, and the cosines' mirror images must lie further out still.
    margin = cutoff / 2 + max(
        (lit.spreads.offsets / 2 + np.abs(lit.rays.shift)).max() for lit in illuminations
    )
    step = cutoff / _NODES_PER_CUTOFF
    nodes = math.ceil((line.last + 2 * margin) / step) + 1
    unknowns = layers * _count_sinusoids(nodes)
    require(
        unknowns <= 2 * MOST_UNKNOWNS,
        f"{layers} layers with this cut-off make {unknowns:,} unknowns, past the limit of "
        f"{2 * MOST_UNKNOWNS:,}. Take fewer layers or a longer cut-off.",
    )
    depth = max(lit.rays.depths.max() for lit in illuminations)
    grid = Grid(Sampling((line.last - step * (nodes - 1)) / 2, step, nodes), depth / layers, layers)
    blocks = [ray_operator(lit, lit.fit.slowness_weights, grid) for lit in illuminations]
    operator = sparse.vstack(blocks, "csr")
    return Problem(tuple(observed), tuple(illuminations), grid, cutoff, operator, line, unit)
