"""The scan of velocity and η at the selected pick."""

import numpy as np
from PySide6.QtWidgets import QPushButton

from moveout.base import Job, job, together
from moveout.base.plots import Picture, spectrum_picture
from moveout.earth import Pick
from moveout.methods.semblance import EtaScan, eta_plot
from moveout_app.cli.calls import Call, call
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.text import plain_label
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import State


class EtaPane(Pane):
    """A click or a drag gives the selected pick that velocity and η; its time stays."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "η scan")
        self.scan: EtaScan | None = None
        self._picture: Picture | None = None
        self._shown_cmp: int | None = None
        self.plot = self.add_plot(PlotView(runs_down=False))
        self.verdict = plain_label(wrap=True)
        self.verdict.setMargin(6)
        self.column.addWidget(self.verdict)
        self.fit = QPushButton("Fit")
        self.fit.setToolTip("Give the pick the best time, velocity and η.")
        self.fit.clicked.connect(self._take_fit)
        self.controls.addWidget(self.fit)
        self._subscription = self.subscribe(context.workers.gather, self.title, self._receive)
        self.plot.on_press = self._press
        self.plot.hovered.connect(self._point)
        self.plot.released.connect(self.refresh)

    def command(self) -> Call | None:
        state = self.store.state
        pick = state.selected_pick
        return pick and call("spectrum", cmp=state.cmp, kind="eta", time=pick.time)

    def forget(self) -> None:
        self.scan = self._picture = self._shown_cmp = None

    def draw(self, state: State) -> None:
        if not (pick := state.selected_pick):
            self.forget()
            self.fit.setEnabled(False)
            self.show_empty("Select a pick to scan its η: click it, or press ↑ or ↓.")
            return
        # The scan lies round the pick's velocity, and must not slide from under the pointer.
        if not self.plot.is_pressed:
            self._subscription.request(_scan(state, pick), state.cmp)
        if self.scan and self._picture:
            self.plot.draw(eta_plot(self._picture, pick, self.scan.best), state.unit)
            self.verdict.setText(str(self.scan.fit))
            self.fit.setEnabled(bool(self.scan.best and self._scanned_pick()))

    def _receive(self, found: tuple[EtaScan, Picture], cmp: int) -> None:
        (self.scan, self._picture), self._shown_cmp = found, cmp
        self.caption.setText(f"{self.title}, {self.scan.pick.time:.3f} s")
        self.refresh()

    def _scanned_pick(self) -> Pick | None:
        """The selected pick, unless the scan in view is still that of another."""
        state = self.store.state
        pick, is_here = state.selected_pick, self._shown_cmp == state.cmp
        return pick if pick and is_here and self.scan and self.scan.pick.time == pick.time else None

    def _pick_at(self, pointer: Pointer) -> Pick:
        assert self.scan
        panel = self.scan.panel
        velocity = float(np.clip(pointer.x, *panel.across.values[[0, -1]]))
        eta = float(np.clip(pointer.y, *panel.down.values[[0, -1]]))
        return Pick(self.scan.pick.time, velocity, eta=round(eta, 3))

    def _point(self, pointer: Pointer | None) -> None:
        is_free = self._scanned_pick() and not self.plot.is_pressed
        self.links.trial.emit(self._pick_at(pointer) if pointer and is_free else None)

    def _press(self, start: Pointer) -> Gesture | None:
        if start.is_right or not self._scanned_pick():
            return None
        gesture = object()

        def drag(to: Pointer) -> None:
            self._replace("Set η", self._pick_at(to), gesture)

        drag(start)
        return Gesture(drag)

    def _take_fit(self) -> None:
        if self.scan and self.scan.best:
            self._replace("Fit η", self.scan.best)

    def _replace(self, text: str, pick: Pick, gesture: object = None) -> None:
        if old := self._scanned_pick():
            state = self.store.state
            function = state.function.removing(old).adding(pick)
            edits.set_function(self.store, text, state.cmp, function, pick, gesture)


def _scan(state: State, pick: Pick) -> Job[tuple[EtaScan, Picture]]:
    scan = state.session.eta_scan.job(pick.time, state.cmp)
    return together(scan, job(spectrum_picture, scan.part("panel")))
