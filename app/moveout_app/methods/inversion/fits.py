"""How well the model explains the picks, horizon by horizon."""

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from moveout.base import MoveoutError, Quantity, Unit
from moveout.base.plots import colours
from moveout.methods.inversion import HorizonFit, Inversion
from moveout_app.methods.inversion.model import InversionPane
from moveout_app.render.curves import LabelItems
from moveout_app.render.footer import Footer
from moveout_app.render.marks import pen
from moveout_app.render.span import Span
from moveout_app.render.thinning import Thinned
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo

_FIT, _RESIDUALS, _TIMES = "Fit", "Residuals", "Times"
_PLOTS_AT_ONCE = 2


class FitPlot(PlotView):
    def __init__(self, distance: Span) -> None:
        super().__init__(distance, runs_down=False, wheel="x")
        self.observed = self.points(5, size=4, pen=None, brush=colours.AUTOMATIC)
        self.predicted = self.curve(pen(colours.PICK, 1.8))
        self._points, self._curve = (
            Thinned(one, distance) for one in (self.observed, self.predicted)
        )
        self.cmp_marker, self.name = self.marker(), LabelItems(self, "#000000a0", (0, 0))
        self.setMinimumHeight(105)
        self.down_axis.setWidth(68)

    def show_fit(self, fit: HorizonFit, unit: Unit, is_last: bool, form: str = _FIT) -> None:
        value = ("Δt₀", Quantity.DELAY) if form == _TIMES else ("Δw_s", Quantity.SLOWNESS)
        self.label(unit, ("Distance", Quantity.LENGTH), value)
        self.frame.axis("bottom").setVisible(is_last)
        points, curve = fit.observed, fit.predicted
        if form == _RESIDUALS:
            points, curve = fit.residual, np.zeros(fit.y.size)
        reach = 1.15 * max(np.abs(points).max(), np.abs(curve).max())
        self.down.set_extent(-reach, reach)
        self._points.show(fit.y, points)
        self._curve.show(fit.y, curve)
        self.name.show([(self.across.extent[0], reach, f"{fit.name}: misfit {fit.misfit:.0%}")])


class FitsPane(InversionPane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Stacking-slowness anomaly Δw_s")
        self.plots: list[FitPlot] = []
        page, scroll, self._footer = QWidget(), QScrollArea(widgetResizable=True), Footer()
        self._stack = QVBoxLayout(page)
        self._stack.setContentsMargins(0, 0, 0, 0)
        self._stack.setSpacing(0)
        scroll.setWidget(page)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        self.form = Combo([_FIT, _RESIDUALS], "The picks with their prediction, or the difference.")
        self.form.activated.connect(self._show_again)
        self.controls.addWidget(self.form)
        self.column.addWidget(scroll)
        self.column.addWidget(self._footer)

    def _show_again(self) -> None:
        if self.inversion:
            self.show_inversion(self.inversion)
            self.refresh()

    def show_inversion(self, inversion: Inversion) -> None:
        if not inversion.time_fits:
            self.form.removeItem(self.form.findText(_TIMES))
        elif self.form.findText(_TIMES) < 0:
            self.form.addItem(_TIMES)
        form = self.form.currentText()
        fits = inversion.time_fits if form == _TIMES else inversion.fits
        if form == _RESIDUALS:
            self._footer.show_key(("Observed less predicted", colours.AUTOMATIC))
        else:
            self._footer.show_key(("Observed", colours.AUTOMATIC), ("Predicted", colours.PICK))
        for _ in range(min(len(fits) - len(self.plots), _PLOTS_AT_ONCE)):
            plot = FitPlot(self.links.distance)
            self.watch(plot).on_press = self.go_to
            self._stack.addWidget(plot)
            self.plots.append(plot)
        if len(self.plots) < len(fits):  # Plots are slow to make, so the rest wait their turn.
            QTimer.singleShot(10, self, self._show_again)
        for index, plot in enumerate(self.plots):
            plot.setVisible(index < len(fits))
            if index < len(fits):
                is_last = index == len(fits) - 1
                plot.show_fit(fits[index], self.store.state.unit, is_last, form)
                self._stack.setStretch(index, 4 if is_last else 3)

    def mark(self, distance: float) -> None:
        for plot in self.plots:
            plot.cmp_marker.setPos(distance)

    def show_error(self, error: MoveoutError) -> None:
        """The model's pane gives the cause, once."""
        super().show_error(MoveoutError("There is no model for the present horizons."))
