"""The jobs of the τ–p page. None but the parts depends on the mute."""

from dataclasses import replace
from typing import NamedTuple

from moveout.base import Gather, Job, job
from moveout.base.plots import Picture, pictures
from moveout.files import SortedTraces
from moveout.methods.conditioning import before_dip_filter, condition, nearest_shot, shot_gather
from moveout.methods.dip_filter import DipFilter, Parts, separate, suggest_slopes
from moveout.methods.taup import pictures as taup_pictures
from moveout_app.methods.stacking import jobs as recipes
from moveout_app.shell.state.state import State


class Which(NamedTuple):
    """A CMP, or a shot: the one at index `shot`, or failing that the one nearest the CMP."""

    cmp: int
    is_shot: bool = False
    shot: int | None = None


class Traces(NamedTuple):
    """`place` is a shot's index, and the number of shots. `number` is what it is known by."""

    picture: Picture
    caption: str
    place: tuple[int, int] | None = None
    number: float | None = None


def _shot(state: State, which: Which) -> tuple[Job, Job | int]:
    shots = recipes.sorting(state.survey, "shot")
    return shots, job(nearest_shot, shots, which.cmp) if which.shot is None else which.shot


def _gather(state: State, which: Which) -> Job:
    processing = before_dip_filter(state.work.processing)
    if which.is_shot:
        return job(shot_gather, *_shot(state, which), processing)
    return job(condition, state.survey, which.cmp, processing)


def _shown(state: State, which: Which) -> Job:
    gather = _gather(state, which)
    return job(pictures.levelled, gather) if state.is_levelled else gather


def _picture(state: State, which: Which) -> Job:
    return job(pictures.gather_picture, _shown(state, which), state.view.clip)


def whole(state: State, which: Which) -> Job:
    if which.is_shot:
        return job(_shot_traces, _picture(state, which), *_shot(state, which))
    return job(Traces, _picture(state, which), f"CMP {which.cmp}")


def _shot_traces(picture: Picture, shots: SortedTraces, index: int) -> Traces:
    keys = shots.keys
    name = f"{keys.name} {shots.survey.unit.show(keys.values[index], keys.quantity)}"
    number = float(keys.values[index] * shots.survey.unit.scale(keys.quantity))
    return Traces(picture, name, (index, keys.values.size), number)


def slant_stack(state: State, which: Which) -> Job:
    """On the slopes of a gather mid-line, so that the axis holds still along the line."""
    typical = _gather(state, Which(state.survey.middle_cmp, which.is_shot))
    reach, slowest = state.work.processing.dip_filter.reach, state.work.scan.vmin
    slopes = job(suggest_slopes, typical, reach, 1 / slowest, taup_pictures.FEWEST_SLOPES)
    panel = job(taup_pictures.over_record, _shown(state, which), slopes)
    return job(pictures.amplitude_picture, panel, state.view.clip)


def part(state: State, which: Which, is_kept: bool) -> Job:
    settings, gather = (
        replace(state.work.processing.dip_filter, applied=True),
        _gather(state, which),
    )
    parts, shown = job(separate, gather, settings), _picture(state, which)
    return job(_part, parts, is_kept, settings, gather if state.is_levelled else None, shown)


def _part(
    parts: Parts, is_kept: bool, settings: DipFilter, levelled_as: Gather | None, shown: Picture
) -> Traces:
    gather = parts.kept if is_kept else parts.removed
    if levelled_as:
        gather = taup_pictures.levelled_like(gather, levelled_as)
    picture = replace(pictures.gather_picture(gather, 1.0), levels=shown.levels)
    return Traces(picture, parts.describe(settings))
