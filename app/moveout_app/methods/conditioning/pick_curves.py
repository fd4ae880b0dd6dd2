"""The picks' curves on a gather, as things to drag."""

from moveout.base.plots import Curve, Points, colours
from moveout.earth import Pick, longest_offset, moveout_time, reflection_curves
from moveout.methods.picking import (
    bent_through,
    moved_through,
    pick_through_points,
    with_eta_through,
)
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.state import edits
from moveout_app.shell.state.store import Store

_NEAR_APEX = 0.3
"""Held within this share of its reach, a curve moves in time; further out it bends."""
_ETA_HANDLE = 0.95
"""The share of a curve's reach at which its handle lies: clear of the plot's edge."""


class PickCurves:
    """Draws the selected and the trial curve on a gather's `plot`, and edits picks by them."""

    def __init__(self, store: Store, plot: PlotView) -> None:
        self._store, self._plot = store, plot

    def show_selected(self, cmp: int, has_handle: bool = True) -> None:
        """Thicken the selected pick's curve, and put the handle for η on its far offsets."""
        pick, handle = self._selected(cmp), None
        self._show("selected", pick, colours.PICK, 2.6)
        if pick and has_handle:
            x, time = self._eta_handle(pick)
            handle = Points([x], [time], colours.PICK, 10, "s", edge=colours.OUTLINE)
        self._plot.set_handle("eta", handle)

    def show_trial(self, pick: Pick | None) -> None:
        self._show("trial", pick, colours.TRIAL, 1.6)

    def hold(self, start: Pointer, cmp: int) -> Gesture:
        """Move the handle or the curve under the pointer, or draw a new curve along the drag."""
        store, function, held = (
            self._store,
            self._store.state.work.picks.own(cmp),
            self._selected(cmp),
        )
        sets_eta = bool(
            held and self._plot.grabbed(start, *([one] for one in self._eta_handle(held))) == 0
        )
        if not sets_eta:
            drawn = [pick for pick in function if abs(start.x) <= self._reach(pick)]
            index = self._plot.grabbed(start, start.x, [_time(pick, start.x) for pick in drawn])
            held = None if index is None else drawn[index]
        if start.is_right:
            return Gesture(click=lambda: edits.delete_pick(store, cmp, held))
        others, gesture = function.removing(held) if held else function, object()

        def drag(to: Pointer) -> None:
            if held is None:
                text, pick = "Add pick", pick_through_points(start[:2], to[:2])
            elif sets_eta:
                text, pick = "Set η", with_eta_through(held, to[:2])
                store.said.emit(f"η = {pick.eta:.3f}")
            else:
                is_near_apex = abs(start.x) < _NEAR_APEX * self._reach(held)
                text, pick = (
                    "Move pick",
                    (moved_through if is_near_apex else bent_through)(held, to[:2]),
                )
            if pick and pick.time not in others.times:
                edits.set_function(store, text, cmp, others.adding(pick), pick, gesture)

        return Gesture(drag, lambda: store.update(selected=held))

    def _selected(self, cmp: int) -> Pick | None:
        state = self._store.state
        return next((pick for pick in state.work.picks.own(cmp) if pick == state.selected), None)

    def _reach(self, pick: Pick) -> float:
        """How far the pick's curve is drawn: to the stretch mute, or to the edge of the gather."""
        stretch = self._store.state.work.processing.stretch
        unstretched = float(longest_offset(pick.time, 1 / pick.velocity, stretch, pick.eta))
        return min(unstretched, max(map(abs, self._plot.across.extent)))

    def _eta_handle(self, pick: Pick) -> tuple[float, float]:
        """Its offset and time, on the longer side of the spread."""
        side = 1 if sum(self._plot.across.extent) >= 0 else -1
        offset = side * _ETA_HANDLE * self._reach(pick)
        return offset, _time(pick, offset)

    def _show(self, name: str, pick: Pick | None, colour: str, width: float) -> None:
        stretch, offsets = self._store.state.work.processing.stretch, self._plot.across.extent
        curve = Curve(*reflection_curves([pick], stretch, offsets), colour, width) if pick else None
        self._plot.set_handle(name, curve)


def _time(pick: Pick, offset: float) -> float:
    return float(moveout_time(pick.time, offset, 1 / pick.velocity, pick.eta))
