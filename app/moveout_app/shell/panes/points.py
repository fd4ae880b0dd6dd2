"""The one gesture of picked points: a click adds, a drag moves, and a right-click deletes."""

from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, TypeVar

from numpy.typing import ArrayLike

from moveout.base.plots import Points, colours
from moveout.earth import Pick, VelocityFunction
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.state import edits
from moveout_app.shell.state.store import Store

SNAP_PIXELS = 22, 9
_SAME_EVENT_PIXELS = 4
_Point = TypeVar("_Point")


class PickedPoints(NamedTuple, Generic[_Point]):
    """`locate` gives the point that the pointer means, if any.

    `commit` takes a verb, all the points after an edit, the one in hand, and the gesture.
    """

    existing: Sequence[_Point]
    time: Callable[[_Point], float]
    locate: Callable[[Pointer], _Point | None]
    commit: Callable[[str, list[_Point], _Point | None, object], None]


def picks_of(
    store: Store, cmp: int, locate: Callable[[Pointer], Pick | None]
) -> PickedPoints[Pick]:
    def commit(verb: str, picks: list[Pick], selected: Pick | None, gesture: object) -> None:
        edits.set_function(store, f"{verb} pick", cmp, VelocityFunction(picks), selected, gesture)

    return PickedPoints(
        store.state.work.picks.own(cmp).picks, lambda pick: pick.time, locate, commit
    )


def target_ring(x: ArrayLike, y: ArrayLike) -> Points:
    """The handle that marks where a click would pick."""
    return Points(x, y, "", 13, edge=colours.TRIAL, width=2)


def hold(
    store: Store, plot: PlotView, start: Pointer, points: PickedPoints[_Point], index: int | None
) -> Gesture | None:
    """`index` is that of the point under the pointer."""
    existing, time, locate, commit = points
    held = replaced = None if index is None else existing[index]
    if start.is_right:
        rest = [one for one in existing if one != held]
        return Gesture(click=lambda: commit("Delete", rest, None, None)) if held else None
    if not held and (first := locate(start)):  # A second point on one event corrects the first.
        reach = _SAME_EVENT_PIXELS * plot.pixel[1]
        replaced = next((one for one in existing if abs(time(one) - time(first)) <= reach), None)
    others: list[_Point] = [one for one in existing if one != replaced]
    verb, gesture = "Move" if held else "Add", object()

    def drag(to: Pointer) -> None:
        if (point := locate(to)) and time(point) not in map(time, others):
            commit(verb, [*others, point], point, gesture)

    if held:
        store.update(selected=held)
    else:
        drag(start)
    return Gesture(drag)
