"""What the amplitude panes share: the shot under the current CMP, and the chosen reflector."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from moveout.base import Job, MoveoutError
from moveout.earth import Knot
from moveout.methods.amplitudes import AmplitudeSettings, Analysis, Estimate, pooled_shots
from moveout.methods.depth_model import why_no_model
from moveout.methods.migration import MigrationPlan
from moveout_app.methods.amplitudes import jobs as amplitude_recipes
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State
from moveout_app.shell.state.store import Store
from moveout_app.shell.workers.threads import Subscription


class Selection(QObject):
    changed = Signal()

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._store, self._index = store, 0

    @property
    def index(self) -> int:
        """Always one of the reflectors, if there are any."""
        return max(min(self._index, len(self._store.state.work.amplitudes.reflectors) - 1), 0)

    def choose(self, index: int) -> None:
        self._index = index
        self.changed.emit()

    def delete(self) -> None:
        without = self._store.state.work.amplitudes.changing(self.index, ())
        set_amplitudes(self._store, "Delete reflector", without)


def set_amplitudes(
    store: Store,
    text: str,
    settings: AmplitudeSettings,
    gesture: object = None,
    held: Knot | None = None,
) -> None:
    store.edit(text, replace(store.state.work, amplitudes=settings), gesture, selected=held)


class AmplitudePane(Pane):
    """It first plans the migration, which tells the shot; then it asks for what depends on that."""

    shows_estimates = True

    def __init__(self, context: Context, selection: Selection, title: str) -> None:
        super().__init__(context, title)
        self.selection = selection
        self.plan: MigrationPlan | None = None
        self.analysis: Analysis | None = None
        self.shot = 0
        self._planned: Job | None = None
        worker = context.workers.line
        self._planning = self.subscribe_quietly(worker, "Planning", self._take_plan)
        self._measuring = Subscription(
            worker, "Measuring amplitudes", self._take_analysis, self._fail
        )
        self._subscriptions.append(self._measuring)
        selection.changed.connect(self.refresh)

    def draw_shot(self, state: State, planned: Job) -> None:
        raise NotImplementedError

    def show_lack(self, next_step: str) -> None:
        self.show_empty(next_step)

    @property
    def estimate(self) -> Estimate | None:
        """That of the chosen reflector as it now lies."""
        reflectors = self.store.state.work.amplitudes.reflectors
        if not (self.analysis and reflectors):
            return None
        knots = reflectors[self.selection.index]
        return next((one for one in self.analysis.estimates if one.knots == knots), None)

    @property
    def analysis_job(self) -> Job | None:
        work = self.store.state.work
        settings = amplitude_recipes.settled(work.amplitudes, work.layers)
        if not (self.plan and self._planned and settings.reflectors):
            return None
        shots = pooled_shots(self.plan, self.shot, settings.shots)
        return amplitude_recipes.analysis(self._planned, shots, settings)

    def forget(self) -> None:
        self.plan = self.analysis = self._planned = None

    def draw(self, state: State) -> None:
        if lack := why_no_model(state.work):
            self.forget()
            self.show_lack(lack)
            return
        self.show_waiting("Working…")
        planned = amplitude_recipes.plan(state)
        if planned != self._planned:
            self._measuring.reset()
            self._planning.request(planned, planned)
            self.analysis = None
        elif self.plan:
            self._planning.reset()
            self.shot = self.plan.shot_over(state.position)
            self.draw_shot(state, planned)

    def measure(self) -> None:
        if wanted := self.analysis_job:
            self._measuring.request(wanted)
        else:
            self._measuring.reset()
            self.analysis = None

    def _take_plan(self, plan: MigrationPlan, planned: Job) -> None:
        self.plan, self._planned = plan, planned
        self.refresh()

    def _fail(self, error: MoveoutError) -> None:
        self.analysis = None
        if self.shows_estimates:
            self.show_error(error)

    def _take_analysis(self, analysis: Analysis, _subject: None) -> None:
        self.analysis = analysis
        if self.shows_estimates:
            self.reveal()
        self.refresh()
