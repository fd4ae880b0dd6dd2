"""The ground from which an inversion's rays start, and the statics that its picks hold."""

from dataclasses import dataclass, field

import numpy as np

from moveout.base import Array, Sampling
from moveout.earth import cubic_basis
from moveout.files import Survey
from moveout.methods.conditioning import Processing
from moveout.methods.field_statics import FieldStatics, field_statics

_SAMPLES_PER_NODE = 9


@dataclass(frozen=True, eq=False)
class Ground:
    """A line's field `statics`. `has_delays` adds surface delays to the unknowns."""

    statics: FieldStatics = field(repr=False)
    has_delays: bool

    @classmethod
    def of(cls, survey: Survey, processing: Processing) -> "Ground":
        statics = field_statics(survey, processing.datum)
        # Field statics miss part of the weathering, and residual ones take up part of any shallow
        # anomaly. The delays stand for both.
        is_on_land = bool(statics) and not statics.topography.is_at_sea and statics.total.any()
        return cls(statics, bool(is_on_land or processing.statics))

    @property
    def datum(self) -> float:
        return self.statics.depth_datum

    @property
    def lowest(self) -> float:
        """The greatest depth of the ground below the datum."""
        return float(self.datum - self.statics.profile[1].min())

    def elevations(self, y: Sampling) -> Array:
        """The ground's mean elevation round each node."""
        within = np.linspace(-0.5, 0.5, _SAMPLES_PER_NODE) * y.step
        return self.statics.ground(y.values[:, None] + within).mean(axis=1)

    def shifts(self, y: Sampling, midpoints: Array, offsets: Array) -> Array:
        """What was added to the times of traces from a ground with these nodes, `[pick, ray]`.

        A rougher ground differs from that one by vertical times, which the statics took out.
        """
        statics, survey = self.statics, self.statics.survey
        at_nodes = statics.from_elevation(self.elevations(y))
        ends = [midpoints[:, None] + side * offsets for side in (-0.5, 0.5)]
        to_datum = sum((cubic_basis(y, end) @ at_nodes).reshape(end.shape) for end in ends)
        cmps = np.interp(midpoints, survey.positions, survey.cmps)
        return np.asarray(to_datum - statics.to_flat(cmps)[:, None])
