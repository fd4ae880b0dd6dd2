"""Lesson 6: downward continuation in Snell coordinates, with its dispersion relation."""

from dataclasses import replace

from moveout import synthetic
from moveout.base import Job, job
from moveout.base.plots import (
    Curve,
    Plot,
    PlotAxis,
    Points,
    colours,
    horizontal_lines,
    picture_plot,
    signed_picture,
    where,
)
from moveout.methods.lmo import wavefield_level
from moveout_app.lessons.controls import Slider
from moveout_app.lessons.scene import Scene, SceneLesson
from moveout_app.lessons.style import CABLE, GREY, RESULT, THEORY, inked
from moveout_app.lessons.view import ZERO_DOWN, LessonView
from moveout_app.shell.panes.pane import Pane


class ContinuationLesson(SceneLesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "continuation", _scene, swept="depth")
        self.sine = Slider("Chosen ray, p₀v", (0, 0.6), 0.3, 0.05, "{:.2f}".format)
        self.descent = Slider("Depth τ", (0, 1.2), 0.6, 0.01, "{:.2f} s".format)
        self.add(sine=self.sine, depth=self.descent)

        self.field, self.image, self.dispersion = LessonView(True), LessonView(True), LessonView()
        self.field.on_drag(lambda pointer: self.descent.set(pointer.y))
        self.arrange([self.field, self.image, self.dispersion])


def _scene(sine: float, depth: float) -> Job[Scene]:
    made, curves = job(synthetic.continue_in_water, sine), job(synthetic.dispersion_curves, sine)
    plots = job(_descent_plots, made, depth, job(wavefield_level, made.part("wavefield")))
    return job(_describe, made, curves, plots, job(_dispersion_plot, curves))


def _describe(
    made: synthetic.Continuation,
    curves: synthetic.Dispersion,
    descent: tuple[Plot, Plot],
    dispersion: Plot,
) -> Scene:
    low, high = curves.fifteen_holds
    places = ", ".join(f"{half:.0f}" for half in made.foci[0])
    return Scene(
        f"The foci lie at half-offsets of {places} m: that gives velocity."
        if curves.sine
        else "Straight down, every focus is at zero offset, whatever the velocity.",
        f"The {inked('15°', RESULT)} equation gives T to 0.01 for rays from {low:.0f}° to "
        f"{high:.0f}°.",
        (*descent, dispersion),
        made,
    )


def _descent_plots(made: synthetic.Continuation, tau: float, level: float) -> tuple[Plot, Plot]:
    """The wavefield at this depth, and the image, which is blank below it."""
    values = made.image.values * (made.image.down.values <= tau)
    field, image = (
        replace(signed_picture(panel), levels=(-level, level))
        for panel in (made.wavefield.frame(tau), replace(made.image, values=values))
    )
    row = horizontal_lines(tau, CABLE, 3)
    foci = Points(made.foci[0], made.foci[1], "", 26, edge=RESULT, width=2.5, label="theory")
    return (
        picture_plot(
            field, colours.GREYS, replace(row, label="t′ = τ"), title="The wavefield", has_bar=False
        ),
        picture_plot(image, colours.GREYS, row, foci, title="The image", has_bar=False),
    )


def _dispersion_plot(curves: synthetic.Dispersion) -> Plot:
    layers = (
        Curve(curves.stepouts, where(values < 3, values), colour, width, label=label)
        for values, colour, width, label in (
            (curves.exact, THEORY, 6, "exact"),
            (curves.forty_five, GREY, 3, "45°"),
            (curves.fifteen, RESULT, 3, "15°"),
        )
    )
    across, down = (
        PlotAxis("H = sin θ − p₀v", extent=(-1.4, 1.05)),
        PlotAxis("T", extent=(-0.05, 1.5)),
    )
    return Plot(across, down, (ZERO_DOWN, *layers), "T", runs_down=False)
