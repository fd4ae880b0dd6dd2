"""Beam stacks along a line, over both ray parameters: p_h = dt/dh and p_y = dt/dy.

Their product (2.15) has five dimensions, so it is never stored. `map_beams` makes its two factors
for one midpoint at a time, and keeps only what the caller makes of them.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

import numpy as np

from moveout.data.arrays import Array
from moveout.data.errors import require
from moveout.data.gather import Gather
from moveout.data.progress import Progress, each, silent
from moveout.data.sampling import Sampling
from moveout.data.settings import Processing
from moveout.io.survey import Survey
from moveout.processing.prepare import prepare
from moveout.spectra.beam.stack import offset_spread, stack_spread, usual_step
from moveout.spectra.beam.sums import Spread, local_stacks
from moveout.spectra.beam.trajectories import Beam

_Result = TypeVar("_Result")
_BLOCK = 16
_SAME_OFFSET = 0.1
"""Offsets that differ by less than this share of a gather's step belong to one section."""
_TRACES_IN_A_BEAM = 7


@dataclass(frozen=True)
class BeamScan:
    """The slopes to try, in s/m, with the `beam` over offset and the length over midpoint."""

    ph: tuple[float, ...]
    py: tuple[float, ...]
    beam: Beam
    midpoint_length: float

    def __post_init__(self) -> None:
        require(
            0 < self.midpoint_length < math.inf,
            "A beam's length along the line must be a positive distance.",
        )
        require(np.isfinite(self.py).all(), "The ray parameter p_y must be a finite number.")


@dataclass(frozen=True, eq=False)
class MidpointBeams:
    """The two factors of 2.15 at one CMP, centred on each of its distinct live `half_offsets`.

    They are the semblances `over_offset[p_h, h, t]` and `over_midpoint[p_y, h, t]`. The product
    peaks over (p_y, p_h) where each factor peaks over its own slope.
    """

    cmp: int
    y: float
    half_offsets: Array
    time: Sampling
    scan: BeamScan
    over_offset: Array
    over_midpoint: Array

    def product(self, py: int, ph: int) -> Array:
        """`values[h, t]` for these indexes into the scan's slopes."""
        return self.over_midpoint[py] * self.over_offset[ph]


@dataclass(frozen=True, eq=False)
class Block:
    """The traces of neighbouring CMPs as one gather, with each one's CMP and midpoint."""

    gather: Gather
    cmps: Array
    midpoints: Array

    def part(self, rows: Array) -> Gather:
        whole = self.gather
        assert whole.mute is not None
        return Gather(whole.traces[rows], whole.time, whole.offsets[rows], whole.mute[rows])

    def section(self, half_offset: float, tolerance: float) -> Array:
        """The rows of a common-offset section."""
        return np.flatnonzero(np.abs(np.abs(self.gather.offsets) / 2 - half_offset) <= tolerance)


def read_block(survey: Survey, processing: Processing, start: float, stop: float) -> Block:
    """The CMPs between two distances along the line, each alone: a supergather smears dips."""
    cmps = survey.cmps[(survey.positions >= start) & (survey.positions <= stop)]
    alone = replace(processing, supergather=1)
    return joined_block(survey, cmps, [prepare(survey, int(cmp), alone) for cmp in cmps])


def joined_block(survey: Survey, cmps: Array, gathers: Sequence[Gather]) -> Block:
    folds = [gather.offsets.size for gather in gathers]
    whole = Gather(
        np.concatenate([gather.traces for gather in gathers]),
        survey.time,
        np.concatenate([gather.offsets for gather in gathers]),
        np.concatenate([gather.live_times for gather in gathers]),
    )
    midpoints = survey.positions[np.searchsorted(survey.cmps, cmps)]
    return Block(whole, np.repeat(cmps, folds), np.repeat(midpoints, folds))


@dataclass(frozen=True)
class Steps:
    """The distances between traces: in `offset` in a gather, and in `midpoint` in a section."""

    offset: float
    midpoint: float

    @property
    def tolerance(self) -> float:
        """How far a trace's half-offset may lie from that of its common-offset section."""
        return _SAME_OFFSET * self.offset / 2

    def lengths(self, traces: int = _TRACES_IN_A_BEAM) -> tuple[float, float]:
        """The lengths, in full offset and in midpoint, of beams that hold so many traces."""
        return (traces - 1) * self.offset, (traces - 1) * self.midpoint


def trace_steps(survey: Survey) -> Steps:
    """Measured at the middle of the line. An offset often recurs only every few CMPs."""
    geometry, positions = survey.geometry, survey.positions
    distances = np.abs(geometry.offsets)
    own = distances[survey.members(survey.middle_cmp)]
    step = usual_step(own)
    near = survey.members(survey.middle_cmp, 65)
    midpoints = positions[np.searchsorted(survey.cmps, geometry.cmp_of[near])]
    sections = (np.abs(distances[near] - one) <= _SAME_OFFSET * step for one in own[:200])
    steps = [usual_step(midpoints[rows]) for rows in sections if np.ptp(midpoints[rows])]
    return Steps(step, float(np.median(steps)) if steps else usual_step(positions))


def map_beams(
    survey: Survey,
    processing: Processing,
    scan: BeamScan,
    keep: Callable[[MidpointBeams], _Result],
    cmps: Sequence[int] | None = None,
    progress: Progress = silent,
) -> Iterator[_Result]:
    """`keep(beams)` for each of `cmps`, or every CMP, in rising order.

    `keep` runs in the workers: make it a module-level function, or a partial of one, that returns
    something small.
    """
    chosen = survey.cmps if cmps is None else np.intersect1d(survey.cmps, cmps)
    block_of = np.searchsorted(survey.cmps, chosen) // _BLOCK
    blocks = [tuple(chosen[block_of == block].tolist()) for block in np.unique(block_of)]
    work = partial(_map_block, survey, processing, scan, trace_steps(survey), keep)
    for results in each(work, blocks, progress):
        yield from results


def _map_block(
    survey: Survey,
    processing: Processing,
    scan: BeamScan,
    steps: Steps,
    keep: Callable[[MidpointBeams], _Result],
    cmps: tuple[int, ...],
) -> list[_Result]:
    places = survey.positions[np.searchsorted(survey.cmps, cmps)]
    margin = scan.midpoint_length / 2 + steps.midpoint
    block = read_block(survey, processing, places.min() - margin, places.max() + margin)
    return [keep(midpoint_beams(block, cmp, scan, steps)) for cmp in cmps]


def midpoint_beams(block: Block, cmp: int, scan: BeamScan, steps: Steps) -> MidpointBeams:
    own = np.flatnonzero(block.cmps == cmp)
    gather, y = block.part(own), float(block.midpoints[own[0]])
    centres = np.unique(np.abs(gather.offsets[gather.live]) / 2)
    shape = centres.size, gather.time.count
    spread = offset_spread(gather)
    over_offset = np.empty((len(scan.ph), *shape), np.float32)
    for at, ph in enumerate(scan.ph):
        over_offset[at] = stack_spread(spread, centres, ph, scan.beam)
    over_midpoint = slant_stacks_at(block, y, centres, scan, steps)
    return MidpointBeams(cmp, y, centres, gather.time, scan, over_offset, over_midpoint)


def slant_stacks_at(
    block: Block, y: float, half_offsets: Array, scan: BeamScan, steps: Steps
) -> Array:
    """The semblance `[p_y, h, t]` of each common-offset section at one midpoint (2.12)."""
    reach = scan.midpoint_length / 2
    is_near = np.abs(block.midpoints - y) < reach + steps.midpoint
    values = np.empty((len(scan.py), half_offsets.size, block.gather.time.count), np.float32)
    for at, half_offset in enumerate(half_offsets if scan.py else ()):
        rows = block.section(half_offset, steps.tolerance)
        rows = rows[is_near[rows]]
        spread = Spread.of(block.part(rows), block.midpoints[rows], steps.midpoint)
        values[:, at] = local_stacks(spread, y, scan.py, reach, scan.beam.window)
    return values
