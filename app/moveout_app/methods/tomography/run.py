"""A run of the tomography: started by the user, and carried on whichever page is in view."""

from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from moveout.base import Cancelled, Job, MoveoutError, Progress, Unit, job
from moveout.base.plots import Plot
from moveout.earth import KeptModel
from moveout.methods.depth_model import Model, ModelVersion
from moveout.methods.inversion import describe_verdict
from moveout.methods.tomography import (
    Tomography,
    TomographyFit,
    coverage_plot,
    initial_fit,
    next_iteration,
    reflector_image_plot,
    velocity_and_anomaly_plots,
)
from moveout_app.shell.state.store import Store
from moveout_app.shell.workers.threads import Subscription, Workers


@dataclass(frozen=True, eq=False)
class Outcome:
    """A tomography made ready to draw. Each iteration is a job, so that a run can stop after any.

    `models` are the velocity and the anomaly. One from the catalogue has nothing after them.
    """

    version: ModelVersion
    models: list[Plot]
    result: Tomography | None = None
    coverage: Plot | None = None
    image: Plot | None = None
    remarks: tuple[str, ...] = ()


def outcome_of(fit: TomographyFit, unit: Unit) -> Outcome:
    result = Tomography(fit)
    verdict = describe_verdict(result) if fit.is_finished else []
    remarks = *verdict, result.describe(unit), result.describe_method(unit)
    rays = coverage_plot(result), reflector_image_plot(result)
    models = velocity_and_anomaly_plots(result.velocity, result.relative, result.unreached)
    return Outcome(result.as_version(unit), models, result, *rays, remarks)


def next_outcome(fit: TomographyFit, unit: Unit, progress: Progress) -> Outcome:
    done = len(fit.history) / (len(fit.history) + len(fit.plan))
    progress(done)
    return outcome_of(next_iteration(fit, lambda _: progress(done)), unit)


def kept_outcome(version: ModelVersion) -> Outcome:
    return Outcome(
        version, velocity_and_anomaly_plots(version.velocity, version.relative, version.unresolved)
    )


class RunStart(NamedTuple):
    """The job of a run's first fit, and the model that it `continued`, if any."""

    fit: Job[TomographyFit]
    continued: KeptModel | None


class TomographyRun(QObject):
    """`outcome` is the latest iteration, or the kept model when that is the newer."""

    changed = Signal()

    def __init__(self, store: Store, workers: Workers, parent: QObject) -> None:
        super().__init__(parent)
        self._store = store
        self._iterations = Subscription(workers.task, "Tomography", self._receive, self._fail)
        self._restoring = Subscription(workers.gather, "Tomography", self._restore, self._fail)
        self.outcome: Outcome | None = None
        self.started: RunStart | None = None
        self.is_running = False
        self._start: Model | None = None
        self._kept: KeptModel | None = None
        store.opened.connect(self._forget)
        store.closed.connect(self._forget)
        store.changed.connect(self._follow_kept)

    @property
    def fit(self) -> TomographyFit | None:
        return self.outcome.result.fit if self.outcome and self.outcome.result else None

    @property
    def chosen_start(self) -> Model | None:
        """A model to start from in place of the settings' start, while it is there."""
        is_gone = (
            isinstance(self._start, str) and self._start not in self._store.state.work.catalogue
        )
        return None if is_gone else self._start

    def start_from(self, model: Model | None) -> None:
        self._start = model
        self.changed.emit()

    @property
    def kept_as(self) -> str:
        """The name in the catalogue of the model shown, or "" if it is not there."""
        if not (self.outcome and self._store.has_line):
            return ""
        return self._store.state.work.catalogue.name_of(self.outcome.version.spline)

    @property
    def is_outdated(self) -> bool:
        state = self._store.state
        if self.started:
            return self.started.fit != initial_fit(
                state.session, self.started.continued or self.chosen_start
            )
        return self.outcome is not None and self.outcome.version.origin.is_outdated(state.work)

    def start(self) -> None:
        self._begin(None)

    def resume(self) -> None:
        """Take up a stopped run where it was, or else refine the model with today's settings."""
        if self.fit and not self.fit.is_finished and not self.is_outdated:
            self._ask(job(next_outcome, self.fit, self._store.state.unit))
        elif self.outcome:
            self._begin(self.outcome.version.spline)

    def stop(self) -> None:
        self._iterations.reset()
        self.is_running = False
        self.changed.emit()

    def _begin(self, continued: KeptModel | None) -> None:
        fit = initial_fit(self._store.state.session, continued or self.chosen_start)
        self._ask(job(outcome_of, fit, self._store.state.unit), RunStart(fit, continued))

    def _ask(self, step: Job[Outcome], started: RunStart | None = None) -> None:
        self.is_running = True
        self._restoring.reset()
        self._iterations.reset()
        self._iterations.request(step, started)
        self.changed.emit()

    def _receive(self, outcome: Outcome, started: RunStart | None) -> None:
        self.outcome, self.started = outcome, started or self.started
        if self.fit and not self.fit.is_finished:
            self._ask(job(next_outcome, self.fit, self._store.state.unit))
        else:
            self.stop()
            self._store.said.emit("The tomography has finished. Keep it, to save and use it.")

    def _fail(self, error: MoveoutError) -> None:
        self.stop()
        if option := getattr(error, "option", ""):
            self._store.asked.emit(option)
        elif not isinstance(error, Cancelled):
            self._store.refused.emit(str(error))

    def _follow_kept(self) -> None:
        """Show the model that a project, undo or redo brings."""
        work = self._store.state.work
        if work.tomography.kept is self._kept:
            return
        self._kept = kept = work.tomography.kept
        self._restoring.reset()
        is_shown = self.outcome and self.outcome.version.spline == kept
        if kept and not (is_shown or self.is_running):
            self._restoring.request(job(kept_outcome, work.catalogue[work.catalogue.name_of(kept)]))
        self.changed.emit()

    def _restore(self, outcome: Outcome, _subject: None) -> None:
        self.outcome, self.started = outcome, None
        self.changed.emit()

    def _forget(self) -> None:
        self.outcome = self.started = self._kept = self._start = None
        self._restoring.reset()
        self.stop()
