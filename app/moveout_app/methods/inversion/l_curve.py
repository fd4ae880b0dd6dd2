"""The L-curve: click it, or take its corner, to set the damping."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from moveout.base import Array, Quantity, job
from moveout.base.plots import colours
from moveout.methods.inversion import LCurve, describe_span, inversion_svd, l_curve
from moveout_app.render.curves import LabelItems
from moveout_app.render.footer import Footer
from moveout_app.render.marks import pen
from moveout_app.render.view import Gesture, PlotView, Pointer
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Setting
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_LABELLED = 0.001, 0.01, 0.1, 1.0


class LCurvePane(Pane):
    """The plot's coordinates are the base-10 logarithms of the values that the user reads."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "L-curve")
        self.curve: LCurve | None = None
        self._damping = Setting(self.store, "inversion", "damping")
        self._subscription = self.subscribe(context.workers.line, "Inverting", self._receive)
        self.plot, self._footer = PlotView(runs_down=False), Footer()
        self.plot.on_press = self._press
        self.links.fit_asked.connect(self.plot.across.fit)
        self.links.fit_asked.connect(self.plot.down.fit)
        self._line = self.plot.curve(pen(colours.AUTOMATIC, 1.8))
        self._decades = self.plot.points(15, size=5, pen=None, brush=colours.AUTOMATIC)
        self._corner = self.plot.points(size=15, pen=pen(colours.MUTE, 2), brush=None)
        self._present = self.plot.points(21, size=9, pen=None, brush=colours.PICK)
        self._names = LabelItems(self.plot, "#000000a0", (-0.2, 1))
        self.take_button = QPushButton("Take the suggestion")
        self.take_button.setToolTip("Set the damping to that of the curve's corner.")
        self.take_button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.take_button.clicked.connect(self._take)
        self.controls.addWidget(self.take_button)
        self.column.addWidget(self.plot)
        self.column.addWidget(self._footer)

    def forget(self) -> None:
        self.curve = None

    def draw(self, state: State) -> None:
        if not state.work.horizons:
            self.forget()
            self.show_empty("Nothing is inverted yet.")
        else:
            self.show_waiting("Inverting…")
            self._subscription.request(job(l_curve, inversion_svd(state.session)))
        self.take_button.setEnabled(self.curve is not None)
        if self.curve:
            self._present.setData(*self.places(self._damping.value))

    def places(self, *dampings: float) -> Array:
        """`[x | y, damping]` on the plot."""
        assert self.curve
        unit = self.store.state.unit
        scales = unit.scale(Quantity.FRACTION), unit.scale(Quantity.SLOWNESS)
        return np.log10(np.array([self.curve.at(one) for one in dampings]) * scales).T

    def _receive(self, curve: LCurve, _subject: None) -> None:
        self.curve, state, plot = curve, self.store.state, self.plot
        size = state.unit.label("Model size, rms", Quantity.SLOWNESS)
        plot.label(state.unit, ("Misfit (%)", Quantity.NUMBER), (size, Quantity.NUMBER))
        places = self.places(*curve.dampings)
        axes = plot.across_axis, plot.down_axis
        for span, axis, values in zip((plot.across, plot.down), axes, places, strict=True):
            margin = np.ptp(values) + 0.01
            span.set_extent(values.min() - 0.08 * margin, values.max() + 0.22 * margin)
            axis.setTicks([_logarithmic_ticks(*span.extent)])
        plot.down_axis.setWidth(72)
        self._line.setData(*places)
        self._corner.setData(*self.places(curve.suggested))
        x, y = self.places(*_LABELLED)
        self._decades.setData(x, y)
        self._names.show(zip(x, y, (f"{100 * one:g}%" for one in _LABELLED), strict=True))
        self.take_button.setText(f"Take {100 * curve.suggested:g}%")
        hint = "Click the curve to set the damping."
        if curve.stretch:
            hint = f"Of the picks {describe_span(curve.stretch, state.unit)} only."
        self._footer.show_key(
            ("Present damping", colours.PICK),
            ("Corner" if curve.has_corner else "No corner: the default", colours.MUTE),
            (f"Before focusing. {hint}" if state.work.inversion.focus else hint, ""),
        )
        self.refresh()

    def _take(self) -> None:
        if self.curve:
            self._damping.set(self.curve.suggested)

    def _press(self, start: Pointer) -> Gesture:
        token = object()

        def choose(pointer: Pointer) -> None:
            if not self.curve:
                return
            if self.plot.grabbed(pointer, *self.places(self.curve.suggested)) is not None:
                self._damping.set(self.curve.suggested, token)
                return
            offsets = (self.places(*self.curve.dampings).T - pointer[:2]) / self.plot.pixel
            nearest = self.curve.dampings[np.hypot(*offsets.T).argmin()]
            self._damping.set(float(f"{nearest:.2g}"), token)

        return Gesture(choose, lambda: choose(start))


def _logarithmic_ticks(low: float, high: float) -> list[tuple[float, str]]:
    """Round values at their logarithms: the coarsest series that gives a few."""
    decades = 10.0 ** np.arange(np.floor(low), np.ceil(high))
    for leads in ([1], [1, 2, 5], np.arange(1, 10), np.arange(1, 10, 0.2), np.arange(1, 10, 0.02)):
        values = np.outer(decades, leads).ravel()
        values = values[(values >= 10**low) & (values <= 10**high)]
        if values.size >= 3:
            break
    return [(float(np.log10(one)), f"{one:.3g}") for one in values[:: values.size // 8 + 1]]
