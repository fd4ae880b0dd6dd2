"""The CMP gather, under the picks, the horizons and the mutes, and its NMO-corrected twin."""

from moveout.base import Array, Job
from moveout.base.plots import Curve, Picture, colours
from moveout.earth import NmoTimes
from moveout.methods.conditioning import corrected_plot, gather_plot
from moveout.methods.horizons import gather_marks
from moveout_app.cli.calls import Call, call
from moveout_app.methods.conditioning.mute_points import MutePoints
from moveout_app.methods.conditioning.pick_curves import PickCurves
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.display import as_traces
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import GatherTool, State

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
        self._mute = MutePoints(self.store, self.plot)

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
        self.plot.on_press = self._press

    def command(self) -> Call:
        return call("gather", cmp=self.store.state.cmp, moveout="normal")

    def draw(self, state: State) -> None:
        if not state.work.picks:
            self.show_empty("Click a peak of the spectrum, or press A, to flatten the gather.")
            return
        self.follow_cmp(self._subscription, _corrected)
        if not self._picture or (cmp := self.shown_cmp) is None:
            return
        nmo, tool = self._nmo(cmp), state.view.gather_tool
        processing, offsets = state.work.processing, self.plot.across.extent
        sources = self._picture, nmo, processing, offsets, state.view.wiggle
        if self.plot.needs_drawing(*sources, tool, state.selected):
            hints = () if tool is GatherTool.PICK else _MUTING_HINTS[:1]
            self.plot.draw(corrected_plot(*sources), state.unit, *hints)
            self._mute.show(cmp, nmo)

    def _nmo(self, cmp: int) -> NmoTimes:
        return NmoTimes(self.store.state.work.picks, cmp, self.store.state.survey.time)

    def _press(self, pointer: Pointer) -> Gesture | None:
        if self.shown_cmp is None or self.store.state.view.gather_tool is GatherTool.PICK:
            return None
        return self._mute.hold(pointer, self.shown_cmp, self._nmo(self.shown_cmp))


class GatherPane(_TracesPane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Gather")
        self._curves = PickCurves(self.store, self.plot)
        self.links.trial.connect(self._curves.show_trial)
        self.links.trajectory.connect(self._show_trajectory)
        self.plot.on_press = self._press

    def command(self) -> Call:
        return call("gather", cmp=self.store.state.cmp)

    def draw(self, state: State) -> None:
        self.follow_cmp(self._subscription, _unmuted)
        if not self._picture or (cmp := self.shown_cmp) is None:
            return
        self.name_cmp(cmp, "Demultipled gather" * bool(state.work.processing.demultiple))
        function, tool = state.work.picks.own(cmp), state.view.gather_tool
        processing, offsets = state.work.processing, self.plot.across.extent
        is_picking = tool is GatherTool.PICK
        sources = self._picture, cmp, function, processing, offsets, state.view.wiggle, is_picking
        horizons = state.work.horizons
        if not self.plot.needs_drawing(*sources, horizons, tool, state.selected):
            return
        marks = gather_marks(horizons, cmp, processing.stretch, offsets)
        hints = _PICKING_HINTS if is_picking else _MUTING_HINTS
        self.plot.draw(gather_plot(*sources).adding(*marks), state.unit, *hints)
        self._curves.show_selected(cmp, is_picking)
        self._mute.show(cmp)

    def _show_trajectory(self, path: tuple[Array, Array] | None) -> None:
        self.plot.set_handle("trajectory", Curve(*path, colours.TRIAL, 3.5) if path else None)

    def _press(self, pointer: Pointer) -> Gesture | None:
        if self.shown_cmp is None:
            return None
        is_picking = self.store.state.view.gather_tool is GatherTool.PICK
        return (self._curves if is_picking else self._mute).hold(pointer, self.shown_cmp)
