"""What a correction leaves: constant-offset sections, stacks, and horizons picked again."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from scipy import ndimage

from moveout.base import (
    Array,
    Drawable,
    Gather,
    Panel,
    Progress,
    Unit,
    cmp_axis,
    map_gathers,
    map_on_threads,
    part,
    silent,
    time_axis,
)
from moveout.base.plots import Figure
from moveout.earth import Horizon, Picks, in_offset_range, moveout_time
from moveout.files import SortedTraces, Survey
from moveout.methods.conditioning import filter_and_gain
from moveout.methods.corrections.delays import CorrectedSurvey, Correction
from moveout.methods.corrections.plots import compared_analysis_plots, compared_section_plots
from moveout.methods.horizons import horizon_spectrum, measure_horizon
from moveout.methods.stacking import regional_picks, stack

_Result = TypeVar("_Result")
_BLOCK_TRACES = 128


class Repicked(NamedTuple):
    """A horizon on a corrected line, its velocity analysis, and the picks that are `judged`.

    Those are at the CMPs whose original picks count for the inversion, so every correction is
    judged at the same ones.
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

    def __repr__(self) -> str:
        return f"<Repicked {self.horizon.name}: σ {self.scatter:.2%}, noise {self.noise:.2%}>"


@dataclass(frozen=True, eq=False, repr=False)
class _Comparison(Drawable, Generic[_Result]):
    uncorrected: _Result
    static: _Result
    dynamic: _Result

    @property
    def by_title(self) -> dict[str, _Result]:
        return {"Uncorrected": self.uncorrected, "Static": self.static, "Dynamic": self.dynamic}

    def __iter__(self) -> Iterator[_Result]:
        return iter(self.by_title.values())


@dataclass(frozen=True, eq=False)
class SectionComparison(_Comparison[Panel]):
    """A section `[cmp, time]` before and after corrections: at `offset` (m), or else the stack."""

    offset: float | None = None

    def __repr__(self) -> str:
        what = "the stack" if self.offset is None else f"the offset {self.offset:.0f} m"
        return f"<SectionComparison of {what}: uncorrected, static and dynamic>"

    def _description(self, unit: Unit) -> Figure:
        return Figure("", unit, [compared_section_plots(self)])


class AnalysisComparison(_Comparison[Repicked]):
    """A horizon's velocity analysis and picks, before and after corrections."""

    @property
    def summary(self) -> str:
        scatters = (f"{one.scatter:.2%} {title.lower()}" for title, one in self.by_title.items())
        return f"{self.dynamic.horizon.name} picked again, with a scatter of {', '.join(scatters)}"

    def __repr__(self) -> str:
        return f"<AnalysisComparison: {self.summary}>"

    def _description(self, unit: Unit) -> Figure:
        return Figure("", unit, [compared_analysis_plots(self)], size=(15, 5))


def corrected_stack(line: CorrectedSurvey, picks: Picks, progress: Progress = silent) -> Panel:
    """The stack with smoothed picks, since those that follow the anomaly would correct twice."""
    return stack(line, regional_picks(line, picks), line.remaining, progress=progress)


def offset_section(
    line: CorrectedSurvey, by_offset: SortedTraces, offset: float, progress: Progress = silent
) -> Panel:
    """The traces at the offset nearest `offset`, by CMP, with the line's gain and filters."""
    rows = by_offset.rows(by_offset.keys.nearest(offset))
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
