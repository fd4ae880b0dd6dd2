"""Lesson 5: the skewed fan of a dipping reflector."""

import math
from dataclasses import replace

import numpy as np

from moveout.base import Quantity, job
from moveout.base.plots import colours, pictures
from moveout.synthetic.dipping_fan import DEPTH, LONGEST_CABLE, DippingFan, dipping_fan
from moveout.synthetic.uniform import VELOCITY
from moveout_app.lessons.controls import Slider
from moveout_app.lessons.lesson import Lesson
from moveout_app.lessons.style import CABLE, GREY, RESULT, inked
from moveout_app.lessons.view import DISTANCE, OFFSET, Section, View, rays
from moveout_app.render.view import Gesture, Pointer
from moveout_app.shell.panes.pane import Pane

_TOP, _BOTTOM, _REACH = -40.0, 1700.0, 1600.0
_RAYS = 7

Fans = tuple[DippingFan, DippingFan, pictures.Picture]


def _with_flat(dipping: DippingFan, flat: DippingFan) -> Fans:
    """The colours are scaled to the flat fan, so that they hold still as the dip changes."""
    level = 3 * float(flat.row.values[:, 0].max())
    picture = pictures.signed_picture(dipping.row)
    return dipping, flat, replace(picture, levels=(-level, level))


class DipLesson(Lesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "dip")
        self.result: DippingFan | None = None
        self._subscription = self.subscribe(self._show)
        self.dip = Slider("Dip α", (-35, 35), 20, 1, lambda degrees: f"{degrees:.0f}°")
        self.cable = Slider("Cable length L", (1000, LONGEST_CABLE), 2400, 50)
        self.cut = Slider("Depth of the cut", (100, 1400), 600, 20)
        self.add(self.dip, self.cable, self.cut)

        view: View
        self.fan = view = Section(f"One row of G, and {inked('● reflection points', RESULT)}")
        self.rays, self.reflector = view.line("#50545c", 1.5), view.line(colours.OUTLINE, 5, 12)
        self.points, self._cut_line = view.dots(RESULT, 11, pen="k"), view.rule(0, CABLE, 3, 15)
        view.rule(90, GREY, 1)
        view.on_drag(self._tilt)
        view.plot.on_press = self._press
        view.plot.box.sigResized.connect(self._keep_angles_true)

        title = f"The cut: {inked('━ dipping', CABLE)} {inked('━ flat', GREY)}"
        self.profile = view = View(title, DISTANCE, ("G (1/km²)", Quantity.NUMBER))
        view.rule()
        view.plot.across_axis.setTicks([[(y, str(y)) for y in (-1000, 0, 1000)]])
        self._flat_cut, self.dipping_cut = view.line(GREY, 3), view.line(CABLE, 4, 11)

        title, moved = "Reflection-point dispersal", ("Up-dip by", Quantity.LENGTH)
        self.dispersal = view = View(title, OFFSET, moved)
        view.frame((0, LONGEST_CABLE), (-30, 900))
        self._dispersal = view.line(RESULT)

        self.grid.addWidget(self.fan, 0, 0, 2, 1)
        self.grid.addWidget(self.profile, 0, 1)
        self.grid.addWidget(self.dispersal, 1, 1)
        self.grid.setColumnStretch(0, 9)
        self.grid.setColumnStretch(1, 5)

    def ask(self) -> None:
        dipping, flat = (
            job(dipping_fan, math.radians(dip), self.cable.value) for dip in (self.dip.value, 0)
        )
        self._subscription.request(job(_with_flat, dipping, flat), self.cut.value)

    def _keep_angles_true(self) -> None:
        box = self.fan.plot.box
        shape = max(box.width(), 1) / max(box.height(), 1)
        reach = max(_REACH, shape * (_BOTTOM - _TOP) / 2)
        self.fan.frame((-reach, reach), (_TOP, _TOP + 2 * reach / shape))

    def _press(self, pointer: Pointer) -> Gesture:
        if abs(pointer.y - self.cut.value) < 12 * self.fan.plot.pixel[1]:
            return Gesture(drag=lambda to: self.cut.set(to.y))
        return Gesture(drag=self._tilt)

    def _tilt(self, pointer: Pointer) -> None:
        if abs(pointer.x) > 100:  # It turns about the point under the midpoint.
            self.dip.set(math.degrees(math.atan((pointer.y - DEPTH) / pointer.x)))

    def _show(self, fans: Fans) -> None:
        result, flat, picture = fans
        self.result, some = result, np.linspace(0, result.offsets.size - 1, _RAYS).astype(int)
        self.fan.show_picture(picture)
        points = result.point_y[some], result.point_z[some]
        self.rays.setData(*rays(result.offsets[some], 0, *points))
        self.points.setData(*points)
        ends = np.array([-4, 4]) * _REACH
        self.reflector.setData(ends, result.reflector.depth_at(ends))
        self._cut_line.setPos(self.cut.value)

        layer, y = result.row.down.nearest(self.cut.value), result.row.across.values
        cuts = np.array([one.row.values[:, layer] for one in (result, flat)])
        self.dipping_cut.setData(y, cuts[0])
        self._flat_cut.setData(y, cuts[1])
        margin = 0.08 * np.ptp(cuts)
        self.profile.frame((-_REACH, _REACH), (cuts.min() - margin, cuts.max() + margin))
        self._dispersal.setData(result.offsets, result.dispersal)
        spread = f"{result.dispersal[-1]:.0f} m"
        self.say(
            f"The reflection points spread up-dip over {spread}."
            if result.reflector.dip
            else "With no dip, every offset reflects at one point.",
            f"Rock of {VELOCITY:.0f} m/s stacks at v / cos α = "
            f"{inked(f'{result.stacking_velocity:.0f} m/s', RESULT)}.",
        )
