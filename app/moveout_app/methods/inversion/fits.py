"""How well the model explains the picks, horizon by horizon."""

from dataclasses import replace

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from moveout.base import MoveoutError
from moveout.methods.inversion import AnyInversion, fit_plot
from moveout_app.methods.inversion.model import InversionPane
from moveout_app.render.footer import Footer
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo

_FIT, _RESIDUALS, _TIMES = "Fit", "Residuals", "Times"
_PLOTS_AT_ONCE = 2


class FitsPane(InversionPane):
    shows_iterations = True

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Stacking-slowness anomaly Δwₛ")
        self.plots: list[PlotView] = []
        page, scroll, self._footer = QWidget(), QScrollArea(widgetResizable=True), Footer()
        self._stack = QVBoxLayout(page)
        self._stack.setContentsMargins(0, 0, 0, 0)
        self._stack.setSpacing(0)
        scroll.setWidget(page)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        self.form = Combo([_FIT, _RESIDUALS], "The picks with their prediction, or the difference.")
        self.form.activated.connect(self.show_again)
        self.controls.addWidget(self.form)
        self.column.addWidget(scroll)
        self.column.addWidget(self._footer)

    def show_inversion(self, inversion: AnyInversion) -> None:
        if not inversion.time_fits:
            self.form.removeItem(self.form.findText(_TIMES))
        elif self.form.findText(_TIMES) < 0:
            self.form.addItem(_TIMES)
        form = self.form.currentText()
        fits = inversion.time_fits if form == _TIMES else inversion.fits
        for _ in range(min(len(fits) - len(self.plots), _PLOTS_AT_ONCE)):
            self._add_plot()
        if len(self.plots) < len(fits):  # Plots are slow to make, so the rest wait their turn.
            QTimer.singleShot(10, self, self.show_again)
        for index, plot in enumerate(self.plots):
            plot.setVisible(index < len(fits))
            if index < len(fits):
                is_last = index == len(fits) - 1
                one = fit_plot(fits[index], form == _TIMES, form == _RESIDUALS)
                across = replace(one.across, is_shown=is_last)
                plot.draw(replace(one, across=across), self.store.state.unit)
                self._stack.setStretch(index, 4 if is_last else 3)

    def show_error(self, error: MoveoutError) -> None:
        """The model's pane gives the cause, once."""
        super().show_error(MoveoutError("There is no model for the present horizons."))

    def _add_plot(self) -> None:
        plot = self.watch(PlotView(self.links.distance, runs_down=False, wheel="x"))
        self.mark_cmp(plot)
        plot.setMinimumHeight(105)
        if not self.plots:
            self._footer.follow(plot)
        self._stack.addWidget(plot)
        self.plots.append(plot)
