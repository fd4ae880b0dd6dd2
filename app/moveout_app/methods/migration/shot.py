"""β or β₁ of the shot whose midpoints are centred on the cursor."""

import numpy as np

from moveout.base import Job, Panel, Quantity
from moveout.base.plots import Picture, colours
from moveout.methods.migration import Migration, ShotImage
from moveout_app.methods.migration import jobs as migration_recipes
from moveout_app.methods.migration.section import Section
from moveout_app.methods.migration.viewing import PlannedPane, Viewing
from moveout_app.render.marks import pen
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo
from moveout_app.shell.state.state import State


class ShotImagePane(PlannedPane):
    def __init__(self, context: Context, viewing: Viewing) -> None:
        super().__init__(context, "One shot", viewing)
        self.section = Section(self, colours.GREYS)
        self.shot: ShotImage | None = None
        self._spread = self.section.plot.curve(pen(colours.MUTE, 6))
        self._source = self.section.plot.points(symbol="t", size=22, brush=colours.DOUBT, pen=None)
        self.form = Combo(["β", "β₁"])
        self.form.setToolTip("β₁ peaks at the reflection coefficient R, and β at R·cos θ.")
        self.form.currentIndexChanged.connect(self.refresh)
        self.controls.addWidget(self.form)
        self._inverting = self.subscribe(context.workers.line, "Inverting the shot", self._show)

    @property
    def panel(self) -> Panel | None:
        """What is shown, before any gain."""
        if not self.shot:
            return None
        return self.shot.beta1 if self.form.currentIndex() else self.shot.beta

    def step(self, direction: int) -> None:
        """Move the cursor to the middle of the next shot that way."""
        if not self.migration:
            return
        state = self.store.state
        survey, centres = state.survey, self.migration.midpoint_ranges.mean(axis=1)
        here = centres[self.migration.shot_over(state.position)]
        beyond = centres[direction * (centres - here) > survey.reach]
        if beyond.size:
            self.store.go_to_distance(beyond[np.abs(beyond - here).argmin()])

    def forget(self) -> None:
        super().forget()
        self.shot = None

    def draw_planned(self, state: State, plan: Job, migration: Migration) -> None:
        index = migration.shot_over(state.position)
        looks = self.form.currentIndex() == 0, self.viewing.agc, state.view.clip
        self._inverting.request(migration_recipes.shot_picture(plan, index, *looks))
        self.section.follow(state, plan)

    def _show(self, found: tuple[ShotImage, Picture], _subject: object) -> None:
        self.shot, picture = found
        state, receivers = self.store.state, self.shot.receivers
        self.section.show(picture)
        self._spread.setData([receivers.min(), receivers.max()], [0, 0])
        self._source.setData([self.shot.source], [0])
        place = state.unit.show(self.shot.source, Quantity.LENGTH)
        self.caption.setText(f"{self.model_name(state)}: the shot at {place}")
