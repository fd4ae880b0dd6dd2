"""The traces of neighbouring CMPs, for stacks that reach along the line."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from moveout.base import Array, Gather
from moveout.files import Survey
from moveout.methods.beam.stack import usual_step
from moveout.methods.conditioning import Processing, prepare

_SAME_OFFSET = 0.1
"""Offsets that differ by less than this share of a gather's step belong to one section."""


@dataclass(frozen=True, eq=False)
class TraceBlock:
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


def read_cmps(survey: Survey, processing: Processing, start: float, stop: float) -> TraceBlock:
    """The traces between two distances along the line, without supergathers, which smear dips."""
    cmps = survey.cmps[(survey.positions >= start) & (survey.positions <= stop)]
    alone = replace(processing, supergather=1)
    return joined_block(survey, cmps, [prepare(survey, int(cmp), alone) for cmp in cmps])


def joined_block(survey: Survey, cmps: Array, gathers: Sequence[Gather]) -> TraceBlock:
    folds = [gather.offsets.size for gather in gathers]
    whole = Gather(
        np.concatenate([gather.traces for gather in gathers]),
        survey.time,
        np.concatenate([gather.offsets for gather in gathers]),
        np.concatenate([gather.live_times for gather in gathers]),
    )
    midpoints = survey.position_of(cmps)
    return TraceBlock(whole, np.repeat(cmps, folds), np.repeat(midpoints, folds))


@dataclass(frozen=True)
class TraceSpacing:
    """The distances between traces: in `offset` in a gather, and in `midpoint` in a section."""

    offset: float
    midpoint: float

    @property
    def tolerance(self) -> float:
        """How far a trace's half-offset may lie from that of its common-offset section."""
        return _SAME_OFFSET * self.offset / 2


def trace_spacing(survey: Survey) -> TraceSpacing:
    """The spacing of traces in mid-line. An offset often recurs only every few CMPs."""
    geometry, positions = survey.geometry, survey.positions
    distances = np.abs(geometry.offsets)
    own = distances[survey.members(survey.middle_cmp)]
    step = usual_step(own)
    near = survey.members(survey.middle_cmp, 65)
    midpoints = survey.position_of(geometry.cmp_of[near])
    sections = (np.abs(distances[near] - one) <= _SAME_OFFSET * step for one in own[:200])
    steps = [usual_step(midpoints[rows]) for rows in sections if np.ptp(midpoints[rows])]
    return TraceSpacing(step, float(np.median(steps)) if steps else usual_step(positions))
