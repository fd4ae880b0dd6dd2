"""The Radon panel with its cut, the flattened gather and its parts, and the two spectra."""

from typing import Any

import numpy as np

from moveout.base import Array, Job, job, together
from moveout.base.plots import (
    Curve,
    Picture,
    amplitude_picture,
    colours,
    gather_picture,
    levelled,
    levelled_panel,
)
from moveout.earth import Picks
from moveout.methods.conditioning import part_picture, traces_plot
from moveout.methods.demultiple import (
    MultipleParts,
    radon_plot,
    trial_demultiple,
    with_demultiple,
    with_primaries,
)
from moveout.methods.radon import Radon
from moveout.methods.semblance import spectrum_plot
from moveout_app.cli.calls import Call, call
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.span import Span
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.display import as_spectrum
from moveout_app.shell.panes.fields import Setting
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State
from moveout_app.shell.window.auto_picking import pick_automatically

DEMULTIPLE = "processing.demultiple"


class _TrialPane(Pane):
    """Shows what the demultiple does, or would do, to the current CMP."""

    def __init__(self, context: Context, title: str, across: Span | None = None) -> None:
        super().__init__(context, title)
        self.plot = self.add_plot(PlotView(across, self.links.time, wheel="y"))
        self._subscription = self.subscribe(context.workers.gather, title, self._receive)
        self._found: tuple[Any, int] | None = None

    def command(self) -> Call:
        return call("demultiple", cmp=self.store.state.cmp)

    def forget(self) -> None:
        self._found = None
        self.plot.clear()

    def draw(self, state: State) -> None:
        if not trial_demultiple(state.session):
            self.forget()
            self._ask_for_picks()
            return
        self.show_waiting("Working…")
        self.follow_cmp(self._subscription, self._job)
        if self._found:
            self._show(*self._found, state)

    def _receive(self, found: Any, cmp: int) -> None:
        self._found = found, cmp
        self.name_cmp(cmp)
        self._show(found, cmp, self.store.state)

    def _ask_for_picks(self) -> None:
        self.show_empty("This needs picks of the primaries.")

    def _job(self, state: State) -> Job:
        raise NotImplementedError

    def _show(self, found: Any, cmp: int, state: State) -> None:
        raise NotImplementedError


class FlatPane(_TrialPane):
    """One `part` of the gather after NMO, on the grey scale of the whole."""

    def __init__(self, context: Context, title: str, part: str) -> None:
        super().__init__(context, title, context.links.offset)
        self._part = part
        self.links.trajectory.connect(self._show_parabola)

    def _job(self, state: State) -> Job[Picture]:
        parts = state.session.multiples.job(state.cmp)
        whole, part = (job(MultipleParts.flattened, parts, one) for one in ("whole", self._part))
        is_levelled = state.view.level  # Even with a gain set: these traces have not had it.
        shown = job(gather_picture, job(levelled, whole) if is_levelled else whole, state.view.clip)
        return job(part_picture, whole, part, shown, is_levelled)

    def _show(self, found: Picture, cmp: int, state: State) -> None:
        self.plot.draw(traces_plot(found, state.view.wiggle, has_bar=False), state.unit)

    def _show_parabola(self, path: tuple[Array, Array] | None) -> None:
        self.plot.set_handle("parabola", path and Curve(*path, colours.TRIAL, 1.6))


class RadonPane(_TrialPane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Radon")
        self.plot.on_press = self._press
        self.plot.hovered.connect(self._point)

    def _ask_for_picks(self) -> None:
        self.show_empty(
            "Multiples are what is slower than the primaries. Pick those on the Hyperbolic page.",
            "Pick the line automatically",
            lambda: pick_automatically(self.context, whole_line=True),
        )

    def _job(self, state: State) -> Job:
        radon = state.session.multiples.job(state.cmp).part("radon")
        panel = (
            job(levelled_panel, radon.part("panel")) if state.view.level else radon.part("panel")
        )
        return together(job(amplitude_picture, panel, state.view.clip), radon)

    def _show(self, found: tuple[Picture, Radon], cmp: int, state: State) -> None:
        plot = radon_plot(*found, state.work.processing.demultiple)
        self.plot.draw(plot, state.unit, "Drag the cut.")

    def _point(self, pointer: Pointer | None) -> None:
        path = None
        if pointer and self._found:
            far = self._found[0][1].curvatures.far
            offsets = np.linspace(*self.links.offset.extent, 81)
            path = offsets, pointer.y + pointer.x * (offsets / far) ** 2
        self.links.trajectory.emit(path)

    def _press(self, start: Pointer) -> Gesture | None:
        cut, gesture = Setting(self.store, DEMULTIPLE, "cut"), object()
        if not self._found:
            return None
        if start.is_right:
            cut.set(0.0)
            return None
        curvatures = self._found[0][1].curvatures

        def drag(to: Pointer) -> None:
            moveout = to.x / np.interp(to.y, curvatures.times, curvatures.of_moveout(1))
            cut.set(max(round(float(moveout), 4), self.store.state.survey.time.step), gesture)

        drag(start)
        return Gesture(drag)


class SpectrumPane(_TrialPane):
    """The velocity spectrum with or without the multiples, under the primaries' picks."""

    def __init__(self, context: Context, is_after: bool) -> None:
        super().__init__(context, "Spectrum after" if is_after else "Spectrum before")
        self._is_after = is_after

    def command(self) -> Call:
        return call("demultiple", ".png", cmp=self.store.state.cmp)

    def _job(self, state: State) -> Job[Picture]:
        settings = trial_demultiple(state.session)
        settings = settings if self._is_after else with_primaries(settings, Picks())
        return as_spectrum(with_demultiple(state.session, settings).spectrum.job(state.cmp), state)

    def _show(self, found: Picture, cmp: int, state: State) -> None:
        picks = trial_demultiple(state.session).velocities
        self.plot.draw(spectrum_plot(found, cmp, picks), state.unit)
