"""The panes that velocities are picked on: the spectrum, and trials around the current function."""

from functools import partial
from typing import NamedTuple

import numpy as np

from moveout.base import Array, Job, Quantity, job, snap_to_peak, together
from moveout.base.plots import Picture, PlotLayer, last_event
from moveout.earth import Pick, Picks, VelocityFunction
from moveout.methods.semblance import (
    MEASURES,
    SpectrumKind,
    is_strips,
    places_on,
    spectrum_plot,
    strip_centre,
)
from moveout_app.cli.calls import Call, call
from moveout_app.methods.semblance.overlay_menu import NEIGHBOURS, OverlayMenu
from moveout_app.methods.semblance.overlays import OVERLAYS
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.display import as_section, as_spectrum
from moveout_app.shell.panes.fields import Choice, Combo, Setting
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.panes.points import SNAP_PIXELS, hold, picks_of, target_ring
from moveout_app.shell.state.state import State

_TRIALS: dict[SpectrumKind, str] = {
    "mini-stacks": "Mini-stacks",
    "constant-stacks": "Constant-velocity stacks",
    "residual": "Residual spectrum",
}
_ROUND_PICKS = "mini-stacks", "residual"


class Trial(NamedTuple):
    """A picture of velocities as changes to `reference`, or as they are if that is empty."""

    picture: Picture
    reference: VelocityFunction


def _trial(state: State, kind: SpectrumKind) -> Job[Trial]:
    panel = state.session.spectrum.job(state.cmp, kind)
    picture = (as_section if kind.endswith("stacks") else as_spectrum)(panel, state)
    reference = state.work.picks.interpolated(state.cmp) if kind in _ROUND_PICKS else None
    return job(Trial, picture, reference or VelocityFunction())


def _spectrum(state: State) -> Job[Trial]:
    return _trial(state, "slowness" if state.view.slowness_axis else "velocity")


class _PickingPane(Pane):
    """Draws and edits the picks of `shown_cmp`, the CMP of the panel in view, and no other's."""

    def __init__(self, context: Context, title: str) -> None:
        super().__init__(context, title)
        self.shown_cmp: int | None = None
        self.trial: Trial | None = None
        self.plot = self.add_plot(PlotView(down=self.links.time, wheel="y"))
        self._subscription = self.subscribe(context.workers.gather, title, self._receive)
        self._overlays: dict[int, list[PlotLayer]] = {}
        self._overlaying = self.subscribe_quietly(context.workers.gather, "Overlays", self._overlay)
        self.plot.on_press = self._press
        self.plot.hovered.connect(self._point)
        self.links.trial.connect(self._mark)

    def forget(self) -> None:
        self.shown_cmp = self.trial = None
        self._overlays = {}

    def _request_overlays(self, state: State, is_relative: bool = False) -> None:
        """Ask before asking for the panel, so that the two appear together."""
        ticked = (one for key, one in OVERLAYS.items() if key not in state.view.hidden_overlays)
        suited = (one for one in ticked if one.is_stacking_velocity or not is_relative)
        jobs = (one.layers(state.session, state.cmp) for one in suited)
        self._overlaying.request(together(*jobs), state.cmp)

    def _overlay(self, found: tuple[tuple[PlotLayer, ...], ...], cmp: int) -> None:
        shown = {one: layers for one, layers in self._overlays.items() if one == self.shown_cmp}
        self._overlays = shown | {cmp: [layer for layers in found for layer in layers]}
        self.refresh()

    def draw(self, state: State) -> None:
        if not self.trial or (cmp := self.shown_cmp) is None:
            return
        picks, overlays = state.work.picks, self._overlays.get(cmp, [])
        has_neighbours = NEIGHBOURS not in state.view.hidden_overlays
        if not self.plot.needs_drawing(
            self.trial, cmp, picks, state.selected, overlays, has_neighbours
        ):
            return
        plot = spectrum_plot(
            self.trial.picture,
            cmp,
            picks,
            self.trial.reference,
            selected=state.selected,
            has_neighbours=has_neighbours,
            overlays=overlays,
        )
        self.plot.draw(plot, state.unit)

    def _receive(self, trial: Trial, cmp: int) -> None:
        self.trial, self.shown_cmp = trial, cmp
        self.name_cmp(cmp)
        self.refresh()

    def _across(self, times: Array, velocities: Array) -> Array:
        assert self.trial
        return places_on(self.trial.picture.panel, self.trial.reference, times, velocities)

    def _pick_at(self, pointer: Pointer, picks: Picks) -> Pick:
        """Where a click here would pick, with the η of `picks`. Shift reverses the snap setting."""
        assert self.trial
        assert self.shown_cmp is not None
        panel, (x, time) = self.trial.picture.panel, pointer[:2]
        if self.store.state.view.snap != pointer.shift:
            if is_strips(self.trial.picture):
                x = strip_centre(panel, x)
            else:
                x, time = snap_to_peak(panel, x, time, *np.multiply(self.plot.pixel, SNAP_PIXELS))
        x = float(np.clip(x, *panel.across.values[[0, -1]]))
        time = round(max(time, panel.down.sampling.step), 6)
        velocity = 1 / x if panel.across.quantity is Quantity.SLOWNESS else x
        if self.trial.reference:
            velocity = (1 + x) * float(self.trial.reference.at(time))
        return Pick(time, velocity, eta=round(float(picks.eta_at(self.shown_cmp, time)), 3))

    def _point(self, pointer: Pointer | None) -> None:
        """Show where a click would land, here and on every linked pane."""
        pick = None
        if pointer and self.trial and not self.plot.is_pressed:
            pick = self._pick_at(pointer, self.store.state.work.picks)
        self.links.trial.emit(pick)

    def _mark(self, pick: Pick | None) -> None:
        target = None
        if pick and self.trial and self.is_showing:
            times = np.array([pick.time])
            place = self._across(times, np.array([pick.velocity]))
            target = target_ring(place, times)
        self.plot.set_handle("target", target)

    def _press(self, start: Pointer) -> Gesture | None:
        if (cmp := self.shown_cmp) is None:
            return None
        picks = self.store.state.work.picks
        function = picks.own(cmp)
        places = self._across(function.times, function.velocities)
        index = self.plot.grabbed(start, places, function.times)
        if index is not None:  # A pick that is moved keeps its own η.
            picks = Picks({cmp: VelocityFunction([function.picks[index]])})
        points = picks_of(self.store, cmp, partial(self._pick_at, picks=picks))
        return hold(self.store, self.plot, start, points, index)


class SpectrumPane(_PickingPane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Spectrum")
        titles = {name: measure.title for name, measure in MEASURES.items()}
        self.measure = Choice(Setting(self.store, "scan", "measure"), titles)
        self.controls.addWidget(self.measure)
        self.overlays = OverlayMenu(self.store)
        self.controls.addWidget(self.overlays)

    def command(self) -> Call:
        state = self.store.state
        return call("spectrum", cmp=state.cmp, kind=state.view.slowness_axis and "slowness")

    def _receive(self, trial: Trial, cmp: int) -> None:
        if self.shown_cmp is None:
            self._frame_events(trial.picture)
        super()._receive(trial, cmp)

    def _frame_events(self, picture: Picture) -> None:
        """Near-surface records often hold reflections in their first tenth only."""
        first, last = self.links.time.extent
        end = first + 1.5 * (last_event(picture) - first)
        if first < end < (first + last) / 2:
            self.links.time.show(first, max(end, first + (last - first) / 10))
            self.store.said.emit("Zoomed to the reflections. F shows the whole record.")

    def draw(self, state: State) -> None:
        self._request_overlays(state)
        self.follow_cmp(self._subscription, _spectrum)
        super().draw(state)


class TrialPane(_PickingPane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Trial stacks")
        self.kind = Combo(_TRIALS.values(), "What is tried at each velocity.")
        self.kind.currentIndexChanged.connect(self.refresh)
        self.controls.addWidget(self.kind)
        self.plot.released.connect(self.refresh)

    def command(self) -> Call:
        return call("spectrum", cmp=self.store.state.cmp, kind=self.shown_kind)

    @property
    def shown_kind(self) -> SpectrumKind:
        return [*_TRIALS][self.kind.currentIndex()]

    def draw(self, state: State) -> None:
        kind = self.shown_kind
        # A drag changes the reference, and the panel must not slide from under the pointer.
        if not self.plot.is_pressed:
            if kind in _ROUND_PICKS and not state.work.picks:
                self.show_empty("These trials vary the current function. Pick one first.")
                return
            self._request_overlays(state, is_relative=kind in _ROUND_PICKS)
            self._subscription.request(_trial(state, kind), state.cmp)
        super().draw(state)
