"""Plain words on where an inversion should not be trusted."""

from collections.abc import Iterator

import numpy as np

from moveout.data.arrays import Array
from moveout.data.units import Quantity
from moveout.inversion.problem import Problem

_POOR_FIT, _WIDE_DEPTH_RANGE = 0.5, 0.3


def doubts(problem: Problem, model: Array, misfit: float) -> Iterator[str]:
    for one in problem.observed:
        if poor := one.horizon.describe_poor():
            yield poor
    for one, lit in zip(problem.observed, problem.illuminations, strict=True):
        if np.ptp(lit.rays.depths) > _WIDE_DEPTH_RANGE * lit.rays.depths.mean():
            yield (
                f"Horizon {one.horizon.name} dips by {abs(np.degrees(lit.reflector.dip)):.0f}°. "
                "Velocity that rises with depth above it will show as a trend along the line."
            )
    cable = max(one.spreads.offsets.max() for one in problem.observed)
    if problem.line.last < 2 * cable:
        yield (
            f"The line is {problem.unit.show(problem.line.last, Quantity.LENGTH)} long, under "
            "twice the cable: too short to tell a broad anomaly from the background."
        )
    if misfit > _POOR_FIT:
        yield (
            f"The model leaves {misfit:.0%} of the variation in stacking slowness unexplained. "
            "The rest is noise, statics, mis-picks or structure."
        )
    relative = np.abs(model) / problem.background.mean_slowness(problem.grid.edges)[:, None]
    if relative.max() > 0.3:
        yield (
            f"The anomaly reaches {relative.max():.0%} of the background, far outside a linear "
            "theory. Check the picks, or raise the damping."
        )
