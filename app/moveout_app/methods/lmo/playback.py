"""The panes that play step by step: the iteration, and the downward continuation."""

from moveout.base import Quantity, job, together
from moveout.base.plots import Picture, Plot, levelled
from moveout.methods.lmo import (
    MOST_ROUNDS,
    LmoRound,
    SnellDisplay,
    lmo_plan,
    lmo_rounds,
    planned_wavefield,
    round_plot,
    wavefield_level,
    wavefield_plot,
)
from moveout_app.cli.calls import Call, call
from moveout_app.methods.lmo.image import HalfOffsetPane, as_snell_picture, note_in_corner
from moveout_app.render.span import Span
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Button, SpinBox, Tick, Track
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.panes.player import Player
from moveout_app.shell.state.state import State

_ROUNDS, _ROUND_MS = 3, 700
_FRAMES, _FRAME_MS = 120, 50


class IterationPane(HalfOffsetPane):
    """Round 0 is the gather deformed with the picks; each later one corrects the one before."""

    def __init__(self, context: Context, across: Span) -> None:
        super().__init__(context, "Iteration", across)
        self.links.trial.disconnect(self.follow_trial)  # Deformation moves the foci elsewhere.
        self.result: LmoRound | None = None
        self._last_round = 0
        self.round = SpinBox(0, MOST_ROUNDS)
        self.round.setPrefix("Round ")
        self.round.setAccessibleName("Round")
        self.round.setToolTip("How many times the velocities have been corrected.")
        tip = f"Run {_ROUNDS} more rounds, and watch the foci line up."
        self.player = Player("Run", _ROUND_MS, self._advance, tip)
        self.keep = Button("Use as picks", self._keep, "Make this round's velocities the CMP's.")
        for control in (self.round, self.player, self.keep):
            self.controls.addWidget(control)
        self._subscription = self.subscribe(context.workers.gather, self.title, self._receive)
        self.round.valueChanged.connect(self.refresh)
        self.player.clicked.connect(self._start)
        self.plot.zoomed.connect(self._show)

    def command(self) -> Call:
        return call("lmo", cmp=self.store.state.cmp, iterate=round(self.round.value()))

    def draw(self, state: State) -> None:
        done = lmo_rounds(state.session, state.cmp, round(self.round.value()))[-1]
        picture = as_snell_picture(done.part("image"), state, SnellDisplay.ENVELOPE)
        self._subscription.request(together(done, picture), state.cmp)
        self._show()

    def _receive(self, found: tuple[LmoRound, Picture], cmp: int) -> None:
        self.result = found[0]
        self.adopt(found[0].image.plan, found[1], cmp)
        self.player.shown()

    def _show(self) -> None:
        if self.result and self.picture and self.is_showing:
            unit = self.store.state.unit
            self.plot.draw(round_plot(self.picture, self.result, unit, self.grid_view), unit)
            self.caption.setText(self.plot.description.title)

    def _start(self) -> None:
        self._last_round = min(round(self.round.value()) + _ROUNDS, MOST_ROUNDS)

    def _advance(self) -> bool:
        self.round.stepUp()
        return self.round.value() < self._last_round

    def _keep(self) -> None:
        if self.result:
            self.use_as_picks("Keep the iteration", self.result.trial)
            self.round.setValue(0)


class MoviePane(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Continuation")
        self.plot = self.add_plot(PlotView(down=self.links.time, wheel="y"))
        note_in_corner(self, self.plot)
        self.descent = Track(0, _FRAMES)
        self.descent.setToolTip("How far down the gather is continued, in slant time τ.")
        self.vertical = Tick(
            "p₀ = 0", "Continue straight down: every focus is then at zero offset."
        )
        self.player = Player("Play", _FRAME_MS, self._advance, "Run the continuation down.")
        self.controls.addWidget(self.descent, 1)
        self.controls.addWidget(self.player)
        self.controls.addWidget(self.vertical)
        self._subscription = self.subscribe(context.workers.gather, self.title, self._receive)
        self.descent.valueChanged.connect(self.refresh)
        self.descent.sliderPressed.connect(self.player.stop)
        self.vertical.toggled.connect(self.refresh)
        self.player.clicked.connect(self._rewind)

    def draw(self, state: State) -> None:
        line, tau = state.session, state.survey.time.last * self.descent.value() / _FRAMES
        gather = line.gather.job(state.cmp)
        gather = job(levelled, gather) if state.is_levelled else gather
        field = job(planned_wavefield, gather, lmo_plan(line, state.cmp), self.vertical.isChecked())
        frame = job(wavefield_plot, field, tau, job(wavefield_level, field))
        self._subscription.request(together(frame, tau), state.cmp)

    def _receive(self, frame: tuple[Plot, float], _cmp: int) -> None:
        unit = self.store.state.unit
        self.plot.draw(frame[0], unit)
        self.caption.setText(f"Down to τ = {unit.show(frame[1], Quantity.TIME)}")
        self.player.shown()

    def _rewind(self, is_playing: bool) -> None:
        if is_playing and self.descent.value() == _FRAMES:
            self.descent.setValue(0)

    def _advance(self) -> bool:
        self.descent.setValue(self.descent.value() + 1)
        return self.descent.value() < _FRAMES
