"""How many CMPs a horizon's picks should merge, so that noise does not hide their variation."""

import math

import numpy as np

from moveout.base import Array
from moveout.files import Survey

_WANTED_SCATTER = 0.0025
_WIDEST = 5
_SHARE_OF_CABLE, _SHARE_OF_PERIOD = 0.15, 0.2
"""Anomalies show at about a cable's wavelength, so merging this share of one blurs none. Across
the merged CMPs, the reflection's time may change by this share of its period."""


def auto_supergather_width(
    survey: Survey, times: Array, slowness: Array, far: Array, period: float
) -> int:
    """An odd number of CMPs, given picks of single ones on offsets up to `far`."""
    if survey.cmps.size <= 4 * _WIDEST:
        return 1
    # Second differences ignore the true variation, and their median the wild picks at the ends.
    bends = np.abs(np.diff(np.log(slowness), 2))
    scatter = float(np.median(bends)) / (0.6745 * math.sqrt(6))
    limits = [2 * math.ceil(((scatter / _WANTED_SCATTER) ** 2 - 1) / 2) + 1.0, _WIDEST]
    slope = float(np.quantile(np.abs(times[_WIDEST:] - times[:-_WIDEST]), 0.75)) / _WIDEST
    if slope:
        limits.append(1 + _SHARE_OF_PERIOD * period / slope)
    if survey.geometry.positions is not None:
        limits.append(_SHARE_OF_CABLE * float(np.median(far)) / survey.spacing)
    return 2 * int((max(min(limits), 1) - 1) // 2) + 1
