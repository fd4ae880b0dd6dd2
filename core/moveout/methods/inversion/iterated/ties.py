"""A well's tops and check-shots as data for the solver."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from moveout.base import Array
from moveout.earth import DataRows, EarthModel, cubic_basis
from moveout.methods.inversion.iterated.scales import Scales
from moveout.methods.wells import Borehole

_TOP, _LEVEL, _TIME_ZERO = 2.0, 1.0, 3.0
"""The errors of a top, in metres, and of a check-shot's two-way time and time zero, in ms."""
_CROSS_DIP = 0.035
"""The slope, at right angles to the line, that is expected between it and a well."""
_LEVELS_APART = 100.0
_SAMPLES_PER_NODE = 8


def vertical_times(earth: EarthModel, y: float, depths: Array) -> tuple[Array, sparse.csr_array]:
    """Two-way times from the ground, with its delay, and their derivatives `[depth, unknown]`."""
    ground, tops, columns = float(earth.ground(y)), earth.tops(y), earth.columns
    even = np.arange(ground, depths.max(), earth.z.step / _SAMPLES_PER_NODE)
    edges = np.unique(np.concatenate([even, [ground], tops, depths]))
    middles = (edges[:-1] + edges[1:]) / 2
    # A level may lie above the model's ground, which is smoother than the true one.
    is_crossed = 1.0 * (middles < depths[:, None]) - (middles < ground)
    spent = is_crossed * 2 * np.diff(edges) * earth.slowness(y, middles)
    layers = np.searchsorted(tops, middles)

    column = np.zeros((depths.size, earth.shape[1]))
    column[:, columns["anomaly"]] = spent @ cubic_basis(earth.z, middles)
    column[:, columns["velocities"]] = spent @ (layers[:, None] == np.arange(tops.size + 1))
    jumps = earth.slowness(y, tops - 1e-6) - earth.slowness(y, tops + 1e-6)
    is_uncut = tops == earth.along(earth.interfaces, y)
    column[:, columns["interfaces"]] = (
        2 * jumps * is_uncut * (ground < tops) * (tops < depths[:, None])
    )
    column[:, columns["delays"]] = 2
    return spent.sum(axis=1) + 2 * earth.along(earth.delays, y), _at(earth, y, column)


def _at(earth: EarthModel, y: float, column: Array) -> sparse.csr_array:
    """Derivatives by the model's values at one distance, as derivatives by its unknowns."""
    along = cubic_basis(earth.y, y).toarray()
    return sparse.csr_array(sparse.kron(sparse.csr_array(along), column), dtype=np.float32)


@dataclass(frozen=True, eq=False)
class WellTies:
    """A well's tops, on the model's `interfaces`, and its check-shots' `levels` and `times`.

    There is a row for each top, and then one for each level's time less the mean of them all, which
    owes nothing to the surface. That mean is a last row if the well `is_shot_from_ground`.
    """

    hole: Borehole
    names: tuple[str, ...]
    interfaces: Array
    tops: Array
    levels: Array
    times: Array
    scales: Scales

    @classmethod
    def of(
        cls, hole: Borehole, horizons: Sequence[str], scales: Scales, bottom: float
    ) -> "WellTies":
        """For a model of these horizons. Levels are thinned, and none is below `bottom`."""
        tied, (levels, times) = hole.tied_tops(horizons), hole.check_shots
        ground = hole.statics.depth_datum - hole.ground
        if levels.size:  # Count from the ground, if time zero is a little off it.
            times = times + 2 * (levels[0] - ground) * scales.period / scales.wavelength
        inside = np.flatnonzero((levels > max([ground, *levels[:1]])) & (levels <= bottom))
        bins = np.floor(levels[inside] / (_LEVELS_APART * scales.fine))
        kept = inside[np.diff(bins, append=np.inf) > 0]
        return cls(
            hole, tuple(top.name for top, _ in tied),
            np.array([horizons.index(name) for _, name in tied], int),
            np.array([top.depth for top, _ in tied]), levels[kept], times[kept], scales,
        )  # fmt: skip

    @cached_property
    def _mix(self) -> Array:
        """`[row, level]`: from the levels' times to their rows."""
        count = self.levels.size
        mean = np.ones((1, count)) / max(count, 1)
        about_mean = (np.eye(count) - mean)[: count * (count > 1)]
        return np.vstack([about_mean, mean[: int(count > 0 and self.hole.is_shot_from_ground)]])

    @cached_property
    def is_mean(self) -> Array:
        """True for the row of the mean time."""
        return np.append(np.zeros(self.tops.size, bool), self._mix.sum(axis=1) > 0.5)

    @cached_property
    def errors(self) -> Array:
        """A well that is off the line says less of what lies under it."""
        scales, drift = self.scales, _CROSS_DIP * self.hole.well.off_line
        timing = scales.millisecond * np.where(self.is_mean[self.tops.size :], _TIME_ZERO, _LEVEL)
        of_top = np.hypot(_TOP * scales.fine, drift)
        of_times = np.hypot(timing, drift * scales.period / scales.wavelength)
        return np.append(np.full(self.tops.size, of_top), of_times)

    def rows(self, earth: EarthModel) -> DataRows:
        y = self.hole.y
        misses = self.tops - earth.along(earth.interfaces, y)[self.interfaces]
        unknowns = earth.columns["interfaces"].start + self.interfaces
        jacobian = _at(earth, y, np.eye(earth.shape[1])[unknowns])
        if self._mix.size:
            times, derivatives = vertical_times(earth, y, self.levels)
            misses = np.append(misses, self._mix @ (self.times - times))
            mixed = sparse.csr_array(self._mix, dtype=np.float32) @ derivatives
            jacobian = sparse.vstack([jacobian, mixed], "csr")
        return DataRows(misses, self.errors, jacobian)
