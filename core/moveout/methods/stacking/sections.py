"""Sections along the line: the stack, and the velocities that make it."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from moveout.base import (
    Array,
    Panel,
    Progress,
    Quantity,
    cmp_axis,
    map_gathers,
    require,
    silent,
    time_axis,
)
from moveout.earth import Picks, VelocityFunction, stack_gather
from moveout.files import Survey
from moveout.methods.conditioning import Processing, prepare

REGIONAL_CABLES = 4
_REGIONAL_TIMES = 100


@dataclass(frozen=True, eq=False)
class Stack:
    """A stacked section with what it was made from, so that it can be brought up to date."""

    section: Panel
    survey: Survey
    picks: Picks
    processing: Processing


def stack(
    survey: Survey,
    picks: Picks,
    processing: Processing | None = None,
    *,
    progress: Progress = silent,
) -> Panel:
    """The stacked section, a `Panel` `[cmp, time]`: each gather's mean after NMO with the picks.

    >>> moveout.stack(survey, picks, work.processing).plot()
    """
    return restack(survey, picks, processing or Processing(), None, progress).section


def restack(
    survey: Survey,
    picks: Picks,
    processing: Processing,
    previous: Stack | None = None,
    progress: Progress = silent,
) -> Stack:
    """Stack the line, reading only the CMPs whose velocity differs from that of `previous`."""
    cmps, times = survey.geometry.cmps, survey.time.values
    if previous and previous.survey is survey and previous.processing == processing:
        values = previous.section.values.copy()
        stale = [k for k, cmp in enumerate(cmps) if picks.blend(cmp) != previous.picks.blend(cmp)]
    else:
        values, stale = np.zeros((cmps.size, times.size), np.float32), list(range(cmps.size))

    traces = map_gathers(
        partial(_stack_cmp, survey, picks, processing), cmps[stale].tolist(), progress
    )
    for index, trace in zip(stale, traces, strict=True):
        values[index] = trace
    section = Panel(values, cmp_axis(cmps), time_axis(survey.time), "Amplitude")
    return Stack(section, survey, picks, processing)


def _stack_cmp(survey: Survey, picks: Picks, processing: Processing, cmp: int) -> Array:
    gather = prepare(survey, cmp, processing)
    return stack_gather(gather, picks.moveout_at(cmp, gather.time.values), processing.stretch)


def regional_picks(survey: Survey, picks: Picks) -> Picks:
    """The picks' running median over a few cable lengths, which a local anomaly does not move."""
    require(picks, "There are no velocity picks; pick at least one CMP first.")
    y, reach = survey.positions, REGIONAL_CABLES * survey.cable / 2
    times = np.linspace(0, survey.time.last, _REGIONAL_TIMES + 1)[1:]
    functions = {}
    for centre in np.arange(0, y[-1] + reach / 2 + 1e-9, reach / 2 or 1):
        start = max(min(centre - reach, y[-1] - 2 * reach), 0)
        places = np.linspace(start, min(start + 2 * reach, y[-1]), 31)
        nearby = [picks.at(round(cmp), times) for cmp in np.interp(places, y, survey.cmps)]
        function = VelocityFunction(zip(times, np.median(nearby, axis=0), strict=True))
        functions[round(np.interp(centre, y, survey.cmps))] = function
    return Picks(functions)


def velocity_section(survey: Survey, picks: Picks, interval: bool = False) -> Panel:
    """A `Panel` `[cmp, time]` of stacking velocity in m/s; or Dix's `interval`, NaN if imaginary.

    >>> moveout.velocity_section(survey, picks, interval=True).plot()
    """
    require(picks, "There are no velocity picks; pick at least one CMP first.")
    cmps, times = survey.geometry.cmps, survey.time.values
    if interval:
        # Each picked function keeps its own layers, which are then blended like the velocities.
        own = {
            function: function.interval_velocities()[
                np.minimum(np.searchsorted(function.times, times), len(function) - 1)
            ]
            for function in picks.values()
        }
    else:
        own = {function: function.at(times) for function in picks.values()}
    values = np.empty((cmps.size, times.size), np.float32)
    for row, cmp in enumerate(cmps):
        values[row] = sum(weight / own[function] ** 2 for function, weight in picks.blend(cmp))
    values **= -0.5
    name = "Interval velocity" if interval else "Stacking velocity"
    return Panel(values, cmp_axis(cmps), time_axis(survey.time), name, Quantity.VELOCITY)
