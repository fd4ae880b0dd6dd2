"""What rays in a velocity model say of the beam stacks of one CMP."""

from typing import NamedTuple

import numpy as np

from moveout.base import Array, Sampling
from moveout.earth import (
    MODEL_DEPTHS,
    EarthModel,
    Medium,
    peak_curvatures,
    peaks_at_times,
    sampled_medium,
)
from moveout.files import Survey, line_columns
from moveout.methods.field_statics import FieldStatics

_TIMES, _DEPTH_MARGIN = 64, 1.2


class TracedCurve(NamedTuple):
    """For each sample's time: the half-offset of a peak, and d²t/dh² there. NaN if no ray is."""

    half_offsets: Array
    curvatures: Array


def medium_for_gathers(earth: EarthModel, statics: FieldStatics) -> Medium:
    """The earth under the line, with rays that start where the gathers' times do."""
    survey = statics.survey
    y = Sampling.of(line_columns(survey), "distances")
    if statics:
        floating = statics.floating_elevation(np.interp(y.values, survey.positions, survey.cmps))
        earth = earth.standing(y, floating, earth.datum)
    bottom = _DEPTH_MARGIN * max(earth.depth_reached(survey.time.last), earth.z.last, 1)
    return sampled_medium(earth, y, Sampling(0, bottom / MODEL_DEPTHS, MODEL_DEPTHS))


def traced_curve(survey: Survey, cmp: int, medium: Medium, ph: float, py: float) -> TracedCurve:
    """Where rays with the slopes `ph` and `py` put a peak at this CMP, for each time."""
    time, y = survey.time, survey.position_of(cmp)
    end = max(time.last, time.step)
    # Closer together at early times, where the peaks change fastest.
    times = end * np.linspace(1 / _TIMES, 1, _TIMES) ** 2
    peaks = peaks_at_times(medium, times, y, ph, py)

    def everywhere(values: Array) -> Array:
        return np.interp(time.values, times, values, left=np.nan)

    # The radius of curvature is about linear in time, as the curvature itself is not.
    with np.errstate(divide="ignore", invalid="ignore"):
        bends = 1 / everywhere(1 / peak_curvatures(medium, peaks))
    return TracedCurve(everywhere(np.asarray(peaks.half_offset)), bends)
