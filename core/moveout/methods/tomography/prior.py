"""The prior of Biondi's equation 2.21, as terms from the longest scale to the shortest.

ln slowness is the start's, plus a trend in depth that the whole line shares, plus steps at the
reflectors, plus layers that follow the dips, plus compact bodies. Lengths are in `unit`s of about
two wavelengths, and sizes are standard deviations.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from moveout.base import Array, ratio
from moveout.earth import Shapes, Variation, correlated
from moveout.methods.tomography.structure import Structure

_LEVEL, _GRADIENT, _CURVATURE = 1.0, 0.5, 0.06
_BENDS, _BENDS_DOWN = 0.005, 4.0
_STEPS, _STEPS_ALONG, _STEPS_DOWN = 0.04, 20.0, 0.6
_LAYERS, _LAYERS_ALONG, _LAYERS_DOWN = 0.002, 8.0, 1.0
_BODIES, _BODIES_ACROSS = 0.01, 1.15
_LAYERS_PER_ANOMALY, _BODIES_PER_ANOMALY = 0.7, 0.4
"""An earth that has shown a strong anomaly is expected to hold more of one."""
_FOCUS_GAIN, _FOCUS_POWER, _FOCUS_FLOOR = 3.5, 0.75, 0.2


@dataclass(frozen=True, eq=False)
class Expectation:
    """The prior's terms in a `structure`, where an anomaly of rms `strength` has been found so far.

    No knot changes where `free[y, z]` is 0. A `freedom` is a factor on a term's size.
    """

    structure: Structure
    unit: float
    free: Array
    strength: float

    @cached_property
    def trend(self) -> Variation:
        y, z = self.structure.y, self.structure.z
        depth = np.linspace(-1, 1, z.count)
        smooth = _LEVEL * depth**0, _GRADIENT * depth, _CURVATURE * (depth**2 - 1 / 3)
        down = np.column_stack([*smooth, _BENDS * correlated(z, _BENDS_DOWN * self.unit)])
        return Variation("anomaly", np.ones((y.count, 1)), down, self.free)

    def steps(self) -> Shapes:
        return self._term(self.structure.steps(*self._lengths(_STEPS_ALONG, _STEPS_DOWN)), _STEPS)

    def layers(self, freedom: float = 1.0) -> Shapes:
        shapes = self.structure.bumps(*self._lengths(_LAYERS_ALONG, _LAYERS_DOWN))
        return self._term(
            shapes, freedom * math.hypot(_LAYERS, _LAYERS_PER_ANOMALY * self.strength)
        )

    def bodies(self, freedom: float = 1.0, focus: Array | None = None) -> Shapes:
        """With a `focus[y, z]`, they are freest where that anomaly is strongest."""
        shapes = self._round_bumps
        if focus is not None and focus.any():
            sizes = ratio(shapes.T @ np.abs(focus).ravel(), shapes.sum(axis=0))
            favour = _FOCUS_GAIN * (sizes / sizes.max()) ** _FOCUS_POWER
            shapes = shapes @ sparse.diags_array(np.hypot(favour, _FOCUS_FLOOR))
        return self._term(
            shapes, freedom * math.hypot(_BODIES, _BODIES_PER_ANOMALY * self.strength)
        )

    @cached_property
    def _round_bumps(self) -> sparse.csr_array:
        return self.structure.bumps(*self._lengths(_BODIES_ACROSS, _BODIES_ACROSS))

    def _lengths(self, along: float, down: float) -> tuple[float, float]:
        """In metres, and not so short as to fall between the knots."""
        step = self.structure.z.step
        return max(along * self.unit, step), max(down * self.unit, 0.7 * step)

    def _term(self, shapes: sparse.csr_array, size: float) -> Shapes:
        sized = sparse.diags_array(size * self.free.ravel()) @ shapes
        return Shapes("anomaly", sized, self.structure.z.count)
