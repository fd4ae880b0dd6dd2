"""Velocity functions over a spectrum: the CMP's own, its neighbours', the guide's, and foci."""

from collections.abc import Callable

import numpy as np
import pyqtgraph as pg

from moveout.base import Array
from moveout.earth import Pick, VelocityFunction
from moveout.methods.lmo.foci.readings import function_of
from moveout_app.render import colours
from moveout_app.render.curves import Labels, joined
from moveout_app.render.plot import Plot
from moveout_app.shell.state.state import State

FOCUS = "#ff5ce1"
# pyqtgraph draws a symbol anew for each brush that it has not met.
_BRUSHES = {one: pg.mkBrush(one) for one in (colours.PICK, colours.AUTOMATIC, colours.DOUBT)}

Across = Callable[[Array, Array], Array]
"""The plot's coordinate for each time and velocity."""


class PickOverlay:
    def __init__(self, plot: Plot, colour: str) -> None:
        self._plot, self._colour = plot, colour
        self._shown: object = None
        self.previous = plot.curve(colours.pen(colours.PREVIOUS), 8)
        self.following = plot.curve(colours.pen(colours.NEXT), 8)
        self._corridor = plot.curve(colours.pen(colours.GUIDE, 1.5, dashed=True), 8)
        self.interpolated = plot.curve(colours.pen(colour, 1.2, dashed=True))
        self._own = plot.curve(colours.pen(colour, 1.8))
        self.foci = plot.points(21, symbol="x", size=13, pen=colours.OUTLINE, brush=FOCUS)
        self.markers = plot.points(pen=colours.pen(colours.OUTLINE, 1.2))
        self.doubts = Labels(plot, colours.DOUBT, (-0.15, 0.5))

    def show(self, state: State, cmp: int, across: Across, panel: object) -> None:
        """`panel` is what `across` depends on."""
        picks, view = state.work.picks, state.view
        shown = cmp, picks, state.work.lmo.foci, state.selected, state.guide, view.corridor, panel
        if shown == self._shown:
            return
        self._shown = shown
        own, neighbours = picks.own(cmp), picks.neighbours(cmp)

        def line(function: VelocityFunction, factor: float = 1) -> tuple[Array, Array]:
            if not function:
                return np.empty(0), np.empty(0)
            times = np.union1d(np.linspace(*self._plot.down.extent, 40), function.times)
            return across(times, factor * function.at(times)), times

        for curve, neighbour in zip((self.previous, self.following), neighbours, strict=True):
            curve.setData(*line(VelocityFunction() if neighbour is None else picks[neighbour]))
        # With picks on one side only, the interpolated function would hide that neighbour's.
        between = picks.replacing(cmp, VelocityFunction()).interpolated(cmp)
        self.interpolated.setData(
            *line(VelocityFunction() if own and None in neighbours else between)
        )
        self._own.setData(*line(own))
        guide = state.guide.interpolated(cmp) if state.guide else VelocityFunction()
        edges = 1 - state.view.corridor, 1 + state.view.corridor
        self._corridor.setData(*joined(line(guide, edge) for edge in edges))
        self._mark(state, own, across(own.times, own.velocities))
        implied = map(function_of, state.work.lmo.foci_at(cmp).values())
        times, velocities = np.reshape([pick[:2] for one in implied for pick in one], (-1, 2)).T
        self.foci.setData(across(times, velocities), times)

    def _mark(self, state: State, own: VelocityFunction, places: Array) -> None:
        marked = list(zip(own, places, own.doubts(), strict=True))
        self.markers.setData(
            places,
            own.times,
            data=list(own),
            symbol=["d" if pick.automatic else "o" for pick in own],
            size=[(15 if pick == state.selected else 10) + 2 * pick.automatic for pick in own],
            brush=[_BRUSHES[_colour_of(pick, doubt)] for pick, _, doubt in marked],
        )
        self.doubts.show((x, pick.time, f"Dix {doubt}") for pick, x, doubt in marked if doubt)


def _colour_of(pick: Pick, doubt: str) -> str:
    return colours.DOUBT if doubt else colours.AUTOMATIC if pick.automatic else colours.PICK
