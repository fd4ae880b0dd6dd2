"""Interval velocities that fit the picks to within their scatter, and are always real.

The unknown is the logarithm of each layer's velocity, which keeps it positive and makes its steps
relative. It is a smooth trend plus steps, which are rare except at horizons. Each pick has the
function's scatter, or now and then is wild. Each round linearises the RMS velocities, takes the
most likely layers, and then weighs again every step, every pick and the scatter.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from moveout.base import Array, Progress, silent
from moveout.earth.horizon import Horizon
from moveout.earth.velocity import Pick, Picks, VelocityFunction


class _Earth(NamedTuple):
    """Over a whole function: the likely smooth change in log velocity, and number of steps."""

    grading: float
    steps: float


_EARTHS = _Earth(grading=0.5, steps=1), _Earth(grading=0.02, steps=5)
_WANDER = 0.04
_JUMP_VARIANCES = np.array([[0], [0.12], [0.4]]) ** 2
"""A step between layers, or a wild pick's error, is absent, ordinary, or as large as at salt."""
_LARGE_SHARE, _STEP_AT_HORIZON, _WILD_SHARE = 0.1, 0.9, 0.04
_SPARSE_GAP, _MANY_PICKS = 0.2, 20
_FIRST_SCATTER, _USUAL_SCATTER = 0.01, 0.004
"""The usual scatter counts as one more pick, so it decides only where picks are few."""
_ROUNDS, _SETTLING_ROUNDS = 10, 2
_LONGEST_MOVE, _DAMPING = 0.3, 0.8
_MOST_PICKS = 80
"""A denser function is fitted at this many of its picks, since the cost is their cube."""
_SAME_REFLECTOR = 0.02
"""A horizon within this fraction of a pick's time is that pick's reflector."""


def constrained_function(
    function: VelocityFunction, steps: Sequence[float] = ()
) -> VelocityFunction:
    """The function fitted so that its `interval_velocities()` are real, and no rougher than needed.

    It has a pick at each of the same times, and at each of `steps` (s), which are horizons, above
    the last. Picks that show no scatter are fitted closely, and wild ones are passed over.

    >>> constrained_function(picks[20]).interval_velocities()
    """
    return _fitted(function, tuple(steps))


def constrained_picks(
    picks: Picks, horizons: Sequence[Horizon] = (), progress: Progress = silent
) -> Picks:
    """`constrained_function` of each function, with steps allowed where the horizons cross it."""
    fitted = {}
    for done, (cmp, function) in enumerate(picks.items()):
        progress(done / len(picks))
        fitted[cmp] = constrained_function(function, horizon_times(horizons, cmp))
    return Picks(fitted)


def constrained_staircase(
    picks: Picks, cmp: int, horizons: Sequence[Horizon] = ()
) -> tuple[Array, Array]:
    """The corners of the constrained interval velocities at any CMP: velocities, then times.

    Between picked CMPs, the layers of those round it are blended as the stacking velocities are.
    """
    blend = [
        (constrained_function(picks[one], horizon_times(horizons, one)), weight)
        for one, weight in picks.shares(cmp).items()
    ]
    bases = np.unique([pick.time for function, _ in blend for pick in function])
    squared_slowness = np.zeros(bases.size)
    for function, weight in blend:
        layers = np.minimum(np.searchsorted(function.times, bases), len(function) - 1)
        squared_slowness += weight / function.interval_velocities()[layers] ** 2
    return squared_slowness.repeat(2) ** -0.5, np.append(0, bases).repeat(2)[1:-1]


def horizon_times(horizons: Sequence[Horizon], cmp: int) -> list[float]:
    """The time at a CMP of each horizon that reaches it."""
    reaching = (one for one in horizons if one.cmps[0] <= cmp <= one.cmps[-1])
    return [float(np.interp(cmp, one.cmps, one.times)) for one in reaching]


@lru_cache(maxsize=8192)  # An edit leaves most of a field's functions as they were.
def _fitted(function: VelocityFunction, horizons: tuple[float, ...]) -> VelocityFunction:
    below_datum = np.flatnonzero(function.times > 0)
    if below_datum.size < 2:
        return function
    spread = np.linspace(0, below_datum.size - 1, min(below_datum.size, _MOST_PICKS))
    used = below_datum[spread.round().astype(int)]
    times = function.times[used]
    bases, at_horizon = _layer_bases(times, horizons)
    layers = _layer_velocities(times, function.velocities[used], bases, at_horizon)

    picks = {pick.time: pick for pick in function}
    for time in np.setdiff1d(bases, times).tolist():
        picks[time] = Pick(time, 0, automatic=True, eta=float(function.eta_at(time)))
    sums = np.cumsum(layers**2 * np.diff(bases, prepend=0))
    wanted = np.maximum(list(picks), bases[0])  # The first layer's velocity holds up to time 0.
    velocities = np.sqrt(np.interp(wanted, bases, sums) / wanted)
    return VelocityFunction(
        pick._replace(velocity=velocity)
        for pick, velocity in zip(picks.values(), velocities, strict=True)
    )


def _layer_bases(times: Array, horizons: Sequence[float]) -> tuple[Array, Array]:
    """The time of each layer's base, and whether that is a horizon."""
    marked = []
    for time in horizons:
        nearest = times[np.abs(times - time).argmin()]
        if abs(nearest - time) <= _SAME_REFLECTOR * time:
            marked.append(nearest)
        elif 0 < time < times[-1]:
            marked.append(time)
    bases = np.union1d(times, marked)
    return bases, np.isin(bases, marked)


def _layer_velocities(times: Array, velocities: Array, bases: Array, at_horizon: Array) -> Array:
    """The mean of the fits with each kind of earth, weighted by how well it explains the picks."""
    level = np.median(velocities)
    observed = np.log(velocities / level)
    fits = [_fit(times, observed, bases, at_horizon, earth) for earth in _EARTHS]
    layers, evidence = map(np.array, zip(*fits, strict=True))
    return level * np.exp(np.average(layers, 0, np.exp(evidence - evidence.max())))


def _fit(
    times: Array, observed: Array, bases: Array, at_horizon: Array, earth: _Earth
) -> tuple[Array, float]:
    """The layers, and the evidence for this kind of earth. All three are logarithms.

    The steps between layers and the errors of wild picks are treated alike, as jumps.
    """
    thickness = np.diff(bases, prepend=0)
    centres = (bases - thickness / 2) / bases[-1]
    trend = 1 + earth.grading**2 * _grading_covariance(centres)
    chances = _jump_chances(np.diff(centres), at_horizon[:-1], times.size, earth)
    steps, each_pick = np.tri(bases.size)[:, 1:], np.eye(times.size)
    step_count, spans = bases.size - 1, (bases <= times[:, None]) * thickness

    layers, variances = np.zeros(bases.size), np.sum(chances * _JUMP_VARIANCES, axis=0)
    variances[step_count:] = noise = _FIRST_SCATTER**2
    for done in range(_ROUNDS):
        shares = spans * np.exp(2 * layers)
        totals = shares.sum(axis=1)
        jacobian = shares / totals[:, None]
        data = observed - np.log(totals / times) / 2 + jacobian @ layers
        effects = np.hstack([jacobian @ steps, each_pick])
        covariance = jacobian @ trend @ jacobian.T + (effects * variances) @ effects.T
        precision = np.linalg.inv(covariance + noise * each_pick)
        pulls = precision @ data
        jump_pulls = effects.T @ pulls
        best = trend @ (jacobian.T @ pulls) + steps @ (variances * jump_pulls)[:step_count]
        layers += np.clip(best - layers, -_LONGEST_MOVE, _LONGEST_MOVE)
        if done < _SETTLING_ROUNDS:
            continue
        sharpness = np.sum(effects * (precision @ effects), axis=0)
        sizes, errors = jump_pulls / sharpness, np.maximum(1 / sharpness - variances, 1e-12)
        weighed, gain = _weigh_jumps(sizes, errors, chances, variances)
        variances += _DAMPING * (weighed - variances)
        misfit, freedom = noise**2 * pulls @ pulls, noise * np.trace(precision)
        noise = (misfit + _USUAL_SCATTER**2) / (freedom + 1)
    return layers, (np.linalg.slogdet(precision)[1] - data @ pulls) / 2 + gain


def _grading_covariance(centres: Array) -> Array:
    """Of two slopes, a bend and a slight random walk. Compaction bends most near the top."""
    root = np.sqrt(centres)
    upper, lower = np.minimum.outer(root, root), np.maximum.outer(root, root)
    slopes = np.outer(centres, centres) + np.outer(root, root)
    return slopes + upper**2 * (3 * lower - upper) / 3 + _WANDER**2 * upper


def _jump_chances(gaps: Array, at_horizon: Array, pick_count: int, earth: _Earth) -> Array:
    """`[size, jump]`, for each step and then each pick. `gaps` are fractions of the function.

    Picks that are far apart each mark a strong reflector, and are too few to outvote a wild one.
    """
    steps = -np.expm1(-earth.steps * gaps - (gaps / _SPARSE_GAP) ** 2)
    steps = np.where(at_horizon, _STEP_AT_HORIZON, np.minimum(steps, _STEP_AT_HORIZON))
    wild = _WILD_SHARE * min(pick_count / _MANY_PICKS, 1) ** 2
    chance = np.append(steps, np.full(pick_count, wild))
    return np.array([1 - chance, (1 - _LARGE_SHARE) * chance, _LARGE_SHARE * chance])


def _weigh_jumps(
    sizes: Array, errors: Array, chances: Array, variances: Array
) -> tuple[Array, float]:
    """The variance under which each jump would take its expected size, and a gain in evidence.

    The picks alone give the jumps these `sizes`, with the variances `errors`. The gain is that of
    their true `chances` over the Gaussians of these `variances`, which stand in for them.
    """

    def likelihood(variance: Array) -> Array:
        return -(np.log(errors + variance) + sizes**2 / (errors + variance)) / 2

    odds = np.log(chances) + likelihood(_JUMP_VARIANCES)
    total = np.logaddexp.reduce(odds)
    believed = np.sum(np.exp(odds - total) * _JUMP_VARIANCES / (errors + _JUMP_VARIANCES), axis=0)
    return errors * believed / (1 - believed), np.sum(total - likelihood(variances))
