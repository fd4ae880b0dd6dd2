"""Coherence measures. Each is a numerator and a denominator, to be summed over a window."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from moveout.base import Array, ratio
from moveout.methods.semblance.sums import Sums


def _semblance(sums: Sums) -> tuple[Array, Array]:
    """Taner and Koehler's: the share of the energy that a constant amplitude explains."""
    return sums.q**2, sums.n * sums.qq


def _ab_semblance(sums: Sums) -> tuple[Array, Array]:
    """Sarkar's and Fomel's: the share that a trend A + B·offset explains, through any reversal."""
    assert sums.x is not None and sums.xx is not None and sums.xq is not None  # noqa: PT018
    spread = sums.n * sums.xx - sums.x**2
    trend = ratio((sums.n * sums.xq - sums.x * sums.q) ** 2, spread * (spread > 1e-4 * sums.n**2))
    return sums.q**2 + trend, sums.n * sums.qq


def _stack_power(sums: Sums) -> tuple[Array, Array]:
    """The energy of the stack, which favours strong events over merely coherent ones."""
    return sums.q**2, np.ones_like(sums.n)


class Measure(NamedTuple):
    title: str
    terms: Callable[[Sums], tuple[Array, Array]]
    needs_trends: bool = False
    is_bounded: bool = True


MEASURES = {
    "semblance": Measure("Semblance", _semblance),
    "ab": Measure("AB semblance", _ab_semblance, needs_trends=True),
    "power": Measure("Stack power", _stack_power, is_bounded=False),
}
