"""Lesson 3a: the SVD sorts the rock into patterns, by how strongly the picks see each."""

import math

import numpy as np

from moveout import synthetic
from moveout.base import Axis, Job, Panel, Quantity, job
from moveout.base.plots import Curve, Plot, PlotAxis, Points, colours, picture_plot, signed_picture
from moveout_app.lessons.controls import Slider
from moveout_app.lessons.scene import Scene, SceneLesson
from moveout_app.lessons.style import CABLE, GREY, RESULT, THEORY, inked
from moveout_app.lessons.view import DISTANCE, MIDPOINT, ZERO_ACROSS, LessonView, big_dot
from moveout_app.shell.panes.pane import Pane

_CELLS = synthetic.PATTERN_CELLS
_ALONG = PlotAxis(*DISTANCE, (_CELLS.first, _CELLS.last))
_SMALL_ERROR = 0.25


class SvdLesson(SceneLesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "svd", _scene, swept="kept")
        self.kept = Slider("Patterns kept", (1, _CELLS.count), 1, 1, "{:.0f}".format)
        self.noise = Slider("Noise in the picks", (0, 0.002), 0.0002, 0.0001, "{:.2%}".format)
        self.cable = Slider("Cable length L", (1000, 2400), 1600, 50)
        self.add(kept=self.kept, noise=self.noise, cable=self.cable)

        self.table = LessonView(True, has_bar=True)
        self.strengths, self.pattern, self.model = (LessonView() for _ in range(3))
        self.strengths.on_drag(lambda pointer: self.kept.set(pointer.x))
        self.arrange([self.table, self.strengths], [self.pattern, self.model], heights=(6, 5))


def _scene(kept: float, noise: float, cable: float) -> Job[Scene]:
    return job(_describe, job(synthetic.layer_patterns, cable), round(kept), noise)


def _describe(patterns: synthetic.LayerPatterns, kept: int, noise: float) -> Scene:
    found = synthetic.rebuild_body(patterns, kept, noise)
    error = math.hypot(found.missing, found.false)
    strength = np.format_float_positional(patterns.values[kept - 1], 2, fractional=False, trim="-")
    if error < _SMALL_ERROR:
        headline = "These patterns rebuild the body well."
    elif found.missing > found.false:
        headline = "Part of the body is missing: it lies in the weaker patterns."
    else:
        headline = "The weak patterns turn the noise in the picks into false rock."
    figures = (
        f"Pattern {kept} has the singular value {inked(strength, THEORY)}. "
        f"The model errs by {inked(f'{error:.0%}', CABLE)}."
    )
    plots = (
        _table_plot(patterns),
        _strengths_plot(patterns, kept),
        _pattern_plot(patterns, kept),
        _model_plot(found),
    )
    return Scene(headline, figures, plots, found)


def _table_plot(patterns: synthetic.LayerPatterns) -> Plot:
    axes = Axis("Cell", Quantity.LENGTH, _CELLS.values), Axis(*MIDPOINT, _CELLS.values)
    picture = signed_picture(Panel(patterns.operator.T, *axes, "Δwₛ / Δwᵢₙ"))
    return picture_plot(picture, colours.SIGNED, title="G: a row for each pick")


def _strengths_plot(patterns: synthetic.LayerPatterns, kept: int) -> Plot:
    ranks, values = np.arange(1, _CELLS.count + 1), patterns.values
    layers = (
        Points(ranks[:kept], values[:kept], THEORY, 8, label="kept"),
        Points(ranks[kept:], values[kept:], GREY, 6),
        big_dot(kept, values[kept - 1], THEORY),
    )
    across = PlotAxis("Pattern", extent=(-1, _CELLS.count + 2))
    down = PlotAxis("Singular value", extent=(-0.06 * values[0], 1.1 * values[0]))
    return Plot(across, down, layers, "Strengths", runs_down=False)


def _pattern_plot(patterns: synthetic.LayerPatterns, kept: int) -> Plot:
    rock = patterns.rock[kept - 1] / np.abs(patterns.rock[kept - 1]).max()
    layers = (
        ZERO_ACROSS,
        Curve(_CELLS.values, rock, THEORY, 2, label="Δwᵢₙ"),
        Curve(_CELLS.values, patterns.operator @ rock, RESULT, 4, label="its Δwₛ"),
    )
    top = 1.1 * max(1, patterns.values[0])
    down = PlotAxis("Amplitude", extent=(-top, top))
    return Plot(_ALONG, down, layers, f"Pattern {kept}", runs_down=False)


def _model_plot(found: synthetic.Rebuilt) -> Plot:
    layers = (
        ZERO_ACROSS,
        Curve(_CELLS.values, found.body, GREY, 3, is_dashed=True, label="true"),
        Curve(_CELLS.values, found.model, CABLE, 4, label="model"),
    )
    down = PlotAxis("Δwᵢₙ / w", Quantity.FRACTION, (-0.04, 0.08))
    return Plot(_ALONG, down, layers, "A slow body", runs_down=False)
