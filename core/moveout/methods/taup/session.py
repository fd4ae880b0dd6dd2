"""A session's slant stacks, and what its dip filter does to one gather."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Gather, Job, Panel, Sampling, job, refusal
from moveout.files import SortedTraces, sort_traces
from moveout.methods.conditioning import before_dip_filter, gather_index, nearest_shot, shot_gather
from moveout.methods.converted import ConvertedSession
from moveout.methods.dip_filter import slant_stack, suggest_slopes
from moveout.methods.part import result
from moveout.methods.taup.parts import DipParts, separate

_FEWEST_SLOPES = 301
"""Enough for a smooth picture, however few the traces."""


class TaupSession(ConvertedSession):
    @result
    def slant_stack(
        self,
        cmp: int | None = None,
        shot: float | None = None,
        slopes: Sampling | ArrayLike | None = None,
    ) -> Job[Panel]:
        """The slant stack `[slope, intercept]` of a CMP or a shot, as it reaches the dip filter.

        A `shot` is given by its number or, if shots have none, its distance along the line in
        metres. `slopes` are evenly spaced, in s/m. By default they span the events of a gather in
        mid-line and the slowest velocity scanned, so that all gathers share them.

        >>> line.slant_stack(cmp=40).plot()
        """
        gather = unfiltered_gather(self, cmp, shot)
        if slopes is None:
            return job(slant_stack, gather, line_slopes(self, shot is not None))
        given = slopes if isinstance(slopes, Sampling) else tuple(np.ravel(slopes).tolist())
        return job(slant_stack, gather, given)

    @result
    def dip_parts(self, cmp: int | None = None, shot: float | None = None) -> Job[DipParts]:
        """What the dip filter, applied or not, has `kept` and `removed` of a CMP or a shot.

        With no mute, its methods "rho" and "least-squares" go to τ–p and back, and what is
        removed is their error. `shot` is as for `slant_stack`.

        >>> line.set("processing.dip_filter", high_cut=3e-4)
        >>> line.dip_parts(cmp=40).plot()
        """
        return dip_parts_of(self, unfiltered_gather(self, cmp, shot))


def unfiltered_gather(
    line: TaupSession, cmp: int | None, shot: Job[float] | float | None
) -> Job[Gather]:
    """A CMP or a shot with the processing that comes before the dip filter."""
    unfiltered = line.copy()
    unfiltered.work = replace(line.work, processing=before_dip_filter(line.work.processing))
    if shot is None:
        return unfiltered.gather.job(cmp, muted=False)
    if cmp is not None:
        return refusal("Give a CMP (`cmp`) or a shot (`shot`), not both.")
    shots = sorted_shots(line)
    return job(shot_gather, shots, job(gather_index, shots, shot), unfiltered.work.processing)


def line_slopes(line: TaupSession, of_shots: bool) -> Job[Sampling]:
    """The slopes of every CMP's slant stack, or every shot's. The mute does not move them."""
    shot = shot_nearest(line, line.survey.middle_cmp) if of_shots else None
    reach, slowest = line.work.processing.dip_filter.reach, line.work.scan.vmin
    typical = unfiltered_gather(line, None, shot)
    return job(suggest_slopes, typical, reach, 1 / slowest, _FEWEST_SLOPES)


def dip_parts_of(line: TaupSession, gather: Job[Gather]) -> Job[DipParts]:
    return job(separate, gather, replace(line.work.processing.dip_filter, applied=True))


def sorted_shots(line: TaupSession) -> Job[SortedTraces]:
    return job(sort_traces, line.survey, "shot")


def shot_nearest(line: TaupSession, cmp: int) -> Job[float]:
    """The shot whose midpoints are centred nearest a CMP, as `slant_stack` takes it."""
    return job(_shot_nearest, sorted_shots(line), cmp)


def _shot_nearest(shots: SortedTraces, cmp: int) -> float:
    return float(shots.keys.values[nearest_shot(shots, cmp)])
