"""What the amplitude panes share: the shot under the current CMP, and the chosen reflector."""

from PySide6.QtCore import QObject, Signal

from moveout.base import Job, MoveoutError
from moveout.earth import Knot
from moveout.methods.amplitudes import AmplitudeAnalysis, LayerEstimate, amplitude_plan
from moveout.methods.depth_model import why_no_model
from moveout.methods.migration import MigrationPlan
from moveout_app.cli.calls import Call, call
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State
from moveout_app.shell.state.store import Store
from moveout_app.shell.workers.threads import Subscription


class ChosenReflector(QObject):
    """The reflector whose points and plots are shown."""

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
        self.edit(self.index, "Delete reflector", ())

    def delete_point(self) -> None:
        """Delete the point that was last clicked, whichever reflector it is on."""
        state = self._store.state
        for index, curve in enumerate(state.work.amplitudes.reflectors):
            if state.selected in curve:
                self.edit(index, "Delete point", tuple(k for k in curve if k != state.selected))
                return

    def edit(
        self,
        index: int,
        text: str,
        curve: tuple[Knot, ...],
        gesture: object = None,
        held: Knot | None = None,
    ) -> None:
        """Replace a reflector, add one after the last, or remove one that has no points."""
        with self._store.editing(text, gesture, selected=held) as line:
            line.set(
                "amplitudes", reflectors=line.work.amplitudes.changing(index, curve).reflectors
            )


class AmplitudePane(Pane):
    """A pane that first asks for the line's shots, and then for what depends on the one in hand."""

    shows_estimates = True

    def __init__(self, context: Context, selection: ChosenReflector, title: str) -> None:
        super().__init__(context, title)
        self.selection = selection
        self.plan: MigrationPlan | None = None
        self.analysis: AmplitudeAnalysis | None = None
        self._planned: Job | None = None
        worker = context.workers.line
        self._planning = self.subscribe_quietly(worker, "Planning", self._take_plan)
        self._measuring = Subscription(
            worker, "Measuring amplitudes", self._take_analysis, self._fail
        )
        self._subscriptions.append(self._measuring)
        selection.changed.connect(self.refresh)

    def command(self) -> Call:
        if self.source is None:
            raise MoveoutError("The shot is not imaged yet. Wait for it.")
        return call("amplitudes", shot_at=self.source / self.store.state.unit.metres)

    def draw_shot(self, state: State) -> None:
        raise NotImplementedError

    def show_lack(self, next_step: str) -> None:
        self.show_empty(next_step)

    @property
    def estimate(self) -> LayerEstimate | None:
        """That of the chosen reflector as it now lies."""
        reflectors = self.store.state.work.amplitudes.reflectors
        if not (self.analysis and reflectors):
            return None
        knots = reflectors[self.selection.index]
        return next((one for one in self.analysis.estimates if one.knots == knots), None)

    @property
    def source(self) -> float | None:
        """The distance of the shot over the current CMP, once the shots are known."""
        if not self.plan:
            return None
        return self.plan.shots[self.plan.shot_over(self.store.state.position)].source

    @property
    def analysis_job(self) -> Job[AmplitudeAnalysis] | None:
        state = self.store.state
        if not (self.plan and state.work.amplitudes.reflectors):
            return None
        return state.session.invert_amplitudes.job(at=self.source)

    def forget(self) -> None:
        self.plan = self.analysis = self._planned = None

    def draw(self, state: State) -> None:
        if lack := why_no_model(state.session):
            self.forget()
            self.show_lack(lack)
            return
        self.show_waiting("Working…")
        planned = amplitude_plan(state.session)
        if planned != self._planned:
            self._measuring.reset()
            self._planning.request(planned, planned)
            self.analysis = None
        elif self.plan:
            self._planning.reset()
            self.draw_shot(state)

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

    def _take_analysis(self, analysis: AmplitudeAnalysis, _subject: None) -> None:
        self.analysis = analysis
        if self.shows_estimates:
            self.reveal()
        self.refresh()
