"""Two plots in one place: a key flips between them, or a dragged divider wipes across them."""

from dataclasses import replace

from PySide6.QtGui import QKeySequence, QShortcut

from moveout.base.plots import Plot, titled_inside, wiped_plot
from moveout_app.render.gestures import Gesture, Pointer
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.fields import Button, Tick
from moveout_app.shell.panes.pane import Pane


class Flipper:
    """Adds Flip and Wipe to a pane's header, and draws either of two plots, or both, on `view`.

    Each plot is named by its title. Give them one colour scale, as `picture_like` does. Presses
    away from the divider still go to what was the view's `on_press`.
    """

    def __init__(self, pane: Pane, view: PlotView, is_wiped: bool = False) -> None:
        self._pane, self._view = pane, view
        self._plots: tuple[Plot, Plot] | None = None
        self._hints: tuple[str, ...] = ()
        self._share = 0.5
        """The divider's place, as a share of the width in view, so that no zoom loses it."""
        self.is_flipped = False
        self.flip = Button("Flip", self._flip, "Show the other of the two (Space).")
        QShortcut(QKeySequence("Space"), pane, self._flip)
        self.wipe = Tick(
            "Wipe", "Show both, either side of a divider that can be dragged.", is_wiped
        )
        self.wipe.toggled.connect(self._draw)
        for control in (self.flip, self.wipe):
            pane.controls.addWidget(control)
        self._other_press, view.on_press = view.on_press, self._press
        view.across.moved.connect(self._follow_zoom)

    def show(self, first: Plot, second: Plot, *hints: str) -> None:
        """`hints` are for the footer."""
        self._plots, self._hints = (first, second), hints
        self._draw()

    def forget(self) -> None:
        self._plots, self.is_flipped = None, False

    def index_at(self, across: float) -> int:
        """Which of the two plots is seen at this place: 0 or 1."""
        is_right = self.wipe.isChecked() and across > self._divider
        return int(self.is_flipped != is_right)

    def _flip(self) -> None:
        self.is_flipped = not self.is_flipped
        self._draw()

    @property
    def _divider(self) -> float:
        left, right = self._view.across.shown
        return left + self._share * (right - left)

    def _follow_zoom(self) -> None:
        if self.wipe.isChecked():
            self._draw()

    def _move_divider(self, across: float) -> None:
        left, right = self._view.across.shown
        self._share = min(max((across - left) / (right - left), 0), 1)
        self._draw()

    def _press(self, start: Pointer) -> Gesture | None:
        is_on_divider = self._view.grabbed(start, [self._divider], [start.y]) is not None
        if self.wipe.isChecked() and is_on_divider:
            return Gesture(drag=lambda to: self._move_divider(to.x))
        return self._other_press(start)

    def _draw(self) -> None:
        if not (self._plots and self._pane.store.has_line):
            return
        front, back = self._plots[::-1] if self.is_flipped else self._plots
        if self.wipe.isChecked():
            plot = wiped_plot(front, back, self._divider)
        else:
            plot = titled_inside(front)
        bar = front.colour_bar or back.colour_bar
        self._view.draw(replace(plot, colour_bar=bar), self._pane.store.state.unit, *self._hints)
