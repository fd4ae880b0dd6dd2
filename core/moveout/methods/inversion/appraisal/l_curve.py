"""The trade between fitting the picks and keeping the model small, as the damping varies."""

from typing import NamedTuple

import numpy as np

from moveout.base import Array, Drawable, Sampling, Unit, ratio
from moveout.base.plots import Plot
from moveout.methods.inversion.settings import InversionSettings
from moveout.methods.inversion.svd import Decomposition

DAMPINGS = np.logspace(-3, 0, 121)
_LEAST_BEND = 0.5
_TINY = 1e-30


class _Fields(NamedTuple):
    dampings: Array
    misfits: Array
    sizes: Array
    suggested: float
    has_corner: bool
    stretch: Sampling | None
    is_of_merged: bool = False


class LCurve(_Fields, Drawable):
    """For each of `dampings`: the misfit, as a share of the data, and the model's rms size in s/m.

    The size is that of Δw_in, and for the single step before its taper and smoothing. `suggested`
    is the damping at the corner, if it `has_corner`. `stretch` is the part of a long line whose
    picks gave the curve. The iteration's misfit `is_of_merged` picks, which are less noisy.
    """

    def __repr__(self) -> str:
        corner = f"its corner at a damping of {self.suggested:g}"
        return f"<LCurve with {corner if self.has_corner else 'no corner'}>"

    def _description(self, unit: Unit) -> Plot:
        from moveout.methods.inversion.plots import l_curve_plot

        return l_curve_plot(self, unit)

    def at(self, damping: float) -> tuple[float, float]:
        """The misfit and the model's size at a damping."""
        misfit, size = (
            float(np.interp(np.log(damping), np.log(self.dampings), values))
            for values in (self.misfits, self.sizes)
        )
        return misfit, size


def l_curve(decomposition: Decomposition) -> LCurve:
    """The L-curve, and Hansen's corner: where it bends most on logarithmic axes.

    Picks that are all noise, or all signal, make no corner. The default damping is then suggested.
    """
    problem = decomposition.problem
    data = problem.data
    amounts, whole = decomposition.coefficients(data), np.sum((problem.weights * data) ** 2)
    factors = np.array([decomposition.filter_factors(damping) for damping in DAMPINGS])
    left = max(whole - np.sum(amounts**2), 0) + (1 - factors) ** 2 @ amounts**2
    cells = problem.grid.layers * problem.grid.y.count
    sizes = np.sqrt(factors**2 @ (amounts / decomposition.values) ** 2 / cells)
    stretch = problem.line if decomposition.is_of_stretch else None
    return with_corner(DAMPINGS, np.sqrt(ratio(left, whole)), sizes, stretch)


def with_corner(dampings: Array, misfits: Array, sizes: Array, stretch: Sampling | None) -> LCurve:
    misfits, sizes = misfits + _TINY, sizes + _TINY
    across, up = np.gradient(np.log([misfits, sizes]), axis=1)
    bend = ratio(across * np.gradient(up) - up * np.gradient(across), np.hypot(across, up) ** 3)
    corner = int(bend.argmax())
    has_corner = bool(bend[corner] > _LEAST_BEND and 2 < corner < bend.size - 3)
    suggested = float(f"{dampings[corner]:.2g}") if has_corner else InversionSettings().damping
    return LCurve(dampings, misfits, sizes, suggested, has_corner, stretch)
