"""Fetching the neighbouring CMPs into the cache, while the user looks at this one."""

from collections.abc import Callable, Hashable
from operator import itemgetter

from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QGuiApplication

from moveout.base import Job
from moveout_app.shell.workers.threads import Subscription, WorkerThread

_PAUSE_MS = 10
"""Long enough for what has just arrived to be painted first."""


class Prefetcher(QObject):
    """Works on the worker `ahead`, and only once `busy`, whose cache it shares, has gone idle."""

    def __init__(self, busy: WorkerThread, ahead: WorkerThread) -> None:
        super().__init__(ahead)
        self._busy, self._ahead = busy, ahead
        self._wishes: dict[Hashable, Callable[[], list[Job]]] = {}
        self._subscriptions: list[Subscription] = []
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._timer.timeout.connect(self._fetch)
        busy.rested.connect(self._timer.start)

    def expect(self, who: Hashable, jobs: Callable[[], list[Job]]) -> None:
        """`jobs` gives what `who` may ask for next, the likeliest first."""
        self._wishes[who] = jobs

    def prepare(self, job: Job) -> None:
        """Run something once, ahead of need."""
        Subscription(self._ahead, "", _ignore, _ignore).request(job)

    def _fetch(self) -> None:
        if QGuiApplication.mouseButtons():  # A drag would outdate the results at once.
            self._timer.start()
            return
        if not self._busy.is_idle:
            return
        wished = [pair for jobs in self._wishes.values() for pair in enumerate(jobs())]
        for subscription in self._subscriptions:
            subscription.reset()
        self._subscriptions = [Subscription(self._ahead, "", _ignore, _ignore) for _ in wished]
        for subscription, (_, job) in zip(
            self._subscriptions, sorted(wished, key=itemgetter(0)), strict=True
        ):
            subscription.request(job)


def _ignore(*outcome: object) -> None:
    """The result is in the cache. An error will come again if the user gets there."""
