"""What Del does: it deletes the point that was last clicked, of whichever kind."""

from dataclasses import replace

from moveout.earth import Knot
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import MutePoint
from moveout_app.shell.state.store import Store


def delete_picked(store: Store) -> None:
    """A pick or a mute point, if it is at the current CMP."""
    state = store.state
    match state.selected:
        case MutePoint(tool, cmp, offset) if (tool, cmp) == (state.view.gather_tool, state.cmp):
            line = tuple(point for point in edits.mute_line(state, tool, cmp) if point[0] != offset)
            edits.set_mute(store, tool, cmp, line)
        case _:
            edits.delete_pick(store, state.cmp, state.selected_pick)


def delete_interface_point(store: Store) -> None:
    work = store.state.work
    for index, layer in enumerate(work.layers.layers):
        if (rest := _without_selected(store, layer.top)) != layer.top:
            layers = work.layers.changing(index, replace(layer, top=rest))
            store.edit("Delete point", replace(work, layers=layers), selected=None)


def _without_selected(store: Store, curve: tuple[Knot, ...]) -> tuple[Knot, ...]:
    return tuple(knot for knot in curve if knot != store.state.selected)
