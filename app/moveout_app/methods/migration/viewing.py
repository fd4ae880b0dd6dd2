"""What the page's panes share: ways of looking, and the model that each is about."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from moveout.base import Job
from moveout.methods.depth_model import Model, ModelSource, why_no_model
from moveout.methods.migration import GatherKind, MigrationPlan, migration_plan, suggested_depth_agc
from moveout_app.cli.calls import Call, call
from moveout_app.render.span import Span
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State
from moveout_app.shell.state.store import Store


class MigrationView(QObject):
    """How the page is looked at, which undo leaves alone.

    The `second` model, for Compare, is a source or the name of a version in the catalogue.
    """

    changed = Signal()

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.distance, self.depth = Span(), Span()
        self.chosen_agc: float | None = None
        self.suggested_agc, self.kind = 0.0, GatherKind.OFFSET
        self.second: Model = ModelSource.PICKS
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


class MigrationPane(Pane):
    """A view of the line migrated in the work's model, or else in the second one."""

    is_by_distance = True

    def __init__(
        self, context: Context, title: str, viewing: MigrationView, is_second: bool = False
    ) -> None:
        super().__init__(context, title)
        self.viewing, self._is_second = viewing, is_second
        viewing.changed.connect(self.refresh)

    def clear_error(self, text: str) -> None:
        if not self.remedy_button.isHidden():
            self.show_empty(text)

    def model(self, state: State) -> Model:
        """The source of the pane's velocity, or its name in the catalogue."""
        return self.viewing.second if self._is_second else state.work.layers.chosen

    def migrate_command(self, **flags: object) -> Call:
        return call("migrate", velocity=self.model(self.store.state), **flags)

    def model_name(self, state: State) -> str:
        model = self.model(state)
        if model is ModelSource.PICKS and not state.work.picks:
            return "Automatic picks"
        return model if isinstance(model, str) else model.title

    def missing(self, state: State) -> str:
        """What the user must do before there is a model."""
        line = state.session
        line.work = replace(line.work, layers=line.work.layers.choosing(self.model(state)))
        return why_no_model(line)

    def plan(self, state: State) -> Job[MigrationPlan] | None:
        return None if self.missing(state) else migration_plan(state.session, self.model(state))


class PlannedPane(MigrationPane):
    """A pane that follows the settings unasked. `draw_planned` is called once they are resolved."""

    def __init__(
        self, context: Context, title: str, viewing: MigrationView, is_second: bool = False
    ) -> None:
        super().__init__(context, title, viewing, is_second)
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
        self._planning.request(plan, plan)
        if self.migration and self._planned and self._planned == plan:
            self.draw_planned(state, plan, self.migration)

    def _adopt(self, migration: MigrationPlan, plan: Job) -> None:
        self.migration, self._planned = migration, plan
        self.clear_error("Working…")
        if not self._is_second:
            y, z = migration.operator.y, migration.operator.z
            self.viewing.distance.set_extent(y.first - y.step / 2, y.last + y.step / 2)
            self.viewing.depth.set_extent(0, z.last)
            self.viewing.suggested_agc = suggested_depth_agc(migration)
        self.viewing.changed.emit()
