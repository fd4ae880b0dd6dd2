"""What a correction leaves: constant-offset sections, stacks, and horizons picked again."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from moveout.base import (
    Array,
    Gather,
    Panel,
    Progress,
    cmp_axis,
    map_gathers,
    map_on_threads,
    part,
    silent,
    time_axis,
)
from moveout.earth import Horizon, Picks, in_offset_range, moveout_time
from moveout.files import SortedTraces, Survey
from moveout.methods.conditioning import Processing, filter_and_gain
from moveout.methods.corrections.delays import CorrectedSurvey, Correction, correct
from moveout.methods.horizons import horizon_spectrum, measure_horizon
from moveout.methods.inversion import Inversion, Model
from moveout.methods.stacking import regional_picks, stack

UNCORRECTED, STATIC, DYNAMIC = VERSIONS = "Uncorrected", "Static", "Dynamic"
_BLOCK_TRACES = 128


class Repicked(NamedTuple):
    """A horizon on a corrected line, its velocity analysis, and the picks that are `judged`.

    Those are at the CMPs whose original picks count for the inversion, so every version of the
    line is judged at the same ones.
    """

    horizon: Horizon
    analysis: Panel
    judged: Array

    @property
    def scatter(self) -> float:
        """The unweighted standard deviation of the judged slownesses, over their mean."""
        slowness = self.horizon.slowness[self.judged]
        return float(slowness.std() / slowness.mean()) if slowness.size else np.nan

    @property
    def noise(self) -> float:
        """The part of the scatter that picks with no trace in common do not share."""
        slowness, apart = self.horizon.slowness[self.judged], self.horizon.supergather
        if slowness.size <= 2 * apart:
            return np.nan
        bends = slowness[2 * apart :] - 2 * slowness[apart:-apart] + slowness[: -2 * apart]
        return float(np.sqrt(np.mean(bends**2) / 6) / slowness.mean())


def version(
    survey: Survey, processing: Processing, name: str, model: Inversion | Model, depth: float
) -> CorrectedSurvey:
    """One of the `VERSIONS` of a line. Residual statics are removed from all alike."""
    if name == UNCORRECTED:
        return CorrectedSurvey(survey, None, processing)
    return correct(survey, model, processing, static=name == STATIC, depth=depth)


def depth_of(inversion: Inversion, name: str) -> float:
    """The median depth of a horizon; infinite if none of that name was inverted."""
    return next((float(np.median(f.depths)) for f in inversion.fits if f.name == name), np.inf)


def corrected_stack(line: CorrectedSurvey, picks: Picks, progress: Progress = silent) -> Panel:
    """Stacked with smooth velocities: picks that follow the anomaly would correct for it twice."""
    return stack(line, regional_picks(line, picks), line.remaining, progress=progress)


def offset_section(
    line: CorrectedSurvey, by_offset: SortedTraces, index: int, progress: Progress = silent
) -> Panel:
    """The traces of one class of offsets, by CMP, with the line's gain and filters."""
    rows = by_offset.rows(index)
    blocks = np.array_split(rows, 1 + rows.size // _BLOCK_TRACES)
    gather = Gather(
        np.vstack(list(map_on_threads(line.read, blocks, progress))), line.time, 0.0 * rows
    )
    traces = filter_and_gain(gather, line.remaining).traces
    return Panel(traces, cmp_axis(line.geometry.cmp_of[rows]), time_axis(line.time), "Amplitude")


def repick(
    line: CorrectedSurvey, horizon: Horizon, supergather: int = 0, progress: Progress = silent
) -> Repicked:
    """Pick a horizon of the original line afresh on the corrected one, without the user's edits.

    A `supergather` wider than the horizon's own lowers the noise of the picks.
    """
    processing = replace(
        line.remaining, supergather=supergather or horizon.supergather, steady=False
    )
    slowness = np.interp(line.cmps, horizon.cmps, horizon.slowness)
    times = _corrected_times(line, horizon, part(progress, 0, 0.1))
    fresh = measure_horizon(
        line, processing, horizon.name, times, slowness, part(progress, 0.1, 0.7)
    )
    analysis = horizon_spectrum(line, fresh, processing, progress=part(progress, 0.7, 1))
    return Repicked(fresh, analysis, np.isin(line.cmps, horizon.cmps[horizon.counts]))


def _corrected_times(line: CorrectedSurvey, horizon: Horizon, progress: Progress) -> Array:
    """Where to look: the zero-offset time of each picked hyperbola, once the delays are gone."""
    columns = horizon.times, horizon.slowness, horizon.near, horizon.far
    picks = np.column_stack([np.interp(line.cmps, horizon.cmps, column) for column in columns])
    if not (correction := line.correction):
        return picks[:, 0]
    intercept = partial(_intercept, line, correction, horizon.supergather)
    places = list(zip(line.cmps.tolist(), picks.tolist(), strict=True))
    return ndimage.median_filter(list(map_gathers(intercept, places, progress)), 3, mode="mirror")


def _intercept(
    line: Survey, correction: Correction, width: int, place: tuple[int, list[float]]
) -> float:
    cmp, (time, slowness, near, far) = place
    rows = line.rows(cmp, width)
    used = in_offset_range(line.geometry.offsets[rows], near, far)
    rows = rows[used] if used.any() else rows
    offsets = line.geometry.offsets[rows]
    arrivals = moveout_time(time, offsets, slowness)
    arrivals -= np.diagonal(correction.delays_on(line, rows, arrivals))
    if np.ptp(np.abs(offsets)) > np.abs(offsets).max() / 4:
        square = np.polyfit(offsets**2, arrivals**2, 1)[1]
    else:
        square = np.mean(arrivals**2 - (offsets * slowness) ** 2)
    return float(np.sqrt(max(square, line.time.step**2)))
