"""One row of G for a dipping reflector, on a basis of cells: Toldi's section 4.8."""

import math
from dataclasses import dataclass

import numpy as np

from moveout.base import Array, Panel, Quantity, Sampling, require
from moveout.earth import FlatLayers, Reflector, depth_panel
from moveout.methods.inversion import ModelGrid, Spreads, illuminate, ray_operator
from moveout.synthetic.uniform import UNIFORM_VELOCITY, Fan

DIPPING_DEPTH, LONGEST_CABLE, STEEPEST = 1500.0, 3000.0, math.radians(35)
_GRID = ModelGrid(Sampling(-2000, 20, 201), 20, 80)
_FOLD = 400
_SQUARE_KILOMETRE = 1e6


@dataclass(frozen=True, eq=False)
class DippingFan:
    """The gather at y = 0. Each of `offsets` reflects at (`point_y`, `point_z`).

    `row` is the Δw_s that a unit Δw_in over a square kilometre causes, by where it lies.
    """

    reflector: Reflector
    offsets: Array
    point_y: Array
    point_z: Array
    stacking_velocity: float
    row: Panel

    @property
    def dispersal(self) -> Array:
        """How far up-dip each offset reflects from where the nearest does."""
        return np.hypot(self.point_y - self.point_y[0], self.point_z - self.point_z[0])


def fan_over_dip(dip: float, cable: float) -> DippingFan:
    """The fan over a reflector at `DIPPING_DEPTH`, which deepens with y by `dip` radians."""
    require(
        abs(dip) <= STEEPEST and cable <= LONGEST_CABLE,
        f"The fan leaves the model. Give a dip of at most {math.degrees(STEEPEST):.0f}° and a "
        f"cable of at most {LONGEST_CABLE:.0f} m.",
    )
    offsets, reflector = Fan(cable, DIPPING_DEPTH).offsets(_FOLD), Reflector(DIPPING_DEPTH, dip)
    layers = FlatLayers(np.array([DIPPING_DEPTH]), np.array([UNIFORM_VELOCITY]))
    lit = illuminate(layers, reflector, Spreads.regular(np.zeros(1), offsets))
    cells = ray_operator(lit, lit.fit.slowness_weights, _GRID).toarray().reshape(_GRID.shape)
    density = cells.T * _SQUARE_KILOMETRE / (_GRID.y.step * _GRID.thickness)
    row = depth_panel(density, _GRID.y.values, _GRID.depths, "G (1/km²)", Quantity.NUMBER)
    velocity = 1 / float(lit.fit.slowness[0])
    return DippingFan(reflector, offsets, lit.rays.shift, lit.rays.depths, velocity, row)
