"""The CMP gather, with the picks' hyperbolas and the mutes, and its NMO-corrected twin."""

from collections.abc import Iterable

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainterPath, QPolygonF
from PySide6.QtWidgets import QGraphicsPathItem

from moveout.base import Array
from moveout.base.plots import Picture
from moveout.earth import Pick, longest_offset, moveout_time
from moveout.methods.picking.hyperbolas import through_points, with_velocity
from moveout_app.methods.conditioning import jobs as cmp_recipes
from moveout_app.render import colours
from moveout_app.render.curves import joined
from moveout_app.render.footer import Footer
from moveout_app.render.images import Image
from moveout_app.render.plot import Gesture, Plot, Pointer
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import GatherTool, MutePoint, State

_NEAR_APEX = 0.3
"""Held within this share of its reach, a hyperbola moves in time; further out it bends."""
_ALONG = np.linspace(0, 1, 49)
_MUTE_SHADE = colours.MUTE + "55"


class _TracesPane(Pane):
    """`shown_cmp` is that of the traces in view, which may lag the state's for a moment."""

    def __init__(self, context: Context, title: str) -> None:
        super().__init__(context, title)
        self.shown_cmp: int | None = None
        self.plot = self.watch(Plot(self.links.offset, self.links.time, wheel="y"))
        self.image, self.footer = Image(self.plot), Footer()
        self.column.addWidget(self.plot)
        self.column.addWidget(self.footer)
        self._feed = self.feed(context.lanes.gather, title, self._receive)

    def forget(self) -> None:
        self.shown_cmp = self.image.picture = None

    def _receive(self, picture: Picture, cmp: int) -> None:
        state, self.shown_cmp = self.store.state, cmp
        self.image.show(picture, state.unit, colours.GREYS, state.view.wiggle)
        self.name_cmp(cmp)
        self.refresh()

    def _restyle(self, state: State) -> None:
        if self.image.picture:
            self.image.show(self.image.picture, state.unit, colours.GREYS, state.view.wiggle)


class CorrectedPane(_TracesPane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "NMO gather")
        self._ticks = self.plot.curve(colours.pen(colours.PICK, 2))

    def draw(self, state: State) -> None:
        if not state.work.picks:
            self.show_empty("Click a peak of the spectrum, or press A, to flatten the gather.")
            return
        self.follow_cmp(self._feed, cmp_recipes.corrected_gather)
        self._restyle(state)
        if self.shown_cmp is not None:
            own, (left, right) = state.work.picks.own(self.shown_cmp), self.plot.across.extent
            # Ticks at the edges only: a line across would hide how flat the event is.
            ends = left + (right - left) * np.array([0, 0.05, np.nan, 0.95, 1])
            self._ticks.setData(*joined((ends, np.full(5, time)) for time in own.times))
            note = ("Picked times", colours.PICK) if own else ("Interpolated velocities", "")
            self.footer.show_key(note)


class GatherPane(_TracesPane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Gather")
        plot = self.plot
        self.hyperbolas = plot.curve(colours.pen(colours.PICK, 1.3))
        self._selected = plot.curve(colours.pen(colours.PICK, 2.6))
        self.trial = plot.curve(colours.pen(colours.TRIAL, 1.6))
        self.trajectory = plot.curve(colours.pen(colours.TRIAL, 3.5))
        self._muted = plot.add(QGraphicsPathItem(), 5)
        self._muted.setBrush(pg.mkBrush(_MUTE_SHADE))
        self._muted.setPen(colours.pen(colours.MUTE))
        self._handles = plot.points(size=9, symbol="s", brush=colours.MUTE, pen=colours.OUTLINE)
        self.links.trial.connect(self._show_trial)
        self.links.trajectory.connect(lambda path: self.trajectory.setData(*path or ([], [])))
        plot.on_press = self._press

    def draw(self, state: State) -> None:
        self.follow_cmp(self._feed, cmp_recipes.gather)
        self._restyle(state)
        if self.shown_cmp is None:
            return
        function, tool = state.work.picks.own(self.shown_cmp), state.view.gather_tool
        self.hyperbolas.setData(*self._curves(function))
        self._selected.setData(*self._curves(pick for pick in function if pick == state.selected))
        self._shade_muted(state, self.shown_cmp)
        if tool is GatherTool.PICK:
            self._handles.clear()
            key = ("Picks", colours.PICK), ("Pointer", colours.TRIAL), ("Muted", colours.MUTE)
            self.footer.show_key(*key)
        else:
            self._mark_mute(state, tool, self.shown_cmp)
            self.footer.show_key(("Click or drag a mute point.", ""), ("Right-click deletes.", ""))

    @property
    def _offsets(self) -> Array:
        return np.linspace(*self.plot.across.extent, 241)

    def _reach(self, pick: Pick) -> float:
        stretch = self.store.state.work.processing.stretch
        return float(longest_offset(pick.time, 1 / pick.velocity, stretch))

    def _curves(self, picks: Iterable[Pick]) -> tuple[Array, Array]:
        """Each hyperbola, out to the stretch mute."""
        left, right = self.plot.across.extent
        reaches = ((pick, self._reach(pick)) for pick in picks)
        spans = ((pick, max(left, -reach), min(right, reach)) for pick, reach in reaches)
        return joined(
            (x := start + (stop - start) * _ALONG, moveout_time(pick.time, x, 1 / pick.velocity))
            for pick, start, stop in spans
            if start < stop
        )

    def _show_trial(self, pick: Pick | None) -> None:
        self.trial.setData(*self._curves([pick] if pick else []))

    def _shade_muted(self, state: State, cmp: int) -> None:
        processing, x, (first, last) = state.work.processing, self._offsets, self.links.time.extent
        top = np.where(processing.keeps(x), processing.top_mute.times(cmp, x, first), last)
        bottom = np.maximum(processing.bottom_mute.times(cmp, x, last), top)
        path = QPainterPath()
        for times, edge in ((top, first), (bottom, last)):
            if (times != edge).any():
                corners = [(x[0], edge), *zip(x, times, strict=True), (x[-1], edge)]
                path.addPolygon(QPolygonF([QPointF(*corner) for corner in corners]))
        self._muted.setPath(path)

    def _press(self, pointer: Pointer) -> Gesture | None:
        tool = self.store.state.view.gather_tool
        if self.shown_cmp is None:
            return None
        if tool is GatherTool.PICK:
            return self._hold_hyperbola(pointer, self.shown_cmp)
        return self._hold_mute(pointer, self.shown_cmp, tool)

    def _hold_hyperbola(self, start: Pointer, cmp: int) -> Gesture:
        """Move the hyperbola under the pointer, or draw a new one along the drag."""
        function = self.store.state.work.picks.own(cmp)
        drawn = [pick for pick in function if abs(start.x) <= self._reach(pick)]
        times = [moveout_time(pick.time, start.x, 1 / pick.velocity) for pick in drawn]
        index = self.plot.grabbed(start, start.x, times)
        held = None if index is None else drawn[index]
        if start.is_right:
            return Gesture(click=lambda: edits.delete_pick(self.store, cmp, held))
        others, gesture = function.removing(held) if held else function, object()
        widest = max(map(abs, self.plot.across.extent))

        def drag(to: Pointer) -> None:
            if held is None:
                pick = through_points(start[:2], to[:2])
            elif abs(start.x) < _NEAR_APEX * min(self._reach(held), widest):
                pick = with_velocity(to[:2], held.velocity)
            else:
                pick = through_points((0, held.time), to[:2])
            if pick and pick.time not in others.times:
                text = "Move pick" if held else "Add pick"
                edits.set_function(self.store, text, cmp, others.adding(pick), pick, gesture)

        return Gesture(drag, lambda: self.store.update(selected=held))

    def _mark_mute(self, state: State, tool: GatherTool, cmp: int) -> None:
        line = getattr(state.work.processing, tool.value).get(cmp, ())
        self._handles.setData(
            [
                {
                    "pos": (side * x, t),
                    "size": 9 + 4 * (state.selected == MutePoint(tool, cmp, x, t)),
                }
                for side in (1, -1)
                for x, t in line
            ]
        )

    def _hold_mute(self, start: Pointer, cmp: int, tool: GatherTool) -> Gesture | None:
        """A CMP's first point joins the line interpolated there, so that the rest of it stays."""
        line = edits.mute_line(self.store.state, tool, cmp)
        held = self.plot.grabbed(start._replace(x=abs(start.x)), *np.reshape(line, (-1, 2)).T)
        others, gesture = tuple(point for k, point in enumerate(line) if k != held), object()
        if start.is_right:
            if held is not None:
                edits.set_mute(self.store, tool, cmp, others)
            return None

        def drag(to: Pointer) -> None:
            point = abs(to.x), to.y
            selected = MutePoint(tool, cmp, *point)
            edits.set_mute(self.store, tool, cmp, (*others, point), selected, gesture)

        if held is None:
            drag(start)
        else:
            self.store.update(selected=MutePoint(tool, cmp, *line[held]))
        return Gesture(drag)
