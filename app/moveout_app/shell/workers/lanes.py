"""Worker threads, and the feeds through which the window asks them for results."""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject, Qt, QThread, Signal

from moveout.base import Cache, Cancelled, Job, MoveoutError, Progress, run
from moveout.session import scheduler
from moveout_app.shell.workers.libraries import load_libraries

_REPORT_EVERY = 0.05
_STACK_BYTES = 2**24
"""macOS gives a thread too little for the compiler and for LAPACK."""


@dataclass(frozen=True, eq=False)
class Request:
    """`subject` is what the result is about, such as a line and a CMP."""

    feed: "Feed"
    job: Job
    subject: Any
    serial: int


class Lane(QThread):
    """Runs jobs in turn. Each feed has at most one waiting, which a newer one replaces."""

    progressed = Signal(str, float)
    rested = Signal()
    _done = Signal(object, object, object)

    def __init__(self, results: Cache, keeps_results: bool, parent: QObject) -> None:
        super().__init__(parent)
        self.results, self.keeps_results = results, keeps_results
        self.scheduler = ""
        self.setStackSize(_STACK_BYTES)
        self._waiting: dict[Feed, Request] = {}
        self._unanswered: set[Request] = set()
        self._wake = threading.Condition()
        self._is_stopping = False
        self._reported_at = 0.0
        self._done.connect(self._answer, Qt.ConnectionType.QueuedConnection)

    @property
    def is_idle(self) -> bool:
        return not self._unanswered

    def submit(self, request: Request) -> None:
        self.withdraw(request.feed)
        self._unanswered.add(request)
        with self._wake:
            self._waiting[request.feed] = request
            self._wake.notify()

    def withdraw(self, feed: "Feed") -> None:
        with self._wake:
            if request := self._waiting.pop(feed, None):
                self._unanswered.discard(request)

    def cancel(self) -> None:
        for feed in {request.feed for request in self._unanswered}:
            feed.cancel()

    def drop(self) -> None:
        """Cancel, and tell no one."""
        for feed in {request.feed for request in self._unanswered}:
            feed.reset()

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
        with self._wake:
            self._wake.wait_for(lambda: self._waiting or self._is_stopping)
            return None if self._is_stopping else self._waiting.pop(next(iter(self._waiting)))

    def _work(self, request: Request) -> Any:
        def progress_of(part: Job) -> Progress:
            def report(fraction: float) -> None:
                # A part that the newer job needs too is worth finishing.
                wanted = request.feed.wanted
                if self._is_stopping or not (wanted and wanted.job.needs(part)):
                    raise Cancelled("Cancelled.")
                if time.monotonic() > self._reported_at + _REPORT_EVERY:
                    self._reported_at = time.monotonic()
                    self.progressed.emit(request.feed.title, fraction)

            return report

        self.progressed.emit(request.feed.title, 0.0)
        load_libraries()
        with scheduler(self.scheduler):
            return run(request.job, self.results, progress_of, self.keeps_results)

    def _answer(self, request: Request, result: Any, error: MoveoutError | None) -> None:
        self._unanswered.discard(request)
        if self.is_idle:
            self.rested.emit()
        if not self._is_stopping:
            request.feed.deliver(request, result, error)


class Feed:
    """One consumer's results. `deliver` is the gate that every result passes, on the GUI thread."""

    def __init__(
        self,
        lane: Lane,
        title: str,
        on_result: Callable[[Any, Any], None],
        on_error: Callable[[MoveoutError], None],
    ) -> None:
        self.title = title
        self.wanted: Request | None = None
        self._lane, self._on_result, self._on_error = lane, on_result, on_error
        self._asked: tuple[Job, Any] | None = None
        self._serial = self._delivered = 0

    def request(self, job: Job, subject: Any = None) -> None:
        """Ask for `on_result(result, subject)`. Asking again for the same job does nothing."""
        if (job, subject) == self._asked:
            return
        self._serial += 1
        self._asked, self.wanted = (job, subject), Request(self, job, subject, self._serial)
        self._lane.submit(self.wanted)

    def reset(self) -> None:
        """Drop whatever is under way, and forget what was asked."""
        self._lane.withdraw(self)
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


class Lanes(QObject):
    """One lane for each kind of work, so that long jobs never hold up a drag or an autosave."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        of_the_line = Cache(768 * 2**20)
        self.gather = Lane(Cache(192 * 2**20), True, self)
        self.ahead = Lane(self.gather.results, True, self)
        self.line = Lane(of_the_line, True, self)
        self.task = Lane(of_the_line, False, self)
        self.autosave = Lane(Cache(0), False, self)
        self._all = self.gather, self.ahead, self.line, self.task, self.autosave
        for lane in self._all:
            lane.start()

    @property
    def is_idle(self) -> bool:
        return all(lane.is_idle for lane in self._all)

    def use_scheduler(self, address: str) -> None:
        """Whole-line work goes to this Dask cluster; with no address, to local threads."""
        self.line.scheduler = self.task.scheduler = address

    def forget(self) -> None:
        """Let go of the last line's results, and of the work on it."""
        for lane in (self.gather, self.ahead, self.line):
            lane.drop()
            lane.results.clear()

    def stop(self) -> None:
        for lane in self._all:
            lane.stop()
