"""The L-curve: click it, or take its corner, to set the damping."""

from moveout.methods.inversion import LCurve, l_curve_plot
from moveout_app.cli.calls import Call, call
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Button, Setting
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State


class LCurvePane(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "L-curve")
        self.curve: LCurve | None = None
        self._damping = Setting(self.store, "inversion", "damping")
        self._subscription = self.subscribe(context.workers.line, "Inverting", self._receive)
        self.plot = self.add_plot(PlotView(runs_down=False))
        self.plot.on_press = self._press
        self.take_button = Button(
            "Take the suggestion", self._take, "Set the damping to that of the curve's corner."
        )
        self.controls.addWidget(self.take_button)

    def command(self) -> Call:
        return call("invert")

    def forget(self) -> None:
        self.curve = None

    def draw(self, state: State) -> None:
        if not state.work.horizons:
            self.forget()
            self.show_empty("Nothing is inverted yet.")
        else:
            self.show_waiting("Inverting…")
            self._subscription.request(state.session.l_curve.job())
        self.take_button.setEnabled(self.curve is not None)
        if self.curve:
            hint = "Before focusing. " * state.work.inversion.focus + "Click to set the damping."
            described = l_curve_plot(self.curve, state.unit, self._damping.value)
            self.plot.draw(described, state.unit, hint)
            self.take_button.setText(f"Take {100 * self.curve.suggested:g}%")

    def _receive(self, curve: LCurve, _subject: None) -> None:
        self.curve = curve
        self.refresh()

    def _take(self) -> None:
        if self.curve:
            self._damping.set(self.curve.suggested)

    def _press(self, start: Pointer) -> Gesture:
        gesture = object()

        def choose(pointer: Pointer) -> None:
            if not (curve := self.curve):
                return
            gaps = self.plot.distances(pointer, curve.misfits, curve.sizes)
            nearest = float(f"{curve.dampings[gaps.argmin()]:.2g}")
            is_at_corner = self.plot.grabbed(pointer, *curve.at(curve.suggested)) is not None
            self._damping.set(curve.suggested if is_at_corner else nearest, gesture)

        return Gesture(choose, lambda: choose(start))
