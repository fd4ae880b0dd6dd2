"""A reflection's peak along the line, observed and ray-traced (Biondi's figures 2.13 to 2.16)."""

import math
from functools import partial

import numpy as np

from moveout.base import Quantity
from moveout.base.plots import colours
from moveout.methods.beam import LinePeaks
from moveout_app.methods.beam import jobs as beam_recipes
from moveout_app.methods.beam.controls import ViewMenu, chosen
from moveout_app.render.footer import Footer
from moveout_app.render.marks import pen
from moveout_app.render.view import Gesture, PlotView, Pointer
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State
from moveout_app.shell.workers.threads import Subscription


class PeakPane(Pane):
    """The reflection is the chosen horizon. A click moves every pane to that CMP."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Peak along the line")
        self.observed: LinePeaks | None = None
        self.traced: LinePeaks | str = ""
        self.plots = [
            self.watch(PlotView(self.links.cmp, runs_down=runs_down, wheel="x"))
            for runs_down in (False, True)
        ]
        self.dots = [plot.points(size=4, pen=None, brush=colours.AUTOMATIC) for plot in self.plots]
        self.curves = [plot.curve(pen(colours.PICK, 1.8), 25) for plot in self.plots]
        self._markers, self.footer = [plot.marker() for plot in self.plots], Footer()
        for plot in self.plots:
            plot.on_press = self._press
            self.column.addWidget(plot)
        self.column.addWidget(self.footer)
        self.plots[1].frame.axis("top").hide()  # The axis between the two serves both.
        self.horizon, self.menu = (
            Combo([]),
            ViewMenu("Whether the trend is taken out"),
        )
        self.horizon.setToolTip("The horizon whose peak is followed")
        self.horizon.setSizeAdjustPolicy(Combo.SizeAdjustPolicy.AdjustToContents)
        self.trend = self.menu.add_choices(["Offset and time", "Both less a straight line"])
        self.controls.addWidget(self.horizon)
        self.controls.addWidget(self.menu)
        self.horizon.textActivated.connect(lambda name: self.store.update(horizon_name=name))
        self.menu.changed.connect(self._plot_peaks)
        self._subscription = self.subscribe(context.workers.line, self.title, self._receive)
        self._rays = Subscription(
            context.workers.line, "Tracing rays", self._receive_rays, self._receive_rays
        )

    def forget(self) -> None:
        self.observed, self.traced = None, ""
        self._rays.reset()

    def draw(self, state: State) -> None:
        names = [one.name for one in state.work.horizons]
        if names != [self.horizon.itemText(k) for k in range(self.horizon.count())]:
            self.horizon.clear()
            self.horizon.addItems(names)
        self.horizon.setVisible(bool(names))
        if (horizon := state.horizon) is None:
            self.forget()
            self.show_empty("Click a reflection's peak on the beam stack, then press Follow.")
            return
        self.horizon.setCurrentText(horizon.name)
        self.show_waiting("Stacking the line…")
        asked = self._subscription.wanted, self._rays.wanted
        self._subscription.request(beam_recipes.observed(state, horizon), horizon.name)
        if lack := beam_recipes.missing_model(state):
            self._rays.reset()
            self._receive_rays(lack)
        else:
            self._rays.request(beam_recipes.predicted(state, horizon), horizon.name)
            if self._rays.wanted is not asked[1]:
                self._receive_rays("Tracing rays…")
        if self.observed and self._subscription.wanted is not asked[0]:
            self.mark_outdated(True)
        for marker in self._markers:
            marker.setPos(state.cmp)

    def _press(self, start: Pointer) -> Gesture:
        return Gesture(click=partial(self.store.go_to, start.x))

    def _receive(self, peaks: LinePeaks, _name: object) -> None:
        self.observed = peaks
        self.mark_outdated(False)
        self._plot_peaks()

    def _receive_rays(self, result: object, _name: object = None) -> None:
        self.traced = result if isinstance(result, LinePeaks) else str(result)
        self._plot_peaks()

    def _plot_peaks(self) -> None:
        if not (observed := self.observed):
            return
        unit, shown = self.store.state.unit, [observed]
        key = [("Observed", colours.AUTOMATIC), (str(self.traced), "")]
        if isinstance(self.traced, LinePeaks) and np.array_equal(self.traced.cmps, observed.cmps):
            shown.append(self.traced)
            source, miss = self.store.state.work.layers.source, observed.median_miss(self.traced)
            key[1] = f"Rays in the model: {source.title}", colours.PICK
            if math.isfinite(miss):
                key.append((f"Median miss in full offset {unit.show(miss, Quantity.LENGTH)}", ""))
        self.footer.show_key(*key)
        names = [("Half-offset", Quantity.LENGTH), ("Time", Quantity.TIME)]
        if chosen(self.trend):
            shown = [one.less_trend_of(observed) for one in shown]
            names = [
                ("Half-offset less trend", Quantity.LENGTH),
                ("Time less trend", Quantity.DELAY),
            ]
        rows = [one.half_offsets for one in shown], [one.times for one in shown]
        for plot, dots, curve, name, values in zip(
            self.plots, self.dots, self.curves, names, rows, strict=True
        ):
            plot.label(unit, ("CMP", Quantity.NUMBER), name)
            low, high = np.nanmin(values), np.nanmax(values)
            plot.down.set_extent(low - 0.05 * (high - low), high + 0.05 * (high - low))
            found = np.isfinite(values[0])
            dots.setData(observed.cmps[found], values[0][found])
            curve.setData(*(observed.cmps, values[1]) if values[1:] else ([], []))
