"""The rays of one beam-stack peak, as its midpoint passes a lens."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from moveout.base import Quantity, job
from moveout.base.plots import colours, joined, pictures
from moveout.synthetic import lens
from moveout.synthetic.lens import BED, MIDPOINTS, VELOCITY, LensEarth, LensRays, Shifts
from moveout_app.lessons.controls import Slider
from moveout_app.lessons.lesson import Lesson
from moveout_app.lessons.style import CABLE, RESULT, THEORY, inked, percent
from moveout_app.lessons.view import MIDPOINT, Section, View
from moveout_app.shell.panes.pane import Pane

_STRONGEST, _TOP, _BOTTOM = 300, -60.0, 2600.0
_UNMOVED = 2.0


class _Scene(NamedTuple):
    picture: pictures.Picture
    line: Shifts
    rays: LensRays
    midpoint: float


def _picture(earth: LensEarth) -> pictures.Picture:
    """The colours hold still as the lens weakens."""
    level = _STRONGEST / VELOCITY
    return replace(pictures.signed_picture(earth.change), levels=(-level, level))


class LensLesson(Lesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "lens")
        self.result: _Scene | None = None
        self._subscription = self.subscribe(self._show)
        self.midpoint = Slider("Midpoint", (MIDPOINTS[0], MIDPOINTS[-1]), 2900, 25)
        self.ph = Slider("Slope p<sub>h</sub>", (0.06, 0.2), 0.124, 0.002, "{:.3f} s/km".format)
        self.strength = Slider(
            "Lens", (-_STRONGEST, _STRONGEST), _STRONGEST, 25, lambda v: f"{VELOCITY + v:.0f} m/s"
        )
        self.add(self.midpoint, self.ph, self.strength)

        view: View
        self.earth = view = Section(f"The ray with {inked('━ the lens', CABLE)}, and ╍ without")
        self.uniform = view.line("#50545c", 2, dashed=True)
        self.perturbed = view.line(CABLE, 3.5, 11)
        ends = np.array([-1e4, 2e4])
        view.line(colours.OUTLINE, 5, 12).setData(ends, BED.depth_at(ends))
        self._midpoint = view.dots(colours.OUTLINE, 13, symbol="t")
        view.plot.box.sigResized.connect(self._keep_angles_true)

        title = f"The peak's {inked('━ offset', RESULT)} and {inked('━ time', THEORY)}"
        self.shifts = view = View(title, MIDPOINT, ("Change", Quantity.FRACTION))
        view.rule()
        view.plot.across_axis.setTicks([[(y, str(y)) for y in (2000, 3000, 4000)]])
        self.offsets, self.times = view.line(RESULT, layer=11), view.line(THEORY)
        self._marker = view.rule(90, CABLE, 2)
        for column, (view, share) in enumerate(((self.earth, 3), (self.shifts, 2))):
            view.on_drag(lambda at: self.midpoint.set(at.x))
            self.grid.addWidget(view, 0, column)
            self.grid.setColumnStretch(column, share)

    def ask(self) -> None:
        earth, ph = job(lens.lens_earth, self.strength.value), self.ph.value / 1000
        line, midpoint = job(lens.shifts_along_line, earth, ph), self.midpoint.value
        rays = job(lens.lens_rays, earth, midpoint, ph)
        self._subscription.request(job(_Scene, job(_picture, earth), line, rays, midpoint))

    def _keep_angles_true(self) -> None:
        box = self.earth.plot.box
        shape = max(box.width(), 1) / max(box.height(), 1)
        reach = max(0.6 * np.ptp(MIDPOINTS), shape * (_BOTTOM - _TOP) / 2)
        middle = MIDPOINTS.mean()
        self.earth.frame((middle - reach, middle + reach), (_TOP, _TOP + 2 * reach / shape))

    def _show(self, scene: _Scene) -> None:
        self.result, rays = scene, scene.rays
        self.earth.show_picture(scene.picture)
        for curve, paths in ((self.perturbed, rays.perturbed), (self.uniform, rays.uniform)):
            curve.setData(*joined(zip(paths.y[0], paths.z[0], strict=True)))
        self._midpoint.setData([scene.midpoint], [0])
        self._marker.setPos(scene.midpoint)
        self.offsets.setData(MIDPOINTS, scene.line.offset_share)
        self.times.setData(MIDPOINTS, scene.line.time_share)
        reach = max(0.35, 1.05 * np.abs(np.nan_to_num(scene.line.offset_share)).max())
        self.shifts.frame((MIDPOINTS[0], MIDPOINTS[-1]), (-reach, reach))
        self._judge(rays.shifts)

    def _judge(self, shifts: Shifts) -> None:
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
