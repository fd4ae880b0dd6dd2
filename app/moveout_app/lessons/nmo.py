"""Lesson 0: normal moveout flattens a reflection, and semblance says how well."""

from dataclasses import replace

from moveout import synthetic
from moveout.base import Gather, Job, job
from moveout.base.plots import (
    Curve,
    Plot,
    colours,
    gather_picture,
    horizontal_lines,
    picture_plot,
    signed_picture,
)
from moveout.earth import nmo
from moveout_app.lessons.controls import Options, Slider, per_cent
from moveout_app.lessons.scene import Scene, SceneLesson
from moveout_app.lessons.style import RESULT, inked
from moveout_app.lessons.view import LessonView, big_dot
from moveout_app.render.gestures import Pointer
from moveout_app.shell.panes.pane import Pane

_REFLECTIONS = dict(zip(("Shallow", "Middle", "Deep"), synthetic.SCAN_REFLECTIONS, strict=True))
_FLAT = 0.004
"""What is left at the far trace of a reflection that looks flat: one sample."""


class NmoLesson(SceneLesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "nmo", _scene, swept="velocity")
        trials = synthetic.SCAN_VELOCITIES
        self.reflection = Options(_REFLECTIONS)
        self.velocity = Slider(
            "Trial velocity v", (trials.first, trials.last), 2300, trials.step, "{:.0f} m/s".format
        )
        self.noise = Slider("Noise", (0, 1), 0.1, 0.05, per_cent)
        self.add(reflection=self.reflection, velocity=self.velocity, noise=self.noise)

        self.gather, self.corrected, self.spectrum = (LessonView(True, has_bar=True) for _ in "123")
        self.spectrum.on_drag(self._pick)
        self.arrange([self.gather, self.corrected, self.spectrum])

    def _pick(self, pointer: Pointer) -> None:
        self.velocity.set(pointer.x)
        self.reflection.set(min(_REFLECTIONS, key=lambda at: abs(_REFLECTIONS[at][0] - pointer.y)))


def _scene(reflection: str, velocity: float, noise: float) -> Job[Scene]:
    scan = job(synthetic.scan_reflections, noise)
    return job(_describe, scan, *_REFLECTIONS[reflection], velocity)


def _describe(scan: synthetic.VelocityScan, time: float, right: float, trial: float) -> Scene:
    path = scan.arrivals(time, trial)
    late = scan.arrivals(time, right)[-1] - path[-1]
    if abs(late) < _FLAT:
        headline = "The hyperbola fits: NMO makes this reflection flat."
    elif late > 0:
        headline = "Too fast: after NMO, this reflection still curves down."
    else:
        headline = "Too slow: after NMO, this reflection curves up."
    spectrum = replace(signed_picture(scan.spectrum), levels=(0, 1))
    plots = (
        _gather_plot("The gather", scan.gather, Curve(scan.gather.offsets, path, RESULT, 3)),
        _gather_plot("After NMO", nmo(scan.gather, trial), horizontal_lines(time, RESULT, 1.5)),
        picture_plot(spectrum, colours.COHERENCE, big_dot(trial, time, ""), title="Every trial"),
    )
    semblance = inked(f"{scan.semblance_at(time, trial):.2f}", RESULT)
    figures = f"It misses the far trace by {1000 * abs(late):.0f} ms. The semblance is {semblance}."
    return Scene(headline, figures, plots, scan)


def _gather_plot(title: str, gather: Gather, path: Curve) -> Plot:
    picture = replace(gather_picture(gather, 1.0), levels=(-1, 1))
    return picture_plot(
        picture, colours.GREYS, replace(path, name="path"), title=title, is_wiggle=True
    )
