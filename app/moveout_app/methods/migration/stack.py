"""The stack of every shot's image, which is made only when the user asks."""

from typing import NamedTuple, cast

from PySide6.QtCore import Qt, Signal

from moveout.base import Job, Panel, counted, job
from moveout.base.plots import Picture
from moveout.methods.migration import (
    MigrationPlan,
    StackWatcher,
    depth_picture,
    migration_plan,
    watched_stack,
)
from moveout_app.cli.calls import Call
from moveout_app.methods.migration.section import DepthSection
from moveout_app.methods.migration.viewing import MigrationView, OrderedPane
from moveout_app.shell.panes.context import Context
from moveout_app.shell.state.state import State


class Stacked(NamedTuple):
    """The stack of the first `shots` of `all_shots`."""

    image: Panel
    shots: int
    all_shots: int


def _finished(image: Panel, plan: MigrationPlan) -> Stacked:
    return Stacked(image, len(plan.shots), len(plan.shots))


class DepthStackPane(OrderedPane):
    next_step = "Choose a velocity model, and press Migrate (M) to stack the images of all shots."
    _grew = Signal(object, object)

    def __init__(self, context: Context, viewing: MigrationView) -> None:
        super().__init__(context, "Depth image", viewing)
        self.section = DepthSection(self)
        self._plan: Job | None = None
        self._drawing = self.subscribe(context.workers.gather, "Drawing the image", self._show)
        self._grew.connect(self._grow, Qt.ConnectionType.QueuedConnection)

    @property
    def stacked(self) -> Stacked | None:
        return cast(Stacked | None, self.result)

    def command(self) -> Call:
        return self.migrate_command()

    def wanted(self, state: State) -> Job[Stacked]:
        plan = migration_plan(state.session, self.model(state))
        watcher = StackWatcher(lambda *so_far: self._grew.emit(Stacked(*so_far), plan))
        return job(_finished, watched_stack(plan, watcher), plan)

    def migrate(self) -> None:
        self._plan = self.plan(self.store.state) or self._plan
        super().migrate()

    def draw_result(self, state: State) -> None:
        stacked = self.result
        shots = counted(stacked.all_shots, "shot")
        if stacked.shots < stacked.all_shots:
            shots = f"{'' if self._making.wanted else 'stopped at '}{stacked.shots:,} of {shots}"
        self.caption.setText(f"Image ({self.model_name}): {shots}")
        picture = job(depth_picture, stacked.image, self.viewing.agc, state.view.clip)
        assert self._plan
        self._drawing.request(picture.noting(" ".join(self._plan.notes)))
        self.section.follow(self._plan)

    def _grow(self, stacked: Stacked, plan: Job) -> None:
        if plan == self._plan and self._making.wanted:
            self.result = stacked
            self.refresh()

    def _show(self, picture: Picture, _subject: object) -> None:
        self.section.show(picture)
        self.links.offer_depth_image(picture, self.is_outdated)
