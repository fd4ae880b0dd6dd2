"""One plot of the chosen reflector's estimate."""

import pyqtgraph as pg

from moveout.base import Job
from moveout.base.plots import colours
from moveout.methods.amplitudes import (
    CHARTS,
    KINDS,
    Estimate,
    describe_layer,
    kinds,
    limits,
    line_chart,
)
from moveout_app.methods.amplitudes.base import AmplitudePane, Selection
from moveout_app.render.footer import Footer
from moveout_app.render.marks import pen
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.state.state import State

_COLOURS = colours.PICK, colours.AUTOMATIC, colours.NEUTRAL
_CURVE = colours.PREVIOUS
_NEXT_STEP = "Click a reflection on the shot's image."


class ChartPane(AmplitudePane):
    def __init__(self, context: Context, selection: Selection, title: str) -> None:
        super().__init__(context, selection, title)
        self.plot, self.footer = self.watch(PlotView(runs_down=False)), Footer()
        self.plot.down_axis.setWidth(72)
        self.points = [
            self.plot.points(20 - order, size=5, pen=None, brush=colour)
            for order, colour in enumerate(_COLOURS)
        ]
        self.curve = self.plot.curve(pen(_CURVE, 1.5, dashed=True), 25)
        self.zone = self.plot.add(
            pg.LinearRegionItem(movable=False, brush=f"{colours.MUTE}28", pen=pg.mkPen(None)), 1
        )
        self.column.addWidget(self.plot)
        self.column.addWidget(self.footer)
        self._shown: Estimate | None = None

    def draw(self, state: State) -> None:
        if state.work.amplitudes.reflectors:
            super().draw(state)
        else:
            self.forget()
            self.show_empty(_NEXT_STEP)

    def draw_shot(self, state: State, planned: Job) -> None:
        self.measure()
        if (estimate := self.estimate) and estimate is not self._shown:
            self._shown = estimate
            self._show(estimate, state)

    def _show(self, estimate: Estimate, state: State) -> None:
        make = CHARTS[self.title]
        chart = make(estimate, state.unit)
        self.plot.label(state.unit, chart.across, chart.up)
        self.plot.across.set_extent(*limits(chart.x, estimate))
        self.plot.down.set_extent(*limits(chart.y, estimate))
        for points, mask in zip(self.points, kinds(estimate), strict=True):
            points.setData(chart.x[mask], chart.y[mask])
        self.curve.setData(*chart.curve)
        self.zone.setVisible(bool(chart.zone))
        self.zone.setRegion(chart.zone or (0, 0))
        key = [*zip(KINDS, _COLOURS, strict=True), (chart.curve_name, _CURVE)]
        if make is line_chart:
            colour = colours.DOUBT if estimate.fit.is_poor else _CURVE
            key = [(describe_layer(estimate, state.unit), colour)]
            key += [("The fit is poor", "")] * estimate.fit.is_poor
        self.footer.show_key(*key, *[("Illuminated zone", colours.MUTE)] * bool(chart.zone))
