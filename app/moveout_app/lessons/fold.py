"""Lesson 5a: Dix's formula and the linear inversion both take a fold for a change in the rock."""

from dataclasses import replace

import numpy as np

from moveout import synthetic
from moveout.base import Job, Panel, Quantity, job
from moveout.base.plots import (
    Curve,
    Plot,
    PlotAxis,
    colours,
    horizontal_lines,
    joined,
    picture_plot,
    vertical_lines,
)
from moveout_app.lessons.controls import Slider
from moveout_app.lessons.scene import Scene, SceneLesson
from moveout_app.lessons.study_plots import model_picture
from moveout_app.lessons.style import CABLE, GREY, RESULT, THEORY, inked
from moveout_app.lessons.view import DISTANCE, SIGNED_GROUND, LessonView
from moveout_app.render.span import Span
from moveout_app.shell.panes.pane import Pane

_ALONG, _DOWN = (synthetic.FOLD_CREST - 3000, synthetic.FOLD_CREST + 3000), (0, 1950)
_STRONGEST = 0.05


class FoldLesson(SceneLesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "fold", _scene, swept="height")
        self.rise = Slider("Height of the fold", (0, 400), 350, 10)
        self.breadth = Slider("Width of the fold", (600, 1500), 700, 50)
        self.midpoint = Slider("Midpoint", _ALONG, 3200, synthetic.STUDY_LINE.step)
        self.add(height=self.rise, width=self.breadth, midpoint=self.midpoint)

        along = Span()
        self.section, self.velocities = LessonView(True, along, True), LessonView(span=along)
        for view in (self.section, self.velocities):
            view.on_drag(lambda pointer: self.midpoint.set(pointer.x))
        self.arrange([self.section], [self.velocities], heights=(6, 5))


def _scene(height: float, width: float, midpoint: float) -> Job[Scene]:
    fold = job(synthetic.folded_earth, height, width)
    patterns = job(synthetic.study_decomposition, synthetic.UNFOLDED, synthetic.FOLD_CABLE)
    model = job(synthetic.invert_changes, patterns, fold.part("changes"), synthetic.STUDY_DAMPING)
    return job(_describe, fold, model, midpoint, height > 0)


def _describe(fold: synthetic.Fold, model: Panel, midpoint: float, is_folded: bool) -> Scene:
    here = synthetic.STUDY_LINE.nearest(midpoint)
    stacking = inked(f"{fold.stacking[0, here]:.0f} m/s", RESULT)
    interval = inked(f"{fold.interval[here]:.0f} m/s", THEORY)
    return Scene(
        f"The rock is uniform, yet the inversion finds bodies of {np.abs(model.values).max():.1%}."
        if is_folded
        else "With no fold, Dix and the inversion are both right.",
        f"Here the fold stacks at {stacking}, and Dix gives {interval} under it.",
        (_section_plot(fold, model, midpoint), _velocities_plot(fold, midpoint)),
        fold,
    )


def _section_plot(fold: synthetic.Fold, model: Panel, midpoint: float) -> Plot:
    legs = fold.rays(midpoint).paths[..., [0, -1]].reshape(-1, 2)
    reflectors = ((fold.earth.y.values, depths) for depths in fold.earth.interfaces.T)
    plot = picture_plot(
        model_picture(model, _STRONGEST),
        colours.SIGNED,
        Curve(*joined(reflectors), colours.OUTLINE, 4),
        Curve(*joined((leg.real, leg.imag) for leg in legs), CABLE, 2, label="rays"),
        title="The true reflectors, over what the linear inversion finds",
    )
    return replace(plot, layers=(SIGNED_GROUND, *plot.layers)).within(_ALONG, _DOWN)


def _velocities_plot(fold: synthetic.Fold, midpoint: float) -> Plot:
    y = synthetic.STUDY_LINE.values
    layers = (
        vertical_lines(midpoint, CABLE, 2),
        Curve(y, fold.stacking[0], RESULT, 4, label="stacking, upper reflector"),
        Curve(y, fold.interval, THEORY, 4, label="Dix, between the two"),
        horizontal_lines(synthetic.UNIFORM_VELOCITY, GREY, 2, is_dashed=True, label="true"),
    )
    down = PlotAxis("Velocity", Quantity.VELOCITY, (2100, 2750))
    return Plot(PlotAxis(*DISTANCE, _ALONG), down, layers, "Velocities", runs_down=False)
