"""Worker threads, and the subscriptions through which the window asks them for results."""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject, Qt, QThread, Signal

from moveout.base import Cache, Cancelled, Job, MoveoutError, Progress, run_job
from moveout.session import scheduler
from moveout_app.shell.workers.libraries import load_libraries

_REPORT_EVERY = 0.05
_STACK_BYTES = 2**24
"""macOS gives a thread too little for the compiler and for LAPACK."""


@dataclass(frozen=True, eq=False)
class Request:
    """`subject` is what the result is about, such as a line and a CMP."""

    subscription: "Subscription"
    job: Job
    subject: Any
    serial: int


class WorkerThread(QThread):
    """Runs jobs in turn. Each subscription has at most one waiting, which a newer one replaces.

    It starts none while the worker that it `defers_to` is busy. One that `finishes_jobs` lets a
    running job end though a newer one waits, so that results keep coming during a drag.
    """

    progressed = Signal(str, float)
    rested = Signal()
    _done = Signal(object, object, object)

    def __init__(self, results: Cache, keeps_results: bool, parent: QObject) -> None:
        super().__init__(parent)
        self.results, self.keeps_results = results, keeps_results
        self.scheduler, self.finishes_jobs = "", False
        self.defers_to: WorkerThread | None = None
        self._is_free = threading.Event()
        self._is_free.set()
        self.setStackSize(_STACK_BYTES)
        self._waiting: dict[Subscription, Request] = {}
        self._unanswered: set[Request] = set()
        self._wake = threading.Condition()
        self._is_stopping = False
        self._reported_at = 0.0
        self._done.connect(self._answer, Qt.ConnectionType.QueuedConnection)

    @property
    def is_idle(self) -> bool:
        return not self._unanswered

    def submit(self, request: Request) -> None:
        self.withdraw(request.subscription)
        self._unanswered.add(request)
        with self._wake:
            self._waiting[request.subscription] = request
            self._is_free.clear()
            self._wake.notify()

    def withdraw(self, subscription: "Subscription") -> None:
        with self._wake:
            if request := self._waiting.pop(subscription, None):
                self._unanswered.discard(request)

    def cancel(self) -> None:
        for subscription in {request.subscription for request in self._unanswered}:
            subscription.cancel()

    def drop(self) -> None:
        """Cancel, and tell no one."""
        for subscription in {request.subscription for request in self._unanswered}:
            subscription.reset()

    def stop(self) -> None:
        """Cancel the work in hand and wait for the thread, which must not outlive the window."""
        with self._wake:
            self._is_stopping = True
            self._wake.notify()
        self.wait()

    def run(self) -> None:
        while request := self._next():
            result, error = None, None
            try:
                result = self._work(request)
            except MoveoutError as refusal:
                error = refusal
            except MemoryError:
                error = MoveoutError("There is not enough memory. Ask for less, or free some.")
            except Exception as fault:
                logging.getLogger(__name__).exception("A job failed")
                error = MoveoutError(f"This failed unexpectedly ({fault!r}). Your work is intact.")
            self._done.emit(request, result, error)

    def _next(self) -> Request | None:
        while True:
            with self._wake:
                if self._is_stopping or not self._waiting:
                    self._is_free.set()
                    if self._is_stopping:
                        return None
                    self._wake.wait()
                    continue
                if not self.defers_to or self.defers_to._is_free.is_set():
                    return self._waiting.pop(next(iter(self._waiting)))
            self.defers_to._is_free.wait()

    def _work(self, request: Request) -> Any:
        def progress_of(part: Job) -> Progress:
            def report(fraction: float) -> None:
                # A part that the newer job needs too is worth finishing.
                wanted = request.subscription.wanted
                if self._is_stopping or not (
                    wanted and (self.finishes_jobs or wanted.job.needs(part))
                ):
                    raise Cancelled("Cancelled.")
                if time.monotonic() > self._reported_at + _REPORT_EVERY:
                    self._reported_at = time.monotonic()
                    self.progressed.emit(request.subscription.title, fraction)

            return report

        self.progressed.emit(request.subscription.title, 0.0)
        load_libraries()
        with scheduler(self.scheduler):
            return run_job(request.job, self.results, progress_of, self.keeps_results)

    def _answer(self, request: Request, result: Any, error: MoveoutError | None) -> None:
        self._unanswered.discard(request)
        if self.is_idle:
            self.rested.emit()
        if not self._is_stopping:
            request.subscription.deliver(request, result, error)


class Subscription:
    """One consumer's results. `deliver` is the gate that every result passes, on the GUI thread."""

    def __init__(
        self,
        worker: WorkerThread,
        title: str,
        on_result: Callable[[Any, Any], None],
        on_error: Callable[[MoveoutError], None],
    ) -> None:
        self.title = title
        self.wanted: Request | None = None
        self._worker, self._on_result, self._on_error = worker, on_result, on_error
        self._asked: tuple[Job, Any] | None = None
        self._serial = self._delivered = 0

    def request(self, job: Job, subject: Any = None) -> None:
        """Ask for `on_result(result, subject)`. Asking again for the same job does nothing."""
        if (job, subject) == self._asked:
            return
        self._serial += 1
        self._asked, self.wanted = (job, subject), Request(self, job, subject, self._serial)
        self._worker.submit(self.wanted)

    def reset(self) -> None:
        """Drop whatever is under way, and forget what was asked."""
        self._worker.withdraw(self)
        self._asked = self.wanted = None
        self._delivered = self._serial

    def cancel(self) -> None:
        asked = self._asked
        self.reset()
        self._asked = asked
        self._on_error(Cancelled("Cancelled."))

    def deliver(self, request: Request, result: Any, error: MoveoutError | None) -> None:
        """Pass on the newest finished result for the subject in view, and drop the rest."""
        wanted = self.wanted
        if not wanted or request.subject != wanted.subject or request.serial <= self._delivered:
            return
        if error is None:
            self._delivered = request.serial
            self._on_result(result, request.subject)
        elif request is wanted:
            self._on_error(error)


class Workers(QObject):
    """One worker for each kind of work, so that long jobs never hold up a drag or an autosave.

    `look` gives first looks at edits to the line's model.
    """

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        of_the_line = Cache(768 * 2**20)
        self.gather = WorkerThread(Cache(192 * 2**20), True, self)
        self.ahead = WorkerThread(self.gather.results, True, self)
        self.line = WorkerThread(of_the_line, True, self)
        self.look = WorkerThread(of_the_line, True, self)
        self.look.finishes_jobs, self.line.defers_to = True, self.look
        self.task = WorkerThread(of_the_line, False, self)
        self.autosave = WorkerThread(Cache(0), False, self)
        self._all = self.gather, self.ahead, self.look, self.line, self.task, self.autosave
        for worker in self._all:
            worker.start()

    @property
    def is_idle(self) -> bool:
        return all(worker.is_idle for worker in self._all)

    def use_scheduler(self, address: str) -> None:
        """Whole-line work goes to this Dask cluster; with no address, to local threads."""
        self.line.scheduler = self.task.scheduler = address

    def forget(self) -> None:
        """Let go of the last line's results, and of the work on it."""
        for worker in (self.gather, self.ahead, self.look, self.line):
            worker.drop()
            worker.results.clear()

    def stop(self) -> None:
        for worker in self._all:
            worker.stop()
