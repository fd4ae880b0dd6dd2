"""What the page's panes share: ways of looking, and the model that each is about."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from moveout.base import Cancelled, Job, MoveoutError, NeedsInput, job, together
from moveout.methods.depth_model import Model, ModelSource, best_model, why_no_model
from moveout.methods.migration import GatherKind, MigrationPlan, migration_plan, suggested_depth_agc
from moveout.session import Session
from moveout_app.cli.calls import Call, call
from moveout_app.render.span import Span
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State
from moveout_app.shell.state.store import Store


class MigrationView(QObject):
    """How the page is looked at, which undo leaves alone.

    The `second` model, for Compare, is a source or the name of a version in the catalogue. It
    `is_second_seen` while Compare has flipped to it.
    """

    changed = Signal()

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.distance, self.depth = Span(), Span()
        self.chosen_agc: float | None = None
        self.suggested_agc, self.kind = 0.0, GatherKind.OFFSET
        self.second: Model = ModelSource.PICKS
        self.is_second_seen = False
        self.point: tuple[float, float] | None = None
        self._store, self._kept = store, self._kept_in(store)
        store.opened.connect(self._start_line)
        store.changed.connect(self._follow_catalogue)

    @property
    def agc(self) -> float:
        return self.suggested_agc if self.chosen_agc is None else self.chosen_agc

    def set(self, **changes: object) -> None:
        for name, value in changes.items():
            setattr(self, name, value)
        self.changed.emit()

    def span(self, migration: MigrationPlan) -> None:
        """Suit the axes and the gain to an image."""
        y, z = migration.operator.y, migration.operator.z
        self.distance.set_extent(y.first - y.step / 2, y.last + y.step / 2)
        self.depth.set_extent(0, z.last)
        self.suggested_agc = suggested_depth_agc(migration)

    def _start_line(self) -> None:
        self.chosen_agc = self.point = None
        if isinstance(self.second, str):
            self.second = ModelSource.PICKS
        self._kept = self._kept_in(self._store)

    @staticmethod
    def _kept_in(store: Store) -> list[str]:
        return [*store.state.work.catalogue.models] if store.has_line else []

    def _follow_catalogue(self) -> None:
        """A model that has just been kept becomes the second, and a renamed second stays so."""
        before, self._kept = self._kept, self._kept_in(self._store)
        new = [name for name in self._kept if name not in before]
        if new and (len(self._kept) > len(before) or self.second in {*before} - {*self._kept}):
            self.second = new[-1]


def name_of(line: Session, model: Model) -> Job[str]:
    """What a caption calls a model. The best at hand is called by its own name."""
    known = best_model(line) if model is ModelSource.BEST else model
    return job(_title, known, bool(line.picks))


def _title(model: Model, has_picks: bool) -> str:
    if model is ModelSource.PICKS and not has_picks:
        return "Automatic picks"
    return model if isinstance(model, str) else model.title


def lack_of(state: State, model: Model) -> str:
    """What the user must do before there is such a model."""
    line = state.session
    line.work = replace(line.work, layers=line.work.layers.choosing(model))
    return why_no_model(line)


class MigrationPane(Pane):
    """A view of the line migrated in a model, which is called `model_name`."""

    is_by_distance = True

    def __init__(self, context: Context, title: str, viewing: MigrationView) -> None:
        super().__init__(context, title)
        self.viewing, self.model_name = viewing, ""
        viewing.changed.connect(self.refresh)

    def clear_error(self, text: str) -> None:
        if not self.remedy_button.isHidden():
            self.show_empty(text)

    def model(self, state: State) -> Model:
        """The source of the pane's velocity, or its name in the catalogue."""
        return state.work.layers.chosen

    def migrate_command(self, **flags: object) -> Call:
        return call("migrate", velocity=self.model(self.store.state), **flags)

    def missing(self, state: State) -> str:
        return lack_of(state, self.model(state))

    def plan(self, state: State) -> Job[MigrationPlan] | None:
        return None if self.missing(state) else migration_plan(state.session, self.model(state))


class PlannedPane(MigrationPane):
    """A pane that follows the settings unasked. `draw_planned` is called once they are resolved."""

    def __init__(self, context: Context, title: str, viewing: MigrationView) -> None:
        super().__init__(context, title, viewing)
        self.migration: MigrationPlan | None = None
        self._planned: Job | None = None
        self._planning = self.subscribe_quietly(
            context.workers.line, "Making the model", self._adopt
        )

    def draw_planned(self, state: State, plan: Job, migration: MigrationPlan) -> None:
        raise NotImplementedError

    def forget(self) -> None:
        self.migration = self._planned = None

    def draw(self, state: State) -> None:
        plan = self.plan(state)
        if plan is None:
            self.show_empty(self.missing(state))
            return
        self.show_waiting("Working…")
        self._planning.request(together(plan, name_of(state.session, self.model(state))), plan)
        if self.migration and self._planned and self._planned == plan:
            self.draw_planned(state, plan, self.migration)

    def _adopt(self, found: tuple[MigrationPlan, str], plan: Job) -> None:
        (self.migration, self.model_name), self._planned = found, plan
        self.clear_error("Working…")
        state = self.store.state
        if self.model(state) == state.work.layers.chosen:
            self.viewing.span(self.migration)
        self.viewing.changed.emit()


class OrderedPane(MigrationPane):
    """A pane whose `result` takes so long that it is made only when the user asks."""

    next_step = ""

    def __init__(self, context: Context, title: str, viewing: MigrationView) -> None:
        super().__init__(context, title, viewing)
        self.result: Any = None
        self.ordered: Job | None = None
        self._is_whole = False
        self._making = self.subscribe_quietly(context.workers.task, "Migrating", self._finish)
        self._naming = self.subscribe_quietly(context.workers.line, "Making the model", self._name)

    def wanted(self, state: State) -> Job:
        """The job of the result, as things stand."""
        raise NotImplementedError

    def draw_result(self, state: State) -> None:
        raise NotImplementedError

    def is_outdated(self, state: State) -> bool:
        return bool(self.missing(state)) or self.wanted(state) != self.ordered

    def migrate(self) -> None:
        state = self.store.state
        if lack := self.missing(state):
            self.store.refused.emit(lack)
            return
        if not self.is_outdated(state) and (self._is_whole or self._making.wanted):
            return
        self.show_empty("Migrating…")  # Which lets a run that was stopped be wanted again.
        self.forget()
        self.ordered, self.model_name = self.wanted(state), ""
        self._naming.request(name_of(state.session, self.model(state)))
        self._making.request(self.ordered, self.ordered)
        self.viewing.changed.emit()

    def forget(self) -> None:
        self.result, self.ordered, self._is_whole = None, None, False

    def draw(self, state: State) -> None:
        if not self.ordered:
            lack = self.missing(state)
            self.show_empty(lack or self.next_step, "" if lack else "Migrate", self.migrate)
            return
        self.mark_outdated(self.is_outdated(state), "Press Migrate again.")
        if self.result:
            self.draw_result(state)

    def show_error(self, error: MoveoutError) -> None:
        """A run that is stopped keeps what it has made. One that fails must be ordered anew."""
        if not self.result:
            self.ordered = None
            self.show_empty(self.next_step)
        if isinstance(error, Cancelled):
            self.refresh()
        else:
            self._making.reset()
            super().show_error(error)
            if not isinstance(error, NeedsInput):
                self._remedy = self.migrate

    def _name(self, name: str, _subject: object) -> None:
        self.model_name = name
        self.refresh()

    def _finish(self, result: Any, _ordered: Job) -> None:
        self.result, self._is_whole = result, True
        self.viewing.changed.emit()
