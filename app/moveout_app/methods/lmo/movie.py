"""The gather's downward continuation, frame by frame (figures 5.2 and 5.3)."""

import pyqtgraph as pg

from moveout.base import Quantity
from moveout.base.plots import Picture, colours
from moveout_app.methods.lmo import jobs as lmo_recipes
from moveout_app.methods.lmo.player import Player
from moveout_app.render.footer import Footer
from moveout_app.render.images import PictureItem
from moveout_app.render.marks import pen
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Tick, Track
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_FRAMES, _FRAME_MS = 120, 50


class MoviePane(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Continuation")
        self.plot = self.watch(PlotView(down=self.links.time, wheel="y"))
        self.image, self.footer = PictureItem(self.plot), Footer()
        self.level = self.plot.add(pg.InfiniteLine(0, 0, pen(colours.PICK, 1.5)))
        self.descent = Track(0, _FRAMES)
        self.descent.setToolTip("How far down the gather is continued, in slant time τ.")
        self.vertical = Tick(
            "p₀ = 0", "Continue straight down: every focus is then at zero offset."
        )
        self.player = Player("Play", _FRAME_MS, self._advance, "Run the continuation down.")
        self.controls.addWidget(self.descent, 1)
        self.controls.addWidget(self.player)
        self.controls.addWidget(self.vertical)
        self.column.addWidget(self.plot)
        self.column.addWidget(self.footer)
        self.footer.show_key(("t′ = τ, which is that row of the image", colours.PICK))
        self._subscription = self.subscribe(context.workers.gather, self.title, self._receive)
        self.descent.valueChanged.connect(self.refresh)
        self.descent.sliderPressed.connect(self.player.stop)
        self.vertical.toggled.connect(self.refresh)
        self.player.clicked.connect(self._rewind)

    def draw(self, state: State) -> None:
        tau = state.survey.time.last * self.descent.value() / _FRAMES
        frame = lmo_recipes.movie_frame(state, tau, self.vertical.isChecked())
        self._subscription.request(frame, state.cmp)

    def _rewind(self, is_playing: bool) -> None:
        if is_playing and self.descent.value() == _FRAMES:
            self.descent.setValue(0)

    def _advance(self) -> bool:
        self.descent.setValue(self.descent.value() + 1)
        return self.descent.value() < _FRAMES

    def _receive(self, frame: tuple[float, Picture], _cmp: int) -> None:
        (tau, picture), unit = frame, self.store.state.unit
        self.plot.across.set_extent(*picture.across)
        self.image.show(picture, unit, colours.GREYS)
        self.level.setPos(tau)
        self.caption.setText(f"Down to τ = {unit.show(tau, Quantity.TIME)}")
        self.player.shown()
