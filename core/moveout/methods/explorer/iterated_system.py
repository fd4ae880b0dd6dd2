"""The singular vectors of the iterated inversion: those of R^(−½)·J·C^½ at its last iteration."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from moveout.base import Array, Progress, silent
from moveout.earth import FlatLayers, cubic_basis
from moveout.methods.explorer.singular_system import HorizonRows, SingularSystem, TypicalGather
from moveout.methods.inversion import InversionSettings, LastIteration, ModelGrid

_SMALLEST = 0.03
"""Of a singular value, which is signal over noise. Weaker ones are lost in rounding."""
_OFFSETS = 48
_BLUR = 1 / 40
"""Half of the longest segment of a ray, as a share of the model's depth."""
_PARTS = {
    "anomaly": "the anomaly",
    "interfaces": "the horizons' depths",
    "trend": "the layered trend",
    "velocities": "the layered trend",
    "delays": "the surface delays",
}


@dataclass(eq=False, init=False, repr=False)
class IteratedSystem(SingularSystem):
    """The SVD of a line's iterated inversion. A singular value is a ratio of signal to noise.

    A vector changes the horizons' depths and the layered trend too, and `model` gives only its
    Δw_in. The data are the picks less what the starting model gives. Each horizon has its Δw_s, and
    then its Δt₀, scaled to s/m so that a typical error is the same in both.
    """

    _last: LastIteration
    _vectors: Array

    def __init__(self, last: LastIteration, progress: Progress = silent) -> None:
        self._last, earth, picks = last, last.near.earth, last.picks
        self.line, self.is_of_stretch = last.line, last.is_of_stretch
        step = earth.z.step
        self.grid = ModelGrid(earth.y, step, math.ceil(last.inversion.edges[-1] / step))
        self._to_layers = cubic_basis(earth.z, self.grid.depths)
        # A ray samples the model once a segment, which would bead a fan and alias a spike.
        blur = _BLUR * self.grid.layers
        self._from_layers = ndimage.gaussian_filter1d(self._to_layers.toarray(), blur, axis=1)
        self._slowness = 1 / earth.background.velocity(earth.y.values, self.grid.depths).values.T

        errors = last.near.rows.errors.reshape(-1, 2)
        self.noise = float(np.median(errors[:, 1] * picks.slowness))
        time_scale = self.noise / float(np.median(errors[:, 0]))
        by_horizon = np.argsort(picks.interfaces, kind="stable")
        self._rows = np.concatenate([2 * by_horizon + 1, 2 * by_horizon])
        self._scales = np.append(picks.slowness[by_horizon], np.full(len(errors), time_scale))
        self.weights = self.noise / (self._scales * errors.ravel()[self._rows])
        self.data = self.noise * last.data[self._rows] / self.weights
        self.horizons = tuple(
            self._horizon_rows(interface, scale)
            for scale in (0.0, time_scale)
            for interface in np.unique(picks.interfaces)
        )

        progress(0.2)
        squares, vectors = np.linalg.eigh(last.near.normal()[np.ix_(self._rows, self._rows)])
        kept = np.flatnonzero(squares > min(1 + _SMALLEST**2, squares[-2]))[::-1]
        self.values, self._vectors = np.sqrt(squares[kept] - 1), vectors[:, kept]
        self.largest = float(self.values[0])
        self.per_damping = 1 / (InversionSettings.damping * self.largest)
        progress(0.9)
        self.wavenumbers = self._strongest_wavenumbers()

    def model(self, amounts: Array) -> Array:
        changes = self._last.near.changes(self._unknowns(amounts))
        return self._slowness * (self._to_layers @ changes["anomaly"].T)

    def data_of(self, amounts: Array) -> Array:
        return self._vectors @ (self.values * amounts) / self.weights

    def predict(self, model: Array) -> Array:
        anomaly = (model / self._slowness).T @ self._from_layers
        return self._scales * self._last.near.predict({"anomaly": anomaly})[self._rows]

    def project(self, data: Array) -> Array:
        return (self.weights * data) @ self._vectors

    def fan(self, track: int, pick: int) -> Array:
        near, index = self._last.near, self.horizons[track].rows.start + pick
        row = near.rows.jacobian[[self._rows[index]]].toarray().reshape(near.earth.shape)
        by_cell = self._from_layers @ row[:, near.earth.columns["anomaly"]].T
        return self._scales[index] * by_cell / self._slowness

    def shares(self, rank: int) -> dict[str, float]:
        """How a vector is shared among the kinds of unknown."""
        near, shares = self._last.near, dict.fromkeys(_PARTS.values(), 0.0)
        squares = self._unknowns(1.0 * (np.arange(self.values.size) == rank)) ** 2
        for one, span in zip(near.prior, near.spans, strict=True):
            shares[_PARTS[one.field]] += squares[span].sum() / squares.sum()
        return shares

    def _unknowns(self, amounts: Array) -> Array:
        """V times the amounts, where V = Aᵀ·U/σ is never stored."""
        mix = np.empty(self._rows.size, np.float32)
        mix[self._rows] = self._vectors @ (amounts / self.values) / self.noise
        return (mix @ self._last.near.whitened).astype(float)

    def _horizon_rows(self, interface: int, time_scale: float) -> HorizonRows:
        earth, picks = self._last.near.earth, self._last.picks
        own = picks[picks.interfaces == interface]
        first = int(np.sum(picks.interfaces < interface)) + picks.y.size * bool(time_scale)
        depths, middle = earth.along(earth.interfaces[:, interface], own.y), own.y.size // 2
        velocities = 1 / self._slowness[:, self.grid.y.nearest(own.y[middle])].astype(float)
        gather = TypicalGather(
            FlatLayers(self.grid.edges[1:], velocities),
            float(np.clip(depths[middle], self.grid.thickness, self.grid.edges[-1])),
            np.linspace(own.offsets[middle, 0], own.offsets[middle, -1], _OFFSETS),
            time_scale,
        )
        name = self._last.inversion.fit.horizons[interface].horizon.name + " t₀" * bool(time_scale)
        return HorizonRows(name, slice(first, first + own.y.size), own.y, depths, gather)

    def _strongest_wavenumbers(self) -> Array:
        """Those of the data-space vectors, up to the highest that the picks sample."""
        gaps = np.concatenate([np.diff(one.y) for one in self.horizons])
        length = self.line.last - self.line.first
        wavenumbers = np.arange(length / np.median(gaps) if gaps.size else 1) / (2 * length)
        power = np.zeros((wavenumbers.size, self.values.size))
        for one in self.horizons:
            sampled = wavenumbers[wavenumbers * np.diff(one.y).sum() <= (one.y.size - 1) / 2]
            waves = np.exp(2j * np.pi * np.outer(sampled, one.y))
            power[: sampled.size] += np.abs(waves @ self._vectors[one.rows]) ** 2
        return wavenumbers[power.argmax(axis=0)]
