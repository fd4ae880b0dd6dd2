"""A run of the tomography: started by the user, and carried on whichever page is in view."""

from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from moveout.base import Cancelled, Job, MoveoutError
from moveout.earth import KeptModel, checksum_of
from moveout.methods.depth_model import TOMOGRAPHY_INPUTS, ModelVersion
from moveout.methods.tomography import Fit, Start, chosen_start
from moveout_app.methods.tomography import jobs as recipes
from moveout_app.methods.tomography.jobs import Outcome
from moveout_app.shell.state.store import Store
from moveout_app.shell.workers.threads import Subscription, Workers


class _Origin(NamedTuple):
    beginning: Job
    continued: KeptModel | None
    checksum: int


class TomographyRun(QObject):
    """`outcome` is the latest iteration, or the kept model when that is the newer."""

    changed = Signal()

    def __init__(self, store: Store, workers: Workers, parent: QObject) -> None:
        super().__init__(parent)
        self._store = store
        self._iterations = Subscription(workers.task, "Tomography", self._receive, self._fail)
        self._restoring = Subscription(workers.gather, "Tomography", self._restore, self._fail)
        self.outcome: Outcome | None = None
        self.is_running = False
        self._origin: _Origin | None = None
        self._kept: KeptModel | None = None
        store.opened.connect(self._forget)
        store.closed.connect(self._forget)
        store.changed.connect(self._follow_kept)

    @property
    def fit(self) -> Fit | None:
        evidence = self.outcome and self.outcome.evidence
        return evidence.result.fit if evidence else None

    @property
    def is_kept(self) -> bool:
        return self.outcome is not None and self.outcome.model == self._kept

    @property
    def is_continued(self) -> bool:
        return self._origin is not None and self._origin.continued is not None

    @property
    def is_outdated(self) -> bool:
        origin, state = self._origin, self._store.state
        if origin:
            return origin.beginning != recipes.beginning(state, origin.continued)
        version = ModelVersion.of_tomography(self.outcome.model) if self.outcome else None
        return version is not None and version.origin.is_outdated(state.work)

    def start(self) -> None:
        state = self._store.state
        if chosen_start(state.work) is Start.ANOMALY and not state.work.horizons:
            self._store.refused.emit(
                "There is no Δw_in model to start from. Follow some reflectors on the Horizons "
                "page, or choose another start."
            )
        else:
            self._begin(None)

    def resume(self) -> None:
        """Take up a stopped run where it was, or else refine the model with today's settings."""
        if self.fit and not self.fit.is_finished and not self.is_outdated:
            self._ask(recipes.next_outcome(self.fit, self._store.state.unit))
        elif self.outcome:
            self._begin(self.outcome.model)

    def stop(self) -> None:
        self._iterations.reset()
        self.is_running = False
        self.changed.emit()

    def keep(self) -> None:
        if self.outcome:
            work, self._kept = self._store.state.work, self.outcome.model
            kept = replace(work.tomography, kept=self._kept)
            self._store.edit("Keep the tomography", replace(work, tomography=kept))
            self._store.said.emit(
                "Kept. It is saved with the project, and offered to the migration."
            )

    def _begin(self, continued: KeptModel | None) -> None:
        state = self._store.state
        origin = _Origin(
            recipes.beginning(state, continued),
            continued,
            checksum_of(state.work, *TOMOGRAPHY_INPUTS),
        )
        self._ask(recipes.outcome_of(origin.beginning, state.unit), origin)

    def _ask(self, step: Job, origin: _Origin | None = None) -> None:
        self.is_running = True
        self._restoring.reset()
        self._iterations.reset()
        self._iterations.request(step, origin)
        self.changed.emit()

    def _receive(self, outcome: Outcome, origin: _Origin | None) -> None:
        self._origin = origin or self._origin
        made_with = self._origin.checksum if self._origin else None
        self.outcome = replace(outcome, model=replace(outcome.model, made_with=made_with))
        if self.fit and not self.fit.is_finished:
            self._ask(recipes.next_outcome(self.fit, self._store.state.unit))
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
        kept = self._store.state.work.tomography.kept
        if kept is self._kept:
            return
        self._kept = kept
        self._restoring.reset()
        if kept and not (self.is_kept or self.is_running):
            self._restoring.request(recipes.restored(kept))
        self.changed.emit()

    def _restore(self, outcome: Outcome, _subject: None) -> None:
        self.outcome, self._origin = outcome, None
        self.changed.emit()

    def _forget(self) -> None:
        self.outcome = self._origin = self._kept = None
        self._restoring.reset()
        self.stop()
