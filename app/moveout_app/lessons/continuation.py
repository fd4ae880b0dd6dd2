"""Lesson 6: downward continuation in Snell coordinates, with its dispersion relation."""

from dataclasses import replace

from moveout import synthetic
from moveout.base import job, together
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
from moveout_app.lessons.lesson import Lesson
from moveout_app.lessons.style import CABLE, FAST, RESULT, THEORY, inked, sized
from moveout_app.lessons.view import ZERO_DOWN, LessonView
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.panes.player import Player

_DEEPEST, _STEP, _FRAME_MS = 1.2, 0.01, 50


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
            (curves.forty_five, FAST, 3, "45°"),
            (curves.fifteen, RESULT, 3, "15°"),
        )
    )
    across, down = (
        PlotAxis("H = sin θ − p₀v", extent=(-1.4, 1.05)),
        PlotAxis("T", extent=(-0.05, 1.5)),
    )
    return Plot(across, down, (ZERO_DOWN, *layers), runs_down=False)


class ContinuationLesson(Lesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "continuation")
        self.result: synthetic.Continuation | None = None
        self._subscription = self.subscribe(self._show)
        self.sine = Slider("Snell wave p₀v", (0, 0.6), 0.3, 0.05, lambda sine: f"{sine:.2f}")
        self.descent = Slider("Depth τ", (0, _DEEPEST), 0, _STEP, lambda tau: f"{tau:.2f} s")
        self.player = sized(Player("Play", _FRAME_MS, self._advance, "Run the continuation down."))
        self.player.clicked.connect(self._rewind)
        self.descent.moved.connect(self.player.stop)
        self.add(self.sine, self.descent, self.player)

        self.field, self.image, self.dispersion = LessonView(True), LessonView(True), LessonView()
        self.field.on_drag(lambda pointer: self.descent.set(pointer.y))
        for column, view in enumerate((self.field, self.image, self.dispersion)):
            self.grid.addWidget(view, 0, column)
            self.grid.setColumnStretch(column, 1)

    def ask(self) -> None:
        made, curves = (
            job(synthetic.continue_in_water, self.sine.value),
            job(synthetic.dispersion_curves, self.sine.value),
        )
        plots = job(
            _descent_plots, made, self.descent.value, job(wavefield_level, made.part("wavefield"))
        )
        self._subscription.request(together(made, curves, plots, job(_dispersion_plot, curves)))

    def reset(self) -> None:
        self.player.stop()
        super().reset()

    def _rewind(self, is_playing: bool) -> None:
        if is_playing and self._is_at_bottom:
            self.descent.set(0)

    @property
    def _is_at_bottom(self) -> bool:
        return self.descent.value > _DEEPEST - _STEP / 2

    def _advance(self) -> bool:
        self.descent.set(self.descent.value + _STEP)
        return not self._is_at_bottom

    def _show(
        self, scene: tuple[synthetic.Continuation, synthetic.Dispersion, tuple[Plot, Plot], Plot]
    ) -> None:
        self.result, curves, (field, image), dispersion = scene
        self.field.draw(field)
        self.image.draw(image)
        self.dispersion.draw(dispersion)
        low, high = curves.fifteen_holds
        places = ", ".join(f"{half:.0f}" for half in self.result.foci[0])
        self.say(
            f"Energy gathers at h = {places} m: that gives velocity."
            if curves.sine
            else "Straight down, all energy gathers at zero offset, whatever the velocity.",
            f"The {inked('15°', RESULT)} equation holds for rays from {low:.0f}° to {high:.0f}°.",
        )
        self.player.shown()
