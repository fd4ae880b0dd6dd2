"""A shot or a CMP as it reaches the dip filter."""

from dataclasses import replace

import numpy as np

from moveout.base import MAX_GATHER_TRACES, Gather, require
from moveout.files import SortedTraces, group_means
from moveout.methods.conditioning.reading import read_retimed
from moveout.methods.conditioning.settings import Processing
from moveout.methods.conditioning.steps import filter_and_gain
from moveout.methods.dip_filter import DipFilter

_SAME_KEY = 0.5


def before_dip_filter(processing: Processing) -> Processing:
    """The same processing without its dip filter."""
    return replace(processing, dip_filter=DipFilter())


def nearest_shot(shots: SortedTraces, cmp: int) -> int:
    """The index of the shot whose midpoints are centred nearest a CMP."""
    return int(np.abs(group_means(shots.members, shots.survey.geometry.cmp_of) - cmp).argmin())


def gather_index(gathers: SortedTraces, key: float) -> int:
    """Which of the shots or receivers has this number, or lies at this distance."""
    survey, index = gathers.survey, gathers.keys.nearest(key)
    scale = survey.unit.scale(gathers.keys.quantity)
    keys, asked = gathers.keys.values * scale, key * scale
    require(
        abs(keys[index] - asked) < _SAME_KEY,
        f"{survey.name} has no {gathers.keys.name.lower()} {asked:g}: they run from "
        f"{keys[0]:g} to {keys[-1]:g}, and the nearest is {keys[index]:g}.",
    )
    return index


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
