"""The iteration of hyperbolic deformation and Stolt imaging, round by round (figure 6.1)."""

import numpy as np

from moveout.base import Quantity
from moveout.base.plots import Picture, colours
from moveout.methods.lmo import DEFAULT_ROUNDS, MOST_ROUNDS, Display, Round, drift
from moveout_app.methods.lmo import edits
from moveout_app.methods.lmo import jobs as lmo_recipes
from moveout_app.methods.lmo.image import SnellPane
from moveout_app.methods.lmo.marks import FociMarks, VelocityGrid
from moveout_app.methods.lmo.player import Player
from moveout_app.render.marks import pen
from moveout_app.render.span import Span
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Button, SpinBox
from moveout_app.shell.state.state import State

_ROUND_MS = 700


class IterationPane(SnellPane):
    """Round 0 is the gather deformed with the picks; each later one corrects the one before."""

    def __init__(self, context: Context, across: Span) -> None:
        super().__init__(context, "Iteration", across)
        self.links.trial.disconnect(self.follow_trial)  # Deformation moves the foci elsewhere.
        self.result: Round | None = None
        self._last_round = 0
        self.grid, self.marks = VelocityGrid(self.plot), FociMarks(self.plot)
        self._line = self.plot.curve(pen(colours.ON_SPECTRUM, 1.5, dashed=True))
        self.round = SpinBox(0, MOST_ROUNDS)
        self.round.setPrefix("Round ")
        self.round.setAccessibleName("Round")
        self.round.setToolTip("How many times the velocities have been corrected.")
        tip = f"Run {DEFAULT_ROUNDS} more rounds, and watch the foci line up."
        self.player = Player("Run", _ROUND_MS, self._advance, tip)
        self.keep = Button("Use as picks", self._keep, "Make this round's velocities the CMP's.")
        for control in (self.round, self.player, self.keep):
            self.controls.addWidget(control)
        self._subscription = self.subscribe(context.workers.gather, self.title, self._receive)
        self.round.valueChanged.connect(self.refresh)
        self.player.clicked.connect(self._start)

    def draw(self, state: State) -> None:
        count = round(self.round.value())
        self._subscription.request(lmo_recipes.round_of(state, count, Display.ENVELOPE), state.cmp)

    def _start(self) -> None:
        self._last_round = min(round(self.round.value()) + DEFAULT_ROUNDS, MOST_ROUNDS)

    def _advance(self) -> bool:
        self.round.stepUp()
        return self.round.value() < self._last_round

    def _keep(self) -> None:
        if self.result:
            edits.adopt(self.store, "Keep the iteration", self.shown_cmp, self.result.trial)
            self.round.setValue(0)

    def _receive(self, result: tuple[Round, Picture], cmp: int) -> None:
        done, picture = result
        self.result, plan, unit = done, done.image.plan, self.store.state.unit
        self.adopt(plan, cmp)
        self.show_image(picture)
        self.grid.show(plan, unit)
        self.marks.show(done.foci, self.store.state, has_intervals=False)
        taus = np.array([0, picture.down[1]])
        self._line.setData(drift(plan.p0, plan.velocity) * taus, taus)
        reference = unit.show(plan.velocity, Quantity.VELOCITY)
        self.caption.setText(
            f"Foci within {done.departure:.1%} of {reference}"
            if done.foci
            else "No focus stands out"
        )
        self.player.shown()
