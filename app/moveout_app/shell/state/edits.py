"""The user's intents, each as one change to the store."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from moveout.base import MoveoutError
from moveout.earth import Horizon, Mute, MuteLine, Pick, VelocityFunction
from moveout_app.shell.state.state import GatherTool, MutePoint, State
from moveout_app.shell.state.store import Store

_VELOCITY_NUDGE = 0.0025


def set_function(
    store: Store,
    text: str,
    cmp: int,
    function: VelocityFunction,
    selected: Pick | None = None,
    gesture: object = None,
) -> None:
    work = store.state.work
    picks = work.picks.replacing(cmp, function)
    store.edit(text, replace(work, picks=picks), gesture, selected=selected)


def delete_pick(store: Store, cmp: int, pick: Pick | None) -> None:
    if pick:
        set_function(store, "Delete pick", cmp, store.state.work.picks.own(cmp).removing(pick))


def nudge_pick(store: Store, samples: int, notches: int) -> None:
    state = store.state
    if not (pick := state.selected_pick):
        store.said.emit("Select a pick first: click it, or press ↑ or ↓.")
        return
    time, others = state.survey.time, state.function.removing(pick)
    moved = Pick(
        round(pick.time + samples * time.step, 9),
        pick.velocity * (1 + _VELOCITY_NUDGE) ** notches,
        eta=pick.eta,
    )
    if moved.time not in others.times and (not samples or 0 < moved.time <= time.last):
        gesture = "nudge", state.cmp, others
        set_function(store, "Nudge pick", state.cmp, others.adding(moved), moved, gesture)


def select_pick(store: Store, direction: int) -> None:
    picks, selected = store.state.function.picks, store.state.selected_pick
    if picks:
        at = picks.index(selected) + direction if selected else min(direction, 0)
        store.update(selected=picks[at % len(picks)])


def copy_previous(store: Store) -> None:
    """Copy the nearest picked CMP before this one, or else after it; in 3-D, the nearest of all."""
    state = store.state
    sources = list(state.work.picks.around(state.cmp))
    if state.is_area:
        sources.sort(key=lambda cmp: float(state.survey.grid.distance(cmp, state.cmp)))
    if not sources:
        store.said.emit("No other CMP has picks to copy.")
        return
    copied = VelocityFunction(
        pick._replace(automatic=False) for pick in state.work.picks[sources[0]]
    )
    source = state.survey.name_of(sources[0])
    set_function(store, f"Copy picks of {source}", state.cmp, copied)
    store.said.emit(f"Copied the picks of {source}.")


def step(store: Store, direction: int, is_crossing: bool = False) -> None:
    store.go_to(store.state.cmp_after(direction, is_crossing))


def go_to_end(store: Store, end: int) -> None:
    """Go to the section's first CMP, for 0, or to its last, for -1."""
    store.go_to(store.state.cmps_along()[end])


def turn_section(store: Store) -> None:
    store.set_view(along=store.view.crossing)


def step_to_picked(store: Store, direction: int) -> None:
    """In 3-D it also stops where the analysis grid is still to be picked, inline by inline."""
    state = store.state
    stops = [*state.work.picks, *(state.analysis_grid if state.is_area else ())]
    picked = np.intersect1d(stops, state.survey.cmps)
    ahead = picked[(picked - state.cmp) * direction > 0][::direction]
    if ahead.size:
        store.go_to(ahead[0])
    else:
        lack = "is picked or on the analysis grid" if state.is_area else "has picks"
        store.said.emit(f"No CMP {'after' if direction > 0 else 'before'} this one {lack}.")


def set_setting(store: Store, group: str, name: str, value: Any, gesture: object = None) -> bool:
    """Change a field of the view, or of one of the work's groups of settings, if it may be."""
    if group == "view":
        store.set_view(**{name: value})
        return True
    try:
        with store.editing(f"Change {group.rpartition('.')[2].replace('_', ' ')}", gesture) as line:
            line.set(group, **{name: value})
    except MoveoutError as error:
        store.refused.emit(str(error))
        return False
    return True


def set_mute(
    store: Store,
    tool: GatherTool,
    cmp: int,
    line: MuteLine,
    selected: MutePoint | None = None,
    gesture: object = None,
) -> None:
    work = store.state.work
    mute = getattr(work.processing, tool.value).replacing(cmp, tuple(sorted(dict(line).items())))
    processing = replace(work.processing, **{tool.value: mute})
    store.edit("Edit mute", replace(work, processing=processing), gesture, selected=selected)


def mute_line(state: State, tool: GatherTool, cmp: int) -> MuteLine:
    """A CMP's own points, or else those of the line that is interpolated there."""
    mute: Mute = getattr(state.work.processing, tool.value)
    return mute.interpolated(cmp)


def delete_picked(store: Store) -> None:
    """Delete the pick or the mute point that was last clicked, if it is at the current CMP."""
    state = store.state
    match state.selected:
        case MutePoint(tool, cmp, offset) if (tool, cmp) == (state.view.gather_tool, state.cmp):
            line = tuple(point for point in mute_line(state, tool, cmp) if point[0] != offset)
            set_mute(store, tool, cmp, line)
        case _:
            delete_pick(store, state.cmp, state.selected_pick)


def set_horizons(
    store: Store, text: str, horizons: Iterable[Horizon], chosen: str = "", gesture: object = None
) -> None:
    with store.editing(text, gesture, horizon_name=chosen) as line:
        line.horizons = horizons


def swap_horizon(store: Store, text: str, old: Horizon, *new: Horizon) -> None:
    """Rename or delete a horizon. If it is switched off, that follows it and not its name."""
    work, names = store.state.work, [one.name for one in new]
    horizons = [kept for one in work.horizons for kept in (new if one is old else [one])]
    omitted = [name for name in work.inversion.omitted if name not in (old.name, *names)]
    omitted += names * (old.name in work.inversion.omitted)
    settings = replace(work.inversion, omitted=tuple(omitted))
    work = replace(work, horizons=tuple(horizons), inversion=settings)
    store.edit(text, work, horizon_name="".join(names))


def replace_horizon(
    store: Store, text: str, name: str, horizon: Horizon, gesture: object = None
) -> None:
    kept = [one for one in store.state.work.horizons if one.name != name]
    set_horizons(store, text, [*kept, horizon], horizon.name, gesture)
