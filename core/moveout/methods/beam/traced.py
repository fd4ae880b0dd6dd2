"""What rays in a velocity model say of the beam stacks of one CMP."""

from typing import NamedTuple

import numpy as np

from moveout.base import Array
from moveout.earth import RayModel, as_spline, peak_curvatures, peaks_at_times
from moveout.files import Survey

_TIMES = 64


class TracedCurve(NamedTuple):
    """For each sample's time: the half-offset of a peak, and d²t/dh² there. NaN if no ray is."""

    half_offsets: Array
    curvatures: Array


def traced_curve(survey: Survey, cmp: int, model: RayModel, ph: float, py: float) -> TracedCurve:
    """Where rays with the slopes `ph` and `py` put a peak at this CMP, for each time."""
    time, y = survey.time, survey.position_of(cmp)
    spline, end = as_spline(model), max(time.last, time.step)
    # Closer together at early times, where the peaks change fastest.
    times = end * np.linspace(1 / _TIMES, 1, _TIMES) ** 2
    peaks = peaks_at_times(spline, times, y, ph, py)

    def everywhere(values: Array) -> Array:
        return np.interp(time.values, times, values, left=np.nan)

    # The radius of curvature is about linear in time, as the curvature itself is not.
    with np.errstate(divide="ignore", invalid="ignore"):
        bends = 1 / everywhere(1 / peak_curvatures(spline, peaks))
    return TracedCurve(everywhere(np.asarray(peaks.half_offset)), bends)
