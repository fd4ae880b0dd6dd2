"""The objective and the median miss, iteration by iteration."""

import numpy as np

from moveout.base import Quantity, Unit
from moveout.base.plots import colours
from moveout.methods.tomography import ANOMALY, BACKGROUND, FOCUS, START
from moveout_app.methods.tomography.base import EvidencePane
from moveout_app.methods.tomography.jobs import Evidence
from moveout_app.methods.tomography.run import TomographyRun
from moveout_app.render.footer import Footer
from moveout_app.render.marks import pen
from moveout_app.render.span import Span
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context

_STAGES = {
    START: colours.NEUTRAL,
    BACKGROUND: colours.AUTOMATIC,
    ANOMALY: colours.PICK,
    FOCUS: colours.MUTE,
}
_AXES = ("Objective", Quantity.FRACTION), ("Median miss in offset", Quantity.LENGTH)
_FEWEST_SHOWN = 10


class ObjectivePane(EvidencePane):
    def __init__(self, context: Context, run: TomographyRun) -> None:
        super().__init__(context, "Objective", run)
        self._iterations = Span()
        self.plots = [self.watch(PlotView(self._iterations, runs_down=False)) for _ in _AXES]
        self.curves = [plot.curve(pen(colours.NEUTRAL)) for plot in self.plots]
        self._dots = [plot.points(size=7, pen=None) for plot in self.plots]
        for plot in self.plots:
            self.column.addWidget(plot, 1)
        footer = Footer()
        footer.show_key(*((stage.capitalize(), colour) for stage, colour in _STAGES.items()))
        self.column.addWidget(footer)

    def show_evidence(self, evidence: Evidence, unit: Unit) -> None:
        stages, *columns = zip(*evidence.result.history, strict=True)
        numbers, brushes = np.arange(len(stages)), [_STAGES[stage] for stage in stages]
        self._iterations.set_extent(-0.5, max(len(stages), _FEWEST_SHOWN) - 0.5)
        shown = zip(self.plots, self.curves, self._dots, _AXES, columns, strict=True)
        for plot, curve, dots, axis, values in shown:
            plot.label(unit, ("Iteration", Quantity.NUMBER), axis)
            plot.across_axis.is_whole = True
            plot.down.set_extent(0, 1.08 * max(values))
            curve.setData(numbers, np.array(values))
            dots.setData(numbers, values, brush=brushes)
