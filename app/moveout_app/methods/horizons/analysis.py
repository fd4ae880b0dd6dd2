"""The chosen horizon's semblance by midpoint and slowness, with its curve and quality."""

import numpy as np

from moveout.base import Quantity
from moveout.base.plots import Picture, colours, where
from moveout.earth import POOR_QUALITY, Horizon
from moveout_app.methods.stacking import jobs as recipes
from moveout_app.methods.stacking.sections import PICK_AGAIN, LinePane
from moveout_app.render.marks import pen
from moveout_app.render.view import Gesture, PlotView, Pointer
from moveout_app.shell.panes.context import Context
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import CurveTool, State


class HorizonAnalysisPane(LinePane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Horizon velocity analysis", None, colours.COHERENCE)
        self._shown_name = ""
        self.curve = self.plot.curve(pen(colours.OUTLINE, 1.6))
        self._redrawn = self.plot.curve(pen(colours.PICK, 2.4), 11)
        self._poor = self.plot.points(size=4, pen=None, brush=colours.DOUBT)
        self._excluded = self.plot.points(size=7, symbol="x", pen=None, brush=colours.ON_SPECTRUM)
        self.quality_plot = strip = self.watch(PlotView(self.links.cmp, runs_down=False, wheel="x"))
        strip.frame.axis("bottom").hide()
        strip.setFixedHeight(56)
        strip.down.set_extent(0, 1.15)
        strip.down_axis.setTicks([[(POOR_QUALITY, "poor"), (1, "1")]])
        strip.curve(pen(colours.DOUBT, dashed=True)).setData([-1e7, 1e7], [POOR_QUALITY] * 2)
        self._quality = strip.curve(pen(colours.AUTOMATIC), fillLevel=0, brush="#2f9fd844")
        self._strip_marker = strip.marker()
        strip.on_press = super()._press
        self.column.insertWidget(1, strip)

    def draw(self, state: State) -> None:
        if state.horizon is None:
            self.show_empty("Click a reflector on the stack, or type its time, to follow it.")
            return
        self.mark_outdated(state.horizon in state.work.outdated_horizons, PICK_AGAIN)
        self.show_waiting("Scanning the horizon…")
        self._subscription.request(
            recipes.horizon_analysis(state, state.horizon), state.horizon.name
        )
        for marker in (self.marker, self._strip_marker):
            marker.setPos(state.cmp)
        if horizon := self._shown:
            cmps, slowness = horizon.cmps, horizon.slowness
            merged = f", on supergathers of {horizon.supergather}" * (horizon.supergather > 1)
            self.caption.setText(f"{self.title}: {horizon.name} at {horizon.time:.3f} s{merged}")
            self.curve.setData(cmps, where(~horizon.excluded, slowness))
            self._redrawn.setData(cmps, where(horizon.redrawn & ~horizon.excluded, slowness))
            self._poor.setData(cmps[horizon.poor], slowness[horizon.poor])
            self._excluded.setData(cmps[horizon.excluded], slowness[horizon.excluded])
            self._quality.setData(cmps, horizon.weights)

    @property
    def _shown(self) -> Horizon | None:
        """The horizon whose panel is in view."""
        horizons = self.store.state.work.horizons
        return next((one for one in horizons if one.name == self._shown_name), None)

    def _receive(self, picture: Picture, name: object) -> None:
        self._shown_name, unit = str(name), self.store.state.unit
        if picture.down != self.plot.down.extent and (horizon := self._shown):
            # The scan is far wider than the curve's variation, which is what the user judges.
            low, high = np.quantile(horizon.slowness, [0.02, 0.98])
            margin = max(high - low, 0.08 * high) / 2
            self.plot.down.set_extent(*picture.down)
            self.plot.down.show(low - margin, high + margin)
        super()._receive(picture, name)
        self.quality_plot.label(unit, ("CMP", Quantity.NUMBER), ("Quality", Quantity.NUMBER))
        self.refresh()

    def _press(self, start: Pointer) -> Gesture:
        gesture, horizon = super()._press(start), self._shown
        tool = CurveTool.EXCLUDE if start.is_right else self.store.state.view.curve_tool
        stroke, token = [start[:2]], object()

        def drag(to: Pointer) -> None:
            assert horizon
            if tool is CurveTool.REDRAW:
                # Going back over the stroke replaces that part of it.
                low, high = sorted((stroke[-1][0], to.x))
                kept = [point for point in stroke[:-1] if not low <= point[0] <= high]
                stroke[:] = [*kept, stroke[-1], to[:2]]
                edited = horizon.redrawing(*np.transpose(stroke))
            else:
                edited = horizon.excluding(start.x, to.x, tool is CurveTool.EXCLUDE)
            edits.replace_horizon(self.store, f"{tool.value} picks", horizon.name, edited, token)

        return Gesture(drag if horizon else None, gesture.click)
