"""How far the rays of each peak miss each other in an earth: the rows that beams give the solver.

A peak of semblance S that its rays miss by r scores S²/(1 + (r/σ)²), so that a peak which the model
does not come near has no effect. Misses are measured in offset, since the same score in time
rewards false models whose curves linger in the data.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from moveout.base import Array
from moveout.earth import (
    BeamPoints,
    DataRows,
    EarthModel,
    Intersections,
    Medium,
    between_knots,
    intersect,
    miss_derivatives,
    sampled_medium,
)
from moveout.methods.tomography.candidates import Candidates

_STEPS_PER_KNOT = 4


def peaks_on_ground(candidates: Candidates, earth: EarthModel) -> BeamPoints:
    """The peaks as if shot and recorded on the earth's ground, without its surface delays.

    They are measured from the floating datum, since relief within a beam would break it up.
    """
    (time, y, h, p_y, p_h), statics = candidates.beams, candidates.statics
    survey = statics.survey

    def shift(y: Array, h: Array) -> Array:
        ends = np.array([y - h, y + h])
        early = earth.along(earth.delays, ends) + statics.from_elevation(
            earth.along(earth.elevation, ends)
        )
        return statics.to_flat(np.interp(y, survey.positions, survey.cmps)) - early.sum(axis=0)

    y, h, step = np.asarray(y), np.asarray(h), earth.y.step / 8
    along = (shift(y + step, h) - shift(y - step, h)) / (2 * step)
    across = (shift(y, h + step) - shift(y, h - step)) / (2 * step)
    return BeamPoints(time + shift(y, h), y, h, p_y + along, p_h + across)


@dataclass(frozen=True, eq=False)
class Misses:
    """The rays of the `candidates` in an `earth`. A `width` is σ, in the unit of `errors`."""

    candidates: Candidates
    earth: EarthModel

    @cached_property
    def medium(self) -> Medium:
        y, z = between_knots(self.earth.y), between_knots(self.earth.z, _STEPS_PER_KNOT)
        return sampled_medium(self.earth, y, z)

    @cached_property
    def beams(self) -> BeamPoints:
        return peaks_on_ground(self.candidates, self.earth)

    @cached_property
    def intersections(self) -> Intersections:
        return intersect(self.medium, self.beams)

    @cached_property
    def errors(self) -> Array:
        """The error in p_h that makes each miss, over the beams' resolution; infinite if lost."""
        errors = self.intersections.miss / self._unit_misses
        return np.where(np.isnan(errors), np.inf, errors)

    @property
    def median(self) -> float:
        """The median miss in offset. A lost ray counts as missing by its whole offset."""
        misses, offsets = self.intersections.miss, 2 * self.candidates.table[:, 2]
        return self.candidates.quantile(np.abs(np.where(np.isnan(misses), offsets, misses)), 0.5)

    def nearness(self, width: float) -> Array:
        return 1 / (1 + (self.errors / width) ** 2)

    def score(self, width: float, misses: Array | None = None) -> float:
        """As a share of the most that the peaks could give; or what it is with other `misses`."""
        errors = self.errors if misses is None else misses / self._unit_misses
        nearness = np.isfinite(self.errors) / (1 + (errors / width) ** 2)
        return float(np.average(nearness, weights=self.candidates.weights))

    def rows(self, width: float) -> DataRows:
        """With the errors for which least squares raises the score, but for a common factor."""
        ends, roots = self.intersections, np.sqrt(self.candidates.weights) * self.nearness(width)
        errors = np.divide(self._unit_misses, roots, np.full(roots.size, np.inf), where=roots > 0)
        jacobian = miss_derivatives(self.earth, self.medium, self.beams, ends.z)
        return DataRows(-np.nan_to_num(ends.miss), errors, jacobian)

    @property
    def _unit_misses(self) -> Array:
        return self.candidates.sensitivities * self.candidates.search.resolution
