"""The 2-D beam stack at one CMP: over a surface (2.14), or as a product of two curves (2.15)."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Array, Gather, Panel, require
from moveout.files import Survey
from moveout.methods.beam.blocks import TraceBlock, TraceSpacing, read_cmps, trace_spacing
from moveout.methods.beam.stack import (
    BeamPanels,
    beam_panels,
    half_offset_axis,
    panel_centres,
    stacks_over_offset,
    usual_step,
)
from moveout.methods.beam.sums import BeamTraces, local_stacks
from moveout.methods.beam.trajectories import BeamShape
from moveout.methods.conditioning import Processing

FEWEST_CMPS = 3


@dataclass(frozen=True, eq=False)
class Neighbourhood:
    """A CMP's own `gather`, at `y`, among the traces that a beam `length` long reaches."""

    gather: Gather
    y: float
    length: float
    block: TraceBlock
    steps: TraceSpacing

    def slant_stacks(self, half_offset: float, slopes: ArrayLike, window: float) -> Array:
        """The semblance `[p_y, time]` of one common-offset section at this midpoint (2.12)."""
        rows = self.block.section(half_offset, self.steps.tolerance)
        traces = BeamTraces.of(
            self.block.part(rows), self.block.midpoints[rows], self.steps.midpoint
        )
        return local_stacks(traces, self.y, slopes, self.length / 2, window).semblance


def neighbourhood(survey: Survey, cmp: int, processing: Processing, length: float) -> Neighbourhood:
    survey.members(cmp)
    require(
        survey.cmps.size >= FEWEST_CMPS,
        f"{survey.name} has fewer than three CMPs, so it has no slope along the line. Stack over "
        "offset alone.",
    )
    y, steps = float(survey.position_of(cmp)), trace_spacing(survey)
    margin = length / 2 + steps.midpoint
    block = read_cmps(survey, processing, y - margin, y + margin)
    return Neighbourhood(block.part(np.flatnonzero(block.cmps == cmp)), y, length, block, steps)


def surface_stack(
    around: Neighbourhood,
    ph: float,
    py: float,
    beam: BeamShape,
    traced: Array | None = None,
) -> BeamPanels:
    """The stacks `[h, time]` over offset and midpoint at once (2.14). Offsets need not recur."""
    block, own = around.block, around.gather
    traces = BeamTraces.of(
        block.gather, np.abs(block.gather.offsets) / 2, usual_step(np.abs(own.offsets) / 2)
    )
    traces = traces.tilted(block.midpoints - around.y, py, around.length / 2, around.steps.midpoint)
    centres = panel_centres(own)
    stacks = stacks_over_offset(traces, centres, ph, beam, traced)
    return BeamPanels.of(stacks, half_offset_axis(centres), own.time)


def product_stack(
    around: Neighbourhood, ph: float, py: float, beam: BeamShape, traced: Array | None = None
) -> BeamPanels:
    """The product `[h, time]` of two semblances (2.15), beside the gather's own linear stack."""
    own = around.gather
    panels = beam_panels(own, ph, beam, traced=traced)
    if not own.live.any():
        return panels
    sections = np.unique(np.abs(own.offsets[own.live]) / 2)
    over_midpoint = np.vstack([around.slant_stacks(h, [py], beam.window) for h in sections])
    values = panels.semblance.values * _along_slope(over_midpoint, sections, panels.semblance, ph)
    return panels._replace(semblance=replace(panels.semblance, values=values))


def _along_slope(values: Array, half_offsets: Array, onto: Panel, ph: float) -> Array:
    """Interpolate `values[h, time]` between traces, along the slope that the events have."""
    times, result = onto.down.values, np.zeros(onto.values.shape)
    indexes = np.interp(onto.across.values, half_offsets, np.arange(half_offsets.size))
    for row, centre, index in zip(result, onto.across.values, indexes, strict=True):
        for trace in {int(index), int(np.ceil(index))}:
            later = times + ph * (half_offsets[trace] - centre)
            row += (1 - abs(index - trace)) * np.interp(later, times, values[trace])
    return result
