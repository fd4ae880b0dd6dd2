"""The whole line stacked at percentages of a velocity field, and picking on those stacks."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from moveout.base import (
    Array,
    Drawable,
    Panel,
    Progress,
    Unit,
    cmp_axis,
    envelope,
    map_gathers,
    silent,
    time_axis,
)
from moveout.base.plots import Figure, Points, colours
from moveout.earth import MoveoutLaw, Pick, Picks, VelocityFunction, stack_gather
from moveout.files import Survey
from moveout.methods.comparison.merging import SAME_EVENT_WINDOWS
from moveout.methods.comparison.plots import percentages_figure
from moveout.methods.conditioning import Processing, prepare
from moveout.methods.field_statics import field_statics
from moveout.methods.stacking import on_flat_datum

PERCENTAGES = range(95, 106)
_NEARBY_CMPS = 2


@dataclass(frozen=True, eq=False, repr=False)
class PercentageStacks(Drawable):
    """Stacks `values[percentage, cmp, time]` at 95, 96 … 105 % of the velocities of `picks`.

    Like the line's stack, they hang from the flat datum.
    """

    values: Array
    survey: Survey
    picks: Picks
    processing: Processing
    percentages = PERCENTAGES

    def __repr__(self) -> str:
        return f"<PercentageStacks: {PERCENTAGES[0]} to {PERCENTAGES[-1]}% on {self.survey.name}>"

    def _description(self, unit: Unit) -> Figure:
        return percentages_figure(self, unit)

    def section(self, percentage: int) -> Panel:
        """The stack `[cmp, time]` at one of the `percentages`."""
        values, survey = self.values[PERCENTAGES.index(percentage)], self.survey
        return Panel(values, cmp_axis(survey.cmps), time_axis(survey.time), "Amplitude")

    def strongest(self, cmp: int, time: float, window: float) -> int | None:
        """The percentage whose stack has most power round a point; None if all are muted there."""
        column = self._column(cmp)
        nearby = self.values[:, max(column - _NEARBY_CMPS, 0) : column + _NEARBY_CMPS + 1]
        gated = nearby[..., np.abs(self.survey.time.values - time) <= window / 2]
        powers = np.square(gated, dtype=float).sum(axis=(1, 2))
        return PERCENTAGES[powers.argmax()] if powers.any() else None

    def event_near(self, percentage: int, cmp: int, time: float, reach: float) -> float:
        """The time of the strongest event within `reach` (s) of `time`, or else `time` itself."""
        trace = self.values[PERCENTAGES.index(percentage), self._column(cmp)]
        strength, times = envelope(trace[None])[0], self.survey.time.values
        is_peak = np.zeros(times.size, bool)
        is_peak[1:-1] = (strength[1:-1] > strength[:-2]) & (strength[1:-1] >= strength[2:])
        near = np.flatnonzero(is_peak & (np.abs(times - time) <= reach))
        return float(times[near[strength[near].argmax()]]) if near.size else time

    def pick_at(self, percentage: int, cmp: int, time: float) -> Pick | None:
        """The pick that stacks the event at this `time` of a section as that section does.

        Its own time counts from the floating datum. There is none above that datum.
        """
        to_flat = field_statics(self.survey, self.processing.datum).to_flat(cmp)
        time = round(time - float(to_flat), 6)
        velocity, eta = self.picks.moveout_at(cmp, time)
        pick = Pick(time, float(velocity) * percentage / 100, eta=round(float(eta), 3))
        return pick if time > 0 else None

    def marks(self, picks: Picks) -> list[Points]:
        """Picks where their events are on the sections: the automatic, and those made by hand."""
        every = [(cmp, pick.time, pick.automatic) for cmp in picks for pick in picks[cmp]]
        cmps, times, automatic = np.reshape(every, (-1, 3)).T
        times = times + field_statics(self.survey, self.processing.datum).to_flat(cmps)
        is_automatic = automatic.astype(bool)
        return [
            Points(cmps[is_automatic], times[is_automatic], colours.AUTOMATIC, 4, name="automatic"),
            Points(
                cmps[~is_automatic],
                times[~is_automatic],
                colours.PICK,
                8,
                edge=colours.OUTLINE,
                name="picks",
            ),
        ]

    def _column(self, cmp: int) -> int:
        return int(np.searchsorted(self.survey.cmps, self.survey.nearest_cmp(cmp)))


def percentage_stacks(
    survey: Survey,
    picks: Picks,
    processing: Processing,
    previous: PercentageStacks | None = None,
    progress: Progress = silent,
) -> PercentageStacks:
    """Each gather is read once, and only if its velocities differ from those of `previous`."""
    survey.require_line()
    cmps = survey.cmps.tolist()
    if previous and previous.survey is survey and previous.processing == processing:
        values = previous.values.copy()
        stale = np.flatnonzero(picks.differs_at(previous.picks, survey.cmps)).tolist()
    else:
        values = np.zeros((len(PERCENTAGES), len(cmps), survey.time.count), np.float32)
        stale = list(range(len(cmps)))
    stack_one = partial(_stack_cmp, survey, picks, processing)
    found = map_gathers(stack_one, [cmps[column] for column in stale], progress)
    for column, traces in zip(stale, found, strict=True):
        values[:, column] = traces
    return PercentageStacks(values, survey, picks, processing)


def _stack_cmp(survey: Survey, picks: Picks, processing: Processing, cmp: int) -> Array:
    gather = prepare(survey, cmp, processing)
    velocities, eta = picks.moveout_at(cmp, gather.time.values)
    laws = (MoveoutLaw(velocities * (percentage / 100), eta) for percentage in PERCENTAGES)
    traces = np.array([stack_gather(gather, law, processing.stretch) for law in laws])
    return on_flat_datum(survey, processing, cmp, traces)


def function_with(picks: Picks, cmp: int, pick: Pick, window: float) -> VelocityFunction:
    """The function in force at a CMP, with `pick` in place of any pick on the same event.

    One pick alone would give its velocity to every time. So a CMP that has none first takes the
    interpolated function, as automatic picks. `window` is the semblance window, in seconds.
    """
    reach = SAME_EVENT_WINDOWS * window
    if cmp in picks:
        function = picks[cmp]
        nearest = min(function, key=lambda one: abs(one.time - pick.time))
        is_same_event = abs(nearest.time - pick.time) <= reach
        return (function.removing(nearest) if is_same_event else function).adding(pick)
    knots = [pick]
    for knot in picks.interpolated(cmp):  # Its neighbours give each event a knot apiece.
        if all(abs(knot.time - other.time) > reach for other in knots):
            knots.append(knot._replace(automatic=True))
    return VelocityFunction(knots)
