"""Lesson 5: the skewed fan of a dipping reflector."""

import math
from dataclasses import replace

import numpy as np

from moveout import synthetic
from moveout.base import Job, Quantity, job
from moveout.base.plots import (
    Curve,
    Plot,
    PlotAxis,
    Points,
    colours,
    horizontal_lines,
    picture_plot,
    signed_picture,
    vertical_lines,
)
from moveout_app.lessons.controls import Slider
from moveout_app.lessons.scene import Scene, SceneLesson
from moveout_app.lessons.style import CABLE, GREY, RESULT, inked
from moveout_app.lessons.view import (
    DISTANCE,
    OFFSET,
    ZERO_ACROSS,
    LessonView,
    TrueScaleView,
    at_true_scale,
    rays,
)
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.shell.panes.pane import Pane

_TOP, _BOTTOM, _REACH = -40.0, 1700.0, 1600.0
_RAYS = 7


class DipLesson(SceneLesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "dip", _scene, swept="dip")
        self.dip = Slider("Dip α", (-35, 35), 20, 1, lambda degrees: f"{degrees:.0f}°")
        self.cable = Slider("Cable length L", (1000, synthetic.LONGEST_CABLE), 2400, 50)
        self.cut = Slider("Depth of the cut", (100, 1400), 600, 20)
        self.add(dip=self.dip, cable=self.cable, cut=self.cut)

        self.fan = TrueScaleView()
        self.profile, self.dispersal = LessonView(), LessonView()
        self.fan.on_press(self._press)
        self.arrange([self.fan, self.profile], [self.fan, self.dispersal], widths=(9, 5))

    def _press(self, pointer: Pointer) -> Gesture:
        if abs(pointer.y - self.cut.value) < 12 * self.fan.plot.pixel[1]:
            return Gesture(drag=lambda to: self.cut.set(to.y))
        return Gesture(drag=self._tilt)

    def _tilt(self, pointer: Pointer) -> None:
        if abs(pointer.x) > 100:  # It turns about the point under the midpoint.
            self.dip.set(math.degrees(math.atan((pointer.y - synthetic.DIPPING_DEPTH) / pointer.x)))


def _scene(dip: float, cable: float, cut: float) -> Job[Scene]:
    dipping, flat = (job(synthetic.fan_over_dip, math.radians(one), cable) for one in (dip, 0))
    return job(_describe, dipping, flat, cut)


def _describe(fan: synthetic.DippingFan, flat: synthetic.DippingFan, cut: float) -> Scene:
    return Scene(
        f"The reflection points spread up-dip over {fan.dispersal[-1]:.0f} m."
        if fan.reflector.dip
        else "With no dip, every offset reflects at one point.",
        f"Rock of {synthetic.UNIFORM_VELOCITY:.0f} m/s stacks at v / cos α = "
        f"{inked(f'{fan.stacking_velocity:.0f} m/s', RESULT)}.",
        (_fan_plot(fan, flat, cut), _cut_plot(fan, flat, cut), _dispersal_plot(fan)),
        fan,
    )


def _fan_plot(fan: synthetic.DippingFan, flat: synthetic.DippingFan, cut: float) -> Plot:
    """The colours are scaled to the flat fan, so that they hold still as the dip changes."""
    level = 3 * float(flat.row.values[:, 0].max())
    some = np.linspace(0, fan.offsets.size - 1, _RAYS).astype(int)
    y, z, ends = fan.point_y[some], fan.point_z[some], np.array([-4, 4]) * _REACH
    plot = picture_plot(
        replace(signed_picture(fan.row), levels=(-level, level)),
        colours.SIGNED,
        vertical_lines(0, GREY),
        Curve(*rays(fan.offsets[some], 0, y, z), "#50545c", 1.5),
        Curve(ends, fan.reflector.depth_at(ends), colours.OUTLINE, 5),
        horizontal_lines(cut, CABLE, 3),
        Points(y, z, RESULT, 11, edge=colours.OUTLINE, label="reflection points"),
        title="One row of G",
    )
    return at_true_scale(plot, (-_REACH, _REACH), (_TOP, _BOTTOM))


def _cut_plot(fan: synthetic.DippingFan, flat: synthetic.DippingFan, cut: float) -> Plot:
    layer, y = fan.row.down.nearest(cut), fan.row.across.values
    cuts = np.array([one.row.values[:, layer] for one in (flat, fan)])
    margin = 0.08 * np.ptp(cuts)
    return Plot(
        PlotAxis(*DISTANCE, (-_REACH, _REACH), ticks=[(at, str(at)) for at in (-1000, 0, 1000)]),
        PlotAxis("G (1/km²)", extent=(cuts.min() - margin, cuts.max() + margin)),
        [
            ZERO_ACROSS,
            Curve(y, cuts[0], GREY, 3, label="flat"),
            Curve(y, cuts[1], CABLE, 4, label="dipping"),
        ],
        "The cut",
        runs_down=False,
    )


def _dispersal_plot(fan: synthetic.DippingFan) -> Plot:
    return Plot(
        PlotAxis(*OFFSET, (0, synthetic.LONGEST_CABLE)),
        PlotAxis("Up-dip by", Quantity.LENGTH, (-30, 900)),
        [Curve(fan.offsets, fan.dispersal, RESULT, 4)],
        "Reflection-point dispersal",
        runs_down=False,
    )
