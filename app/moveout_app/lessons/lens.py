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
from moveout_app.lessons.style import CABLE, GREY, RESULT, THEORY, inked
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
_LINE, _UNMOVED = synthetic.LENS_MIDPOINTS, 2.0
_ENDS = _LINE.first, _LINE.last


class LensLesson(SceneLesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "lens", _scene, swept="midpoint")
        self.midpoint = Slider("Midpoint", _ENDS, 2900, _LINE.step)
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
    earth, uniform = (
        job(synthetic.lens_earth, strength)
        for strength in (velocity - synthetic.LENS_BACKGROUND, 0)
    )
    peaks = (job(synthetic.lens_peaks, one, slope / 1000) for one in (earth, uniform))
    return job(_describe, job(_picture, earth), *peaks, _LINE.nearest(midpoint), slope)


def _picture(earth: synthetic.LensEarth) -> Picture:
    """The colours hold still as the lens weakens."""
    level = _STRONGEST / synthetic.LENS_BACKGROUND
    return replace(signed_picture(earth.change), levels=(-level, level))


def _describe(
    picture: Picture, peaks: synthetic.LensPeaks, usual: synthetic.LensPeaks, at: int, slope: float
) -> Scene:
    """`usual` has the peaks with no lens, and `at` is the index of the midpoint."""
    offsets, times = peaks.half_offsets / usual.half_offsets - 1, peaks.times / usual.times - 1
    moved = 2 * (peaks.half_offsets[at] - usual.half_offsets[at])
    figures = (
        f"Its offset changes by {inked(f'{offsets[at]:+z.1%}', RESULT)}, and its time by "
        f"{inked(f'{times[at]:+z.1%}', THEORY)}."
    )
    if math.isnan(moved):
        headline = "Here the slow lens focuses the rays."
        figures = "Several offsets have this slope, so the peak has no one place."
    elif abs(moved) < _UNMOVED:
        headline = "The lens leaves this peak's offset where it was."
    else:
        change, way = ("flattens", "out") if moved > 0 else ("steepens", "in")
        headline = f"The lens {change} the reflection: the peak moves {way} by {abs(moved):.0f} m."
    plots = (
        _rays_plot(picture, peaks.legs(at), usual.legs(at), _LINE.values[at]),
        _slopes_plot(peaks.earth.slopes[at], usual.earth.slopes[at], slope),
        _shifts_plot(offsets, times, _LINE.values[at]),
    )
    return Scene(headline, figures, plots, usual)


def _rays_plot(picture: Picture, legs: Array, usual: Array, midpoint: float) -> Plot:
    bent, straight = (joined((leg.real, leg.imag) for leg in ray) for ray in (legs, usual))
    ends = np.array([-1e4, 2e4])
    plot = picture_plot(
        picture,
        colours.SIGNED,
        Curve(*straight, "#70757d", 2, is_dashed=True, label="without the lens"),
        Curve(*bent, CABLE, 3.5, label="with it"),
        Curve(ends, synthetic.LENS_BED.depth_at(ends), colours.OUTLINE, 5),
        Points(midpoint, 0, colours.OUTLINE, 13, "t"),
        title="The ray",
    )
    return at_true_scale(plot, (_ENDS[0] - 350, _ENDS[1] + 350), (_TOP, _BOTTOM))


def _slopes_plot(slopes: Array, usual: Array, chosen: float) -> Plot:
    """`chosen` is in s/km, as the plot is."""
    offsets = 2 * synthetic.LENS_HALF_OFFSETS.values
    layers = (
        horizontal_lines(chosen, RESULT, 2, label="the peak’s slope"),
        Curve(offsets, 1000 * usual, GREY, 2, is_dashed=True),
        Curve(offsets, 1000 * slopes, CABLE, 4),
    )
    across, down = PlotAxis(*OFFSET, (0, offsets[-1])), PlotAxis("pₕ (s/km)", extent=(0, 0.3))
    return Plot(across, down, layers, "Slope", runs_down=False)


def _shifts_plot(offsets: Array, times: Array, midpoint: float) -> Plot:
    reach = max(0.35, 1.05 * np.nanmax(np.abs(offsets)))
    layers = (
        ZERO_ACROSS,
        vertical_lines(midpoint, CABLE, 2),
        Curve(_LINE.values, times, THEORY, 4, label="time"),
        Curve(_LINE.values, offsets, RESULT, 4, label="offset"),
    )
    down = PlotAxis("Change", Quantity.FRACTION, (-reach, reach))
    return Plot(PlotAxis(*MIDPOINT, _ENDS), down, layers, "The peak", runs_down=False)
