"""What each method's part of `Session` is built on."""

import copy
import inspect
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass, replace
from functools import partial, update_wrapper
from typing import (
    TYPE_CHECKING,
    Any,
    ClassVar,
    Concatenate,
    Generic,
    ParamSpec,
    Protocol,
    Self,
    TypeVar,
    get_args,
)

from moveout.base import (
    Cache,
    Job,
    LineSizes,
    Progress,
    in_stages,
    job,
    one_of,
    require_plausible,
    run_job,
    silent,
)
from moveout.files import Survey, line_sizes

if TYPE_CHECKING:
    from moveout.session import Work

_CACHE_BYTES = 768 * 2**20
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result", covariant=True)
_Value = TypeVar("_Value")


class SessionPart:
    """A line, the decisions made about it, and the cache of what was computed from the two."""

    _settings: ClassVar[Mapping[str, type]] = {}

    def __init_subclass__(cls, **settings: type) -> None:
        """A part's keywords give its settings' classes, by the names that they have in `Work`."""
        cls._settings = settings

    def __init__(self, survey: Survey, work: "Work", *, progress: Progress = silent) -> None:
        self.survey, self.work, self.progress = survey, work, progress
        self.notes: tuple[str, ...] = ()
        self._results = Cache(_CACHE_BYTES)

    def set(self, group: str, **values: Any) -> None:
        """Change settings, given in metres and seconds. `group` is their name in `work`.

        Nothing is changed if a value is refused. `help(line.work.scan)` lists a group's settings.

        >>> line.set("processing", agc=0.5, supergather=3)
        >>> line.set("processing.dip_filter", high_cut=6e-4)
        """
        self.work = _with_settings(self.work, group.split("."), values, line_sizes(self.survey))

    def copy(self) -> Self:
        """A session that can be changed apart from this one, and shares its computed results.

        >>> trial = line.copy()
        >>> trial.set("scan", vmax=2500)
        """
        return copy.copy(self)

    def run(self, task: Job[_Value]) -> _Value:
        """The result of a job, such as `line.stack.job()`, computed now if it is not cached.

        >>> section = line.run(line.stack.job())
        """
        found = run_job(task, self._results, in_stages(task, self._results, self.progress))
        self._note(*self._results.notes_on(task))
        return found

    def _note(self, *notes: str) -> None:
        self.notes = tuple(dict.fromkeys((*self.notes, *notes)))

    def _cmp(self, cmp: int | None) -> int:
        return self.survey.middle_cmp if cmp is None else cmp


def along_line(survey: Survey, task: Job[_Value]) -> Job[_Value]:
    """The job, or on a whole 3-D survey one that says at once how to choose a line."""
    refused: Job[Any] = job(Survey.require_line, survey)
    return refused if survey.grid.is_area else task


def _with_settings(
    holder: Any, path: list[str], values: Mapping[str, Any], sizes: LineSizes
) -> Any:
    names = [one.name for one in fields(holder)]
    if not path:
        changes = {one_of(names, key, "setting"): values[key] for key in values}
        require_plausible(type(holder), changes, sizes)
        return replace(holder, **changes)
    groups = [name for name in names if is_dataclass(getattr(holder, name))]
    name = one_of(groups, path[0], "group of settings")
    return replace(holder, **{name: _with_settings(getattr(holder, name), path[1:], values, sizes)})


class _Method(Protocol[_Arguments, _Result]):
    def __call__(self, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result: ...

    def job(self, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> Job[_Result]: ...


class result(Generic[_Arguments, _Value]):  # noqa: N801
    """Turns a method that builds a job into one that returns the job's result.

    `line.stack()` computes the stack. `line.stack.job()` only describes it, for another job to
    build on, or for the window to run on a worker. Building a job is quick, and never raises.
    """

    def __init__(self, build: Callable[Concatenate[Any, _Arguments], Job[_Value]]) -> None:
        self._build, self.__doc__ = build, build.__doc__
        signature = inspect.signature(build)
        (returned,) = get_args(signature.return_annotation)
        self._unbound = signature.replace(return_annotation=returned)
        self._bound = self._unbound.replace(parameters=[*signature.parameters.values()][1:])

    def __get__(self, line: SessionPart | None, _: type) -> _Method[_Arguments, _Value]:
        def compute(*args: Any, **kwargs: Any) -> _Value:
            return (args[0] if line is None else line).run(method.job(*args, **kwargs))

        method: Any = update_wrapper(compute, self._build)
        method.__signature__ = self._unbound if line is None else self._bound
        method.job = self._build if line is None else partial(self._build, line)
        return method
