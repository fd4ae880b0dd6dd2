"""Lesson 7: slant stack against beam stack, as their length grows."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from moveout import synthetic
from moveout.base import Axis, Gather, Job, Quantity, job
from moveout.base.plots import (
    Curve,
    Plot,
    PlotAxis,
    colours,
    gather_picture,
    picture_plot,
    signed_picture,
    vertical_lines,
)
from moveout.methods.beam import Trajectory, trajectory_times
from moveout_app.lessons.controls import Options, Slider, per_cent
from moveout_app.lessons.scene import Scene, SceneLesson
from moveout_app.lessons.style import GREY, RESULT, THEORY, inked
from moveout_app.lessons.view import LessonView
from moveout_app.render.span import Span
from moveout_app.shell.panes.pane import Pane

_HALF_OFFSET = "Half-offset", Quantity.LENGTH
_ACROSS, _DOWN = (300, 1200), (1.0, 1.6)
_BEAMS = {"Hyperbola": Trajectory.HYPERBOLIC, "Biondi's parabola": Trajectory.PARABOLIC}
_ON_REFLECTION = 0.9
"""The semblance, with no noise, of a stack that still follows the reflection."""
_SAME_WIDTH = 0.2
"""Noise may change a width by this share before it is no longer the reflection's own."""


class BeamLesson(SceneLesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "beams", _scene, swept="length")
        self.length = Slider("Length, in full offset", (150, 1400), 1050, 50)
        self.noise = Slider("Noise", (0, 1), 0.1, 0.05, per_cent)
        self.shape = Options(_BEAMS)
        self.add(length=self.length, noise=self.noise, shape=self.shape)

        across = Span()
        self.gather, self.along = LessonView(True, across), LessonView(span=across)
        panels = [LessonView(True, across, has_bar=True) for _ in range(2)]
        self.gather.on_drag(lambda at: self.length.set(4 * abs(at.x - synthetic.PEAK_OFFSET)))
        self.arrange([self.gather, self.along], panels, heights=(6, 7))


class _Stack(NamedTuple):
    """One stack of the noisy gather, and the same with no noise."""

    noisy: synthetic.StackResolution
    clean: synthetic.StackResolution

    @property
    def follows(self) -> bool:
        return self.clean.height > _ON_REFLECTION

    def describe(self) -> str:
        if abs(self.noisy.width / self.clean.width - 1) > _SAME_WIDTH:
            return "noise hides its width."
        return f"{self.noisy.width:.0f} m wide, peak {self.noisy.height:.2f}."


def _scene(length: float, noise: float, shape: str) -> Job[Scene]:
    noisy, clean = job(synthetic.one_reflection, noise), job(synthetic.one_reflection, 0.0)
    slant, beam = (
        job(_Stack, *(job(synthetic.stack_resolution, one, kind, length) for one in (noisy, clean)))
        for kind in (Trajectory.SLANT, _BEAMS[shape])
    )
    return job(_describe, noisy, slant, beam, _BEAMS[shape], length)


def _describe(
    gather: Gather, slant: _Stack, beam: _Stack, shape: Trajectory, length: float
) -> Scene:
    if slant.follows:
        headline = "Over so short a length, the reflection is as good as straight."
    elif beam.follows:
        headline = "The straight line has left the reflection; the beam stays on it."
    else:
        headline = "The straight line has left the reflection; so has the parabola."
    plots = (
        _gather_plot(gather, shape, length),
        _profiles_plot(slant.noisy, beam.noisy),
        _semblance_plot("Slant stack", slant.noisy),
        _semblance_plot("Beam stack", beam.noisy),
    )
    figures = f"Slant: {inked(slant.describe(), THEORY)} Beam: {inked(beam.describe(), RESULT)}"
    return Scene(headline, figures, plots, (slant.noisy, beam.noisy))


def _gather_plot(gather: Gather, shape: Trajectory, length: float) -> Plot:
    x = synthetic.PEAK_OFFSET + length / 4 * np.linspace(-1, 1, 31)
    peak = synthetic.PEAK_TIME, synthetic.PEAK_OFFSET, synthetic.PEAK_PH
    plot = picture_plot(
        gather_picture(gather, 1.0, Axis(*_HALF_OFFSET, synthetic.BEAM_HALF_OFFSETS.values)),
        colours.GREYS,
        Curve(x, trajectory_times(Trajectory.SLANT, *peak, x), THEORY, 3, label="slant"),
        Curve(x, trajectory_times(shape, *peak, x), RESULT, 3, label="beam"),
        title="The gather",
        has_bar=False,
    )
    return plot.within(_ACROSS, _DOWN)


def _semblance_plot(title: str, stack: synthetic.StackResolution) -> Plot:
    picture = replace(signed_picture(stack.panel), levels=(0, 1))
    return picture_plot(picture, colours.COHERENCE, title=title).within(_ACROSS, _DOWN)


def _profiles_plot(slant: synthetic.StackResolution, beam: synthetic.StackResolution) -> Plot:
    layers = (
        vertical_lines(synthetic.PEAK_OFFSET, GREY, 1.5),
        Curve(synthetic.BEAM_HALF_OFFSETS.values, slant.profile, THEORY, 4, name="slant"),
        Curve(synthetic.BEAM_HALF_OFFSETS.values, beam.profile, RESULT, 4),
    )
    across, down = PlotAxis(*_HALF_OFFSET, _ACROSS), PlotAxis("Semblance", extent=(0, 1.05))
    return Plot(across, down, layers, "Along the reflection", runs_down=False)
