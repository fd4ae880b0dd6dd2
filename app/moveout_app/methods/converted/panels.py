"""Semblance of several supergathers side by side, under the locus of possible PSSP peaks."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QWidget

from moveout.base import job, snap_to_peak, together
from moveout.base.plots import Plot, colours, vertical_lines
from moveout.methods.converted import ConvertedSearch, locus_plots
from moveout_app.cli.calls import Call, call
from moveout_app.render.footer import Footer
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.span import Span
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Setting
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_SNAP_PIXELS = 14, 9
_STRIP_PAUSE_MS = 50
_HINT = "Trial velocity: click to move", colours.TRIAL


class PanelsPane(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Supergathers")
        self.search: ConvertedSearch | None = None
        self.strips: list[PlotView] = []
        self._velocities, self._trial = Span(), Setting(self.store, "converted", "trial_velocity")
        row, footers, self._scale, self._key = QWidget(), QHBoxLayout(), Footer(), Footer()
        self._scale.has_key = self._key.has_bar = False
        self._row = QHBoxLayout(row)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.setSpacing(0)
        footers.addWidget(self._scale, 2)
        footers.addWidget(self._key, 3)
        self.column.addWidget(row, 1)
        self.column.addLayout(footers)
        self._subscription = self.subscribe(
            context.workers.line, "Searching for PSSP", self._receive
        )

    def command(self) -> Call:
        return call("converted")

    def forget(self) -> None:
        self.search = None

    def draw(self, state: State) -> None:
        self.show_waiting("Searching…")
        search = state.session.search_converted.job()
        plots = job(locus_plots, search, state.view.panel_clip)
        self._subscription.request(together(search, plots))
        QTimer.singleShot(_STRIP_PAUSE_MS, self, self._add_ahead)
        if self.search:
            velocity = self._trial.value or self.search.trial_velocity
            for strip in self.strips:
                strip.set_handle("trial", vertical_lines(velocity, colours.TRIAL))

    def _receive(self, found: tuple[ConvertedSearch, tuple[Plot, ...]], _subject: None) -> None:
        (self.search, plots), unit = found, self.store.state.unit
        if self.search.lacks_water and not self.search.candidate:
            self.show_empty(self.search.describe(unit))
            return
        while len(self.strips) < len(plots):
            self._add_strip()
        self._velocities.set_extent(*plots[0].limits(0))
        for index, strip in enumerate(self.strips):
            strip.setVisible(index < len(plots))
            # The first also holds the time axis.
            self._row.setStretch(index, 1000 // len(plots) + 45 * (index == 0))
            # A hidden one is drawn too, lest the footer keep its old colour bar.
            plot = plots[min(index, len(plots) - 1)]
            strip.draw(replace(plot, down=replace(plot.down, is_shown=index == 0)), unit, _HINT)
        self.caption.setText(self.search.describe(unit))
        self.refresh()

    def _add_ahead(self) -> None:
        """Plots are slow to make, so they are made one by one while the search runs."""
        if self.store.has_line and len(self.strips) < self.store.state.work.converted.panels:
            self._add_strip()
            self.strips[-1].hide()
            QTimer.singleShot(_STRIP_PAUSE_MS, self, self._add_ahead)

    def _add_strip(self) -> None:
        strip = self.watch(PlotView(self._velocities, self.links.time, wheel="y"))
        strip.on_press = partial(self._press, strip)
        strip.setMinimumWidth(60)
        self._scale.follow(strip)
        self._key.follow(strip)
        self._row.addWidget(strip)
        self.strips.append(strip)

    def _press(self, strip: PlotView, start: Pointer) -> Gesture:
        gesture = object()

        def try_velocity(at: Pointer) -> None:
            velocity = at.x
            if strip.picture and self.store.state.view.snap != at.shift:
                reach = np.multiply(strip.pixel, _SNAP_PIXELS)
                velocity = snap_to_peak(strip.picture.panel, at.x, at.y, *reach)[0]
            metres = self.store.state.unit.metres
            self._trial.set(0.0 if start.is_right else round(velocity / metres) * metres, gesture)

        try_velocity(start)
        return Gesture(try_velocity)
