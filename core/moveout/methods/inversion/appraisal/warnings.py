"""Plain words on where an inversion should not be trusted."""

from collections.abc import Iterator

import numpy as np

from moveout.base import Array, Quantity, ratio
from moveout.methods.inversion.appraisal.resolution import seen_band
from moveout.methods.inversion.problem import Problem
from moveout.methods.inversion.solver import DenseSolver

_POOR_FIT, _WIDE_DEPTH_RANGE = 0.5, 0.3
_LINEAR, _NONLINEAR = 0.05, 0.14
_NEARLY_LEVEL = np.radians(5)


def find_warnings(problem: Problem, model: Array, misfit: float) -> Iterator[str]:
    yield from _beyond_linear(problem, model)
    for one in problem.observed:
        if poor := one.horizon.describe_poor():
            yield poor
    for one, lit in zip(problem.observed, problem.illuminations, strict=True):
        if np.ptp(lit.rays.depths) > _WIDE_DEPTH_RANGE * lit.rays.depths.mean():
            yield (
                f"Horizon {one.horizon.name} dips by {abs(np.degrees(lit.reflector.dip)):.0f}°. "
                "Velocity that rises with depth above it will show as a trend along the line."
            )
        if problem.options.effective_cable and abs(lit.reflector.dip) > _NEARLY_LEVEL:
            yield (
                f"Horizon {one.horizon.name} dips, but the effective cable takes it as level, and "
                "will misplace anomalies along the line. Use exact rays."
            )
    if problem.line.last < 2 * problem.cable:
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


def _beyond_linear(problem: Problem, model: Array) -> Iterator[str]:
    shares = traveltime_anomalies(problem, model)
    worst, name = round(shares.max(), 2), problem.observed[shares.argmax()].horizon.name
    if worst > _LINEAR:
        advice = "Do not trust its size or depth" if worst >= _NONLINEAR else "Its size is in doubt"
        yield (
            f"The anomaly changes the traveltime of horizon {name} by {worst:.0%}. The linear "
            f"theory is good at {_LINEAR:.0%} and fails at {_NONLINEAR:.0%}. {advice}."
        )


def traveltime_anomalies(problem: Problem, model: Array) -> Array:
    """Each horizon's largest two-way vertical delay, as a share of its time.

    Damping shrinks the model's delay. So it is scaled up, at most twofold, to match the horizon's
    own sag, which alone could be structure.
    """
    grid, shares = problem.grid, []
    for one, lit in zip(problem.observed, problem.illuminations, strict=True):
        y = one.positions
        level = np.interp(y, lit.spreads.positions, lit.fit.times)
        above = np.clip(lit.reflector.depth_at(y) - grid.edges[:-1, None], 0, grid.thickness)
        delay = 2 * np.sum(above * [np.interp(y, grid.y.values, layer) for layer in model], axis=0)
        varying = (delay - one.mean(delay)) * one.weights**2
        scale = np.clip(ratio(varying @ (one.times - level), varying @ delay), 1, 2)
        shares.append(scale * np.abs((delay - np.median(delay)) / level).max())
    return np.array(shares)


def describe_unseen(solver: DenseSolver) -> str:
    if not (band := seen_band(solver)):
        return "No wavelength comes back at half strength: the damping is high, or the line short."
    shortest, longest = (solver.problem.unit.show(length, Quantity.LENGTH) for length in band)
    if solver.decomposition.is_of_stretch and band[1] == 1 / solver.problem.wavenumbers[1]:
        return (
            f"Wavelengths under {shortest} are barely seen: at any depth, less than half comes "
            f"back. The stretch cannot tell of those over {longest}."
        )
    if shortest == longest:
        return f"Only wavelengths near {longest} come back at half strength or more."
    return (
        f"Wavelengths over {longest} or under {shortest} are barely seen: at any depth, less than "
        "half comes back."
    )
