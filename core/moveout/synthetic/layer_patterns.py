"""The singular value decomposition of G for one thin layer, which is small enough to look at."""

from dataclasses import dataclass

import numpy as np

from moveout.base import Array, Sampling
from moveout.methods.inversion import Spreads
from moveout.synthetic.sinusoid import LAYER_THICKNESS
from moveout.synthetic.uniform import Fan

PATTERN_CELLS = Sampling(0, 100, 60)
"""The layer's cells, with a pick over each. Beyond them the rock is normal."""
PATTERN_LAYER, PATTERN_REFLECTOR = 400.0, 1600.0
_FOLD = 96
_BODY_AT, _BODY_WIDTH, _BODY_STRENGTH = 2600.0, 180.0, 0.05


@dataclass(frozen=True, eq=False)
class LayerPatterns:
    """`operator[pick, cell]` = U·diag(`values`)·Vᵀ. The rows of `picks` are the columns of U, and
    those of `rock` the columns of V, from the strongest down.
    """

    operator: Array
    values: Array
    picks: Array
    rock: Array


@dataclass(frozen=True, eq=False)
class Rebuilt:
    """A slow body, and the `model` of it from the strongest patterns of its noisy picks.

    The model's error has two parts, each a share of the body's norm: what is `missing` with the
    patterns that were left out, and the `false` rock that the noise adds to those that were kept.
    """

    body: Array
    model: Array
    missing: float
    false: float


def layer_patterns(cable: float) -> LayerPatterns:
    """Each leg of a ray samples the layer once, between the two nearest cells."""
    fan, cells = Fan(cable, PATTERN_REFLECTOR), PATTERN_CELLS.values
    offsets = fan.offsets(_FOLD)
    weights = Spreads.regular(np.zeros(1), offsets).fit(fan.times(offsets)).slowness_weights
    paths = LAYER_THICKNESS * np.hypot(1, offsets / (2 * fan.depth))
    legs = np.outer([-1, 1], fan.narrowing(PATTERN_LAYER) * offsets / 2)
    apart = np.subtract.outer(cells, cells)[..., None, None]
    shares = np.maximum(1 - np.abs(apart + legs) / PATTERN_CELLS.step, 0).sum(axis=2)
    operator = shares @ (weights * paths)
    columns, values, rock = np.linalg.svd(operator)
    # A pair's sign is arbitrary. Fix it, so that every machine draws the same.
    signs = np.sign(rock @ np.exp(-cells / cable))[:, None]
    return LayerPatterns(operator, values, signs * columns.T, signs * rock)


def rebuild_body(patterns: LayerPatterns, kept: int, noise: float) -> Rebuilt:
    """`noise` is the standard deviation of a pick, as a share of the stacking slowness."""
    body = _BODY_STRENGTH * np.exp(-0.5 * ((PATTERN_CELLS.values - _BODY_AT) / _BODY_WIDTH) ** 2)
    observed = patterns.operator @ body + np.random.default_rng(0).normal(0, noise, body.size)
    rock = patterns.rock[:kept]
    model = (patterns.picks[:kept] @ observed / patterns.values[:kept]) @ rock
    within_reach = (rock @ body) @ rock
    missing, false = np.linalg.norm([body - within_reach, model - within_reach], axis=1)
    size = np.linalg.norm(body)
    return Rebuilt(body, model, float(missing / size), float(false / size))
