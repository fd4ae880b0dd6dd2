"""How well the model explains the picks: in a few words, and horizon by horizon."""

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QFrame, QPlainTextEdit, QScrollArea, QSlider, QVBoxLayout, QWidget

from moveout.data.errors import MoveoutError
from moveout.data.units import Quantity, Unit
from moveout.inversion.result import HorizonFit, Inversion
from moveout_app.panes.context import Context
from moveout_app.panes.fields import Number, Setting, form
from moveout_app.panes.model import InversionPane
from moveout_app.panes.pane import Pane
from moveout_app.plots import colours
from moveout_app.plots.curves import Labels
from moveout_app.plots.footer import Footer
from moveout_app.plots.plot import Plot
from moveout_app.plots.span import Span
from moveout_app.state.state import State
from moveout_app.workers import recipes
from moveout_app.workers.lanes import Feed

_NOTCHES_PER_DECADE = 40


class FitPlot(Plot):
    def __init__(self, distance: Span) -> None:
        super().__init__(distance, runs_down=False, wheel="x")
        self.observed = self.points(5, size=4, pen=None, brush=colours.AUTOMATIC)
        self.predicted = self.curve(colours.pen(colours.PICK, 1.8))
        self.cmp_marker, self._name = self.marker(), Labels(self, "#000000a0", (0, 0))
        self.setMinimumHeight(105)

    def show_fit(self, fit: HorizonFit, unit: Unit, is_last: bool) -> None:
        self.label(unit, ("Distance", Quantity.LENGTH), ("Δw_s", Quantity.SLOWNESS))
        self.plotItem.showAxis("bottom", is_last)
        reach = 1.15 * max(np.abs(fit.observed).max(), np.abs(fit.predicted).max())
        self.down.set_extent(-reach, reach)
        self.observed.setData(fit.y, fit.observed)
        self.predicted.setData(fit.y, fit.predicted)
        self._name.show([(self.across.extent[0], reach, fit.name)])


class FitsPane(InversionPane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Stacking-slowness anomaly Δw_s")
        self.plots: list[FitPlot] = []
        page, scroll, footer = QWidget(), QScrollArea(widgetResizable=True), Footer()
        self._stack = QVBoxLayout(page)
        self._stack.setContentsMargins(0, 0, 0, 0)
        self._stack.setSpacing(0)
        scroll.setWidget(page)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        footer.show_key(("Observed", colours.AUTOMATIC), ("Predicted", colours.PICK))
        self.column.addWidget(scroll)
        self.column.addWidget(footer)

    def show_inversion(self, inversion: Inversion) -> None:
        fits = inversion.fits
        while len(self.plots) < len(fits):
            plot = FitPlot(self.links.distance)
            self.watch(plot).on_press = self.go_to
            self._stack.addWidget(plot)
            self.plots.append(plot)
        for index, plot in enumerate(self.plots):
            plot.setVisible(index < len(fits))
            if index < len(fits):
                is_last = index == len(fits) - 1
                plot.show_fit(fits[index], self.store.state.unit, is_last)
                self._stack.setStretch(index, 4 if is_last else 3)

    def mark(self, distance: float) -> None:
        for plot in self.plots:
            plot.cmp_marker.setPos(distance)

    def show_error(self, error: MoveoutError) -> None:
        """The model's pane gives the cause, once."""
        super().show_error(MoveoutError("There is no model for the present horizons."))


class InversionSettingsPane(Pane):
    has_figure = False

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Inversion")
        store = self.store
        self._damping, self._gesture = Setting(store, "inversion", "damping"), object()
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(-3 * _NOTCHES_PER_DECADE, 0)
        self.slider.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.slider.sliderPressed.connect(self._begin_slide)
        self.slider.valueChanged.connect(self._slide)
        damping = Number(store, "inversion", "damping", Quantity.FRACTION, (0.01, 100), 1, 2)
        layers = Number(store, "inversion", "layers", Quantity.NUMBER, (0, 100), zero="automatic")
        cutoff = Number(
            store, "inversion", "cutoff", Quantity.LENGTH, (0, 1e6), 100, 1, "automatic"
        )
        self.summary = QPlainTextEdit(readOnly=True)
        self.summary.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.column.setContentsMargins(4, 0, 4, 4)
        self.column.setSpacing(6)
        self.column.addWidget(
            form(
                "",
                ("Damping", damping, "A share of the largest singular value."),
                ("", self.slider, "Less damping fits the picks better, and their noise too."),
                ("Layers", layers, "By default, four to a horizon."),
                (
                    "Cut-off",
                    cutoff,
                    "Shorter wavelengths taper off. By default, two Fresnel widths.",
                ),
            )
        )
        self.column.addWidget(self.summary)
        self._feed = Feed(context.lanes.line, "Inverting", self._sum_up, lambda _: self.forget())

    def forget(self) -> None:
        self._feed.reset()
        self.summary.clear()

    def draw(self, state: State) -> None:
        self.reveal()
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(_NOTCHES_PER_DECADE * np.log10(self._damping.value)))
        if state.work.horizons:
            self._feed.request(recipes.inversion(state))
        else:
            self.forget()

    def _begin_slide(self) -> None:
        self._gesture = object()

    def _slide(self, notch: int) -> None:
        self._damping.set(float(f"{10 ** (notch / _NOTCHES_PER_DECADE):.3g}"), self._gesture)

    def _sum_up(self, inversion: Inversion, _subject: None) -> None:
        unit, panel, problem = self.store.state.unit, inversion.relative, inversion.problem
        at = np.unravel_index(np.abs(panel.values).argmax(), panel.values.shape)
        y, z, cutoff = (
            unit.show(length, Quantity.LENGTH)
            for length in (panel.across.values[at[0]], panel.down.values[at[1]], problem.cutoff)
        )
        peak = panel.values[at]
        lines = (
            f"The strongest anomaly is {abs(peak):.1%} {'slow' if peak > 0 else 'fast'}, "
            f"{y} along the line and {z} deep.",
            f"The misfit is {inversion.misfit:.0%} of the observed Δw_s.",
            f"{problem.grid.layers} layers, cut off at {cutoff}.",
            *(f"⚠ {warning}" for warning in inversion.warnings),
        )
        self.summary.setPlainText("\n\n".join(lines))
