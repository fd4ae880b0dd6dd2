"""Slant stack against beam stack, as their length grows."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from moveout.base import Axis, Gather, Quantity, Unit, job
from moveout.base.plots import Picture, colours, pictures
from moveout.methods.beam import Trajectory, trajectory_times
from moveout.synthetic.beam_resolution import (
    HALF_OFFSETS,
    PEAK_OFFSET,
    PEAK_TIME,
    PH,
    Resolution,
    one_reflection,
    resolution,
)
from moveout_app.lessons.controls import Options, Slider
from moveout_app.lessons.lesson import Lesson
from moveout_app.lessons.style import FAST, RESULT, TICK_PIXELS, inked, sized
from moveout_app.lessons.view import View
from moveout_app.render.footer import Footer
from moveout_app.render.images import PictureItem
from moveout_app.render.span import Span
from moveout_app.shell.panes.pane import Pane

_HALF_OFFSET, _TIME = ("Half-offset", Quantity.LENGTH), ("Time", Quantity.TIME)
_ACROSS, _DOWN = (300, 1200), (1.0, 1.6)
_BEAMS = {"Hyperbola": Trajectory.HYPERBOLIC, "Biondi's parabola": Trajectory.PARABOLIC}
_SAME_HEIGHT = 0.9


class _Stacks(NamedTuple):
    """The gather's picture, then the slant stack's and the beam's."""

    pictures: tuple[Picture, ...]
    slant: Resolution
    beam: Resolution
    trajectory: Trajectory
    length: float


def _stacks(gather: Gather, trajectory: Trajectory, length: float) -> _Stacks:
    slant, beam = (resolution(gather, kind, length) for kind in (Trajectory.SLANT, trajectory))
    traces = pictures.gather_picture(gather, 1.0, Axis(*_HALF_OFFSET, HALF_OFFSETS.values))
    panels = (replace(pictures.signed_picture(one.panel), levels=(0, 1)) for one in (slant, beam))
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

        slant, beam, across = inked("━ slant", FAST), inked("━ beam", RESULT), Span()
        titles = f"The gather: {slant} {beam}", "Slant stack", "Beam stack"
        views = [View(title, _HALF_OFFSET, _TIME, True, across) for title in titles]
        self.gather, self._images, self._bars = views[0], [], []
        for view in views:
            view.frame(_ACROSS, _DOWN)
            self._images.append(PictureItem(view.plot))
        for view in views[1:]:
            self._bars.append(sized(Footer(), TICK_PIXELS))
            self._bars[-1].setFixedHeight(2 * self._bars[-1].fontMetrics().height() + 4)
            view.column.addWidget(self._bars[-1])
        self.trajectories = self.gather.line(FAST, 3), self.gather.line(RESULT, 3, 11)
        self.gather.on_drag(lambda at: self.length.set(4 * abs(at.x - PEAK_OFFSET)))

        semblance = "Semblance", Quantity.NUMBER
        along = View("Along the reflection", _HALF_OFFSET, semblance, span=across)
        along.frame(_ACROSS, (0, 1.05))
        along.rule(90).setPos(PEAK_OFFSET)
        self.profiles = along.line(FAST), along.line(RESULT, layer=11)
        for index, view in enumerate((self.gather, along, *views[1:])):
            self.grid.addWidget(view, *divmod(index, 2))
        self.grid.setRowStretch(0, 6)
        self.grid.setRowStretch(1, 7)

    def reset(self) -> None:
        super().reset()
        self.shape.buttons()[0].click()

    def ask(self) -> None:
        trajectory = list(_BEAMS.values())[self.shape.checkedId()]
        gather = job(one_reflection, self.noise.value)
        self._subscription.request(job(_stacks, gather, trajectory, self.length.value))

    def _show(self, stacks: _Stacks) -> None:
        self.result, slant, beam = stacks, stacks.slant, stacks.beam
        maps = colours.GREYS, colours.COHERENCE, colours.COHERENCE
        for image, picture, colour_map in zip(self._images, stacks.pictures, maps, strict=True):
            image.show(picture, Unit.METRE, colour_map)
        for bar, picture in zip(self._bars, stacks.pictures[1:], strict=True):
            bar.show_scale(picture, Unit.METRE, colours.COHERENCE)
        places = PEAK_OFFSET + stacks.length / 4 * np.linspace(-1, 1, 31)
        for curve, kind in zip(
            self.trajectories, (Trajectory.SLANT, stacks.trajectory), strict=True
        ):
            curve.setData(places, trajectory_times(kind, PEAK_TIME, PEAK_OFFSET, PH, places))
        for curve, one in zip(self.profiles, (slant, beam), strict=True):
            curve.setData(HALF_OFFSETS.values, one.profile)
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
