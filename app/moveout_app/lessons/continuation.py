"""Downward continuation in Snell coordinates, with its dispersion relation."""

from dataclasses import replace

import numpy as np

from moveout.base import Quantity, Unit, job
from moveout.base.plots import Picture, Plot, colours, pictures
from moveout.methods.lmo import wavefield_level, wavefield_plot
from moveout.synthetic.continuation import Continuation, Dispersion, continued, dispersion_curves
from moveout_app.lessons.controls import Slider
from moveout_app.lessons.lesson import Lesson
from moveout_app.lessons.style import CABLE, FAST, RESULT, THEORY, inked, sized
from moveout_app.lessons.view import View
from moveout_app.render.images import PictureItem
from moveout_app.render.marks import pen
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.panes.player import Player

_DEEPEST, _STEP, _FRAME_MS = 1.2, 0.01, 50
_HALF_OFFSET = "Half-offset", Quantity.LENGTH

Scene = tuple[Continuation, Dispersion, Picture, Picture, float]


def _scene(made: Continuation, curves: Dispersion, frame: Plot, tau: float) -> Scene:
    """The image is blank below the depth that the frame has reached."""
    field = frame.picture
    assert field
    values = made.image.values * (made.image.down.values <= tau)
    image = pictures.signed_picture(replace(made.image, values=values))
    return made, curves, field, replace(image, levels=field.levels), tau


class ContinuationLesson(Lesson):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "continuation")
        self.result: Continuation | None = None
        self._subscription = self.subscribe(self._show)
        self.sine = Slider("Snell wave p₀v", (0, 0.6), 0.3, 0.05, lambda sine: f"{sine:.2f}")
        self.descent = Slider("Depth τ", (0, _DEEPEST), 0, _STEP, lambda tau: f"{tau:.2f} s")
        self.player = sized(Player("Play", _FRAME_MS, self._advance, "Run the continuation down."))
        self.player.clicked.connect(self._rewind)
        self.descent.moved.connect(self.player.stop)
        self.add(self.sine, self.descent, self.player)

        title = f"The wavefield, and {inked('━ t′ = τ', CABLE)}"
        self.field = View(title, _HALF_OFFSET, ("Time t′", Quantity.TIME), runs_down=True)
        title = f"The image, and {inked('○ theory', RESULT)}"
        self.image = View(title, _HALF_OFFSET, ("Slant time τ", Quantity.TIME), runs_down=True)
        self.pictures = PictureItem(self.field.plot), PictureItem(self.image.plot)
        self._levels = [view.rule(0, CABLE, 3) for view in (self.field, self.image)]
        self.foci = self.image.dots(RESULT, 26, brush=None, pen=pen(RESULT, 2.5))
        self.field.on_drag(lambda pointer: self.descent.set(pointer.y))

        title = " ".join(
            inked(f"━ {name}", ink)
            for name, ink in (("exact", THEORY), ("15°", RESULT), ("45°", FAST))
        )
        stepout, rate = ("H = sin θ − p₀v", Quantity.NUMBER), ("T", Quantity.NUMBER)
        self.dispersion = view = View(title, stepout, rate)
        view.frame((-1.4, 1.05), (-0.05, 1.5))
        view.rule(90)
        self.curves = view.line(THEORY, 6), view.line(RESULT, 3, 12), view.line(FAST, 3, 11)
        for column, view in enumerate((self.field, self.image, self.dispersion)):
            self.grid.addWidget(view, 0, column)
            self.grid.setColumnStretch(column, 1)

    def ask(self) -> None:
        made = job(continued, self.sine.value)
        field, tau = made.part("wavefield"), self.descent.value
        frame = job(wavefield_plot, field, tau, job(wavefield_level, field))
        self._subscription.request(
            job(_scene, made, job(dispersion_curves, self.sine.value), frame, tau)
        )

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

    def _show(self, scene: Scene) -> None:
        self.result, curves, *shown, tau = scene
        for view, image, picture in zip(
            (self.field, self.image), self.pictures, shown, strict=True
        ):
            view.frame(picture.across, picture.down)
            image.show(picture, Unit.METRE, colours.GREYS)
        for level in self._levels:
            level.setPos(tau)
        halves, taus = self.result.foci
        self.foci.setData(halves, taus)
        for curve, values in zip(
            self.curves, (curves.exact, curves.fifteen, curves.forty_five), strict=True
        ):
            curve.setData(curves.stepouts, np.where(values < 3, values, np.nan))
        low, high = curves.fifteen_holds
        places = ", ".join(f"{half:.0f}" for half in halves)
        self.say(
            f"Energy gathers at h = {places} m: that gives velocity."
            if curves.sine
            else "Straight down, all energy gathers at zero offset, whatever the velocity.",
            f"The {inked('15°', RESULT)} equation holds for rays from {low:.0f}° to {high:.0f}°.",
        )
        self.player.shown()
