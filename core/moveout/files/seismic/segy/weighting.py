"""The header words that scale a trace's samples."""

import numpy as np

from moveout.base import Array, counted
from moveout.files.seismic.options import ImportNotes

_LARGEST_WEIGHT = 48
"""Beyond 2 to this power, a weighting factor is junk."""


def trace_gains(
    words: Array, is_integer: Array, is_seg2: Array, apply: bool, notes: ImportNotes
) -> Array | None:
    """What each trace's samples are to be multiplied by, or None if that is 1 throughout.

    It is 2^−N for SEG-Y's weighting factor N, which is the worth of an integer's lowest bit, and
    SEG-2's descaling factor.
    """
    weights = words["weight"].astype(int)
    gains = np.ones(weights.size)
    if np.unique(weights[~is_integer]).size > 1:
        notes.warn(
            "The weighting factor (bytes 169–170) differs between traces. It was not applied, as "
            "their samples are floats, so relative amplitudes may be wrong."
        )
    weights = weights * is_integer
    if np.abs(weights).max() > _LARGEST_WEIGHT:
        junk = weights[np.abs(weights).argmax()]
        notes.warn(
            f"The weighting factor (bytes 169–170) reaches {junk}, so it was ignored as junk."
        )
    else:
        gains = 2.0**-weights
    descaled = is_seg2 & (words["transduction"] != 0)
    gains[descaled] = (
        words["transduction"][descaled] * 10.0 ** words["transduction_exponent"][descaled]
    )
    if (gains == 1).all():
        return None
    if not apply:
        notes.warn(
            f"The weighting factors of {counted((gains != 1).sum(), 'trace')} were not applied. "
            "The import options can apply them (`weighting`)."
        )
        return None
    return gains
