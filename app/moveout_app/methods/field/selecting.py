"""Selecting picks on the section, by a range or a lasso."""

import numpy as np

from moveout.base import Array, Panel
from moveout.base.plots import Area, colours
from moveout.methods.field import Region, section_places, time_at
from moveout_app.render.gestures import Pointer
from moveout_app.render.view import PlotView

_LASSO_PIXELS = 5
_PIECES = 16
"""A side that is straight in time bends in depth, and the reverse, so it is drawn in pieces."""


class Selecting:
    """One drag: a box from its start, or with Shift a lasso."""

    def __init__(self, plot: PlotView, start: Pointer) -> None:
        self._plot, self._path = plot, [start]

    def drag(self, to: Pointer) -> None:
        start, last = self._path[0], self._path[-1]
        if not start.shift:
            self._path = [start, start._replace(x=to.x), to, start._replace(y=to.y)]
        elif self._plot.distances(to, last.x, last.y) >= _LASSO_PIXELS:
            self._path.append(to)
        self._plot.set_handle("region", _shade(*self._corners().T))

    def region(self, depths: Panel | None) -> Region | None:
        """What the drag has enclosed, if anything."""
        corners = self._corners()
        if len(corners) < 3:
            return None
        if depths is not None:
            corners = _in_pieces(corners)
        return Region(tuple((cmp, time_at(cmp, down, depths)) for cmp, down in corners))

    def _corners(self) -> Array:
        return np.array([pointer[:2] for pointer in self._path])


def region_shade(region: Region, depths: Panel | None) -> Area:
    corners = np.array(region.corners)
    cmps, times = (corners if depths is None else _in_pieces(corners)).T
    return _shade(*section_places(cmps, times, depths))


def _shade(x: Array, y: Array) -> Area:
    return Area(x, y, colours.ON_SPECTRUM + "30", edge=colours.OUTLINE, width=1.5)


def _in_pieces(corners: Array) -> Array:
    if len(corners) > _PIECES:
        return corners
    sides = np.linspace(corners, np.roll(corners, -1, axis=0), _PIECES, endpoint=False, axis=1)
    return sides.reshape(-1, 2)
