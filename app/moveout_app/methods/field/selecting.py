"""Selecting picks on the section or the map, by a range or a lasso."""

import numpy as np

from moveout.base import Array, Panel, true_runs
from moveout.base.plots import Area, colours, joined
from moveout.methods.field import Region, section_places, time_at
from moveout_app.methods.base_map.pane import MapPane
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.state.state import State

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
        self._plot.set_handle("region", _shade(*self.corners().T))

    def on_section(self, state: State, depths: Panel | None) -> Region | None:
        """What the drag has enclosed, if anything."""
        corners = self.corners()
        if len(corners) < 3:
            return None
        if depths is not None:
            corners = _in_pieces(corners)
        polygon = tuple((cmp, time_at(cmp, down, depths)) for cmp, down in corners)
        return _section_region(state, polygon)

    def on_map(self, state: State) -> Region | None:
        east, north = self.corners().T
        outline = tuple(zip(*state.survey.grid.locate(east + 1j * north), strict=True))
        return Region.on_map(outline) if len(outline) >= 3 else None

    def corners(self) -> Array:
        return np.array([pointer[:2] for pointer in self._path])


class SelectingMap(MapPane):
    """The base map, on which a drag selects the bins of a 3-D survey, at all times."""

    def draw(self, state: State) -> None:
        super().draw(state)
        if self.plot.is_pressed:
            return
        shade = None
        if state.region and _is_from_map(state.region):
            corners = state.survey.grid.point_at(*np.transpose(state.region.outline))
            shade = _shade(corners.real, corners.imag)
        self.plot.set_handle("region", shade)

    def press(self, start: Pointer) -> Gesture:
        if start.is_right:
            return Gesture(click=lambda: self.store.update(region=None))
        visit, selecting = super().press(start), Selecting(self.plot, start)

        def drop() -> None:
            self.store.update(region=selecting.on_map(self.store.state))
            self.refresh()

        return Gesture(selecting.drag, visit.click, drop) if self.store.state.is_area else visit


def region_shade(state: State, depths: Panel | None) -> Area | None:
    """The selection, as far as it lies on the section."""
    region = state.region
    if region and _is_from_map(region):
        cmps = state.cmps_along()
        half = state.section_survey.cmp_step / 2
        ends = (
            (state.across(cmps[first]) - half, state.across(cmps[last]) + half)
            for first, last in true_runs(region.spans(cmps))
        )
        height = np.array([-np.inf, np.inf, np.inf, -np.inf])
        return _shade(*joined((np.repeat(pair, 2), height) for pair in ends))
    if not region or region != _section_region(state, region.corners):
        return None
    corners = np.array(region.corners)
    across, times = (corners if depths is None else _in_pieces(corners)).T
    return _shade(*section_places(across, times, depths))


def _section_region(state: State, corners: tuple[tuple[float, float], ...]) -> Region:
    return Region.on_line(state.line, corners) if state.is_area and state.line else Region(corners)


def _is_from_map(region: Region) -> bool:
    return bool(region.outline) and region == Region.on_map(region.outline)


def _shade(x: Array, y: Array) -> Area:
    return Area(x, y, colours.ON_SPECTRUM + "30", edge=colours.OUTLINE, width=1.5)


def _in_pieces(corners: Array) -> Array:
    if len(corners) > _PIECES:
        return corners
    sides = np.linspace(corners, np.roll(corners, -1, axis=0), _PIECES, endpoint=False, axis=1)
    return sides.reshape(-1, 2)
