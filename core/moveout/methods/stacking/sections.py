"""The stack, and the regional trend of the velocities that make it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import (
    Array,
    Panel,
    Progress,
    cmp_axis,
    count_places,
    map_gathers,
    remove_delays,
    require,
    silent,
    time_axis,
)
from moveout.earth import NO_PICKS, Picks, TimeDatum, VelocityFunction, stack_gather
from moveout.files import Survey, count_by_cmp
from moveout.methods.conditioning import Processing, describe_processing, live_rows, prepare
from moveout.methods.field_statics import FieldStatics, field_statics

REGIONAL_CABLES = 4
_REGIONAL_TIMES = 100


@dataclass(frozen=True, eq=False, repr=False)
class TimeSection(Panel):
    """A section `[cmp, time]` that knows what its times are from, and the steps that made it.

    A stack also has each CMP's `fold`, and the field `statics` that were applied.
    """

    times_from: TimeDatum = field(default_factory=TimeDatum)
    history: tuple[str, ...] = ()
    fold: Array | None = None
    statics: FieldStatics | None = None


@dataclass(frozen=True, eq=False)
class Stack:
    """A stacked section with what it was made from, so that it can be brought up to date."""

    section: Panel
    survey: Survey
    picks: Picks
    processing: Processing

    @cached_property
    def to_flat(self) -> Array:
        """By CMP, how much later an event is on the section than in the gather."""
        return field_statics(self.survey, self.processing.datum).to_flat(self.survey.cmps)


def stack(
    survey: Survey,
    picks: Picks,
    processing: Processing | None = None,
    *,
    progress: Progress = silent,
) -> Panel:
    """The stacked section, a `Panel` `[cmp, time]`: each gather's mean after NMO with the picks.

    It hangs from the flat datum, and its CMPs are not mixed, whatever the supergather.

    >>> moveout.stack(survey, picks, work.processing).plot()
    """
    return restack(survey, picks, (processing or Processing()).for_products, None, progress).section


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
        stale = np.flatnonzero(picks.differs_at(previous.picks, survey.cmps)).tolist()
    else:
        values, stale = np.zeros((cmps.size, times.size), np.float32), list(range(cmps.size))

    traces = map_gathers(
        partial(_stack_cmp, survey, picks, processing), cmps[stale].tolist(), progress
    )
    for index, trace in zip(stale, traces, strict=True):
        values[index] = trace
    history = *flattening_history(survey, picks, processing), "Stack: the mean of the live traces"
    statics = field_statics(survey, processing.datum)
    section = TimeSection(
        values, cmp_axis(cmps), time_axis(survey.time), "Amplitude",
        times_from=statics.flat, history=history, fold=_fold(survey, processing), statics=statics,
    )  # fmt: skip
    return Stack(section, survey, picks, processing)


def _fold(survey: Survey, processing: Processing) -> Array:
    """How many live traces each CMP has in the offset range."""
    is_stacked = live_rows(survey, processing) & processing.keeps(survey.geometry.offsets)
    return count_by_cmp(survey, is_stacked)


def _stack_cmp(survey: Survey, picks: Picks, processing: Processing, cmp: int) -> Array:
    gather = prepare(survey, cmp, processing)
    trace = stack_gather(gather, picks.moveout_at(cmp, gather.time.values), processing.stretch)
    return on_flat_datum(survey, processing, cmp, trace[None])[0]


def on_flat_datum(survey: Survey, processing: Processing, cmp: int, traces: Array) -> Array:
    """A CMP's traces after NMO, moved from the floating datum to the flat one."""
    shift = field_statics(survey, processing.datum).to_flat([cmp]) if processing.datum else 0
    return remove_delays(traces, survey.time, np.full(len(traces), -shift)) if shift else traces


def flattening_history(survey: Survey, picks: Picks, processing: Processing) -> list[str]:
    """The steps from the file's traces to flat gathers, for a text header."""
    law = "NMO with eta" if picks.has_eta else "NMO"
    return [
        f"Processing: {describe_processing(processing, survey) or 'none'}",
        f"{law}, from picks at {count_places(picks)}; stretch mute {processing.stretch:g}",
    ]


def regional_picks(survey: Survey, picks: Picks) -> Picks:
    """The picks' running median over a few cable lengths, which a local anomaly does not move."""
    require(picks, NO_PICKS)
    times = np.linspace(0, survey.time.last, _REGIONAL_TIMES + 1)[1:]
    squares = np.array([function.at(times) ** -2.0 for function in picks.values()])
    grid, reach, functions = survey.grid, REGIONAL_CABLES * survey.cable / 2, {}
    axes: list[tuple[ArrayLike, Array]]
    if grid.is_area:
        along, across = (size * survey.spacing / min(grid.bin_size) for size in grid.bin_size)
        rows, columns = map(np.arange, grid.shape)
        axes = [(grid.inlines, across * rows), (grid.crosslines, along * columns)]
    else:
        axes = [(grid.inlines, np.zeros(1)), (survey.cmps, survey.positions)]
    windows = (_windows(numbers, distances, reach) for numbers, distances in axes)
    for (inline, inlines), (crossline, crosslines) in product(*windows):
        members, weights = picks.weights(grid.cmp(inlines[:, None], crosslines).ravel())
        nearby = np.einsum("cm,cmt->ct", weights, squares[members]) ** -0.5
        functions[grid.cmp(inline, crossline)] = zip(times, np.median(nearby, axis=0), strict=True)
    return Picks({cmp: VelocityFunction(pairs) for cmp, pairs in functions.items()})


def _windows(numbers: ArrayLike, distances: Array, reach: float) -> Iterator[tuple[int, Array]]:
    """Along one axis: the number at the centre of each window, and those that sample it."""
    length, known = distances[-1], np.asarray(numbers)
    for centre in np.arange(0, length + reach / 2 + 1e-9, reach / 2 or 1):
        start = max(min(centre - reach, length - 2 * reach), 0)
        places = np.linspace(start, min(start + 2 * reach, length), 31 if length else 1)
        samples = np.interp(places, distances, known).round().astype(int)
        yield round(np.interp(centre, distances, known)), samples
