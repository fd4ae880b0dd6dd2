"""A horizon from times alone, as an interpreter exports them."""

from dataclasses import replace

import numpy as np

from moveout.base import Progress, require, silent
from moveout.earth import Horizon, HorizonTimes, Picks
from moveout.files import Survey
from moveout.methods.conditioning import Processing
from moveout.methods.horizons.following import measure_horizon

_WIDEST_BRIDGE = 3
"""Rows further apart than this many times their usual spacing have a gap between them."""


def picked_along(
    survey: Survey,
    processing: Processing,
    picks: Picks,
    given: HorizonTimes,
    progress: Progress = silent,
) -> Horizon:
    """The horizon at these times, which are pinned, with its slowness picked near the `picks`.

    It runs straight from row to row, and is excluded in their gaps and beyond their ends.
    """
    cmps, first, last = survey.cmps, max(survey.time.first, 0), survey.time.last
    times = np.interp(cmps, given.cmps, given.times)
    spacings = np.diff(given.cmps)
    is_gap = spacings > _WIDEST_BRIDGE * np.median(spacings if spacings.size else 1)
    is_gap |= np.isin(given.cmps[:-1], given.faults)
    is_bridged = np.r_[False, ~is_gap, False][np.searchsorted(given.cmps, cmps)]
    is_given = is_bridged | np.isin(cmps, given.cmps)
    is_given &= np.interp(cmps, given.cmps, given.excluded) == 0
    is_given &= (first < times) & (times <= last)
    require(
        is_given.any(),
        f"Horizon {given.name}, at {given.time:g} s, has no time to pick at: the record of "
        f"{survey.name} runs from {first:g} to {last:g} s. Check the times' unit (`time_unit`).",
    )
    times = times.clip(first + survey.time.step, last)
    expected = 1 / np.array([picks.at(cmp, time) for cmp, time in zip(cmps, times, strict=True)])
    pinned = cmps[is_given].tolist()
    horizon = measure_horizon(survey, processing, given.name, times, expected, progress, pinned)
    return replace(horizon, excluded=~is_given, dip=given.dip, faults=given.faults)
