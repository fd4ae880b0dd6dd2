"""The stack of every shot's image, which is made only when the user asks."""

from typing import NamedTuple

from PySide6.QtCore import Qt, Signal

from moveout.base import Cancelled, Job, MoveoutError, NeedsInput, Panel, counted, job
from moveout.base.plots import Picture
from moveout.methods.depth_model import ModelSource
from moveout.methods.migration import MigrationPlan, StackWatcher, depth_picture, watched_stack
from moveout_app.cli.calls import Call
from moveout_app.methods.migration.section import DepthSection
from moveout_app.methods.migration.viewing import MigrationPane, MigrationView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.state.state import State

_NEXT_STEP = "Choose a velocity model, and press Migrate (M) to stack the images of all shots."


class Stacked(NamedTuple):
    """The stack of the first `shots` of `all_shots`."""

    image: Panel
    shots: int
    all_shots: int


def _finished(image: Panel, plan: MigrationPlan) -> Stacked:
    return Stacked(image, len(plan.shots), len(plan.shots))


class DepthStackPane(MigrationPane):
    _grew = Signal(object, object)

    def __init__(
        self, context: Context, title: str, viewing: MigrationView, is_second: bool = False
    ) -> None:
        super().__init__(context, title, viewing, is_second)
        self.section = DepthSection(self)
        self.stacked: Stacked | None = None
        self._ordered: Job | None = None
        self._name = ""
        self._stacking = self.subscribe_quietly(context.workers.task, "Migrating", self._adopt)
        self._drawing = self.subscribe(context.workers.gather, "Drawing the image", self._show)
        self._grew.connect(self._adopt, Qt.ConnectionType.QueuedConnection)

    def command(self) -> Call:
        return self.migrate_command()

    def migrate(self) -> None:
        state = self.store.state
        if not (plan := self.plan(state)):
            self.store.refused.emit(self.missing(state))
            return
        is_whole = self.stacked and self.stacked.shots == self.stacked.all_shots
        if plan == self._ordered and (is_whole or self._stacking.wanted):
            return
        self.clear_error("Migrating…")
        self._ordered, self._name, self.stacked = plan, self.model_name(state), None
        watcher = StackWatcher(lambda *so_far: self._grew.emit(Stacked(*so_far), plan))
        self._stacking.reset()  # A run that was stopped is the same job, and is wanted again.
        self._stacking.request(job(_finished, watched_stack(plan, watcher), plan), plan)
        self.show_waiting("Migrating…")
        self.refresh()

    def forget(self) -> None:
        self.stacked = self._ordered = None

    def draw(self, state: State) -> None:
        if not self._ordered:
            self.show_empty(self.missing(state) or self._next_step(state))
            return
        self.mark_outdated(self.plan(state) != self._ordered, "Press Migrate again.")
        if not (stacked := self.stacked):
            self.caption.setText(f"Image ({self._name}): migrating…")
            return
        shots = counted(stacked.all_shots, "shot")
        if stacked.shots < stacked.all_shots:
            shots = f"{'' if self._stacking.wanted else 'stopped at '}{stacked.shots:,} of {shots}"
        self.caption.setText(f"Image ({self._name}): {shots}")
        picture = job(depth_picture, stacked.image, self.viewing.agc, state.view.clip)
        self._drawing.request(picture.noting(" ".join(self._ordered.notes)))
        self.section.follow(self._ordered)

    def show_error(self, error: MoveoutError) -> None:
        """A run that is stopped keeps what it has stacked. One that fails must be ordered anew."""
        if not self.stacked:
            self._ordered = None
            self.show_empty(_NEXT_STEP)
        if isinstance(error, Cancelled):
            self.refresh()
        else:
            self._stacking.reset()
            super().show_error(error)
            if not isinstance(error, NeedsInput):
                self._remedy = self.migrate

    def _next_step(self, state: State) -> str:
        if state.work.horizons and self.model(state) is ModelSource.PICKS:
            return f"{_NEXT_STEP} The model “{ModelSource.ANOMALY.title}” is your inversion's."
        return _NEXT_STEP

    def _adopt(self, stacked: Stacked, plan: Job) -> None:
        if plan == self._ordered and self._stacking.wanted:
            self.stacked = stacked
            self.refresh()

    def _show(self, picture: Picture, _subject: object) -> None:
        self.section.show(picture)
        if not self._is_second:
            self.links.offer_depth_image(picture)
