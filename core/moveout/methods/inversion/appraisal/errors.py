"""The noise in the picks, and the standard error that it gives the model."""

import numpy as np
from scipy import sparse

from moveout.base import Array, Progress, silent
from moveout.methods.inversion.appraisal.resolution import summed_squares
from moveout.methods.inversion.background import Illumination, ObservedPicks, illuminate_picks
from moveout.methods.inversion.problem import Problem
from moveout.methods.inversion.solver import DenseSolver

_MEDIAN_TO_DEVIATION = 1.4826
_REALISATIONS, _SHORTEST_RUN = 32, 4


def noise_operator(problem: Problem, residual: Array) -> sparse.csr_array:
    """N, such that the data's errors are N times independent unit errors, one to a trace.

    Each horizon has one timing error for all its traces, found from the scatter of its
    `residual`. So picks of low fold are noisier, and those that share traces are correlated.
    """
    slownesses, times = [], []
    for one, lit, rows in zip(problem.observed, problem.illuminations, problem.rows, strict=True):
        to_slowness, to_time = _from_traces(illuminate_picks(one, lit, one.used))
        timing = _timing_error(one, to_slowness, residual[rows])
        slownesses.append(timing * to_slowness)
        times.append(timing * problem.time_scale * to_time)
    kinds = [slownesses, times] if problem.time_scale else [slownesses]
    return sparse.csr_array(sparse.vstack([sparse.block_diag(kind) for kind in kinds]))


def _from_traces(lit: Illumination) -> list[sparse.csr_array]:
    """How each trace's time moves the picks' slownesses, and their times."""
    spreads = lit.spreads
    # A trace is known by its place and offset; the two sides of a split spread, by their order.
    _, place = spreads.distinct
    in_pick = spreads.pick * (place.max() + 1) + place
    order = np.argsort(in_pick, kind="stable")
    repeat = np.empty_like(order)
    repeat[order] = np.arange(order.size) - np.searchsorted(in_pick[order], in_pick[order])
    _, trace = np.unique(place * (repeat.max() + 1) + repeat, return_inverse=True)
    return [
        sparse.csr_array((weights, (spreads.pick, trace)))
        for weights in (lit.fit.slowness_weights, lit.fit.time_weights)
    ]


def _timing_error(observed: ObservedPicks, to_slowness: sparse.csr_array, residual: Array) -> float:
    """From second differences, which a smooth misfit does not raise.

    They are taken between short runs of picks. What alternates from one CMP to the next cancels
    in a run, as it does in the inversion. Supergathers leave less noise beside the misfit, so they
    take third differences.
    """
    count = residual.size
    width = observed.horizon.supergather
    steps = [1.0, -3.0, 3.0, -1.0] if width > 1 and count > 12 else [1.0, -2.0, 1.0]
    run = max(min(max(width + 1, _SHORTEST_RUN), count // (2 * len(steps) + 2)), 1)
    taps = np.repeat(steps, run)
    bend = sparse.diags_array(
        list(taps), offsets=range(taps.size), shape=(count - taps.size + 1, count)
    )
    expected = np.sqrt((bend @ to_slowness).power(2).sum(axis=1))
    measured = (abs(bend) @ observed.horizon.redrawn[observed.used] == 0) & (expected > 0)
    sizes = np.abs(bend @ residual)[measured] / expected[measured]
    return _MEDIAN_TO_DEVIATION * float(np.median(sizes)) if sizes.size else 0.0


def standard_error(
    solver: DenseSolver, noise: sparse.csr_array, progress: Progress = silent
) -> Array:
    """`[layer, node]`. Focusing is not linear, so its error comes from repeated solutions."""
    problem = solver.problem
    if solver.focus:
        random, models = np.random.default_rng(0), []
        clean = problem.predict(solver.solve(problem.data))
        for done in range(_REALISATIONS):
            progress(done / _REALISATIONS)
            models.append(solver.solve(clean + noise @ random.normal(size=noise.shape[1])))
        return np.std(models, axis=0, ddof=1)
    # How each pick moves the amount of each model-space vector.
    gains = np.empty((problem.weights.size, solver.values.size))
    for some, block in problem.weighted_rows(slice(0, len(gains))):
        progress(some.start / len(gains))
        gains[some] = block @ solver.vectors * (solver.filter_factors / solver.values**2)
    weights = problem.weights[:, None]
    gains = weights**2 * problem.centred(gains / weights)
    variances, patterns = np.linalg.eigh(gains.T @ ((noise @ noise.T) @ gains))
    deviations = solver.vectors @ (patterns * np.sqrt(np.maximum(variances, 0)))
    return np.sqrt(summed_squares(problem, deviations))
