"""A job is a core function with frozen arguments, which are also its key in the cache."""

import inspect
import threading
from collections import Counter, OrderedDict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, fields, is_dataclass
from functools import cache
from typing import Any

import numpy as np

from moveout.base.arrays import Array
from moveout.base.progress import Progress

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
    """The results used most recently, up to a size in bytes. Threads may share it.

    An array that several results share counts once. What the newest job needs is never dropped.
    """

    def __init__(self, capacity: int) -> None:
        self._capacity, self._held = capacity, 0
        self._results: OrderedDict[Job, tuple[Any, dict[int, int]]] = OrderedDict()
        self._holders: Counter[int] = Counter()
        self._lock = threading.Lock()

    def __getitem__(self, key: Job) -> Any:
        with self._lock:
            self._results.move_to_end(key)
            return self._results[key][0]

    def __setitem__(self, key: Job, result: Any) -> None:
        sizes = {id(array): array.nbytes for array in _arrays_in(result)}
        with self._lock:
            if key in self._results:
                self._drop(key)
            self._results[key] = result, sizes
            self._held += _LEAST_BYTES + sum(sizes[one] for one in sizes if not self._holders[one])
            self._holders.update(sizes.keys())
            while self._held > self._capacity:
                oldest = next((one for one in self._results if not key.needs(one)), None)
                if oldest is None:
                    break
                self._drop(oldest)

    def latest(self, function: Callable[..., Any]) -> Any:
        with self._lock:
            found = (key for key in reversed(self._results) if key.function is function)
            return next((self._results[key][0] for key in found), None)

    def clear(self) -> None:
        with self._lock:
            self._results.clear()
            self._holders.clear()
            self._held = 0

    def _drop(self, key: Job) -> None:
        self._held -= _LEAST_BYTES
        for array, size in self._results.pop(key)[1].items():
            self._holders[array] -= 1
            if not self._holders[array]:
                del self._holders[array]
                self._held -= size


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


def _arrays_in(value: Any) -> Iterator[Array]:
    if isinstance(value, np.ndarray):
        yield value
    elif type(value).__name__ == "csr_array":  # Importing it would slow the start.
        yield from (value.data, value.indices)
    elif is_dataclass(value):
        for field in fields(value):
            yield from _arrays_in(getattr(value, field.name))
    elif isinstance(value, tuple):
        for item in value:
            yield from _arrays_in(item)
