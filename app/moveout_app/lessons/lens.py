"""Lesson 8: the rays of one beam-stack peak, as its midpoint passes a lens."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from moveout import synthetic
from moveout.base import Quantity, job
from moveout.base.plots import (
    Curve,
    Picture,
    Plot,
    PlotAxis,
    Points,
    colours,
    joined,
    picture_plot,
    signed_picture,
    vertical_lines,
)
from moveout_app.lessons.controls import Slider
from moveout_app.lessons.lesson import Lesson
from moveout_app.lessons.style import CABLE, RESULT, THEORY, inked, percent
from moveout_app.lessons.view import MIDPOINT, ZERO_ACROSS, LessonView, TrueScaleView
from moveout_app.shell.panes.pane import Pane

_STRONGEST, _TOP, _BOTTOM = 300, -60.0, 2600.0
_Y, _UNMOVED = synthetic.LENS_MIDPOINTS, 2.0


class _Scene(NamedTuple):
    picture: Picture
    line: synthetic.PeakShifts
    rays: synthetic.LensRays
    midpoint: float


def _picture(earth: synthetic.LensEarth) -> Picture:
    """The colours hold still as the lens weakens."""
    level = _STRONGEST / synthetic.LENS_BACKGROUND
    return replace(signed_picture(earth.change), levels=(-level, level))


class LensLesson(Lesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "lens")
        self.result: _Scene | None = None
        self._subscription = self.subscribe(self._show)
        self.midpoint = Slider("Midpoint", (_Y[0], _Y[-1]), 2900, 25)
        self.ph = Slider("Slope p<sub>h</sub>", (0.06, 0.2), 0.124, 0.002, "{:.3f} s/km".format)
        self.strength = Slider(
            "Lens",
            (-_STRONGEST, _STRONGEST),
            _STRONGEST,
            25,
            lambda v: f"{synthetic.LENS_BACKGROUND + v:.0f} m/s",
        )
        self.add(self.midpoint, self.ph, self.strength)

        middle, reach = _Y.mean(), 0.6 * np.ptp(_Y)
        self.earth = TrueScaleView((middle - reach, middle + reach), (_TOP, _BOTTOM))
        self.shifts = LessonView()
        for column, (view, share) in enumerate(((self.earth, 3), (self.shifts, 2))):
            view.on_drag(lambda at: self.midpoint.set(at.x))
            self.grid.addWidget(view, 0, column)
            self.grid.setColumnStretch(column, share)

    def ask(self) -> None:
        earth, ph = job(synthetic.lens_earth, self.strength.value), self.ph.value / 1000
        line, midpoint = job(synthetic.shifts_along_line, earth, ph), self.midpoint.value
        paths = job(synthetic.lens_rays, earth, midpoint, ph)
        self._subscription.request(job(_Scene, job(_picture, earth), line, paths, midpoint))

    def _show(self, scene: _Scene) -> None:
        self.result = scene
        self.earth.draw(_rays_plot(scene))
        self.shifts.draw(_shifts_plot(scene))
        self._judge(scene.rays.shifts)

    def _judge(self, shifts: synthetic.PeakShifts) -> None:
        (moved,), (offset,), (time,) = shifts.offset, shifts.offset_share, shifts.time_share
        if math.isnan(moved):
            self.say("Here the lens focuses the rays, and no one ray has this slope.", "")
            return
        way = "out" if moved > 0 else "in"
        self.say(
            "The lens leaves this peak's offset where it was."
            if abs(moved) < _UNMOVED
            else f"The lens moves the peak {way} by {abs(moved):.0f} m of offset.",
            f"Its offset changes by {inked(percent(offset), RESULT)}, and its time by "
            f"{inked(percent(time), THEORY)}.",
        )


def _rays_plot(scene: _Scene) -> Plot:
    uniform, perturbed = (
        joined(zip(paths.y[0], paths.z[0], strict=True))
        for paths in (scene.rays.uniform, scene.rays.perturbed)
    )
    ends = np.array([-1e4, 2e4])
    return picture_plot(
        scene.picture,
        colours.SIGNED,
        Curve(*uniform, "#70757d", 2, is_dashed=True, label="without the lens"),
        Curve(*perturbed, CABLE, 3.5, label="with it"),
        Curve(ends, synthetic.LENS_BED.depth_at(ends), colours.OUTLINE, 5),
        Points(scene.midpoint, 0, colours.OUTLINE, 13, "t"),
        title="The ray",
    )


def _shifts_plot(scene: _Scene) -> Plot:
    reach = max(0.35, 1.05 * np.abs(np.nan_to_num(scene.line.offset_share)).max())
    layers = (
        ZERO_ACROSS,
        vertical_lines(scene.midpoint, CABLE, 2),
        Curve(_Y, scene.line.time_share, THEORY, 4, label="time"),
        Curve(_Y, scene.line.offset_share, RESULT, 4, label="offset"),
    )
    across = PlotAxis(*MIDPOINT, (_Y[0], _Y[-1]), ticks=[(y, str(y)) for y in (2000, 3000, 4000)])
    down = PlotAxis("Change", Quantity.FRACTION, (-reach, reach))
    return Plot(across, down, layers, "The peak’s shift", runs_down=False)
