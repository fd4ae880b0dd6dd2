"""Interfaces under the pointer: their handles, and the gestures that start and shape them."""

from dataclasses import replace
from functools import partial

from moveout.base import Panel
from moveout.base.plots import Curve, colours
from moveout.earth import curve_outline
from moveout.methods.depth_model import ModelSource
from moveout_app.methods.depth_model.selection import Selection
from moveout_app.render import knots
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView

GESTURES = (
    "Click to add a point to the chosen interface, and with Shift for a corner. Drag a point or a "
    "whole interface to move it; right-click to delete it."
)


class LayerDrawing:
    def __init__(self, plot: PlotView, selection: Selection) -> None:
        self._plot, self._selection = plot, selection

    def show_handles(self, is_drawing: bool) -> None:
        selection, plot = self._selection, self._plot
        tops = [layer.top for layer in selection.drawn.layers if is_drawing]
        chosen = tops[selection.index] if tops else ()
        curve = curve_outline(chosen, *plot.across.extent) if chosen else ([], [])
        handles = {
            "chosen": Curve(*curve, colours.PICK, 2, edge=colours.OUTLINE),
            "points": knots.handles([knot for top in tops for knot in top], colours.ON_SPECTRUM, 6),
            "chosen points": knots.handles(chosen, colours.PICK, 10, selection.held),
        }
        for name, layer in handles.items():
            plot.set_handle(name, layer)

    def start(self, pointer: Pointer, model: Panel | None) -> Gesture | None:
        """The click that starts an interface. The first two layers take `model`'s velocities."""
        if pointer.is_right or model is None:
            return None

        def click() -> None:
            drawn, index = self._selection.drawn.starting(knots.knot_at(pointer), model)
            self._selection.commit("Start interface", replace(drawn, source=ModelSource.LAYERS))
            self._selection.choose(index)

        return Gesture(click=click)

    def press(self, pointer: Pointer) -> Gesture | None:
        drawn, chosen = self._selection.drawn, self._selection.index
        order = sorted(range(1, len(drawn.layers)), key=lambda index: index != chosen)
        for grab in (self._grab_point, self._grab_curve):
            for index in order:
                if gesture := grab(pointer, index):
                    self._selection.choose(index)
                    return gesture
        if pointer.is_right:
            return None
        if not chosen:
            below = drawn.index_at(pointer.x, pointer.y)
            return Gesture(click=lambda: self._selection.choose(below))
        return Gesture(click=partial(self._add_point, chosen, pointer))

    def _top(self, index: int) -> knots.Curve:
        return self._selection.drawn.layers[index].top

    def _commit(self, index: int) -> knots.Commit:
        return partial(self._selection.set_top, index)

    def _grab_point(self, pointer: Pointer, index: int) -> Gesture | None:
        return knots.grab_point(self._plot, pointer, self._top(index), self._commit(index))

    def _grab_curve(self, pointer: Pointer, index: int) -> Gesture | None:
        """A click on the chosen interface adds a point; on another, it only chooses that one."""
        if not knots.is_on_curve(self._plot, pointer, self._top(index)):
            return None
        if pointer.is_right:
            return Gesture(click=self._selection.delete)
        click = partial(self._add_point, index, pointer) if index == self._selection.index else None
        return Gesture(knots.shifting(pointer, self._top(index), self._commit(index)), click)

    def _add_point(self, index: int, pointer: Pointer) -> None:
        point = knots.knot_at(pointer)
        self._commit(index)("Add point", knots.with_point(self._top(index), point), None, point)
