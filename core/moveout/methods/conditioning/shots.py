"""A shot or a CMP as it reaches the dip filter."""

from dataclasses import replace

import numpy as np

from moveout.base import MAX_GATHER_TRACES, Gather, require
from moveout.files import SortedTraces, group_means
from moveout.methods.conditioning.settings import Processing
from moveout.methods.conditioning.steps import filter_and_gain, read_retimed
from moveout.methods.dip_filter import DipFilter


def before_dip_filter(processing: Processing) -> Processing:
    """The same processing without its dip filter."""
    return replace(processing, dip_filter=DipFilter())


def nearest_shot(shots: SortedTraces, cmp: int) -> int:
    """The index of the shot whose midpoints are centred nearest a CMP."""
    return int(np.abs(group_means(shots.members, shots.survey.geometry.cmp_of) - cmp).argmin())


def shot_gather(shots: SortedTraces, index: int, processing: Processing) -> Gather:
    """A shot's traces in order of offset, with the processing that comes before the dip filter."""
    survey, rows = shots.survey, np.flatnonzero(shots.members == index)
    require(
        rows.size <= MAX_GATHER_TRACES,
        f"{survey.name} has a shot of {rows.size:,} traces. Check its shot numbers, or take a CMP.",
    )
    rows = rows[np.argsort(survey.geometry.offsets[rows], kind="stable")]
    gather = Gather(
        read_retimed(survey, rows, processing), survey.time, survey.geometry.offsets[rows]
    )
    return filter_and_gain(gather, processing)
