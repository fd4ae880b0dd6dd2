"""Jobs: results described by what they are made from, so that each is computed only once."""

import inspect
import threading
from collections import Counter, OrderedDict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field, fields, is_dataclass, replace
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING, Any, Generic, NoReturn, Self, TypeVar

import numpy as np

from moveout.base.arrays import Array
from moveout.base.errors import MoveoutError
from moveout.base.progress import Progress, part

if TYPE_CHECKING:
    import typing_extensions

    _Result = typing_extensions.TypeVar("_Result", covariant=True, default=Any)
else:
    _Result = TypeVar("_Result")

_Value = TypeVar("_Value")
_LEAST_BYTES = 2**16
_LONG = {"progress", "run"}


@dataclass(frozen=True)
class Job(Generic[_Result]):
    """A function with frozen arguments. Two equal jobs have one result, which the cache keeps.

    An argument that is itself a job is run first, and its result passed in its place. A function
    gets `progress` if it takes it, and `previous`, its own last result, likewise. One that must
    choose among jobs takes them in a tuple, and gets `run`, which gives a job's `Noted` result.
    `note` says what the job assumes on the user's behalf.
    """

    function: Callable[..., _Result]
    arguments: tuple[Hashable, ...]
    note: str = field(default="", compare=False)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.function, self.arguments))

    @cached_property
    def _inputs(self) -> tuple["Job", ...]:
        """Every job that this one needs, in the order in which they run."""
        direct = (one for one in self.arguments if isinstance(one, Job))
        return tuple(dict.fromkeys(step for one in direct for step in (*one._inputs, one)))

    @property
    def notes(self) -> tuple[str, ...]:
        """All that this job, and those that it needs, assume."""
        return tuple(dict.fromkeys(step.note for step in (*self._inputs, self) if step.note))

    def needs(self, other: "Job") -> bool:
        return self == other or other in self._inputs

    def noting(self, note: str) -> Self:
        return replace(self, note=note)

    def part(self, name: str) -> "Job":
        """The job that gives one attribute of this one's result."""
        return job(_attribute, self, name)


@dataclass(frozen=True)
class Noted(Generic[_Value]):
    """A job's result, with `notes` on what it assumed that were not known until it ran."""

    value: _Value
    notes: tuple[str, ...]


def job(function: Callable[..., _Value], *arguments: Hashable) -> Job[_Value]:
    """The job that calls `function`, which must not be a lambda: no two of those are equal."""
    return Job(function, arguments)


def ready(value: _Value) -> Job[_Value]:
    """The job whose result is `value`, which must be hashable."""
    return Job(_itself, (value,))


def together(*parts: Hashable) -> Job[tuple[Any, ...]]:
    """The job whose result is the tuple of these results or values."""
    return Job(_as_tuple, parts)


def refusal(message: str) -> Job[NoReturn]:
    """The job that raises a `MoveoutError`, for a result whose inputs are lacking."""
    return Job(_refuse, (message,))


def _attribute(holder: object, name: str) -> Any:
    return getattr(holder, name)


def _itself(value: Any) -> Any:
    return value


def _as_tuple(*values: Any) -> tuple[Any, ...]:
    return values


def _refuse(message: str) -> NoReturn:
    raise MoveoutError(message)


class Cache:
    """The results used most recently, up to a size in bytes. Threads may share it.

    An array that several results share counts once. What the newest job needs is never dropped.
    """

    def __init__(self, capacity: int) -> None:
        self._capacity, self._held = capacity, 0
        self._results: OrderedDict[Job, tuple[Any, dict[int, int]]] = OrderedDict()
        self._holders: Counter[int] = Counter()
        self._lock = threading.Lock()

    def __contains__(self, key: Job) -> bool:
        with self._lock:
            return key in self._results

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

    def holds(self, key: Job, result: object) -> bool:
        """Whether this very object is the job's result."""
        with self._lock:
            return key in self._results and self._results[key][0] is result

    def notes_on(self, task: Job) -> tuple[str, ...]:
        """All that a job which has just run assumed, with the notes that came with its inputs."""
        with self._lock:
            found = [self._results[step][0] for step in task._inputs if step in self._results]
        late = (note for one in found if isinstance(one, Noted) for note in one.notes)
        return *task.notes, *late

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


def run_job(
    task: Job[_Value], results: Cache, progress_of: Callable[[Job], Progress], keep: bool = True
) -> _Value:
    """The job's result. Those of the jobs within it are cached; its own is, if `keep`."""
    try:
        if keep:
            return results[task]
    except KeyError:
        pass
    arguments = [
        run_job(argument, results, progress_of) if isinstance(argument, Job) else argument
        for argument in task.arguments
    ]
    taken, extras = _parameters(task.function), dict[str, Any]()
    if "progress" in taken:
        extras["progress"] = progress_of(task)
    if "previous" in taken:
        extras["previous"] = results.latest(task.function)
    if "run" in taken:
        extras["run"] = partial(_run_within, results, progress_of(task))
    result = task.function(*arguments, **extras)
    if keep:
        results[task] = result
    return result


def _run_within(results: Cache, progress: Progress, task: Job[_Value]) -> Noted[_Value]:
    found = run_job(task, results, in_stages(task, results, progress))
    return Noted(found, results.notes_on(task))


def in_stages(task: Job, results: Cache, progress: Progress) -> Callable[[Job], Progress]:
    """For `run_job`: each long step that is still to do reports an equal share of `progress`."""

    def to_do(step: Job) -> Iterator[Job]:
        if step not in results:
            for argument in step.arguments:
                yield from to_do(argument) if isinstance(argument, Job) else ()
            yield step

    long = [one for one in dict.fromkeys(to_do(task)) if _LONG & _parameters(one.function)]
    shares = {
        step: part(progress, k / len(long), (k + 1) / len(long)) for k, step in enumerate(long)
    }
    return lambda step: shares.get(step, progress)


@cache
def _parameters(function: Callable[..., Any]) -> frozenset[str]:
    return frozenset(inspect.signature(function).parameters)


def _arrays_in(value: Any) -> Iterator[Array]:
    if isinstance(value, np.ndarray):
        yield value
    elif type(value).__name__ == "csr_array":  # Importing it would slow the start.
        yield from (value.data, value.indices)
    elif is_dataclass(value):
        for one in fields(value):
            yield from _arrays_in(getattr(value, one.name))
    elif isinstance(value, tuple):
        for item in value:
            yield from _arrays_in(item)
