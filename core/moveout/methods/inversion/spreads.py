"""The traces that entered each pick, and the t²–x² line that is fitted through them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from moveout.base import Array, require
from moveout.earth import Horizon, in_offset_range
from moveout.files import Survey
from moveout.methods.conditioning import in_sector

LEAST_PICKS, PICKS_AT_ONCE = 3, 1000


class MoveoutFit(NamedTuple):
    """Each pick's zero-offset time and stacking slowness, and how each trace's time moves them."""

    times: Array
    slowness: Array
    time_weights: Array
    slowness_weights: Array


@dataclass(frozen=True, eq=False)
class Spreads:
    """Per trace: the `pick` it belongs to, its `midpoint` along the line and its `offset`.

    `projection` is the share of the offset that lies along the line, under 1 on a crooked one.
    `positions` are those of the picks.
    """

    positions: Array
    pick: Array
    midpoints: Array
    offsets: Array
    projection: Array

    @classmethod
    def regular(cls, positions: Array, offsets: Array) -> "Spreads":
        """The same offsets at every position."""
        pick = np.repeat(np.arange(positions.size), offsets.size)
        return cls(
            positions, pick, positions[pick], np.tile(offsets, positions.size), 1.0 + 0 * pick
        )

    @cached_property
    def distinct(self) -> tuple[Array, Array]:
        """One index for each place and offset, which supergathers repeat, and the way back."""
        keys = self.midpoints + 1j * self.offsets
        return np.unique(keys, return_index=True, return_inverse=True)[1:]

    def sums(self, values: Array) -> Array:
        return np.bincount(self.pick, values, self.positions.size)

    def fit(self, times: Array) -> MoveoutFit:
        """The least-squares line through t² against x², and Toldi's equation 4.3."""
        fold, squares = self.sums(np.ones(self.pick.size)), self.offsets**2
        mean_square = self.sums(squares) / fold
        centred = squares - mean_square[self.pick]
        to_slope = centred / self.sums(centred**2)[self.pick]
        to_intercept = 1 / fold[self.pick] - mean_square[self.pick] * to_slope
        slowness, intercept = (
            np.sqrt(np.maximum(self.sums(weights * times**2), 1e-30))
            for weights in (to_slope, to_intercept)
        )
        return MoveoutFit(
            intercept,
            slowness,
            to_intercept * times / intercept[self.pick],
            to_slope * times / slowness[self.pick],
        )


def usable_picks(survey: Survey, horizon: Horizon) -> Array:
    """The indexes in the horizon of the picks that count, and have the offsets for a slope."""
    candidates = np.flatnonzero(horizon.counts & np.isin(horizon.cmps, survey.cmps))
    has_slope = []
    for picks in np.array_split(candidates, candidates.size // PICKS_AT_ONCE + 1):
        pick, rows = _traces_of(survey, horizon, picks)
        offsets = np.abs(survey.geometry.offsets[rows])
        fold, total, squares = (np.bincount(pick, offsets**n, picks.size) for n in range(3))
        has_slope.append(fold * squares > (1 + 1e-4) * total**2)
    used = candidates[np.concatenate(has_slope)]
    require(
        used.size >= LEAST_PICKS,
        f"Horizon {horizon.name} has fewer than three usable picks: the rest are excluded, have no "
        "coherent reflection or too few offsets. Remove it, or widen the supergather or the mutes.",
    )
    return used


def spreads_of(survey: Survey, horizon: Horizon, picks: Array) -> Spreads:
    """The spreads of the horizon's picks at these indexes."""
    geometry = survey.geometry
    pick, rows = _traces_of(survey, horizon, picks)
    offsets = np.abs(geometry.offsets[rows])
    return Spreads(
        survey.position_of(horizon.cmps[picks]),
        pick,
        survey.position_of(geometry.cmp_of[rows]),
        offsets,
        np.minimum(2 * np.abs(geometry.half_spans[rows]) / np.maximum(offsets, 1e-9), 1),
    )


def _traces_of(survey: Survey, horizon: Horizon, picks: Array) -> tuple[Array, Array]:
    """For each trace that entered one of `picks`: which of them, and its row of the geometry."""
    geometry, reach = survey.geometry, horizon.supergather // 2 * survey.cmp_step
    first = np.searchsorted(geometry.cmp_of, horizon.cmps[picks] - reach)
    counts = np.searchsorted(geometry.cmp_of, horizon.cmps[picks] + reach + 1) - first
    pick = np.repeat(np.arange(picks.size), counts)
    rows = np.arange(counts.sum()) + np.repeat(first - np.cumsum(counts) + counts, counts)
    kept = survey.traces.live[geometry.traces[rows]]
    if horizon.picked_with:
        kept &= ~horizon.picked_with.killed.holds(geometry.traces[rows])
        kept &= in_sector(survey, rows, horizon.picked_with)
    kept &= in_offset_range(
        geometry.offsets[rows], horizon.near[picks][pick], horizon.far[picks][pick]
    )
    return pick[kept], rows[kept]
