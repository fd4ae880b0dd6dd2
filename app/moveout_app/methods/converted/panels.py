"""Semblance of several supergathers side by side, under the locus of possible PSSP peaks."""

from functools import partial

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QWidget

from moveout.base import Unit, snap_to_peak
from moveout.base.plots import colours
from moveout_app.methods.converted import jobs as converted_recipes
from moveout_app.methods.converted.jobs import SearchView
from moveout_app.render.curves import LabelItems
from moveout_app.render.footer import Footer
from moveout_app.render.images import PictureItem
from moveout_app.render.marks import pen
from moveout_app.render.span import Span
from moveout_app.render.view import Gesture, PlotView, Pointer
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Setting
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_SNAP_PIXELS = 14, 9
_STRIP_PAUSE_MS = 50


class _Strip:
    """One supergather's plot."""

    def __init__(self, plot: PlotView) -> None:
        self.plot, self.image = plot, PictureItem(plot)
        self.locus = plot.curve(pen(colours.ON_SPECTRUM, 1.4))
        self._fitted = plot.curve(pen(colours.PREVIOUS, 1.4, dashed=True))
        self.peak = plot.points(size=17, pen=pen(colours.PICK, 2), brush=None)
        self.trial = plot.marker()
        self._name, self._cmp = LabelItems(plot, "#000000a0", (0, 0)), 0
        plot.setMinimumWidth(60)
        plot.box.sigRangeChanged.connect(self._place_name)

    def show(self, view: SearchView, index: int, unit: Unit) -> None:
        search, peak = view.search, view.search.peaks[index]
        self.image.show(view.pictures[index], unit, colours.COHERENCE)
        self.locus.setData(search.locus.velocities, search.locus.times)
        self._fitted.setData(search.fitted.velocities, search.fitted.times)
        self.peak.setData(*([[peak.velocity], [peak.time]] if peak else [[], []]))
        self._cmp = search.cmps[index]
        self._place_name()

    def _place_name(self, *_: object) -> None:
        self._name.show([(self.plot.across.shown[0], self.plot.down.shown[0], f"CMP {self._cmp}")])


class PanelsPane(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Supergathers")
        self.view: SearchView | None = None
        self.strips: list[_Strip] = []
        self._velocities, self._trial = Span(), Setting(self.store, "converted", "trial_velocity")
        row, footers, self._scale, self._key = QWidget(), QHBoxLayout(), Footer(), Footer()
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

    def forget(self) -> None:
        self.view = None

    def draw(self, state: State) -> None:
        self.show_waiting("Searching…")
        self._subscription.request(converted_recipes.search(state))
        QTimer.singleShot(_STRIP_PAUSE_MS, self, self._add_ahead)
        if self.view:
            for strip in self.strips:
                strip.trial.setPos(self._trial.value or self.view.search.trial_velocity)

    def _receive(self, view: SearchView, _subject: None) -> None:
        self.view, unit, count = view, self.store.state.unit, len(view.pictures)
        while len(self.strips) < count:
            self._add_strip()
        self._velocities.set_extent(*view.pictures[0].across)
        for index, strip in enumerate(self.strips):
            strip.plot.setVisible(index < count)
            # The first also holds the time axis.
            self._row.setStretch(index, 1000 // count + 45 * (index == 0))
            if index < count:
                strip.show(view, index, unit)
        self.caption.setText(view.search.describe(unit))
        self._scale.show_scale(view.pictures[0], unit, colours.COHERENCE)
        slopes = "Only slopes past the critical p." if view.search.is_post_critical else ""
        self._key.show_key(
            ("Locus, rms", colours.NEUTRAL),
            ("Locus at these offsets", colours.PREVIOUS),
            ("Peak on it", colours.PICK),
            ("Trial velocity: click to move", colours.TRIAL),
            (slopes, ""),
        )
        self.refresh()

    def _add_ahead(self) -> None:
        """Plots are slow to make, so they are made one by one while the search runs."""
        if self.store.has_line and len(self.strips) < self.store.state.work.converted.panels:
            self._add_strip()
            self.strips[-1].plot.hide()
            QTimer.singleShot(_STRIP_PAUSE_MS, self, self._add_ahead)

    def _add_strip(self) -> None:
        strip = _Strip(self.watch(PlotView(self._velocities, self.links.time, wheel="y")))
        strip.plot.on_press = partial(self._press, strip)
        strip.plot.frame.axis("left").setVisible(not self.strips)
        self._row.addWidget(strip.plot)
        self.strips.append(strip)

    def _press(self, strip: _Strip, start: Pointer) -> Gesture:
        gesture = object()

        def try_velocity(at: Pointer) -> None:
            velocity = at.x
            if strip.image.picture and self.store.state.view.snap != at.shift:
                reach = np.multiply(strip.plot.pixel, _SNAP_PIXELS)
                velocity = snap_to_peak(strip.image.picture.panel, at.x, at.y, *reach)[0]
            metres = self.store.state.unit.metres
            self._trial.set(0.0 if start.is_right else round(velocity / metres) * metres, gesture)

        try_velocity(start)
        return Gesture(try_velocity)
