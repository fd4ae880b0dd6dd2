"""Lesson 2: a point anomaly in the fan, the impulse response, and the effective cable."""

import numpy as np

from moveout import synthetic
from moveout.base import job
from moveout.base.plots import Curve, Plot, PlotAxis, Points, colours
from moveout_app.lessons.controls import Slider
from moveout_app.lessons.fan import FanControls, fan_plot, tilt_plot
from moveout_app.lessons.lesson import Lesson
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


class PointAnomalyLesson(Lesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "point_anomaly")
        self.result: synthetic.PointResponse | None = None
        self._subscription, self.geometry_controls = self.subscribe(self._show), FanControls(600)
        self.position = Slider("Anomaly position", (-1600, 1600), 520, 10)
        self.add(self.position, *self.geometry_controls.sliders)

        self.fan, self.tilt = LessonView(True), LessonView()
        self.response = LessonView(span=self.fan.plot.across)
        self.fan.on_drag(self._move)
        self.grid.addWidget(self.fan, 0, 0)
        self.grid.addWidget(self.response, 1, 0)
        self.grid.addWidget(self.tilt, 0, 1, 2, 1)
        for index, (height, width) in enumerate(((6, 3), (5, 2))):
            self.grid.setRowStretch(index, height)
            self.grid.setColumnStretch(index, width)

    def ask(self) -> None:
        controls = self.geometry_controls
        place = self.position.value, controls.anomaly.value
        self._subscription.request(job(synthetic.point_response, controls.fan, *place))

    def _move(self, pointer: Pointer) -> None:
        self.position.set(pointer.x)
        self.geometry_controls.anomaly.set(min(pointer.y, self.geometry_controls.lowest))

    def _show(self, result: synthetic.PointResponse) -> None:
        self.result, body, gather = result, result.body, result.gather
        struck = np.array([] if result.struck_offset is None else [result.struck_offset])
        self.fan.draw(
            fan_plot("The fan", _REACH, result.fan, 0, body.z).adding(
                Curve(*rays(struck, 0, 0, result.fan.depth), SLOW, 4),
                Points(body.y, body.z, SLOW, 22, edge=colours.ON_SPECTRUM, label="a slow body"),
            )
        )
        self.response.draw(_response_plot(result))
        highest = 1.1 * max((gather.squares - gather.times**2).max(), 0.007)
        self.tilt.draw(tilt_plot(gather, -0.25 * highest, highest))
        width = inked(f"{result.effective_cable:.0f} m", CABLE)
        self.say(
            _headline(result),
            f"Δw_s = {inked(percent(gather.change), RESULT)} at this gather. At {body.z:.0f} m, "
            f"L′ = {width} of L = {result.fan.cable:.0f} m.",
        )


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
    return Plot(across, down, layers, "The impulse response", runs_down=False)


def _headline(result: synthetic.PointResponse) -> str:
    if result.struck_offset is None:
        return "Outside the fan: no ray of this gather strikes its centre."
    verb = "rises" if result.gather.change > 0 else "falls"
    return f"It delays the ray of offset {result.struck_offset:.0f} m, and w_s {verb}."
