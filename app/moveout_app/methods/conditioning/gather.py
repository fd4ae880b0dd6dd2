"""The CMP gather, with the picks' hyperbolas and the mutes, and its NMO-corrected twin."""

import numpy as np

from moveout.base import Array, Job
from moveout.base.plots import Curve, Picture, Points, colours
from moveout.earth import Pick, longest_offset, moveout_time
from moveout.methods.conditioning import corrected_plot, gather_plot, hyperbolas
from moveout.methods.picking import pick_through_points, pick_with_velocity
from moveout_app.cli.calls import Call, call
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.display import as_traces
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import GatherTool, MutePoint, State

_NEAR_APEX = 0.3
"""Held within this share of its reach, a hyperbola moves in time; further out it bends."""
_PICKING_HINTS = (("Pointer", colours.TRIAL),)
_MUTING_HINTS = "Click or drag a mute point.", "Right-click deletes."


def _unmuted(state: State) -> Job[Picture]:
    return as_traces(state.session.gather.job(state.cmp, muted=False), state)


def _corrected(state: State) -> Job[Picture]:
    return as_traces(state.session.nmo_gather.job(state.cmp), state)


class _TracesPane(Pane):
    """`shown_cmp` is that of the traces in view, which may lag the state's for a moment."""

    def __init__(self, context: Context, title: str) -> None:
        super().__init__(context, title)
        self.shown_cmp: int | None = None
        self._picture: Picture | None = None
        self.plot = self.add_plot(PlotView(self.links.offset, self.links.time, wheel="y"))
        self._subscription = self.subscribe(context.workers.gather, title, self._receive)

    def forget(self) -> None:
        self.shown_cmp = self._picture = None
        self.plot.clear()

    def _receive(self, picture: Picture, cmp: int) -> None:
        self._picture, self.shown_cmp = picture, cmp
        self.name_cmp(cmp)
        self.refresh()


class CorrectedPane(_TracesPane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "NMO gather")

    def command(self) -> Call:
        return call("gather", cmp=self.store.state.cmp, moveout="normal")

    def draw(self, state: State) -> None:
        if not state.work.picks:
            self.show_empty("Click a peak of the spectrum, or press A, to flatten the gather.")
            return
        self.follow_cmp(self._subscription, _corrected)
        if self._picture and self.shown_cmp is not None:
            own, offsets = state.work.picks.own(self.shown_cmp), self.plot.across.extent
            sources = self._picture, own, offsets, state.view.wiggle
            if self.plot.needs_drawing(*sources):
                self.plot.draw(corrected_plot(*sources), state.unit)


class GatherPane(_TracesPane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Gather")
        self.links.trial.connect(self._show_trial)
        self.links.trajectory.connect(self._show_trajectory)
        self.plot.on_press = self._press

    def command(self) -> Call:
        return call("gather", cmp=self.store.state.cmp)

    def draw(self, state: State) -> None:
        self.follow_cmp(self._subscription, _unmuted)
        if not self._picture or (cmp := self.shown_cmp) is None:
            return
        function, tool = state.work.picks.own(cmp), state.view.gather_tool
        processing, offsets = state.work.processing, self.plot.across.extent
        is_picking = tool is GatherTool.PICK
        sources = self._picture, cmp, function, processing, offsets, state.view.wiggle, is_picking
        if not self.plot.needs_drawing(*sources, tool, state.selected):
            return
        hints = _PICKING_HINTS if is_picking else _MUTING_HINTS
        self.plot.draw(gather_plot(*sources), state.unit, *hints)
        selected = [pick for pick in function if pick == state.selected]
        self._show_hyperbolas("selected", selected, colours.PICK, 2.6)
        self.plot.set_handle("mute", None if is_picking else _mute_points(state, tool, cmp))

    def _reach(self, pick: Pick) -> float:
        stretch = self.store.state.work.processing.stretch
        return float(longest_offset(pick.time, 1 / pick.velocity, stretch))

    def _show_hyperbolas(self, name: str, picks: list[Pick], colour: str, width: float) -> None:
        stretch, offsets = self.store.state.work.processing.stretch, self.plot.across.extent
        curve = Curve(*hyperbolas(picks, stretch, offsets), colour, width) if picks else None
        self.plot.set_handle(name, curve)

    def _show_trial(self, pick: Pick | None) -> None:
        self._show_hyperbolas("trial", [pick] if pick else [], colours.TRIAL, 1.6)

    def _show_trajectory(self, path: tuple[Array, Array] | None) -> None:
        self.plot.set_handle("trajectory", Curve(*path, colours.TRIAL, 3.5) if path else None)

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
                pick = pick_through_points(start[:2], to[:2])
            elif abs(start.x) < _NEAR_APEX * min(self._reach(held), widest):
                pick = pick_with_velocity(to[:2], held.velocity)
            else:
                pick = pick_through_points((0, held.time), to[:2])
            if pick and pick.time not in others.times:
                text = "Move pick" if held else "Add pick"
                edits.set_function(self.store, text, cmp, others.adding(pick), pick, gesture)

        return Gesture(drag, lambda: self.store.update(selected=held))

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


def _mute_points(state: State, tool: GatherTool, cmp: int) -> Points:
    """The handles of the CMP's own mute line, on both sides of the spread."""
    line = getattr(state.work.processing, tool.value).get(cmp, ())
    x, times = np.reshape(line, (-1, 2)).T
    sizes = [9 + 4 * (state.selected == MutePoint(tool, cmp, *point)) for point in line]
    places = np.append(x, -x), np.tile(times, 2)
    return Points(*places, colours.MUTE, 2 * sizes, "s", edge=colours.OUTLINE)
