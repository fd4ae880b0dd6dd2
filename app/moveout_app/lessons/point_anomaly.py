"""Lesson 2: a point anomaly in the fan, the impulse response, and the effective cable."""

import numpy as np

from moveout import synthetic
from moveout.base import Job, job
from moveout.base.plots import Curve, Plot, PlotAxis, Points, colours
from moveout_app.lessons.controls import Slider
from moveout_app.lessons.fan import FanControls, fan_plot, tilt_plot
from moveout_app.lessons.scene import Scene, SceneLesson
from moveout_app.lessons.style import CABLE, GREY, RESULT, SLOW, THEORY, inked, percent
from moveout_app.lessons.view import (
    MIDPOINT,
    ZERO_ACROSS,
    ZERO_DOWN,
    LessonView,
    big_dot,
    change_axis,
    note,
    rays,
)
from moveout_app.render.gestures import Pointer
from moveout_app.shell.panes.pane import Pane

_REACH = 1700.0
_UNSEEN = 5e-5
"""A Δw_s that is shown as 0.00%."""


class PointAnomalyLesson(SceneLesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "point_anomaly", _scene, swept="position")
        self.fan = FanControls(anomaly=600, reflector=1600, cable=2000)
        self.position = Slider("Anomaly position", (-1600, 1600), 520, 10)
        self.add(position=self.position, **self.fan.sliders)

        self.rays, self.tilt = LessonView(True), LessonView()
        self.response = LessonView(span=self.rays.plot.across)
        self.rays.on_drag(self._move)
        self.arrange(
            [self.rays, self.tilt], [self.response, self.tilt], heights=(6, 5), widths=(3, 2)
        )

    def _move(self, pointer: Pointer) -> None:
        self.position.set(pointer.x)
        self.fan.anomaly.set(min(pointer.y, self.fan.lowest))


def _scene(position: float, anomaly: float, reflector: float, cable: float) -> Job[Scene]:
    fan = synthetic.Fan(cable, reflector)
    return job(_describe, job(synthetic.point_response, fan, position, anomaly))


def _describe(result: synthetic.PointResponse) -> Scene:
    body, gather = result.body, result.gather
    struck = np.array([] if result.struck_offset is None else [result.struck_offset])
    fan = fan_plot("The fan", _REACH, result.fan, 0, body.z).adding(
        Curve(*rays(struck, 0, 0, result.fan.depth), SLOW, 4),
        Points(body.y, body.z, SLOW, 22, edge=colours.ON_SPECTRUM, label="a slow body"),
    )
    highest = 1.1 * max((gather.squares - gather.times**2).max(), 0.007)
    plots = fan, tilt_plot(gather, -0.25 * highest, highest), _response_plot(result)
    figures = (
        f"Δwₛ = {inked(percent(gather.change), RESULT)} at this gather. At {body.z:.0f} m, "
        f"L′ = {inked(f'{result.effective_cable:.0f} m', CABLE)} of L = {result.fan.cable:.0f} m."
    )
    return Scene(_headline(result), figures, plots, result)


def _response_plot(result: synthetic.PointResponse) -> Plot:
    midpoints = np.concatenate([[-2 * _REACH], result.midpoints, [2 * _REACH]])
    top = 1.15 * max(result.impulse.max(), 0.005)
    ends = result.body.y + result.effective_cable * np.array([-0.5, 0.5])
    layers = (
        ZERO_ACROSS,
        ZERO_DOWN,
        Curve(midpoints, np.pad(result.fitted, 1), RESULT, 4, label="fit"),
        Curve(result.midpoints, result.impulse, THEORY, 2.5, is_dashed=True, label="Toldi’s 4.18"),
        Curve(ends, -0.55 * top, CABLE, 4),
        big_dot(0, result.gather.change, RESULT),
        note(ends[1], -0.55 * top, "L′", CABLE, (-0.2, 0.5)),
        note(0, np.inf, "this gather", GREY, (1.03, 0)),
    )
    across, down = PlotAxis(*MIDPOINT, (-_REACH, _REACH)), change_axis(-0.7 * top, top)
    return Plot(across, down, layers, "The response", runs_down=False)


def _headline(result: synthetic.PointResponse) -> str:
    if result.struck_offset is None:
        return "Outside the fan: no ray of this gather strikes its centre."
    verb = "rises" if result.gather.change > 0 else "falls"
    if abs(result.gather.change) < _UNSEEN:
        verb = "hardly changes"
    return f"It delays the ray of offset {result.struck_offset:.0f} m, and wₛ {verb}."
