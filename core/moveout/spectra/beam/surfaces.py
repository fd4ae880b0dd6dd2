"""The 2-D beam stack at one CMP: over a surface (2.14), or as a product of two curves (2.15)."""

from dataclasses import dataclass, replace

import numpy as np

from moveout.data.arrays import Array
from moveout.data.errors import require
from moveout.data.gather import Gather
from moveout.data.panel import Panel
from moveout.data.settings import Processing
from moveout.io.survey import Survey
from moveout.spectra.beam.line import (
    BeamScan,
    Block,
    Steps,
    read_block,
    slant_stacks_at,
    trace_steps,
)
from moveout.spectra.beam.stack import (
    beam_panel,
    beam_stack,
    panel_centres,
    stack_spread,
    usual_step,
)
from moveout.spectra.beam.sums import Spread
from moveout.spectra.beam.trajectories import Beam

FEWEST_CMPS = 3


@dataclass(frozen=True, eq=False)
class Neighbourhood:
    """A CMP's own `gather`, at `y`, among the traces that a beam `length` long reaches."""

    gather: Gather
    y: float
    length: float
    block: Block
    steps: Steps


def neighbourhood(survey: Survey, cmp: int, processing: Processing, length: float) -> Neighbourhood:
    survey.members(cmp)
    require(
        survey.cmps.size >= FEWEST_CMPS,
        f"{survey.name} has fewer than three CMPs, so it has no slope along the line. Stack over "
        "offset alone.",
    )
    y, steps = float(survey.positions[np.searchsorted(survey.cmps, cmp)]), trace_steps(survey)
    margin = length / 2 + steps.midpoint
    block = read_block(survey, processing, y - margin, y + margin)
    return Neighbourhood(block.part(np.flatnonzero(block.cmps == cmp)), y, length, block, steps)


def surface_stack(
    around: Neighbourhood,
    ph: float,
    py: float,
    beam: Beam,
    linear: bool = False,
    traced: Array | None = None,
) -> Panel:
    """Equation 2.14, as `values[h, time]`. It takes every trace, so offsets need not recur."""
    block, own = around.block, around.gather
    spread = Spread.of(
        block.gather, np.abs(block.gather.offsets) / 2, usual_step(np.abs(own.offsets) / 2)
    )
    spread = spread.tilted(block.midpoints - around.y, py, around.length / 2, around.steps.midpoint)
    centres = panel_centres(own)
    return beam_panel(stack_spread(spread, centres, ph, beam, linear, traced), centres, own, linear)


def product_stack(
    around: Neighbourhood, ph: float, py: float, beam: Beam, traced: Array | None = None
) -> Panel:
    """Equation 2.15, as `values[h, time]`."""
    own = around.gather
    over_offset = beam_stack(own, ph, beam, traced=traced)
    if not own.live.any():
        return over_offset
    sections = np.unique(np.abs(own.offsets[own.live]) / 2)
    scan = BeamScan((ph,), (py,), beam, around.length)
    (over_midpoint,) = slant_stacks_at(around.block, around.y, sections, scan, around.steps)
    between = _along_slope(over_midpoint, sections, over_offset, ph)
    return replace(over_offset, values=over_offset.values * between)


def _along_slope(values: Array, half_offsets: Array, onto: Panel, ph: float) -> Array:
    """Interpolate `values[h, time]` between traces, along the slope that the events have."""
    times, result = onto.down.values, np.zeros(onto.values.shape)
    indexes = np.interp(onto.across.values, half_offsets, np.arange(half_offsets.size))
    for row, centre, index in zip(result, onto.across.values, indexes, strict=True):
        for trace in {int(index), int(np.ceil(index))}:
            later = times + ph * (half_offsets[trace] - centre)
            row += (1 - abs(index - trace)) * np.interp(later, times, values[trace])
    return result
