"""Warnings of header words that change what the samples mean, and that Moveout does not apply."""

import numpy as np

from moveout.base import Array, counted
from moveout.files.seismic.options import ImportNotes

_TEST_DATA, _UNCORRELATED = 2, 1
_SOURCE_ORIENTATIONS = range(1, 10)
"""Vibratory, impulsive and distributed sources, each vertical, cross-line and in-line in turn."""


def warn_of_lags(lags: Array, starts: Array, notes: ImportNotes) -> None:
    """`lags` are the times (s) from each trace's header to the shot: lag times A and B together.

    By the standard the delay alone fixes time zero, and it should then be the lag's negative.
    """
    doubtful = (lags != 0) & (np.abs(lags + starts) > 1e-9)
    if not doubtful.any():
        return
    low, high = (float(end(lags[doubtful])) for end in (np.min, np.max))
    said = f"The lag time (bytes 105–108) puts the shot {1000 * low:g}"
    if low == high and doubtful.all():
        notes.warn(
            f"{said} ms into the record, but the delay word does not, and times follow the delay. "
            f"If the lag is right, give the start time (`start={-low:g}`)."
        )
    else:
        notes.warn(
            f"{said}{f' to {1000 * high:g}' * (low < high)} ms into "
            f"{counted(doubtful.sum(), 'trace')}, but the delay word does not, and times follow "
            "the delay. If the lags are right, put their negatives in the delay word."
        )


def warn_of_unapplied(words: Array, live: Array, in_segy: Array, notes: ImportNotes) -> None:
    """Of the `live` traces. Words past byte 180 have these meanings only for those `in_segy`."""
    if tests := np.count_nonzero(live & (words["data_use"] == _TEST_DATA)):
        notes.warn(
            f"{counted(tests, 'trace')} marked as test data (bytes 35–36) read all the same."
        )
    if (live & (words["correlated"] == _UNCORRELATED) & (words["sweep_length"] > 0)).any():
        notes.warn(
            "The traces have a sweep and are marked as not correlated (bytes 125–126). If that is "
            "so, correlate them with the sweep first: raw vibroseis records show no reflections."
        )
    if _differs(words["gain"][live]):
        notes.warn(
            "The instrument gain (bytes 121–122) differs between traces. It was not undone, so "
            "relative amplitudes may be wrong."
        )
    has_unit = in_segy & np.isin(words["transduction_unit"], range(1, 10))
    transduction = words["transduction"][has_unit], words["transduction_exponent"][has_unit]
    if any(map(_differs, transduction)):
        notes.warn(
            "The transduction constant (bytes 205–210) differs between traces. It was not applied, "
            "so relative amplitudes may be wrong."
        )
    sources = words["source_type"][in_segy]
    if np.isin(sources, _SOURCE_ORIENTATIONS).all() and _differs(sources % 3):
        notes.warn(
            "The sources act in different directions (bytes 217–218), and were read together. "
            "Split the file by that word, so that P and shear waves are not mixed."
        )


def _differs(values: Array) -> bool:
    return bool(values.size and values.min() != values.max())
