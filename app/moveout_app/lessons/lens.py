"""Lesson 8: the rays of one beam-stack peak, as its midpoint passes a lens."""

import math
from dataclasses import replace

import numpy as np

from moveout import synthetic
from moveout.base import Array, Job, Quantity, job
from moveout.base.plots import (
    Curve,
    Picture,
    Plot,
    PlotAxis,
    Points,
    colours,
    horizontal_lines,
    joined,
    picture_plot,
    signed_picture,
    vertical_lines,
)
from moveout_app.lessons.controls import Slider
from moveout_app.lessons.scene import Scene, SceneLesson
from moveout_app.lessons.style import CABLE, GREY, RESULT, THEORY, inked, percent
from moveout_app.lessons.view import (
    MIDPOINT,
    OFFSET,
    ZERO_ACROSS,
    LessonView,
    TrueScaleView,
    at_true_scale,
)
from moveout_app.shell.panes.pane import Pane

_STRONGEST, _TOP, _BOTTOM = 300, -60.0, 2600.0
_Y, _UNMOVED = synthetic.LENS_MIDPOINTS, 2.0


class LensLesson(SceneLesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "lens", _scene, swept="midpoint")
        self.midpoint = Slider("Midpoint", (float(_Y[0]), float(_Y[-1])), 2900, 25)
        self.slope = Slider("Slope pₕ", (0.06, 0.2), 0.124, 0.002, "{:.3f} s/km".format)
        usual = synthetic.LENS_BACKGROUND
        limits = usual - _STRONGEST, usual + _STRONGEST
        self.velocity = Slider("Lens", limits, limits[1], 25, "{:.0f} m/s".format)
        self.add(midpoint=self.midpoint, slope=self.slope, velocity=self.velocity)

        self.earth, self.slopes, self.shifts = TrueScaleView(), LessonView(), LessonView()
        for view in (self.earth, self.shifts):
            view.on_drag(lambda at: self.midpoint.set(at.x))
        self.arrange([self.earth, self.slopes], [self.earth, self.shifts], widths=(3, 2))


def _scene(midpoint: float, slope: float, velocity: float) -> Job[Scene]:
    earth, ph = job(synthetic.lens_earth, velocity - synthetic.LENS_BACKGROUND), slope / 1000
    return job(
        _describe,
        job(_picture, earth),
        job(synthetic.shifts_along_line, earth, ph),
        job(synthetic.lens_rays, earth, midpoint, ph),
        job(synthetic.reflection_slopes, earth, midpoint),
        midpoint,
        ph,
    )


def _picture(earth: synthetic.LensEarth) -> Picture:
    """The colours hold still as the lens weakens."""
    level = _STRONGEST / synthetic.LENS_BACKGROUND
    return replace(signed_picture(earth.change), levels=(-level, level))


def _describe(
    picture: Picture,
    line: synthetic.PeakShifts,
    rays: synthetic.LensRays,
    slopes: Array,
    midpoint: float,
    ph: float,
) -> Scene:
    shifts = rays.shifts
    (moved,), (offset,), (time,) = shifts.offset, shifts.offset_share, shifts.time_share
    figures = (
        f"Its offset changes by {inked(percent(offset), RESULT)}, and its time by "
        f"{inked(percent(time), THEORY)}."
    )
    if math.isnan(moved) or np.count_nonzero(np.diff(slopes[0] > ph)) > 1:
        headline = "Here the slow lens focuses the rays."
        figures = "No one offset has this slope, so the peak has no one place."
    elif abs(moved) < _UNMOVED:
        headline = "The lens leaves this peak's offset where it was."
    else:
        change, way = ("flattens", "out") if moved > 0 else ("steepens", "in")
        headline = f"The lens {change} the reflection: the peak moves {way} by {abs(moved):.0f} m."
    plots = (
        _rays_plot(picture, rays, midpoint),
        _slopes_plot(slopes, ph),
        _shifts_plot(line, midpoint),
    )
    return Scene(headline, figures, plots, rays)


def _rays_plot(picture: Picture, rays: synthetic.LensRays, midpoint: float) -> Plot:
    uniform, perturbed = (
        joined(zip(paths.y[0], paths.z[0], strict=True)) for paths in (rays.uniform, rays.perturbed)
    )
    ends = np.array([-1e4, 2e4])
    plot = picture_plot(
        picture,
        colours.SIGNED,
        Curve(*uniform, "#70757d", 2, is_dashed=True, label="without the lens"),
        Curve(*perturbed, CABLE, 3.5, label="with it"),
        Curve(ends, synthetic.LENS_BED.depth_at(ends), colours.OUTLINE, 5),
        Points(midpoint, 0, colours.OUTLINE, 13, "t"),
        title="The ray",
    )
    middle, reach = _Y.mean(), 0.6 * np.ptp(_Y)
    return at_true_scale(plot, (middle - reach, middle + reach), (_TOP, _BOTTOM))


def _slopes_plot(slopes: Array, ph: float) -> Plot:
    offsets = 2 * synthetic.LENS_HALF_OFFSETS
    layers = (
        horizontal_lines(1000 * ph, RESULT, 2, label="the peak’s"),
        Curve(offsets, 1000 * slopes[1], GREY, 2, is_dashed=True),
        Curve(offsets, 1000 * slopes[0], CABLE, 4, name="with it"),
    )
    across, down = PlotAxis(*OFFSET, (0, offsets[-1])), PlotAxis("pₕ (s/km)", extent=(0, 0.3))
    return Plot(across, down, layers, "Slope", runs_down=False)


def _shifts_plot(line: synthetic.PeakShifts, midpoint: float) -> Plot:
    reach = max(0.35, 1.05 * np.abs(np.nan_to_num(line.offset_share)).max())
    layers = (
        ZERO_ACROSS,
        vertical_lines(midpoint, CABLE, 2),
        Curve(_Y, line.time_share, THEORY, 4, label="time"),
        Curve(_Y, line.offset_share, RESULT, 4, label="offset"),
    )
    across = PlotAxis(*MIDPOINT, (_Y[0], _Y[-1]), ticks=[(y, str(y)) for y in (2000, 3000, 4000)])
    down = PlotAxis("Change", Quantity.FRACTION, (-reach, reach))
    return Plot(across, down, layers, "The peak", runs_down=False)
