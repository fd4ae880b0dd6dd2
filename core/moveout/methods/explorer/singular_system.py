"""The singular vectors of G, in one form for a line's inversion and for a typed geometry."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from moveout.base import Array, Drawable, Sampling, Unit, counted
from moveout.base.plots import Figure
from moveout.earth import FlatLayers, reflect_rays
from moveout.methods.inversion import Decomposition, ModelGrid, Spreads


@dataclass(frozen=True, eq=False)
class TypicalGather:
    """One gather's offsets, over a flat reflector at `depth` in the `background`.

    With a `time_scale` its datum is the zero-offset time, times that scale, in place of Δw_s.
    """

    background: FlatLayers
    depth: float
    offsets: Array
    time_scale: float = 0.0

    def transfer(self, wavenumbers: Array, edges: Array) -> Array:
        """Δw_s over Δw_in `[wavenumber, layer]`, for sinusoids that fill the layers in `edges`.

        This is Toldi's equation 4.20 for any offsets and background. Wavenumbers are in cycles/m.
        """
        bases = self.background.bases[:-1]
        rays = reflect_rays(self.background, self.offsets, self.depth)
        fit = Spreads.regular(np.zeros(1), self.offsets).fit(rays.times)
        weights = self.time_scale * fit.time_weights if self.time_scale else fit.slowness_weights
        cuts = np.unique(np.minimum(np.concatenate([edges, bases, [self.depth]]), self.depth))
        middles = (cuts[:-1] + cuts[1:]) / 2
        sines = np.outer(
            rays.legs[:, 1], self.background.velocities[np.searchsorted(bases, middles)]
        )
        lengths = np.diff(cuts) / np.sqrt(1 - sines**2)
        runs = sines * lengths
        reaches = np.cumsum(runs[:, ::-1], axis=1)[:, ::-1] - runs / 2
        in_layer = (middles[:, None] > edges[:-1]) & (middles[:, None] < edges[1:])
        delays = (
            2 * lengths * np.cos(2 * np.pi * k * reaches) * np.sinc(k * runs) for k in wavenumbers
        )
        return np.array([weights @ delay for delay in delays]) @ in_layer


@dataclass(frozen=True, eq=False)
class HorizonRows:
    """One horizon's picks: their `rows` among the data, their places, and a typical gather."""

    name: str
    rows: slice
    y: Array
    depths: Array
    gather: TypicalGather


class SingularSystem(Drawable, ABC):
    """Weighted G = U·diag(`values`)·Vᵀ. Models are `[layer, node]`, and ranks count from 0.

    `wavenumbers` are each vector's strongest, in cycles/m. `noise` is the standard deviation of a
    weighted datum, and so of a coefficient. `truth` is the model behind `data`, if it is known.
    `band` is the wavenumbers of any basis of sinusoids, and the taper on each. The damping times
    `per_damping` is a share of `largest`: the first value, or that of a whole long line.
    """

    grid: ModelGrid
    line: Sampling
    horizons: tuple[HorizonRows, ...]
    values: Array
    wavenumbers: Array
    weights: Array
    data: Array
    noise: float
    largest: float
    truth: Array | None = None
    band: tuple[Array, Array] | None = None
    is_of_stretch = False
    per_damping = 1.0

    def __repr__(self) -> str:
        names = ", ".join(one.name for one in self.horizons)
        values, layers = (
            counted(self.values.size, "singular value"),
            counted(self.grid.layers, "layer"),
        )
        return f"<{type(self).__name__} of {names}: {values}, {layers}>"

    def _description(self, unit: Unit) -> Figure:
        from moveout.methods.explorer.plots import singular_value_plots
        from moveout.methods.explorer.views import singular_values_of

        plots = singular_value_plots(singular_values_of(self, 0), unit)
        return Figure("", unit, [[one] for one in plots], size=(6, 8))

    @abstractmethod
    def model(self, amounts: Array) -> Array:
        """The model that holds these amounts of each model-space vector."""

    @abstractmethod
    def predict(self, model: Array) -> Array:
        """A model's Δw_s at every pick, in s/m."""

    @abstractmethod
    def project(self, data: Array) -> Array:
        """Uᵀd: how much of each data-space vector the weighted `data` hold."""

    @abstractmethod
    def fan(self, track: int, pick: int) -> Array:
        """The row of G for one pick of horizon number `track`: each cell's weight in its Δw_s."""

    def data_of(self, amounts: Array) -> Array:
        """The data, in s/m, that these amounts of each model-space vector cause."""
        return self.predict(self.model(amounts))

    @cached_property
    def coefficients(self) -> Array:
        """How much of each data-space vector the data hold, in s/m."""
        return self.project(self.data)

    def model_vector(self, rank: int) -> Array:
        """The model-space vector of this rank, `[layer, node]`."""
        return self.model(1.0 * (np.arange(self.values.size) == rank))

    def data_vector(self, rank: int) -> Array:
        """The data-space vector of this rank, at the picks of each horizon in turn."""
        return self.weights * self.data_of((np.arange(self.values.size) == rank) / self.values)

    def filter_factors(self, damping: float, kept: int | None = None) -> Array:
        """The share of each vector that is let through, if only the first `kept` are used."""
        relative = self.values / self.largest
        factors = 1 / (1 + (damping * self.per_damping / relative) ** 2)
        return factors if kept is None else factors * (np.arange(factors.size) < kept)

    def solve(self, data: Array, factors: Array) -> Array:
        """The Δw_in `[layer, node]` that explains `data`, in s/m, with these filter factors."""
        return self.model(factors * self.project(data) / self.values)

    def misfits(self, damping: float) -> Array:
        """The weighted residual as a share of the data, with 0, 1, 2 … vectors kept."""
        total = np.sum((self.weights * self.data) ** 2) or 1.0
        explained = (1 - (1 - self.filter_factors(damping)) ** 2) * self.coefficients**2
        return np.sqrt(np.maximum(1 - np.cumsum(np.append(0, explained)) / total, 0))


@dataclass(eq=False, repr=False)
class LineSystem(SingularSystem):
    """The SVD that a line's single step uses."""

    decomposition: Decomposition

    def __post_init__(self) -> None:
        decomposition, problem = self.decomposition, self.decomposition.problem
        self.values, self.largest = decomposition.values, decomposition.largest
        self.is_of_stretch = decomposition.is_of_stretch
        self.grid, self.line = problem.grid, problem.line
        self.weights, self.data = problem.weights, problem.data
        self.horizons = tuple(self._horizon_rows(index) for index in range(len(problem.blocks)))
        by_order = decomposition.vectors.reshape(self.grid.layers, -1, self.values.size)
        power = np.einsum("lkr,lkr->kr", by_order, by_order)
        self.wavenumbers = problem.wavenumbers[power.argmax(axis=0)]
        self.band = problem.wavenumbers, problem.taper
        # The weaker vectors carry almost no signal, so their coefficients sample the noise.
        weaker = self.coefficients[self.values.size // 2 :]
        self.noise = float(np.median(np.abs(weaker)) / special.ndtri(0.75))

    def model(self, amounts: Array) -> Array:
        return self.decomposition.model(amounts)

    def predict(self, model: Array) -> Array:
        return self.decomposition.problem.predict(model)

    def project(self, data: Array) -> Array:
        return self.decomposition.coefficients(data)

    def fan(self, track: int, pick: int) -> Array:
        row = self.horizons[track].rows.start + pick
        return self.decomposition.problem.operator[row : row + 1].toarray().reshape(self.grid.shape)

    def _horizon_rows(self, block: int) -> HorizonRows:
        problem = self.decomposition.problem
        of_times, index = divmod(block, len(problem.observed))
        lit, observed = problem.illuminations[index], problem.observed[index]
        spreads = lit.spreads
        fold = np.bincount(spreads.pick)
        full = np.flatnonzero(fold >= np.median(fold))
        typical = spreads.pick == full[full.size // 2]
        depth = float(lit.rays.depths[typical].mean())
        return HorizonRows(
            observed.horizon.name + " t₀" * of_times,
            problem.blocks[block],
            observed.positions,
            lit.reflector.depth_at(observed.positions),
            TypicalGather(
                lit.layers, depth, spreads.offsets[typical], of_times * problem.time_scale
            ),
        )
