"""Common-offset sections, and their local slant stacks over p_y = dt/dy (2.12)."""

from dataclasses import replace
from functools import partial

import numpy as np

from moveout.base import (
    Gather,
    Panel,
    Progress,
    Quantity,
    cmp_axis,
    map_on_threads,
    place_name,
    require,
    silent,
    time_axis,
)
from moveout.files import Survey
from moveout.methods.beam.blocks import TraceBlock, joined_block, trace_spacing
from moveout.methods.beam.stack import BeamPanels, usual_step
from moveout.methods.beam.sums import BeamTraces, local_stacks
from moveout.methods.conditioning import (
    Processing,
    apply_mutes,
    filter_and_gain,
    prepare,
    read_retimed,
)

_CMPS_AT_A_TIME = 128


def nearest_offset(survey: Survey, processing: Processing, offset: float | None) -> float:
    """The unsigned offset in use in mid-line that is closest to `offset`, or a middling one."""
    cmp = survey.middle_cmp
    offsets = np.abs(survey.geometry.offsets[survey.members(cmp, 1 if offset is None else 17)])
    offsets = offsets[processing.keeps(offsets)]
    require(
        offsets.size,
        f"{survey.name}: the offset range leaves no trace at {place_name(cmp)}. Widen it.",
    )
    if offset is None:
        return float(np.quantile(offsets, 0.25, method="nearest"))
    return float(offsets[np.abs(offsets - abs(offset)).argmin()])


def read_section(
    survey: Survey, processing: Processing, offset: float, progress: Progress = silent
) -> TraceBlock:
    """The line's traces at this offset, on either side of the shot."""
    geometry, tolerance = survey.geometry, 2 * trace_spacing(survey).tolerance
    rows = np.flatnonzero(np.abs(np.abs(geometry.offsets) - offset) <= tolerance)
    cmps = np.unique(geometry.cmp_of[rows])
    require(
        cmps.size >= 3,
        f"{survey.name}: fewer than three CMPs have the offset "
        f"{survey.unit.show(offset, Quantity.LENGTH)}, so it has no slope along the line. Choose "
        "another offset, or a longer line.",
    )
    groups = [tuple(one.tolist()) for one in np.array_split(cmps, cmps.size // _CMPS_AT_A_TIME + 1)]
    read = partial(_read_traces, survey, replace(processing, supergather=1), offset, tolerance)
    gathers = [gather for group in map_on_threads(read, groups, progress) for gather in group]
    return joined_block(survey, cmps, gathers)


def _read_traces(
    survey: Survey, processing: Processing, offset: float, tolerance: float, cmps: tuple[int, ...]
) -> list[Gather]:
    gathers = []
    for cmp in cmps:
        rows = survey.rows(cmp)
        offsets = survey.geometry.offsets[rows]
        kept = np.abs(np.abs(offsets) - offset) <= tolerance
        if processing.dip_filter:  # The one step that needs a trace's whole gather.
            whole = prepare(survey, cmp, processing)
            gather = Gather(whole.traces[kept], whole.time, offsets[kept], whole.live_times[kept])
        else:
            gather = Gather(
                read_retimed(survey, rows[kept], processing), survey.time, offsets[kept]
            )
            gather = apply_mutes(filter_and_gain(gather, processing), cmp, processing)
        gathers.append(gather)
    return gathers


def section_panel(section: TraceBlock) -> Panel:
    gather = section.gather
    return Panel(gather.traces, cmp_axis(section.cmps), time_axis(gather.time), "Amplitude")


def section_stack(section: TraceBlock, py: float, length: float, window: float) -> BeamPanels:
    """Stack along lines of the slope `py` that are `length` long, as `values[cmp, time]`."""
    cmps, first = np.unique(section.cmps, return_index=True)
    traces = BeamTraces.of(section.gather, section.midpoints, usual_step(section.midpoints))
    stacks = local_stacks(traces, section.midpoints[first], py, length / 2, window)
    return BeamPanels.of(stacks, cmp_axis(cmps), traces.time)
