"""Horizon picks and wells, as further rows of the tomography.

Each horizon becomes an interface between like layers, so it reflects but bends no ray. Its depth is
an unknown, which a well's top can fix.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import ndimage

from moveout.base import Array, counted, require
from moveout.earth import (
    BeamPoints,
    DataRows,
    EarthModel,
    Estimate,
    Medium,
    Prior,
    Variation,
    correlated,
    doubting_outliers,
    intersect,
)
from moveout.methods.field_statics import FieldStatics
from moveout.methods.inversion import HorizonPicks, LineFit, Scales, WellTies
from moveout.methods.tomography.candidates import Candidates
from moveout.methods.tomography.misses import shift_to_ground
from moveout.methods.wells import Borehole

_DEPTH_TERMS = (0.03, 30.0), (0.01, 4.0), (0.004, 1.0)
"""An interface's freedom as a share of its depth, and the knots over which that is correlated."""


@dataclass(frozen=True, eq=False)
class Joint:
    """The wells' `holes`, and any `picks` of the horizons with these `names`, from the top down.

    It `has_joined` once the earth has an interface for each horizon.
    """

    statics: FieldStatics
    scales: Scales
    names: tuple[str, ...]
    picks: HorizonPicks | None
    holes: tuple[Borehole, ...]
    ties: tuple[WellTies, ...] = ()
    has_joined: bool = False

    def joining(self, estimate: Estimate, medium: Medium) -> tuple[Self, Estimate]:
        """With its horizons placed in the estimate, whose `medium` this is."""
        earth, start, picks = estimate.earth, estimate.start, self.picks
        if picks:
            y = picks.y[:, None] + 0 * picks.offsets
            picks = replace(
                picks, shifts=-shift_to_ground(self.statics, earth, y, picks.offsets / 2)
            )
            depths = [
                self._placed(picks[picks.interfaces == k], earth, medium)
                for k in range(len(self.names))
            ]
            start = replace(
                start, interfaces=np.column_stack(depths), velocities=start.velocities[:, :1],
                gradients=start.gradients[:1],
            )  # fmt: skip
        ties = (WellTies.of(one, self.names, self.scales, earth.z.last) for one in self.holes)
        used = tuple(one for one in ties if one.errors.size)
        joined = replace(self, picks=picks, ties=used, has_joined=True)
        return joined, replace(estimate, start=start)

    def _placed(self, picks: HorizonPicks, earth: EarthModel, medium: Medium) -> Array:
        """One horizon's depth at the knots, from the ends of its normal rays."""
        times = picks.times + shift_to_ground(self.statics, earth, picks.y, 0 * picks.y)
        slopes = np.gradient(times, picks.y) if times.size > 1 else 0 * times
        slopes = ndimage.gaussian_filter1d(ndimage.median_filter(slopes, 7, mode="nearest"), 2)
        ends = intersect(medium, BeamPoints(times, picks.y, 0.0, slopes, 0.0))
        is_found = np.isfinite(ends.z)
        require(
            is_found.any(),
            f"{self.names[picks.interfaces[0]]} is too steep for any ray. Leave it out.",
        )
        return np.interp(earth.y.values, np.maximum.accumulate(ends.y[is_found]), ends.z[is_found])

    def describe(self) -> str:
        """What is fitted beside the peaks, to follow them in a sentence."""
        wells = len(self.ties if self.has_joined else self.holes)
        return f", with {counted(len(self.names), 'horizon')} and {counted(wells, 'well')}"

    def rows(self, earth: EarthModel) -> list[DataRows]:
        """Those of the picks, and then of each well. No row of a well is taken for an outlier."""
        of_picks = [doubting_outliers(self.picks.rows(earth))] if self.picks else []
        return [*of_picks, *(one.rows(earth) for one in self.ties)]

    def prior(self, earth: EarthModel) -> Prior:
        y, each = earth.y, np.eye(len(self.names))
        depths = (earth.interfaces - earth.ground(y.values)[:, None]).mean(axis=0)
        return tuple(
            Variation("interfaces", correlated(y, knots * y.step), each, share * depths)
            for share, knots in _DEPTH_TERMS
            if self.names
        )


def joint_data(
    candidates: Candidates, horizons: LineFit | None, holes: Sequence[Borehole]
) -> Joint:
    """From the inversion's first fit of any `horizons`, and the wells."""
    statics, period = candidates.statics, candidates.search.period
    if horizons:
        names = tuple(one.horizon.name for one in horizons.horizons)
        return Joint(statics, horizons.scales, names, horizons.picks, tuple(holes))
    wavelength = period * float(np.median(candidates.velocities))
    scales = Scales(statics.survey.cable, float(candidates.depths.max()), wavelength, period)
    return Joint(statics, scales, (), None, tuple(holes))
