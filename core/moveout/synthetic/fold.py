"""A folded reflector over a flat one, in uniform rock: whatever is found in that rock is false."""

from dataclasses import dataclass, replace

import numpy as np

from moveout.base import Array, Sampling
from moveout.earth import EarthModel, ReflectedRays, bend_rays, dix
from moveout.synthetic.model_study import STUDY_CABLES, STUDY_LINE, traced_fits
from moveout.synthetic.uniform import UNIFORM_VELOCITY

FOLD_CREST, FOLD_CABLE = 4000.0, STUDY_CABLES[0]
UNFOLDED = EarthModel(Sampling(-1000, 50, 201), np.array(UNIFORM_VELOCITY), np.array([1200, 1800]))


@dataclass(frozen=True, eq=False)
class Fold:
    """`times` and `stacking` velocities are `[reflector, midpoint]`, along `STUDY_LINE`."""

    earth: EarthModel
    times: Array
    stacking: Array

    @property
    def interval(self) -> Array:
        """Dix's velocity between the two reflectors, at each midpoint."""
        pairs = zip(self.times.T, self.stacking.T, strict=True)
        return np.array([dix(times, velocities)[1] for times, velocities in pairs])

    @property
    def changes(self) -> Array:
        """Δw_s, in s/m."""
        return 1 / self.stacking - 1 / UNIFORM_VELOCITY

    def rays(self, midpoint: float) -> ReflectedRays:
        """A few of one gather's rays to the folded reflector."""
        halves = np.linspace(0, FOLD_CABLE / 2, 5)
        return bend_rays(self.earth, 0, midpoint - halves, midpoint + halves)


def folded_earth(height: float, width: float) -> Fold:
    """The upper reflector rises by a Gaussian, whose standard deviation is `width`."""
    rise = height * np.exp(-0.5 * ((UNFOLDED.y.values - FOLD_CREST) / width) ** 2)
    earth = replace(UNFOLDED, interfaces=UNFOLDED.interfaces - np.outer(rise, [1, 0]))
    times, slowness = traced_fits(earth, STUDY_LINE.values, FOLD_CABLE)
    return Fold(earth, times, 1 / slowness)
