"""What the user does to foci, each as one step of undo."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from moveout.base import counted
from moveout.earth import VelocityFunction
from moveout.methods.lmo import Focus
from moveout_app.shell.state import edits
from moveout_app.shell.state.store import Store


def set_foci(
    store: Store,
    text: str,
    cmp: int,
    foci: Mapping[float, Sequence[Focus]],
    p0: float,
    gesture: object = None,
    selected: Focus | None = None,
) -> None:
    """Replace a CMP's foci at each p₀ given. A p₀ left to the data stays at `p0` from now on."""
    work = store.state.work
    lmo = replace(work.lmo, p0=work.lmo.p0 or p0)
    for value, own in foci.items():
        lmo = lmo.replacing(cmp, value, own)
    store.edit(text, replace(work, lmo=lmo), gesture, selected=selected)


def clear_foci(store: Store) -> None:
    state = store.state
    kept = tuple(focus for focus in state.work.lmo.foci if focus.cmp != state.cmp)
    store.edit("Clear foci", replace(state.work, lmo=replace(state.work.lmo, foci=kept)))


def adopt(store: Store, text: str, cmp: int, function: VelocityFunction) -> None:
    """Make `function` the CMP's picks."""
    edits.set_function(store, text, cmp, function)
    store.said.emit(f"CMP {cmp} now has these {counted(len(function), 'pick')}. Undo reverts it.")
