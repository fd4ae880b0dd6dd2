"""The linear problem that a line's horizons pose: data, weights, G and the model's basis."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy import fft, ndimage, sparse

from moveout.base import Array, Progress, Sampling, Unit, part, require, silent
from moveout.earth import FlatLayers, Horizon
from moveout.files import Survey
from moveout.methods.conditioning import Processing
from moveout.methods.field_statics import field_statics
from moveout.methods.horizons import line_period
from moveout.methods.inversion.assembly import trace_picks
from moveout.methods.inversion.background import Illumination, ObservedPicks, fit_background
from moveout.methods.inversion.operator import ModelGrid
from moveout.methods.inversion.settings import InversionSettings
from moveout.methods.inversion.spreads import usable_picks

MOST_UNKNOWNS = 5000
LEAST_REACHES = 3
"""The shortest stretch of a line whose middle is resolved as it is in the whole."""
_NODES_PER_CUTOFF = 16
_LEAST_CMPS = 3
_ROWS_AT_ONCE = 1000
_SMOOTHING, _FOCUS_SMOOTHING = 0.1, 0.05
"""The standard deviations of the prior's Gaussian, as shares of the cut-off."""
_PLAIN = InversionSettings()


@dataclass(frozen=True, eq=False)
class Problem:
    """The rows of `operator` are the picks of each horizon in turn; its columns, the grid.

    `baseline` is the background's own value for each row. `cutoff` is the wavelength below which
    the lateral sinusoids taper off. Of `options` only the switches count. With a `time_scale`, rows
    for the zero-offset times follow those for the slownesses, in seconds times that scale.
    Depths are below the elevation `datum`, the mean of the floating one, if the line has that.
    """

    observed: tuple[ObservedPicks, ...]
    illuminations: tuple[Illumination, ...]
    grid: ModelGrid
    cutoff: float
    operator: sparse.csr_array
    baseline: Array
    line: Sampling
    unit: Unit
    options: InversionSettings = _PLAIN
    time_scale: float = 0.0
    datum: float | None = None

    @property
    def smoothing(self) -> float:
        """The length of the prior's Gaussian; zero if there is none."""
        options = self.options
        return self.cutoff * (_SMOOTHING if options.smooth else _FOCUS_SMOOTHING * options.focus)

    @property
    def background(self) -> FlatLayers:
        return self.illuminations[-1].layers

    @cached_property
    def cable(self) -> float:
        """The longest offset that entered a pick."""
        return _cable(self.observed)

    @property
    def reach(self) -> float:
        """How far along the line a pick has much say in the model."""
        return self.cable + self.cutoff

    @property
    def unknowns(self) -> int:
        return self.grid.layers * self.wavenumbers.size

    @cached_property
    def blocks(self) -> list[slice]:
        """The rows of each horizon's slownesses, and then of each one's times if they are data."""
        sizes = [one.used.size for one in self.observed] * (2 if self.time_scale else 1)
        return [slice(start, stop) for start, stop in pairwise(np.cumsum([0, *sizes]))]

    @property
    def rows(self) -> list[slice]:
        """The rows of each horizon's slownesses."""
        return self.blocks[: len(self.observed)]

    @cached_property
    def weights(self) -> Array:
        return np.concatenate(
            [one.weights for one in self.observed] * (2 if self.time_scale else 1)
        )

    @cached_property
    def data(self) -> Array:
        """Δw_s: each pick less what the background gives for the same offsets."""
        picked = [one.slowness for one in self.observed]
        if self.time_scale:
            picked += [self.time_scale * one.times for one in self.observed]
        return self.centred(np.concatenate(picked) - self.baseline)

    def centred(self, values: Array) -> Array:
        """Take out each horizon's mean, which belongs to the background, from `values[row, …]`."""
        result = np.array(values)
        for rows in self.blocks:
            squares = self.weights[rows] ** 2
            result[rows] -= squares @ values[rows] / squares.sum()
        return result

    def predict(self, model: Array) -> Array:
        """The Δw_s of a model `[layer, node]`."""
        return self.centred(_product(self.operator, model.ravel()))

    def back_project(self, values: Array) -> Array:
        """The adjoint of `weights * predict(model)`."""
        weighted = self.weights**2 * self.centred(values / self.weights)
        return _product(self.operator.T, weighted).reshape(self.grid.shape)

    @cached_property
    def cosines(self) -> Array:
        """Orthonormal cosines `[node, k]`, down to half the cut-off."""
        nodes = self.grid.y.count
        orders = np.arange(_count_sinusoids(nodes))
        cosines = np.cos(np.pi * np.outer(np.arange(nodes) + 0.5, orders) / nodes)
        return cosines / np.linalg.norm(cosines, axis=0)

    @cached_property
    def wavenumbers(self) -> Array:
        """Of the cosines, in cycles a metre."""
        return np.arange(_count_sinusoids(self.grid.y.count)) / (
            2 * self.grid.y.count * self.grid.y.step
        )

    @cached_property
    def taper(self) -> Array:
        """Of the cosines: from the cut-off to zero at half of it, and smoothed."""
        past_cutoff = np.maximum(self.wavenumbers * self.cutoff - 1, 0)
        smoothed = np.exp(-0.5 * (2 * np.pi * self.wavenumbers * self.smoothing) ** 2)
        return np.cos(np.pi / 2 * past_cutoff) ** 2 * smoothed

    @cached_property
    def basis(self) -> Array:
        """The tapered cosines `[node, k]`."""
        return self.cosines * self.taper

    @cached_property
    def depth_basis(self) -> Array:
        """`[layer, layer]`: the identity, or the prior's smoother.

        Mirroring at the surface keeps a constant, but doubles the prior's variance there, which
        focusing would feed on until every shallow anomaly touched the surface.
        """
        identity = np.eye(self.grid.layers)
        if not self.smoothing:
            return identity
        edge = "constant" if self.options.focus else "reflect"
        return ndimage.gaussian_filter1d(
            identity, self.smoothing / self.grid.thickness, 0, mode=edge
        )

    def to_cosines(self, values: Array) -> Array:
        """`values @ cosines`, with no need for a matrix that grows as the square of the line."""
        return np.asarray(fft.dct(values, norm="ortho")[..., : self.wavenumbers.size])

    def from_cosines(self, amounts: Array) -> Array:
        """The adjoint of `to_cosines`."""
        return np.asarray(fft.idct(amounts, n=self.grid.y.count, norm="ortho"))

    def expand(self, coefficients: Array) -> Array:
        """The model `[layer, node]` that holds these amounts of the basis functions."""
        by_layer = self.depth_basis @ coefficients.reshape(self.grid.layers, -1)
        return self.from_cosines(by_layer * self.taper)

    def reduce(self, values: Array) -> Array:
        """The adjoint of `expand`."""
        return (self.depth_basis.T @ self.to_cosines(values) * self.taper).ravel()

    def weighted_rows(self, rows: slice) -> Iterator[tuple[slice, Array]]:
        """The weighted, uncentred G on the basis, a few rows at a time to spare memory."""
        for start in range(rows.start, rows.stop, _ROWS_AT_ONCE):
            some = slice(start, min(start + _ROWS_AT_ONCE, rows.stop))
            along = self.operator[some].toarray().reshape(-1, self.grid.y.count) @ self.basis
            if self.smoothing:
                along = self.depth_basis.T @ along.reshape(-1, self.grid.layers, along.shape[1])
            yield some, along.reshape(-1, self.unknowns) * self.weights[some, None]


def _product(matrix: sparse.sparray, vector: Array) -> Array:
    """A vector of more precision would have SciPy copy the whole matrix."""
    return np.asarray(matrix @ vector.astype(matrix.dtype, copy=False), float)


def _cable(observed: Sequence[ObservedPicks]) -> float:
    return float(max(one.spreads.offsets.max() for one in observed))


def _count_sinusoids(nodes: int) -> int:
    return math.ceil(4 * nodes / _NODES_PER_CUTOFF)


def require_line(survey: Survey) -> Survey:
    """The same survey, unless it cannot be inverted."""
    count = survey.geometry.cmps.size
    require(
        count >= _LEAST_CMPS,
        f"{survey.name} holds {'a single CMP' if count == 1 else 'only two CMPs'}, and the "
        "inversion needs the variation along a line. Open a line of many CMPs.",
    )
    survey.positions  # noqa: B018  It raises if the CMP spacing is unknown.
    return survey


def pose_problem(
    survey: Survey,
    processing: Processing,
    horizons: Sequence[Horizon],
    options: InversionSettings = _PLAIN,
    progress: Progress = silent,
) -> Problem:
    """By default there are four layers to a horizon, and the cut-off is two Fresnel widths.

    Focusing resolves depth better, and takes twice the layers.
    """
    require_line(survey)
    require(horizons, "There is nothing to invert yet. Follow at least one horizon first.")
    horizons = [horizon for horizon in horizons if horizon.name not in options.omitted]
    require(horizons, "Every horizon is switched off. Leave at least one on.")
    observed = observe(survey, horizons)
    illuminations = fit_background(observed, survey.unit, options.constant_background)
    progress(0.2)
    length, spacing = survey.positions[-1], survey.spacing
    line = Sampling(0, length / round(length / spacing), round(length / spacing) + 1)
    layers = options.layers or min(max(4 * len(horizons), 10), 24) * (2 if options.focus else 1)
    cutoff = options.cutoff
    if not cutoff:
        deepest = observed[-1]
        time, slowness = deepest.mean(deepest.times), deepest.mean(deepest.slowness)
        fresnel_width = math.sqrt(time * line_period(survey, processing)) / slowness
        decomposed = min(length, LEAST_REACHES * _cable(observed))
        cutoff = max(2 * fresnel_width, 4 * spacing, 6 * layers * decomposed / MOST_UNKNOWNS)
    tracing = part(progress, 0.2, 1)
    problem = assemble_problem(
        observed, illuminations, layers, cutoff, line, survey.unit, options, tracing
    )
    statics = field_statics(survey, processing.datum)
    if not (statics and statics.topography.is_stated):
        return problem
    return replace(problem, datum=float(statics.floating_elevation(survey.cmps).mean()))


def observe(survey: Survey, horizons: Sequence[Horizon]) -> list[ObservedPicks]:
    """The picks that count, from the shallowest horizon down."""
    observed = [ObservedPicks.of(survey, one, usable_picks(survey, one)) for one in horizons]
    return sorted(observed, key=lambda one: one.mean(one.times))


def fitted_dips(survey: Survey, horizons: Sequence[Horizon], is_constant: bool) -> dict[str, float]:
    """Each horizon's dip in radians, by name, in the background that fits them all."""
    require_line(survey)
    observed = observe(survey, horizons)
    pairs = zip(observed, fit_background(observed, survey.unit, is_constant), strict=True)
    return {one.horizon.name: lit.reflector.dip for one, lit in pairs}


def assemble_problem(
    observed: Sequence[ObservedPicks],
    illuminations: Sequence[Illumination],
    layers: int,
    cutoff: float,
    line: Sampling,
    unit: Unit,
    options: InversionSettings = _PLAIN,
    progress: Progress = silent,
) -> Problem:
    # Rays reach past the line's ends, and the cosines' mirror images must lie further out still.
    margin = cutoff / 2 + max(
        (lit.spreads.offsets / 2 + np.abs(lit.rays.shift)).max() for lit in illuminations
    )
    step = cutoff / _NODES_PER_CUTOFF
    nodes = math.ceil((line.last + 2 * margin) / step) + 1
    decomposed = min(line.last, LEAST_REACHES * (_cable(observed) + cutoff)) + 2 * margin
    unknowns = layers * _count_sinusoids(math.ceil(decomposed / step) + 1)
    require(
        unknowns <= 2 * MOST_UNKNOWNS,
        f"{layers} layers with this cut-off make {unknowns:,} unknowns, past the limit of "
        f"{2 * MOST_UNKNOWNS:,}. Take fewer layers or a longer cut-off.",
    )
    depth = max(lit.rays.depths.max() for lit in illuminations)
    grid = ModelGrid(
        Sampling((line.last - step * (nodes - 1)) / 2, step, nodes), depth / layers, layers
    )
    time_scale = _time_scale(illuminations) if options.zero_offset else 0.0
    operator, baseline = trace_picks(
        observed, illuminations, grid, options.effective_cable, time_scale, progress
    )
    return Problem(
        tuple(observed), tuple(illuminations), grid, cutoff, operator, baseline, line, unit,
        options, time_scale,
    )  # fmt: skip


def _time_scale(illuminations: Sequence[Illumination]) -> float:
    """What makes an error in the traces' times move both kinds of datum by about as much."""
    variances = [
        [
            np.median(lit.spreads.sums(weights**2))
            for weights in (lit.fit.slowness_weights, lit.fit.time_weights)
        ]
        for lit in illuminations
    ]
    of_slowness, of_time = np.mean(variances, axis=0)
    return math.sqrt(of_slowness / of_time)
