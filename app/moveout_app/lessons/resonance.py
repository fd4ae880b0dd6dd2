"""Lesson 3: the resonance, the sign reversal and the zeros of the transfer function."""

import math

from PySide6.QtGui import QKeySequence, QShortcut

from moveout import synthetic
from moveout.base import job
from moveout_app.lessons.controls import Slider, button, row
from moveout_app.lessons.fan import FanControls, tilt_plot
from moveout_app.lessons.lesson import Lesson
from moveout_app.lessons.resonance_plots import along_line_plot, layer_plot, transfer_plot
from moveout_app.lessons.style import CABLE, RESULT, THEORY, inked
from moveout_app.lessons.sweep import FIRST_K, LAST_K, Sweep
from moveout_app.lessons.view import LessonView
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.shell.panes.pane import Pane

_HEADLINES = {
    synthetic.WaveRegime.LONG: "A long wave: w_s follows the rock, but only faintly.",
    synthetic.WaveRegime.BLIND: "A zero: the tilts cancel, and w_s is blind to the layer.",
    synthetic.WaveRegime.REVERSED: "The sign is reversed: over slow rock, the gather looks fast.",
    synthetic.WaveRegime.RESONANT: "Resonance: near and far offsets tilt the line the same way.",
    synthetic.WaveRegime.SHORT: "A short wave: w_s has the rock’s own sign again.",
}


class ResonanceLesson(Lesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "resonance")
        self.result: synthetic.SinusoidResponse | None = None
        self._subscription, self._midpoint = self.subscribe(self._show), 0.0
        self.geometry_controls, self.sweep = FanControls(400), Sweep(self)
        self.wavelength = Slider("Wavelength λ", (70, 32000), 1400)
        self._swept_to = 0.0
        self._add_controls()

        self.layer, self.tilt, self.transfer = LessonView(True), LessonView(), LessonView()
        self.along = LessonView(span=self.layer.plot.across)
        self.layer.on_press(self._press_layer)
        self.along.on_drag(self._move_gather)
        self.transfer.on_drag(lambda pointer: self._go_to(min(pointer.x, LAST_K)))
        for index, view in enumerate((self.layer, self.tilt, self.along, self.transfer)):
            self.grid.addWidget(view, *divmod(index, 2))
        for index in range(2):
            self.grid.setRowStretch(index, 1)
            self.grid.setColumnStretch(index, 1)

    def ask(self) -> None:
        controls = self.geometry_controls
        layer = controls.anomaly.value, self.wavelength.value
        self._subscription.request(
            job(synthetic.sinusoid_response, controls.fan, *layer, self._midpoint)
        )

    def stop(self) -> None:
        self.sweep.stop()
        super().stop()

    def reset(self) -> None:
        self.sweep.stop()
        super().reset()
        self._move_gather(Pointer(0, 0))

    def _add_controls(self) -> None:
        self.play = button("▶ Sweep", "From long waves to short, with a pause at each landmark")
        self.to_resonance = button("Resonance", "Set the wavelength of the strongest response")
        self.to_zero = button("Next zero", "Set the next wavelength that has no response")
        self.add(self.wavelength, *self.geometry_controls.sliders)
        self.add(row(self.to_resonance, self.to_zero), self.play)
        self.play.clicked.connect(self._play_or_pause)
        self.to_resonance.clicked.connect(self._go_to_resonance)
        self.to_zero.clicked.connect(self._go_to_zero)
        QShortcut(QKeySequence("Space"), self, self._play_or_pause)
        self.wavelength.moved.connect(self.sweep.stop)
        self.sweep.moved.connect(self._follow_sweep)
        self.sweep.running.connect(
            lambda is_on: self.play.setText("❚❚ Pause (Space)" if is_on else "▶ Sweep (Space)")
        )
        self.sweep.stop()

    def _set_k(self, k: float) -> None:
        controls = self.geometry_controls
        self.wavelength.set(math.pi * controls.fan.effective_cable(controls.anomaly.value) / k)

    def _follow_sweep(self, k: float) -> None:
        self._set_k(k)
        self._swept_to = self.wavelength.value

    def _play_or_pause(self) -> None:
        if self.sweep.is_running:
            self.sweep.stop()
        else:
            self.sweep.start(resume=self.wavelength.value == self._swept_to)

    def _go_to(self, k: float) -> None:
        self.sweep.stop()
        self._set_k(max(k, FIRST_K / 3))

    def _go_to_resonance(self) -> None:
        if self.result:
            self._go_to(self.result.landmarks.resonance)

    def _go_to_zero(self) -> None:
        if result := self.result:
            zeros = result.landmarks.zeros
            self._go_to(next((k for k in zeros if k > 1.001 * result.k), zeros[0]))

    def _move_gather(self, pointer: Pointer) -> None:
        self._midpoint = round(pointer.x, -1)
        self.changed.emit()

    def _press_layer(self, pointer: Pointer) -> Gesture:
        """The reflector and the layer move up and down; anywhere else, the gather moves along."""
        controls, reach = self.geometry_controls, 12 * self.layer.plot.pixel[1]
        if abs(pointer.y - controls.reflector.value) < reach:
            return Gesture(drag=lambda to: controls.reflector.set(to.y))
        if abs(pointer.y - controls.anomaly.value) < max(reach, synthetic.LAYER_THICKNESS / 2):
            return Gesture(drag=lambda to: controls.anomaly.set(min(to.y, controls.lowest)))
        self._move_gather(pointer)
        return Gesture(drag=self._move_gather)

    def _show(self, result: synthetic.SinusoidResponse) -> None:
        self.result, fan, marks = result, result.fan, result.landmarks
        self.sweep.stops = marks.resonance, *marks.zeros
        self.layer.draw(layer_plot(result))
        self.along.draw(along_line_plot(result))
        self.transfer.draw(transfer_plot(result))
        # Room for the fit at any wavelength, so that the scale holds through a sweep.
        most = (
            3
            * synthetic.LAYER_AMPLITUDE
            * synthetic.LAYER_THICKNESS
            / fan.depth
            * result.gather.times[-1] ** 2
        )
        self.tilt.draw(tilt_plot(result.gather, -most, most))
        self.say(
            _HEADLINES[result.regime],
            f"λ = {result.wavelength:.0f} m = {math.pi / result.k:.2f} {inked('L′', CABLE)}, "
            f"&nbsp; k = {inked(f'{result.k:.2f}', THEORY)}, &nbsp; "
            f"Δw_s = {inked(f'{round(result.gain, 2) + 0.0:+.2f}', RESULT)} Δw_in",
        )
