"""Work that the user ordered, such as opening or exporting. None replaces another."""

from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

from moveout.base import Cancelled, Job, MoveoutError
from moveout_app.shell.workers.threads import Subscription, WorkerThread

OnError = Callable[[MoveoutError], None]


class _Task(NamedTuple):
    title: str
    make_job: Callable[[], Job]
    on_result: Callable[[Any], None]
    on_error: OnError
    output: str


class Tasks:
    """Runs tasks in order. Each job is made when its turn comes, from the state as it is then."""

    def __init__(self, worker: WorkerThread, report: OnError) -> None:
        self._queue: deque[_Task] = deque()
        self._subscription = Subscription(worker, "", self._succeed, self._fail)
        self._report = report

    def start(
        self,
        title: str,
        make_job: Callable[[], Job],
        on_result: Callable[[Any], None],
        on_error: OnError | None = None,
        output: str = "",
    ) -> None:
        self._queue.append(_Task(title, make_job, on_result, on_error or self._report, output))
        self._run_next()

    @property
    def outputs(self) -> list[str]:
        """The names of the files that are being written, or wait their turn."""
        return [task.output for task in self._queue if task.output]

    def clear(self) -> None:
        self._queue.clear()
        self._subscription.reset()

    def keep_only_outputs(self) -> None:
        """Drop the tasks that write no file, as their results are for a line that has been left."""
        if self._queue and not self._queue[0].output:
            self._subscription.reset()
        self._queue = deque(task for task in self._queue if task.output)
        self._run_next()

    def _run_next(self) -> None:
        if self._queue and not self._subscription.wanted:
            self._subscription.title = self._queue[0].title
            self._subscription.request(self._queue[0].make_job())

    def _succeed(self, result: Any, _subject: None) -> None:
        self._finish(self._queue[0].on_result, result)

    def _fail(self, error: MoveoutError) -> None:
        if isinstance(error, Cancelled):
            self.clear()
            self._report(error)
        else:
            self._finish(self._queue[0].on_error, error)

    def _finish(self, callback: Callable[[Any], None], outcome: Any) -> None:
        self._queue.popleft()
        self._subscription.reset()
        try:
            callback(outcome)
        finally:
            self._run_next()
