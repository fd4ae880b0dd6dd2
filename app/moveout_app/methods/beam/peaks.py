"""A reflection's peak along the line, observed and ray-traced (Biondi's figures 2.13 to 2.16)."""

import math
from dataclasses import replace

import numpy as np

from moveout.base import Quantity, together
from moveout.methods.beam import LinePeaks, line_peak_plots
from moveout.methods.depth_model import chosen_model, model_in_prose, why_no_model
from moveout_app.cli.calls import Call, call
from moveout_app.methods.beam.controls import ViewMenu, checked_index
from moveout_app.render.view import PlotView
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
        self._model = ""
        plots = (PlotView(self.links.cmp, runs_down=down, wheel="x") for down in (False, True))
        self.plots = self.add_plots(*plots)
        self.mark_cmp(*self.plots)
        self.plots[1].show_axes(across=False)  # The axis between the two serves both.
        self.horizon, self.menu = Combo([]), ViewMenu("Whether the trend is taken out")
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

    def command(self) -> Call:
        return call("beam", kind="peaks")

    def forget(self) -> None:
        self.observed, self.traced = None, ""
        self._rays.reset()

    def draw(self, state: State) -> None:
        names = [one.name for one in state.work.horizons]
        self.horizon.offer(names, state.horizon.name if state.horizon else "")
        self.horizon.setVisible(bool(names))
        if (horizon := state.horizon) is None:
            self.forget()
            self.show_empty("Click a reflection's peak on the beam stack, then press Follow.")
            return
        self.show_waiting("Stacking the line…")
        line, asked = state.session, (self._subscription.wanted, self._rays.wanted)
        self._subscription.request(line.beam_peaks.job(horizon.name), horizon.name)
        if lack := why_no_model(state.session):
            self._rays.reset()
            self._receive_rays(lack)
        else:
            rays = together(line.traced_beam_peaks.job(horizon.name), chosen_model(line))
            self._rays.request(rays, horizon.name)
            if self._rays.wanted is not asked[1]:
                self._receive_rays("Tracing rays…")
        if self.observed and self._subscription.wanted is not asked[0]:
            self.mark_outdated(True)

    def _receive(self, peaks: LinePeaks, _name: object) -> None:
        self.observed = peaks
        self.mark_outdated(False)
        self._plot_peaks()

    def _receive_rays(self, result: object, _name: object = None) -> None:
        self.traced, self._model = result if isinstance(result, tuple) else (str(result), "")
        self._plot_peaks()

    def _plot_peaks(self) -> None:
        if not (observed := self.observed):
            return
        state, traced, notes = self.store.state, None, [str(self.traced)]
        if isinstance(self.traced, LinePeaks):
            traced = self.traced if np.array_equal(self.traced.cmps, observed.cmps) else None
            notes = [f"Rays through {model_in_prose(self._model)}"]
        if traced and math.isfinite(miss := observed.median_miss(traced)):
            notes.append(f"Median miss in full offset {state.unit.show(miss, Quantity.LENGTH)}")
        plots = line_peak_plots({"": (observed, traced)}, bool(checked_index(self.trend)))
        for view, plot in zip(self.plots, plots, strict=True):
            view.draw(replace(plot, notes=notes), state.unit)
