"""What the page's panes share: ways of looking, and the model that each is about."""

from PySide6.QtCore import QObject, Signal

from moveout.base import Job
from moveout.methods.depth_model import ModelSource, why_no_model
from moveout.methods.migration import GatherKind, Migration, suggested_agc
from moveout_app.methods.migration import jobs as migration_recipes
from moveout_app.render.span import Span
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State
from moveout_app.shell.state.store import Store

_NOTHING_KEPT = "No model is kept. Press Keep, change the model, and compare the two."


class Viewing(QObject):
    """Outside undo. The second model is `kept` while `second` is None."""

    changed = Signal()

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.distance, self.depth = Span(), Span()
        self.chosen_agc: float | None = None
        self.suggested_agc, self.kind = 0.0, GatherKind.OFFSET
        self.second: ModelSource | None = ModelSource.PICKS
        self.kept: Job | None = None
        self.point: tuple[float, float] | None = None
        store.opened.connect(self._start_line)

    @property
    def agc(self) -> float:
        return self.suggested_agc if self.chosen_agc is None else self.chosen_agc

    def set(self, **changes: object) -> None:
        for name, value in changes.items():
            setattr(self, name, value)
        self.changed.emit()

    def _start_line(self) -> None:
        self.chosen_agc = self.kept = self.point = None


class MigrationPane(Pane):
    """A view of the line migrated in the work's model, or else in the second one."""

    def __init__(
        self, context: Context, title: str, viewing: Viewing, is_second: bool = False
    ) -> None:
        super().__init__(context, title)
        self.viewing, self._is_second = viewing, is_second
        viewing.changed.connect(self.refresh)

    def clear_error(self, text: str) -> None:
        if not self.remedy_button.isHidden():
            self.show_empty(text)

    def source(self, state: State) -> ModelSource | None:
        return self.viewing.second if self._is_second else state.work.layers.source

    def model_name(self, state: State) -> str:
        source = self.source(state)
        if source is ModelSource.PICKS and not state.work.picks:
            return "Automatic picks"
        return source.title if source else "Kept model"

    def missing(self, state: State) -> str:
        """What the user must do before there is a model."""
        if source := self.source(state):
            return why_no_model(state.work, source)
        return "" if self.viewing.kept else _NOTHING_KEPT

    def plan(self, state: State) -> Job | None:
        if self.missing(state):
            return None
        source = self.source(state)
        model = state.session.depth_model.job(source) if source else self.viewing.kept
        return migration_recipes.plan(state, model) if model else None


class PlannedPane(MigrationPane):
    """One that follows the settings unasked. `draw_planned` is called once they are resolved."""

    def __init__(
        self, context: Context, title: str, viewing: Viewing, is_second: bool = False
    ) -> None:
        super().__init__(context, title, viewing, is_second)
        self.migration: Migration | None = None
        self._planned: Job | None = None
        self._planning = self.subscribe_quietly(
            context.workers.line, "Making the model", self._adopt
        )

    def draw_planned(self, state: State, plan: Job, migration: Migration) -> None:
        raise NotImplementedError

    def forget(self) -> None:
        self.migration = self._planned = None

    def draw(self, state: State) -> None:
        if not (plan := self.plan(state)):
            self.show_empty(self.missing(state))
            return
        self.show_waiting("Working…")
        self._planning.request(plan, plan)
        if self.migration and plan == self._planned:
            self.draw_planned(state, plan, self.migration)

    def _adopt(self, migration: Migration, plan: Job) -> None:
        self.migration, self._planned = migration, plan
        self.clear_error("Working…")
        if not self._is_second:
            y, z = migration.operator.y, migration.operator.z
            self.viewing.distance.set_extent(y.first - y.step / 2, y.last + y.step / 2)
            self.viewing.depth.set_extent(0, z.last)
            self.viewing.suggested_agc = suggested_agc(migration)
        self.viewing.changed.emit()
