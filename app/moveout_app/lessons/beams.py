"""Lesson 7: slant stack against beam stack, as their length grows."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from moveout import synthetic
from moveout.base import Axis, Gather, Quantity, job
from moveout.base.plots import (
    Curve,
    Picture,
    Plot,
    PlotAxis,
    colours,
    gather_picture,
    picture_plot,
    signed_picture,
    vertical_lines,
)
from moveout.methods.beam import Trajectory, trajectory_times
from moveout_app.lessons.controls import Options, Slider
from moveout_app.lessons.lesson import Lesson
from moveout_app.lessons.style import FAST, GREY, RESULT, inked
from moveout_app.lessons.view import LessonView
from moveout_app.render.span import Span
from moveout_app.shell.panes.pane import Pane

_HALF_OFFSET = "Half-offset", Quantity.LENGTH
_ACROSS, _DOWN = (300, 1200), (1.0, 1.6)
_BEAMS = {"Hyperbola": Trajectory.HYPERBOLIC, "Biondi's parabola": Trajectory.PARABOLIC}
_SAME_HEIGHT = 0.9


class _Stacks(NamedTuple):
    """The gather's picture, then the slant stack's and the beam's."""

    pictures: tuple[Picture, ...]
    slant: synthetic.StackResolution
    beam: synthetic.StackResolution
    trajectory: Trajectory
    length: float


def _stacks(gather: Gather, trajectory: Trajectory, length: float) -> _Stacks:
    slant, beam = (
        synthetic.stack_resolution(gather, kind, length) for kind in (Trajectory.SLANT, trajectory)
    )
    traces = gather_picture(gather, 1.0, Axis(*_HALF_OFFSET, synthetic.BEAM_HALF_OFFSETS.values))
    panels = (replace(signed_picture(one.panel), levels=(0, 1)) for one in (slant, beam))
    return _Stacks((traces, *panels), slant, beam, trajectory, length)


class BeamLesson(Lesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "beams")
        self.result: _Stacks | None = None
        self._subscription = self.subscribe(self._show)
        self.length = Slider("Length, in full offset", (150, 1400), 1050, 50)
        self.noise = Slider("Noise", (0, 1), 0.1, 0.05, lambda rms: f"{rms:.0%}")
        self.shape = Options(list(_BEAMS))
        self.shape.idClicked.connect(self.changed)
        self.add(self.length, self.noise, self.shape.row)

        across = Span()
        self.gather, self.along = LessonView(True, across), LessonView(span=across)
        self.panels = [LessonView(True, across, has_bar=True) for _ in range(2)]
        self.gather.on_drag(lambda at: self.length.set(4 * abs(at.x - synthetic.PEAK_OFFSET)))
        for index, view in enumerate((self.gather, self.along, *self.panels)):
            self.grid.addWidget(view, *divmod(index, 2))
        self.grid.setRowStretch(0, 6)
        self.grid.setRowStretch(1, 7)

    def reset(self) -> None:
        super().reset()
        self.shape.buttons()[0].click()

    def ask(self) -> None:
        trajectory = list(_BEAMS.values())[self.shape.checkedId()]
        gather = job(synthetic.one_reflection, self.noise.value)
        self._subscription.request(job(_stacks, gather, trajectory, self.length.value))

    def _show(self, stacks: _Stacks) -> None:
        self.result, slant, beam = stacks, stacks.slant, stacks.beam
        self.gather.draw(_gather_plot(stacks))
        self.along.draw(_profiles_plot(stacks))
        titles = "Slant stack", "Beam stack"
        for view, picture, title in zip(self.panels, stacks.pictures[1:], titles, strict=True):
            view.draw(picture_plot(picture, colours.COHERENCE, title=title).within(_ACROSS, _DOWN))
        figures = (
            f"{name}: " + inked(f"{one.width:.0f} m wide, peak {one.height:.2f}.", ink)
            for name, one, ink in (("Slant", slant, FAST), ("Beam", beam, RESULT))
        )
        self.say(
            "Over so short a length, the reflection is as good as straight."
            if slant.height > _SAME_HEIGHT * beam.height
            else "The straight line has left the reflection; the beam stays on it.",
            " ".join(figures),
        )


def _gather_plot(stacks: _Stacks) -> Plot:
    x = synthetic.PEAK_OFFSET + stacks.length / 4 * np.linspace(-1, 1, 31)
    paths = (
        Curve(
            x,
            trajectory_times(
                kind, synthetic.PEAK_TIME, synthetic.PEAK_OFFSET, synthetic.PEAK_PH, x
            ),
            colour,
            3,
            label=label,
        )
        for kind, colour, label in (
            (Trajectory.SLANT, FAST, "slant"),
            (stacks.trajectory, RESULT, "beam"),
        )
    )
    plot = picture_plot(
        stacks.pictures[0], colours.GREYS, *paths, title="The gather", has_bar=False
    )
    return plot.within(_ACROSS, _DOWN)


def _profiles_plot(stacks: _Stacks) -> Plot:
    layers = (
        vertical_lines(synthetic.PEAK_OFFSET, GREY, 1.5),
        Curve(synthetic.BEAM_HALF_OFFSETS.values, stacks.slant.profile, FAST, 4, name="slant"),
        Curve(synthetic.BEAM_HALF_OFFSETS.values, stacks.beam.profile, RESULT, 4),
    )
    across, down = PlotAxis(*_HALF_OFFSET, _ACROSS), PlotAxis("Semblance", extent=(0, 1.05))
    return Plot(across, down, layers, "Along the reflection", runs_down=False)
