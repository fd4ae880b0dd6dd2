"""The chosen horizon's semblance by midpoint and slowness, with its curve and quality."""

from dataclasses import replace

import numpy as np

from moveout.base import Panel, Unit, job
from moveout.base.plots import Picture, PlotAxis, colours, spectrum_picture
from moveout.earth import Horizon
from moveout.methods.horizons import horizon_quality_plot, horizon_spectrum_plot
from moveout_app.cli.calls import Call, call
from moveout_app.methods.stacking.sections import PICK_AGAIN, LinePane
from moveout_app.render.gestures import Gesture, Pointer, extended
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import CurveTool, State


class HorizonAnalysisPane(LinePane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Horizon velocity analysis", None, colours.COHERENCE)
        self._shown_name = ""
        self._picture: Picture | None = None
        self.quality_plot = strip = self.watch(PlotView(self.links.cmp, runs_down=False, wheel="x"))
        strip.setFixedHeight(56)
        self.mark_cmp(strip)
        self.plot.on_press = self._press
        self.column.insertWidget(1, strip)
        self.give_way(strip, below=(480, 200))
        self.choice = Combo([], "The horizon whose picks are shown.")
        self.choice.textActivated.connect(lambda name: self.store.update(horizon_name=name))
        self.choice.setSizeAdjustPolicy(Combo.SizeAdjustPolicy.AdjustToContents)
        self.controls.addWidget(self.choice)

    def command(self) -> Call:
        horizon = self.store.state.horizon
        assert horizon, "A pane with no horizon is empty."
        return call("horizons", analysis=horizon.name)

    def draw(self, state: State) -> None:
        names = [one.name for one in state.work.horizons]
        self.choice.offer(names, state.horizon.name if state.horizon else "")
        self.choice.setVisible(bool(names))
        if state.horizon is None:
            self.show_empty("Follow a reflector on the Horizons page, and its picks appear here.")
            return
        self.mark_outdated(state.horizon in state.work.outdated_horizons, PICK_AGAIN)
        self.show_waiting("Scanning the horizon…")
        spectrum = state.session.horizon_spectrum.job(state.horizon.name)
        self._subscription.request(job(_spectrum_picture, spectrum), state.horizon.name)
        picture = self._picture
        if picture and (horizon := self._shown):
            merged = f", on supergathers of {horizon.supergather}" * (horizon.supergather > 1)
            self.caption.setText(f"{self.title}: {horizon.name} at {horizon.time:.3f} s{merged}")
            if self.plot.needs_drawing(picture, horizon, state.unit):
                self._draw_horizon(picture, horizon, state.unit)

    def forget(self) -> None:
        self._picture = None

    @property
    def _shown(self) -> Horizon | None:
        """The horizon whose panel is in view."""
        horizons = self.store.state.work.horizons
        return next((one for one in horizons if one.name == self._shown_name), None)

    def _receive(self, picture: Picture, name: object) -> None:
        self._picture, self._shown_name = picture, str(name)
        self.refresh()

    def _draw_horizon(self, picture: Picture, horizon: Horizon, unit: Unit) -> None:
        is_new_scan, quality = (
            picture.down != self.plot.down.extent,
            horizon_quality_plot([horizon]),
        )
        self.plot.draw(horizon_spectrum_plot(picture, horizon), unit)
        self.quality_plot.draw(replace(quality, across=PlotAxis("CMP", is_shown=False)), unit)
        if is_new_scan:  # It is far wider than the curve's variation, which the user judges.
            low, high = np.quantile(horizon.slowness, [0.02, 0.98])
            margin = max(high - low, 0.08 * high) / 2
            self.plot.down.show(low - margin, high + margin)

    def _press(self, start: Pointer) -> Gesture:
        horizon = self._shown
        tool = CurveTool.EXCLUDE if start.is_right else self.store.state.view.curve_tool
        stroke, token = [start[:2]], object()

        def drag(to: Pointer) -> None:
            assert horizon
            if tool is CurveTool.REDRAW:
                stroke[:] = extended(stroke, to[:2])
                edited = horizon.redrawing(*np.transpose(stroke))
            else:
                edited = horizon.excluding(start.x, to.x, tool is CurveTool.EXCLUDE)
            edits.replace_horizon(self.store, f"{tool.value} picks", horizon.name, edited, token)

        return Gesture(drag if horizon else None, self.go_to(start).click)


def _spectrum_picture(panel: Panel) -> Picture:
    """With a name for the slowness that fits the pane's height."""
    return spectrum_picture(replace(panel, down=replace(panel.down, name="Slowness")))
