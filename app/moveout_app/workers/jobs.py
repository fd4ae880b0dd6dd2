"""A job is a core function with frozen arguments, which are also its key in the cache."""

import inspect
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, fields, is_dataclass
from functools import cache
from typing import Any

import numpy as np
from scipy import sparse

from moveout.data.progress import Progress

_LEAST_BYTES = 2**16


@dataclass(frozen=True)
class Job:
    """An argument that is itself a job is run first, and its result passed in its place.

    A function gets `progress` if it takes it, and `previous`, its own last result, likewise.
    """

    function: Callable[..., Any]
    arguments: tuple[Hashable, ...]

    def needs(self, other: "Job") -> bool:
        return self == other or any(
            isinstance(argument, Job) and argument.needs(other) for argument in self.arguments
        )


def job(function: Callable[..., Any], *arguments: Hashable) -> Job:
    return Job(function, arguments)


class Cache:
    """The results used most recently, up to a size in bytes. Threads may share it."""

    def __init__(self, capacity: int) -> None:
        self._capacity, self._held = capacity, 0
        self._results: OrderedDict[Job, tuple[Any, int]] = OrderedDict()
        self._lock = threading.Lock()

    def __getitem__(self, key: Job) -> Any:
        with self._lock:
            self._results.move_to_end(key)
            return self._results[key][0]

    def __setitem__(self, key: Job, result: Any) -> None:
        size = _LEAST_BYTES + _bytes_in(result)
        with self._lock:
            self._held += size - self._results.pop(key, (None, 0))[1]
            self._results[key] = result, size
            while self._held > self._capacity and len(self._results) > 1:
                self._held -= self._results.popitem(last=False)[1][1]

    def latest(self, function: Callable[..., Any]) -> Any:
        with self._lock:
            found = (key for key in reversed(self._results) if key.function is function)
            return next((self._results[key][0] for key in found), None)

    def clear(self) -> None:
        with self._lock:
            self._results.clear()
            self._held = 0


def run(task: Job, results: Cache, progress_of: Callable[[Job], Progress], keep: bool) -> Any:
    """The job's result. Those of the jobs within it are cached; its own is, if `keep`."""
    try:
        if keep:
            return results[task]
    except KeyError:
        pass
    arguments = [
        run(argument, results, progress_of, True) if isinstance(argument, Job) else argument
        for argument in task.arguments
    ]
    extras = {"progress": progress_of(task), "previous": results.latest(task.function)}
    taken = _parameters(task.function)
    result = task.function(*arguments, **{name: extras[name] for name in extras if name in taken})
    if keep:
        results[task] = result
    return result


@cache
def _parameters(function: Callable[..., Any]) -> frozenset[str]:
    return frozenset(inspect.signature(function).parameters)


def _bytes_in(value: Any) -> int:
    if isinstance(value, np.ndarray):
        return value.nbytes
    if sparse.issparse(value):
        return 2 * value.data.nbytes
    if is_dataclass(value):
        return sum(_bytes_in(getattr(value, field.name)) for field in fields(value))
    return sum(map(_bytes_in, value)) if isinstance(value, tuple) else 0
