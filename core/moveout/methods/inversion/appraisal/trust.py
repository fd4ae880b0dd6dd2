"""How far down the single step resolves an anomaly, and whether one stands out of the noise."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from moveout.base import Panel, Quantity
from moveout.methods.inversion.appraisal.resolution import UNRESOLVED
from moveout.methods.inversion.result import Inversion
from moveout.methods.inversion.settings import InversionSettings
from moveout.methods.inversion.solver import DenseSolver

_WELL_RESOLVED = 0.5
_SIGNIFICANT = 3


class Depths(NamedTuple):
    """The model is `well` resolved down to one depth, and `barely` down to another.

    They are the bases of the deepest layers in which, along half the line or more, the resolution
    is half the best and a tenth of it. Zero means that there is no such layer.
    """

    well: float
    barely: float


def resolved_depths(inversion: Inversion) -> Depths:
    """Less damping than the default earns no more depth: what it lets in is mostly noise."""
    solver, usual = inversion.method, InversionSettings().damping
    if solver.damping < usual:
        inversion = replace(inversion, solver=DenseSolver(solver.decomposition, usual, False))
    shares, bases = inversion.resolution.values, inversion.problem.grid.edges[1:]
    usual = np.median(shares, axis=0) / (shares.max() or 1)
    well, barely = (bases[usual >= least].max(initial=0) for least in (_WELL_RESOLVED, UNRESOLVED))
    return Depths(float(well), float(barely))


def describe_depths(inversion: Inversion) -> str:
    depths, base = resolved_depths(inversion), inversion.problem.grid.edges[-1]
    well, barely, bottom = (
        inversion.problem.unit.show(depth, Quantity.LENGTH) for depth in (*depths, base)
    )
    if not depths.barely:
        return "At no depth is the model resolved along half of the line. Do not rely on it."
    if depths.well == base:
        return f"If the layers are flat, anomalies are resolved down to the base, at {bottom}."
    sentences = [
        f"If the layers are flat, anomalies are resolved down to {well}." * (depths.well > 0)
    ]
    if depths.barely > depths.well:
        start = "From there to" if depths.well else "Down to"
        sentences.append(f"{start} {barely}, anomalies come back weak and smeared.")
    if depths.barely < base:
        sentences.append(
            f"Below {barely} the model is unresolved, and little more than the background."
        )
    return " ".join(filter(None, sentences))


def describe_error(inversion: Inversion, errors: Panel) -> str:
    """The strongest anomaly against the noise. `errors` is the model's standard error."""
    unit, (_, y, z) = inversion.problem.unit, inversion.strongest
    largest = f"The standard error is at most {unit.show(errors.values.max(), Quantity.SLOWNESS)}."
    if not inversion.appraised.first <= y <= inversion.appraised.last:
        return largest
    size, error = (
        abs(float(panel.values[panel.across.nearest(y), panel.down.nearest(z)]))
        for panel in (inversion.anomaly, errors)
    )
    verdict = "stands clear of" if size > _SIGNIFICANT * error else "could be"
    return (
        f"{largest} The strongest anomaly, {unit.show(size, Quantity.SLOWNESS)} ± "
        f"{error / (size or 1):.1%}, {verdict} the picks' noise."
    )
