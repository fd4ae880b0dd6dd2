"""Lesson 3: the resonance, the sign reversal and the zeros of the transfer function."""

import math

import numpy as np

from moveout import synthetic
from moveout.base import Job, job
from moveout.methods.inversion import gain, normalised_cable
from moveout_app.lessons.controls import Slider, button, row
from moveout_app.lessons.fan import FanControls, tilt_plot
from moveout_app.lessons.resonance_plots import along_line_plot, layer_plot, transfer_plot
from moveout_app.lessons.scene import Scene, SceneLesson
from moveout_app.lessons.style import CABLE, RESULT, THEORY, inked
from moveout_app.lessons.view import LessonView
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.shell.panes.pane import Pane

_HEADLINES = {
    synthetic.WaveRegime.LONG: "A long wave: wₛ follows the rock, but only faintly.",
    synthetic.WaveRegime.BLIND: "Near a zero: the tilts cancel, and wₛ is blind to the layer.",
    synthetic.WaveRegime.REVERSED: "The sign is reversed: over slow rock, the gather looks fast.",
    synthetic.WaveRegime.RESONANT: "Resonance: near and far offsets tilt the line the same way.",
    synthetic.WaveRegime.SHORT: "A short wave: wₛ has the rock’s own sign again.",
}
_FIRST_K, _LAST_K = 0.1, 10.5
_DWELL_FRAMES = 20
_MOST_TERM = 1000


class ResonanceLesson(SceneLesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "resonance", _scene, swept="wavelength")
        # A short cable over a deep reflector resonates the hardest.
        self.fan = FanControls(anomaly=400, reflector=2000, cable=1000)
        self.wavelength = Slider("Wavelength λ", (70, 32000), 750)
        self.midpoint = Slider("Midpoint", (-1000, 1000), 0, 10)
        self.add(wavelength=self.wavelength, **self.fan.sliders, midpoint=self.midpoint)
        self.to_resonance = button("Resonance", "Set the wavelength of the strongest response")
        self.to_zero = button("Next zero", "Set the next wavelength that has no response")
        self.to_resonance.clicked.connect(self._go_to_resonance)
        self.to_zero.clicked.connect(self._go_to_zero)
        self.under_text.addWidget(row(self.to_resonance, self.to_zero))

        self.layer, self.tilt, self.transfer = LessonView(True), LessonView(), LessonView()
        self.along = LessonView(span=self.layer.plot.across)
        self.layer.on_press(self._press_layer)
        self.along.on_drag(lambda pointer: self.midpoint.set(pointer.x))
        self.transfer.on_drag(lambda pointer: self._go_to(min(pointer.x, _LAST_K)))
        self.arrange([self.layer, self.tilt], [self.along, self.transfer])

    def sweep(self) -> list[float]:
        """From long waves to short, with a pause at the resonance and at each zero."""
        marks = self.result.landmarks
        # The long waves are crowded into small k, so it starts gently.
        steps = *np.geomspace(_FIRST_K, 2, 20, endpoint=False), *np.linspace(2, _LAST_K, 50)
        pauses = [marks.resonance, *marks.zeros] * _DWELL_FRAMES
        return [self._wavelength_at(k) for k in sorted([*steps, *pauses])]

    def _wavelength_at(self, k: float) -> float:
        return math.pi * self.fan.effective_cable / k

    def _go_to(self, k: float) -> None:
        self.player.stop()
        self.wavelength.set(self._wavelength_at(max(k, _FIRST_K)))

    def _go_to_resonance(self) -> None:
        if self.result:
            self._go_to(self.result.landmarks.resonance)

    def _go_to_zero(self) -> None:
        if result := self.result:
            zeros = result.landmarks.zeros
            self._go_to(next((k for k in zeros if k > 1.001 * result.k), zeros[0]))

    def _press_layer(self, pointer: Pointer) -> Gesture:
        """The reflector and the layer move up and down; anywhere else, the gather moves along."""
        fan, reach = self.fan, 12 * self.layer.plot.pixel[1]
        if abs(pointer.y - fan.reflector.value) < reach:
            return Gesture(drag=lambda to: fan.reflector.set(to.y))
        if abs(pointer.y - fan.anomaly.value) < max(reach, synthetic.LAYER_THICKNESS / 2):
            return Gesture(drag=lambda to: fan.anomaly.set(min(to.y, fan.lowest)))
        self.midpoint.set(pointer.x)
        return Gesture(drag=lambda to: self.midpoint.set(to.x))


def _scene(
    wavelength: float, anomaly: float, reflector: float, cable: float, midpoint: float
) -> Job[Scene]:
    fan = synthetic.Fan(cable, reflector)
    return job(_describe, job(synthetic.sinusoid_response, fan, anomaly, wavelength, midpoint))


def _describe(result: synthetic.SinusoidResponse) -> Scene:
    delay = synthetic.LAYER_AMPLITUDE * synthetic.LAYER_THICKNESS / result.fan.depth
    # Room for the fit at any wavelength, so that the scale holds through a sweep.
    most = 3.4 * delay * result.gather.times[-1] ** 2
    plots = (
        layer_plot(result),
        tilt_plot(result.gather, -most, most),
        along_line_plot(result),
        transfer_plot(result),
    )
    figures = (
        f"λ = {result.wavelength:.0f} m = {math.pi / result.k:.2f} {inked('L′', CABLE)}, and "
        f"Δwₛ = {inked(f'{result.gain:+z.2f}', RESULT)} Δwᵢₙ."
    )
    return Scene(_HEADLINES[result.regime], figures, plots, result, _working(result))


def _working(result: synthetic.SinusoidResponse) -> tuple[str, ...]:
    """Toldi's equation 4.20, with the present value of each term."""
    depth, cable, thickness = result.fan.depth, result.fan.cable, synthetic.LAYER_THICKNESS
    shape = inked(f"{result.gain / (thickness * gain(depth, cable)):z.3f}", THEORY)
    sine, cosine = result.terms
    terms = f"{sine:z.3f} {'+' if cosine >= 0 else '−'} {abs(cosine):.3f} = "
    return (
        f"Δwₛ / Δwᵢₙ = (15 zᵣ Δz / L²) F = (15 × {depth:.0f} × {thickness:.0f} / {cable:.0f}²) "
        f"× {shape} = {inked(f'{result.gain:+z.2f}', RESULT)}",
        "F = [(2+2c)k⁴ − (6+34c)k² + 72c] sin k / k⁵ + [(6+10c)k² − 72c] cos k / k⁴",
        f"F = {terms if abs(sine) < _MOST_TERM else ''}{shape}, for k = πL′/λ = {result.k:.2f} and "
        f"c = (L / 2zᵣ)² = {normalised_cable(depth, cable):.3f}",
    )
