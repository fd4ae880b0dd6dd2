"""How far the rays of each peak miss each other in an earth: the rows that beams give the solver.

A peak of semblance S that its rays miss by r scores S²/(1 + (r/σ)²), so that a peak which the model
does not come near has no effect. Misses are measured in offset, since the same score in time
rewards false models whose curves linger in the data.
"""

from dataclasses import dataclass
from functools import cached_property, partial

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
from moveout.methods.field_statics import FieldStatics
from moveout.methods.tomography.candidates import Candidates

_STEPS_PER_KNOT = 4
_LOWER_QUARTILE = 0.32
"""Of the size of a normal variable, in standard deviations."""


def shift_to_ground(statics: FieldStatics, earth: EarthModel, y: Array, h: Array) -> Array:
    """What takes a time from the floating datum to the earth's ground, less its surface delays."""
    ends, survey = np.array([y - h, y + h]), statics.survey
    early = earth.along(earth.delays, ends) + statics.from_elevation(
        earth.along(earth.elevation, ends)
    )
    return statics.to_flat(np.interp(y, survey.positions, survey.cmps)) - early.sum(axis=0)


def peaks_on_ground(candidates: Candidates, earth: EarthModel) -> BeamPoints:
    """The peaks as if shot and recorded on the earth's ground, without its surface delays.

    They are measured from the floating datum, since relief within a beam would break it up.
    """
    time, y, h, p_y, p_h = map(np.asarray, candidates.beams)
    shift, step = partial(shift_to_ground, candidates.statics, earth), earth.y.step / 8
    along = (shift(y + step, h) - shift(y - step, h)) / (2 * step)
    across = (shift(y, h + step) - shift(y, h - step)) / (2 * step)
    return BeamPoints(time + shift(y, h), y, h, p_y + along, p_h + across)


def noise_of(candidates: Candidates, errors: Array) -> float:
    """The standard deviation of the peaks' errors, judged from the quarter that fit best.

    So it is near that of the primaries, even where most peaks are multiples.
    """
    return candidates.quantile(np.abs(errors), 0.25) / _LOWER_QUARTILE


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

    @cached_property
    def noise(self) -> float:
        return noise_of(self.candidates, self.errors)

    def nearness(self, width: float) -> Array:
        return 1 / (1 + (self.errors / width) ** 2)

    def score(self, width: float, misses: Array | None = None) -> float:
        """As a share of the most that the peaks could give; or what it is with other `misses`."""
        errors = self.errors if misses is None else misses / self._unit_misses
        nearness = np.isfinite(self.errors) / (1 + (errors / width) ** 2)
        return float(np.average(nearness, weights=self.candidates.weights))

    def rows(self, width: float, error: float) -> DataRows:
        """Rows whose least squares raises the score. A usual peak that is near has this `error`."""
        ends, weights = self.intersections, self.candidates.weights
        roots = np.sqrt(weights / weights.mean()) * self.nearness(width) / error
        errors = np.divide(self._unit_misses, roots, np.full(roots.size, np.inf), where=roots > 0)
        jacobian = miss_derivatives(self.earth, self.medium, self.beams, ends.z)
        return DataRows(-np.nan_to_num(ends.miss), errors, jacobian)

    @property
    def _unit_misses(self) -> Array:
        return self.candidates.sensitivities * self.candidates.search.resolution
