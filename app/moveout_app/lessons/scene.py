"""A lesson whose views are a function of its controls, so that it can be swept and filmed."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtGui import QKeySequence, QShortcut

from moveout.base import Job, Unit, job, require
from moveout.base.plots import Figure, Plot
from moveout_app.lessons.controls import Slider
from moveout_app.lessons.lesson import Lesson
from moveout_app.lessons.style import heading, plain, typeset
from moveout_app.lessons.view import LessonView
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.panes.player import Player

FRAME_MS = 80
_FRAMES = 61
_FRAME_INCHES, _FRAME_DPI = (8.0, 5.4), 120


class Scene(NamedTuple):
    """A lesson's two sentences, its plots in reading order, and any lines of `working`.

    The texts are rich text. `result` holds the numbers behind them.
    """

    headline: str
    figures: str
    plots: Sequence[Plot]
    result: Any
    working: Sequence[str] = ()


class Layout(NamedTuple):
    """The index of the plot in each cell, and the shares of the rows and columns."""

    cells: tuple[tuple[int, ...], ...]
    heights: tuple[int, ...]
    widths: tuple[int, ...]


class SceneLesson(Lesson):
    """`scene` takes the values of the controls, by name. The control named `swept` is animated."""

    def __init__(self, pane: Pane, name: str, scene: Callable[..., Job[Scene]], swept: str) -> None:
        super().__init__(pane, name)
        self.scene, self._swept = scene, swept
        self.result: Any = None
        self._subscription = self.subscribe(self._show)
        self._frame = 0
        self._swept_to: float | None = None
        self.working = heading(wrap=True)
        self.working.setContentsMargins(0, 0, 0, 6)
        self.working.hide()
        self.column.insertWidget(1, self.working)
        self.player = Player("▶ Sweep", FRAME_MS // 2, self._advance, "Run or pause (Space)")
        self.player.clicked.connect(self._start)
        self.last_row.layout().insertWidget(0, self.player)  # type: ignore[union-attr]
        QShortcut(QKeySequence("Space"), self, self.player.click)

    def arrange(
        self, *rows: Sequence[LessonView], heights: Sequence[int] = (), widths: Sequence[int] = ()
    ) -> None:
        """Call this once the controls are added. A view in neighbouring cells spans them."""
        self.views = list(dict.fromkeys(view for row in rows for view in row))
        cells = tuple(tuple(map(self.views.index, row)) for row in rows)
        self._layout = Layout(
            cells, tuple(heights or [1] * len(rows)), tuple(widths or [1] * len(rows[0]))
        )
        for index, view in enumerate(self.views):
            places = np.argwhere(np.array(cells) == index)
            self.grid.addWidget(view, *places[0].tolist(), *(np.ptp(places, axis=0) + 1).tolist())
        for index, share in enumerate(self._layout.heights):
            self.grid.setRowStretch(index, share)
        for index, share in enumerate(self._layout.widths):
            self.grid.setColumnStretch(index, share)
        self._slider.moved.connect(self.player.stop)

    def sweep(self) -> Sequence[float]:
        """The swept slider's value in each frame. A value that is repeated makes a pause."""
        return np.linspace(*self._slider.limits, _FRAMES).tolist()

    def frames(self) -> tuple[Job[Figure], ...]:
        require(self.result, "The lesson is still being worked out. Try again in a moment.")
        states = (self.values | {self._swept: self._slider.snapped(one)} for one in self.sweep())
        return tuple(job(_on_paper, self.scene(**state), self._layout) for state in states)

    def ask(self) -> None:
        self._subscription.request(self.scene(**self.values))

    def restore(self, stored: Mapping[str, Any]) -> None:
        self.player.stop()
        super().restore(stored)

    @property
    def _slider(self) -> Slider:
        slider = self.controls[self._swept]
        assert isinstance(slider, Slider)
        return slider

    def _start(self) -> None:
        """It resumes, unless it had ended or the slider has been moved since."""
        if self._slider.value != self._swept_to:
            self._frame = 0

    def _advance(self) -> bool:
        if not self.result:
            return True  # The first result will call for the next frame.
        sweep, before = self.sweep(), self._slider.value
        self._slider.set(sweep[self._frame])
        self._frame, self._swept_to = (self._frame + 1) % len(sweep), self._slider.value
        if self._swept_to == before:
            self.player.shown()
        return self._frame > 0

    def _show(self, scene: Scene) -> None:
        self.result = scene.result
        for view, plot in zip(self.views, scene.plots, strict=True):
            view.draw(plot)
        self.say(scene.headline, scene.figures)
        self.working.setText(typeset("<br>".join(scene.working)))
        self.working.setVisible(bool(scene.working))
        self.player.shown()


def _on_paper(scene: Scene, layout: Layout) -> Figure:
    rows = [[scene.plots[index] for index in row] for row in layout.cells]
    headline, *lines = map(plain, (scene.headline, scene.figures, *scene.working))
    shares = layout.heights, layout.widths
    return Figure(headline, Unit.METRE, rows, *shares, _FRAME_INCHES, _FRAME_DPI, lines)
