"""Spline curves in depth, drawn with their points and edited by the pointer."""

from collections.abc import Callable, Iterable

import numpy as np

from moveout.base.plots import colours
from moveout.earth import Knot, curve_depths
from moveout_app.render.view import Gesture, PlotView, Pointer

Curve = tuple[Knot, ...]
Commit = Callable[[str, Curve, object, Knot | None], None]
"""Takes the name of an edit, the curve after it, its gesture, and the point then in hand."""

_SAMPLES = 600


class Handles:
    """Round markers at a curve's points, and square ones at its corners."""

    def __init__(self, plot: PlotView, colour: str, size: int, layer: int = 20) -> None:
        self._size = size
        self.item = plot.points(layer, brush=colour, pen=colours.OUTLINE)

    def show(self, knots: Iterable[Knot], selected: object = None) -> None:
        self.item.setData(
            [
                {
                    "pos": one[:2],
                    "symbol": "os"[one.corner],
                    "size": self._size + 5 * (one == selected),
                }
                for one in knots
            ]
        )


def outline(knots: Curve, first: float, last: float) -> tuple[np.ndarray, np.ndarray]:
    """The curve between two distances, finely enough to draw, and sharp at its corners."""
    y = np.union1d(np.linspace(first, last, _SAMPLES), [knot.y for knot in knots])
    return y, curve_depths(knots, y)


def grab_point(plot: PlotView, pointer: Pointer, knots: Curve, commit: Commit) -> Gesture | None:
    """A drag moves a point, a right click deletes it, and Shift makes or smooths a corner."""
    at = plot.grabbed(pointer, [knot.y for knot in knots], [knot.z for knot in knots])
    if at is None:
        return None
    before, held, after, gesture = knots[:at], knots[at], knots[at + 1 :], object()
    if pointer.is_right:
        return Gesture(click=lambda: commit("Delete point", before + after, None, None))
    gap = plot.pixel[0] / 10
    low, high = before[-1].y + gap if before else -np.inf, after[0].y - gap if after else np.inf

    def drag(to: Pointer) -> None:
        y = min(max(to.x, low), high) if low < high else held.y
        moved = Knot(y, max(to.y, 0), held.corner)
        commit("Move point", (*before, moved, *after), gesture, moved)

    def click() -> None:
        turned = held._replace(corner=held.corner != pointer.shift)
        commit("Change corner", (*before, turned, *after), None, turned)

    return Gesture(drag, click)


def is_on_curve(plot: PlotView, pointer: Pointer, knots: Curve) -> bool:
    return plot.grabbed(pointer, *outline(knots, *plot.across.shown)) is not None


def shifting(pointer: Pointer, knots: Curve, commit: Commit) -> Callable[[Pointer], None]:
    """The drag that raises or lowers a whole curve."""
    gesture, headroom = object(), min(knot.z for knot in knots)

    def drag(to: Pointer) -> None:
        shift = max(to.y - pointer.y, -headroom)
        moved = tuple(knot._replace(z=knot.z + shift) for knot in knots)
        commit("Move curve", moved, gesture, None)

    return drag


def knot_at(pointer: Pointer) -> Knot:
    return Knot(pointer.x, max(pointer.y, 0), pointer.shift)


def with_point(knots: Curve, new: Knot) -> Curve:
    return tuple(sorted([new, *(knot for knot in knots if knot.y != new.y)]))
