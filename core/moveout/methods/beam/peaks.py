"""One reflection's peak in the beam stacks, along the line (Biondi's figures 2.13 to 2.16)."""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import ndimage

from moveout.base import (
    Array,
    Drawable,
    Gather,
    Panel,
    Progress,
    Sampling,
    Unit,
    envelope,
    map_gathers,
    refine_peak,
    require,
    silent,
    snap_to_peak,
    true_runs,
)
from moveout.base.plots import Figure
from moveout.earth import (
    BeamPoints,
    Horizon,
    Medium,
    Reflector,
    intersect,
    moveout_time,
    peaks_of_reflector,
)
from moveout.files import Survey
from moveout.methods.beam.plots import line_peak_plots
from moveout.methods.beam.settings import Trajectory
from moveout.methods.beam.stack import beam_panels
from moveout.methods.beam.trajectories import BeamShape
from moveout.methods.conditioning import Processing, prepare

_CMPS_AT_A_TIME, _MOST_TRACED = 16, 200
_SUMMIT = 0.8
"""The share of a peak's height above which its shape says where it is."""
_FAINTEST = 0.3
"""A peak with less than this share of the line's usual semblance is noise."""


@dataclass(frozen=True, eq=False, repr=False)
class LinePeaks(Drawable):
    """A peak's `half_offsets` in metres and `times` in seconds at `cmps`; NaN where it has none."""

    cmps: Array
    half_offsets: Array
    times: Array

    def __repr__(self) -> str:
        return f"<Beam-stack peaks at {np.isfinite(self.times).sum()} of {self.cmps.size} CMPs>"

    def _description(self, unit: Unit) -> Figure:
        return Figure("", unit, [[plot] for plot in line_peak_plots({"": (self, None)})])

    def median_miss(self, other: "LinePeaks") -> float:
        """The median distance in full offset between the two's peaks; NaN if they share no CMP."""
        misses = 2 * np.abs(self.half_offsets - other.half_offsets)
        misses = misses[np.isfinite(misses)]
        return float(np.median(misses)) if misses.size else math.nan

    def less_trend_of(self, other: "LinePeaks") -> "LinePeaks":
        """These peaks less the straight lines that fit the other's, so that no dip hides a body."""

        def trend(values: Array) -> Array:
            known = np.isfinite(values)
            return np.polynomial.Polynomial.fit(other.cmps[known], values[known], 1)(self.cmps)

        if np.isfinite(other.times).sum() < 2:
            return self
        half_offsets = self.half_offsets - trend(other.half_offsets)
        return LinePeaks(self.cmps, half_offsets, self.times - trend(other.times))


def observed_peaks(
    survey: Survey,
    processing: Processing,
    horizon: Horizon,
    ph: float,
    beam: BeamShape,
    progress: Progress = silent,
) -> LinePeaks:
    """Where the horizon's reflection has the slope `ph`. Its hyperbolas only say where to look."""
    if beam.trajectory is Trajectory.RAYS:  # What a model is judged by must not depend on it.
        beam = replace(beam, trajectory=Trajectory.EXACT_PARABOLIC)
    on_line = np.isin(horizon.cmps, survey.cmps)
    cmps = horizon.cmps[on_line]
    columns = cmps, horizon.times[on_line], horizon.slowness[on_line]
    guides = list(zip(*(column.tolist() for column in columns), strict=True))
    groups = [tuple(guides[k : k + _CMPS_AT_A_TIME]) for k in range(0, cmps.size, _CMPS_AT_A_TIME)]
    work = partial(_peaks_of, survey, processing, ph, beam)
    found = np.array([peak for group in map_gathers(work, groups, progress) for peak in group])
    half_offsets, times, semblance = found.reshape(-1, 3).T
    require(
        np.isfinite(times).any(),
        f"{survey.name}: horizon {horizon.name} does not have this slope within the cable at any "
        "CMP. Change the ray parameter p_h.",
    )
    is_clear = semblance >= _FAINTEST * np.nanmedian(semblance)
    return LinePeaks(cmps, *np.where(is_clear, [half_offsets, times], np.nan))


def _peaks_of(
    survey: Survey,
    processing: Processing,
    ph: float,
    beam: BeamShape,
    guides: tuple[tuple[int, float, float], ...],
) -> list[tuple[float, float, float]]:
    return [
        event_peak(prepare(survey, cmp, processing), time, slowness, ph, beam)
        for cmp, time, slowness in guides
    ]


def event_peak(
    gather: Gather, zero_offset_time: float, slowness: float, ph: float, beam: BeamShape
) -> tuple[float, float, float]:
    """The half-offset, time and semblance of the peak of the event near this hyperbola.

    They are NaN unless the semblance falls on both sides of it within the cable.
    """
    nowhere = math.nan, math.nan, math.nan
    latest = moveout_time(zero_offset_time, np.abs(gather.offsets).max(), slowness)
    length = 4 * float(beam.reach(zero_offset_time, gather.time))
    beam, margin = replace(beam, length=length, late_length=0), 3 * beam.window + ph * length / 2
    gather = _cropped(gather, zero_offset_time - margin, latest + margin)
    semblance, stack = beam_panels(gather, ph, beam)
    centres, times = stack.across.values, stack.down.values
    guide = moveout_time(zero_offset_time, 2 * centres, slowness)
    # Semblance is level across a wavelet, so the stack's envelope tells its time.
    loudness = envelope(stack.values)
    samples = np.argmax(loudness * (np.abs(times - guide[:, None]) <= beam.window / 2), axis=1)
    heights = semblance.values[np.arange(centres.size), samples]
    top = int(heights.argmax())
    if heights[top] <= 0:
        return nowhere
    first, last = next(
        r for r in true_runs(heights >= _SUMMIT * heights[top]) if r[0] <= top <= r[1]
    )
    summit = slice(max(first - 1, 0), last + 2)
    if centres[summit].size < 3:
        return nowhere
    parabola = np.polynomial.Polynomial.fit(centres[summit], heights[summit], 2)
    if parabola.coef[2] >= 0:
        return nowhere
    (half_offset,) = parabola.deriv().roots().astype(float)
    if not centres[summit][0] < half_offset < centres[summit][-1]:
        return nowhere
    time = np.interp(half_offset, centres, stack.down.at(refine_peak(loudness, samples)))
    return float(half_offset), float(time), float(heights[top])


def snap_to_beam_peak(
    semblance: Panel,
    stack: Panel,
    window: float,
    place: tuple[float, float],
    reach: tuple[float, float],
) -> tuple[float, float]:
    """The half-offset and time of the peak near `place`, at the middle of its wavelet."""
    half_offset, time = snap_to_peak(semblance, *place, *reach)
    loudness = envelope(stack.values[stack.across.nearest(half_offset)])
    loudness *= np.abs(stack.down.values - time) <= window / 2
    if not loudness.any():
        return half_offset, time
    return half_offset, float(stack.down.at(refine_peak(loudness, loudness.argmax())))


def _cropped(gather: Gather, start: float, end: float) -> Gather:
    time = gather.time
    first, last = time.nearest(start), time.nearest(end)
    kept = Sampling(float(time.values[first]), time.step, last - first + 1)
    return Gather(gather.traces[:, first : last + 1], kept, gather.offsets, gather.live_times)


def traced_line_peaks(
    survey: Survey, horizon: Horizon, medium: Medium, ph: float, progress: Progress = silent
) -> LinePeaks:
    """Where rays put the peaks, off the reflector that the horizon's times make in this medium.

    The reflector is taken as plane over about a cable's length round each CMP.
    """
    on_line = np.isin(horizon.cmps, survey.cmps)
    cmps, times = horizon.cmps[on_line], horizon.times[on_line]
    y = survey.position_of(cmps)
    require(
        y.size >= 3 and np.ptp(y) > 0,
        f"{survey.name}: horizon {horizon.name} has fewer than three CMPs, so it gives no "
        "reflector to trace rays to.",
    )
    slopes = ndimage.gaussian_filter1d(np.gradient(times), 3) / np.gradient(y).clip(1e-6)
    points = intersect(medium, BeamPoints(times, y, 0, slopes, 0))
    is_known = np.isfinite(points.z) & horizon.counts[on_line]
    traced = np.unique(np.linspace(0, y.size - 1, _MOST_TRACED).round().astype(int))
    found = np.full((2, traced.size), np.nan)
    for at, midpoint in enumerate(y[traced]):
        progress(at / traced.size)
        closeness = np.exp(-(((y - midpoint) / survey.cable) ** 2))
        near = is_known & (closeness > 0.01)
        if near.sum() >= 2 and np.ptp(points.y[near]) > 0:
            slope, depth = np.polyfit(
                points.y[near] - midpoint, points.z[near], 1, w=closeness[near]
            )
            reflector = Reflector(depth - slope * midpoint, math.atan(slope))
            peak = peaks_of_reflector(medium, reflector, [midpoint], ph)
            found[:, at] = np.ravel([peak.half_offset, peak.time])
    return LinePeaks(cmps, *(np.interp(y, y[traced], values) for values in found))
