"""A horizon's velocity analysis: its semblance by CMP and slowness."""

from dataclasses import replace
from functools import partial

import numpy as np

from moveout.base import (
    Array,
    Axis,
    Panel,
    Progress,
    Quantity,
    cmp_axis,
    map_gathers,
    require,
    silent,
)
from moveout.earth import Horizon
from moveout.files import Survey
from moveout.methods.conditioning import Processing, prepare
from moveout.methods.horizons.coherence import scan_reflection
from moveout.methods.horizons.following import line_period, live_offsets, trial_slowness


def horizon_spectrum(
    survey: Survey,
    horizon: Horizon,
    processing: Processing | None = None,
    *,
    progress: Progress = silent,
) -> Panel:
    """A horizon's velocity analysis: semblance `[cmp, slowness]`, with slowness in s/m.

    It is on the offsets and supergathers of the horizon's own picks.

    >>> moveout.horizon_spectrum(survey, horizons[0], work.processing).plot()
    """
    processing = replace(processing or Processing(), supergather=horizon.supergather)
    period, trials = line_period(survey, processing), trial_slowness(horizon.slowness)
    present = np.flatnonzero(np.isin(horizon.cmps, survey.cmps))
    require(present.size, f"Horizon {horizon.name} has none of the CMPs of {survey.name}.")

    columns = horizon.cmps, horizon.times, horizon.near, horizon.far
    places = list(zip(*(column[present].tolist() for column in columns), strict=True))
    scan_one = partial(_semblance_at, survey, processing, trials, period)
    values = np.array(list(map_gathers(scan_one, places, progress)))
    slowness = Axis("Stacking slowness", Quantity.SLOWNESS, trials)
    return Panel(values, cmp_axis(horizon.cmps[present]), slowness, "Semblance")


def _semblance_at(
    survey: Survey, processing: Processing, trials: Array, period: float,
    place: tuple[int, float, float, float],
) -> Array:  # fmt: skip
    cmp, time, near, far = place
    used = live_offsets(prepare(survey, cmp, processing), near, far)
    return scan_reflection(used, time, trials, period).semblance
