"""Progress and cancelling for long work, and maps over the gathers of a line."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import ContextVar
from typing import Any, TypeVar

Progress = Callable[[float], None]
"""Called with the fraction done. It cancels the work by raising `Cancelled`."""

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_MOST_THREADS = 8
_thread = threading.local()

Mapper = Callable[[Callable[[Any], Any], Sequence[Any], Progress], Iterator[Any]]
gather_mapper: ContextVar[Mapper | None] = ContextVar("mapper", default=None)
"""What runs `map_gathers` in place of this machine's threads."""


def silent(fraction: float) -> None:
    """The callback that shows nothing and never cancels."""


def part(progress: Progress, start: float, stop: float) -> Progress:
    """A callback for one stage, which fills `start` to `stop` of the whole."""
    return lambda fraction: progress(start + fraction * (stop - start))


def map_gathers(
    work: Callable[[_Item], _Result], items: Sequence[_Item], progress: Progress
) -> Iterator[_Result]:
    """`work(item)` for each item in order, on threads or a cluster: it must change nothing."""
    return (gather_mapper.get() or map_on_threads)(work, items, progress)


def map_on_threads(
    work: Callable[[_Item], _Result], items: Sequence[_Item], progress: Progress
) -> Iterator[_Result]:
    """Map over threads, in order, with only a few results in memory at a time."""
    threads = thread_count()
    pool = ThreadPoolExecutor(threads, initializer=keep_to_one_thread)
    ahead: deque[Future[_Result]] = deque()
    try:
        for done in range(len(items)):
            progress(done / len(items))
            for item in items[done + len(ahead) : done + 2 * threads]:
                ahead.append(pool.submit(work, item))
            yield ahead.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)
    progress(1.0)


def parallel_for(work: Callable[[_Item], object], items: Sequence[_Item]) -> None:
    """Call `work` on each of a few items, on this thread and on any idle cores."""
    waiting = deque(items)

    def take_turns() -> None:
        while True:
            try:
                item = waiting.popleft()
            except IndexError:
                return
            work(item)

    others = min(thread_count(), len(items)) - 1
    with ThreadPoolExecutor(max(others, 1)) as pool:
        helping = [pool.submit(take_turns) for _ in range(others)]
        take_turns()
        for one in helping:
            one.result()


def thread_count() -> int:
    """The cores that this process may use; one inside a map, which keeps them all busy."""
    if getattr(_thread, "is_alone", False):
        return 1
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_THREADS)


def keep_to_one_thread() -> None:
    """Make `thread_count` 1 on this thread, because other workers use the other cores."""
    _thread.is_alone = True
