"""The line's traces by shot, receiver or common offset, and their amplitude spectrum."""

from dataclasses import replace
from typing import get_args

import numpy as np
from PySide6.QtCore import Signal

from moveout.base import Job, job, together
from moveout.base.plots import Picture
from moveout.files import GatherDomain, sort_traces
from moveout.methods.conditioning import (
    AmplitudeSpectrum,
    BrowsedGather,
    amplitude_spectrum_plot,
    browsed_plot,
)
from moveout_app.methods.conditioning.killing import set_killed
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo, Setting, Tick, Track
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_KILLING_HINTS = "Click or drag to kill traces.", "The right button brings them back."


class BrowserPane(Pane):
    """`shown` is the gather in view."""

    needs_cmps = False
    moved = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Traces")
        self.shown: BrowsedGather | None = None
        self.domain = Combo(
            ["By shot", "By receiver", "By common offset"], "How the traces are sorted."
        )
        self.slider = Track(0, 99)
        self.slider.setMinimumWidth(200)
        self.slider.setToolTip("Move along the line. ← and → go one gather at a time.")
        self.kills = Tick("Kill", "A click or a drag kills traces, for every method.")
        self.domain.currentIndexChanged.connect(self.moved)
        self.slider.valueChanged.connect(self.moved)
        self.moved.connect(self.refresh)
        self.kills.toggled.connect(self.refresh)
        for control in (self.kills, self.domain, self.slider):
            self.controls.addWidget(control)
        self.plot = self.add_plot(PlotView())
        self.plot.on_press = self._press
        self._subscription = self.subscribe(
            context.workers.line, "Sorting the traces", self._receive
        )

    @property
    def subject(self) -> tuple[GatherDomain, int]:
        return get_args(GatherDomain)[self.domain.currentIndex()], self.slider.value()

    def gather(self, state: State) -> Job[BrowsedGather]:
        domain, index = self.subject
        return job(BrowsedGather.of, job(sort_traces, state.survey, domain), index)

    def step(self, direction: int) -> None:
        self.slider.setValue(self.slider.value() + direction)

    def forget(self) -> None:
        self.shown = None
        self.plot.clear()
        self.domain.setCurrentIndex(0)
        self.slider.setValue(0)

    def draw(self, state: State) -> None:
        gather, looks = self.gather(state), (state.is_levelled, state.view.clip)
        picture = job(BrowsedGather.picture, gather, state.work.processing, *looks)
        self._subscription.request(together(gather, picture), self.subject)
        if self.shown and self.plot.picture:
            self._show(self.shown, self.plot.picture)

    def kill_gather(self) -> None:
        """Kill all the traces in view or, if they are all killed, bring them back."""
        if self.shown:
            killed, numbers = self.store.state.work.processing.killed, self.shown.all_numbers
            if killed.holds(numbers - 1).all():
                set_killed(self.store, "Restore gather", killed.removing(numbers))
            else:
                set_killed(self.store, "Kill gather", killed.adding(numbers))

    def _receive(self, found: tuple[BrowsedGather, Picture], _subject: object) -> None:
        is_first, gather = self.shown is None, found[0]
        self.shown = gather
        self._show(*found)
        keys, index = gather.keys, gather.index
        key = self.store.state.unit.show(keys.values[index], keys.quantity)
        self.caption.setText(f"{keys.name} {key}   ({index + 1} of {keys.values.size})")
        self.slider.setMaximum(keys.values.size - 1)
        if is_first and self.store.state.is_area:  # Shots at its edge keep only a few traces.
            self.slider.setValue(gather.fullest)

    def _show(self, gather: BrowsedGather, picture: Picture) -> None:
        state, hints = self.store.state, _KILLING_HINTS * self.kills.isChecked()
        plot = browsed_plot(gather, picture, state.work.processing.killed, state.view.wiggle)
        self.plot.draw(plot, state.unit, *hints)

    def _press(self, start: Pointer) -> Gesture | None:
        if self.shown and self.kills.isChecked():
            return self._kill_from(start, self.shown)
        if self.shown and self.shown.across.name == "CMP":
            return self.go_to(start)
        return None

    def _kill_from(self, start: Pointer, gather: BrowsedGather) -> Gesture:
        before, places, gesture = (
            self.store.state.work.processing.killed,
            gather.across.values,
            object(),
        )

        def drag(to: Pointer) -> None:
            low, high = sorted(places[np.abs(places - at.x).argmin()] for at in (start, to))
            numbers = gather.numbers[(places >= low) & (places <= high)]
            if start.is_right:
                set_killed(self.store, "Restore traces", before.removing(numbers), gesture)
            else:
                set_killed(self.store, "Kill traces", before.adding(numbers), gesture)

        drag(start)
        return Gesture(drag)


class AmplitudeSpectrumPane(Pane):
    """That of the browser's gather, with the band-pass to drag."""

    needs_cmps = False

    def __init__(self, context: Context, browser: BrowserPane) -> None:
        super().__init__(context, "Amplitude spectrum")
        self._browser = browser
        self._spectrum: AmplitudeSpectrum | None = None
        self.plot = self.add_plot(PlotView(runs_down=False, wheel="x"))
        self.plot.on_press = self._press
        self._subscription = self.subscribe(context.workers.line, self.title, self._receive)
        browser.moved.connect(self.refresh)

    def forget(self) -> None:
        self._spectrum = None
        self.plot.clear()

    def draw(self, state: State) -> None:
        processing = state.work.processing
        spectrum = job(BrowsedGather.spectrum, self._browser.gather(state), processing)
        self._subscription.request(spectrum, self._browser.subject)
        if self._spectrum:  # The corners follow a drag at once, ahead of the curve.
            shown = replace(self._spectrum, band=(processing.low_cut, processing.high_cut))
            self.plot.draw(amplitude_spectrum_plot(shown), state.unit, "Drag the cuts.")

    def _receive(self, spectrum: AmplitudeSpectrum, _subject: object) -> None:
        self._spectrum = spectrum
        self.refresh()

    def _press(self, start: Pointer) -> Gesture | None:
        """Take the cut under the pointer, or else the one on its side of the peak."""
        if not self._spectrum:
            return None
        low, high = (Setting(self.store, "processing", name) for name in ("low_cut", "high_cut"))
        drawn = [cut for cut in (low, high) if cut.value]
        held = self.plot.grabbed(start, [cut.value for cut in drawn], start.y)
        middle = np.clip(self._spectrum.peak, low.value, high.value or np.inf)
        cut = (low if start.x < middle else high) if held is None else drawn[held]
        if start.is_right:
            cut.set(0.0)
            return None
        gesture = object()

        def drag(to: Pointer) -> None:
            frequency = float(f"{to.x:.2g}")
            is_apart = low.value < frequency if cut is high else frequency < (high.value or np.inf)
            if is_apart:
                cut.set(frequency, gesture)

        if held is None:
            drag(start)
        return Gesture(drag)
