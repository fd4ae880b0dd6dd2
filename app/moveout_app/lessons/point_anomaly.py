"""Lesson 2: a point anomaly in the fan, the impulse response, and the effective cable."""

import numpy as np

from moveout.base import job
from moveout.synthetic.point_anomaly import PointResponse, point_response
from moveout_app.lessons.controls import Slider
from moveout_app.lessons.fan_views import FanControls, FanView, TiltView
from moveout_app.lessons.lesson import Lesson
from moveout_app.lessons.style import CABLE, GREY, RESULT, SLOW, THEORY, inked, percent
from moveout_app.lessons.view import CHANGE, MIDPOINT, View, rays
from moveout_app.render.view import Pointer
from moveout_app.shell.panes.pane import Pane

_REACH = 1700.0


class PointAnomalyLesson(Lesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "point_anomaly")
        self.result: PointResponse | None = None
        self._subscription, self.geometry_controls = self.subscribe(self._show), FanControls(600)
        self.position = Slider("Anomaly position", (-1600, 1600), 520, 10)
        self.add(self.position, *self.geometry_controls.sliders)

        view: View
        self.fan = view = FanView(f"The fan, and {inked('● a slow body', SLOW)}", _REACH)
        self.struck, self.body = view.line(SLOW, 4, 12), view.dots(SLOW, 22, 25, pen="w")
        view.on_drag(self._move)

        key = f"{inked('━ fit', RESULT)} {inked('- - Toldi’s 4.18', THEORY)}"
        title = f"The impulse response &nbsp;{key}"
        self.response = view = View(title, MIDPOINT, CHANGE, span=self.fan.plot.across)
        view.rule()
        view.rule(90)
        self.fitted, self._impulse = view.line(RESULT), view.line(THEORY, 2.5, 11, dashed=True)
        self.response_at_gather, self.width_bar = (
            view.dots(RESULT, 20, pen="w"),
            view.line(CABLE, 4),
        )
        self._width_note = view.note("L′", CABLE, (0, 0.5))
        self._gather_note = view.note("this gather", GREY, (1, 0))

        self.tilt = TiltView()
        self.grid.addWidget(self.fan, 0, 0)
        self.grid.addWidget(self.response, 1, 0)
        self.grid.addWidget(self.tilt, 0, 1, 2, 1)
        for index, (height, width) in enumerate(((6, 3), (5, 2))):
            self.grid.setRowStretch(index, height)
            self.grid.setColumnStretch(index, width)

    def ask(self) -> None:
        controls = self.geometry_controls
        place = self.position.value, controls.anomaly.value
        self._subscription.request(job(point_response, controls.fan, *place))

    def _move(self, pointer: Pointer) -> None:
        self.position.set(pointer.x)
        self.geometry_controls.anomaly.set(min(pointer.y, self.geometry_controls.lowest))

    def _show(self, result: PointResponse) -> None:
        self.result, body, gather = result, result.body, result.gather
        struck = np.array([] if result.struck_offset is None else [result.struck_offset])
        self.fan.show_fan(result.fan, 0, body.z)
        self.struck.setData(*rays(struck, 0, 0, result.fan.depth))
        self.body.setData([body.y], [body.z])

        midpoints = np.concatenate([[-2 * _REACH], result.midpoints, [2 * _REACH]])
        self.fitted.setData(midpoints, np.pad(result.fitted, 1))
        self._impulse.setData(result.midpoints, result.impulse)
        self.response_at_gather.setData([0], [gather.change])
        top = 1.15 * max(result.impulse.max(), 0.005)
        self.response.plot.down.set_extent(-0.7 * top, top)
        ends = body.y + result.effective_cable * np.array([-0.5, 0.5])
        self.width_bar.setData(ends, np.full(2, -0.55 * top))
        self._width_note.setPos(ends[1], -0.55 * top)
        self._gather_note.setPos(0, top)

        highest = 1.1 * max((gather.squares - gather.times**2).max(), 0.007)
        self.tilt.show_gather(gather, -0.25 * highest, highest)
        width = inked(f"{result.effective_cable:.0f} m", CABLE)
        self.say(
            _headline(result),
            f"Δw_s = {inked(percent(gather.change), RESULT)} at this gather. At {body.z:.0f} m, "
            f"L′ = {width} of L = {result.fan.cable:.0f} m.",
        )


def _headline(result: PointResponse) -> str:
    if result.struck_offset is None:
        return "Outside the fan: no ray of this gather strikes its centre."
    verb = "rises" if result.gather.change > 0 else "falls"
    return f"It delays the ray of offset {result.struck_offset:.0f} m, and w_s {verb}."
