"""Spline curves in depth, drawn with their points and edited by the pointer."""

from collections.abc import Callable, Sequence

import numpy as np

from moveout.base.plots import Points, colours
from moveout.earth import Knot, curve_outline
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView

Curve = tuple[Knot, ...]
Commit = Callable[[str, Curve, object, Knot | None], None]
"""Takes the name of an edit, the curve after it, its gesture, and the point then in hand."""


def handles(knots: Sequence[Knot], colour: str, size: int, selected: object = None) -> Points:
    """Round markers at a curve's points, and square ones at its corners."""
    y, z = ([knot[part] for knot in knots] for part in (0, 1))
    sizes = [size + 5 * (knot == selected) for knot in knots]
    return Points(y, z, colour, sizes, ["os"[knot.corner] for knot in knots], edge=colours.OUTLINE)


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
    return plot.grabbed(pointer, *curve_outline(knots, *plot.across.shown)) is not None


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
