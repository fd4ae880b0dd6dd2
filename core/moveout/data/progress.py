"""Progress and cancelling for long work, and maps over the gathers of a line."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

Progress = Callable[[float], None]
"""Called with the fraction done. It cancels the work by raising `Cancelled`."""

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_THREADS = min(os.cpu_count() or 1, 8)


def silent(fraction: float) -> None:
    """The callback that shows nothing and never cancels."""


def part(progress: Progress, start: float, stop: float) -> Progress:
    """A callback for one stage, which fills `start` to `stop` of the whole."""
    return lambda fraction: progress(start + fraction * (stop - start))


def each(
    work: Callable[[_Item], _Result], items: Sequence[_Item], progress: Progress
) -> Iterator[_Result]:
    """Map over threads, in order, with only a few results in memory at a time."""
    with ThreadPoolExecutor(_THREADS) as pool:
        ahead: deque[Future[_Result]] = deque()
        for done in range(len(items)):
            progress(done / len(items))
            for item in items[done + len(ahead) : done + 2 * _THREADS]:
                ahead.append(pool.submit(work, item))
            yield ahead.popleft().result()
    progress(1.0)
