"""β or β₁ of the shot whose midpoints are centred on the cursor."""

import numpy as np

from moveout.base import Job, Panel, Quantity, job, together
from moveout.base.plots import Picture
from moveout.methods.migration import MigrationPlan, ShotImage, depth_picture
from moveout_app.cli.calls import Call
from moveout_app.methods.migration.section import DepthSection
from moveout_app.methods.migration.viewing import MigrationView, PlannedPane
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo
from moveout_app.shell.state.state import State


class ShotImagePane(PlannedPane):
    def __init__(self, context: Context, viewing: MigrationView) -> None:
        super().__init__(context, "One shot", viewing)
        self.section = DepthSection(self)
        self.shot: ShotImage | None = None
        self.form = Combo(
            ["β", "β₁"], "β₁ peaks at the reflection coefficient R, and β at R·cos θ."
        )
        self.form.currentIndexChanged.connect(self.refresh)
        self.controls.addWidget(self.form)
        self._inverting = self.subscribe(context.workers.line, "Inverting the shot", self._show)

    def command(self) -> Call:
        assert self.shot
        return self.migrate_command(shot_at=self.shot.source / self.store.state.unit.metres)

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

    def draw_planned(self, state: State, plan: Job, migration: MigrationPlan) -> None:
        source = migration.shots[migration.shot_over(state.position)].source
        shot = state.session.shot_image.job(self.model(state), at=source)
        image = shot.part("beta1" if self.form.currentIndex() else "beta")
        picture = job(depth_picture, image, self.viewing.agc, state.view.clip)
        self._inverting.request(together(shot, picture))
        self.section.follow(plan)

    def _show(self, found: tuple[ShotImage, Picture], _subject: object) -> None:
        self.shot, picture = found
        state = self.store.state
        self.section.show(picture, self.shot)
        place = state.unit.show(self.shot.source, Quantity.LENGTH)
        self.caption.setText(f"{self.model_name}: the shot at {place}")
