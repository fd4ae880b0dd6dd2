"""Every page, command and report chapter, as the `CONTENTS` of each method's folder list them.

Nothing heavy is imported here: each is loaded when it is first used.
"""

from collections.abc import Callable, Iterator
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any, NamedTuple, TypeVar

STAGES = {
    "Prepare": "Look at the traces, and clean them",
    "Pick": "Pick stacking velocities",
    "Horizons": "Follow reflectors along the line",
    "Invert": "Find the velocity in depth",
    "Image": "Migrate the line, and check the model",
    "Overview": "From the gather to the singular vectors, all linked",
    "Explore": "Look closer",
    "Learn": "Lessons and a laboratory, which need no file",
}
"""The window's tabs, with what each is for."""
STEPS = tuple(STAGES)[:5]
"""The stages that lead from the file to depth."""
_HEADINGS = (
    "Look at a line", "Pick and stack", "Find an anomaly, and take it out", "Work in depth",
    "Look closer",
)  # fmt: skip


class Page(NamedTuple):
    """A page of the window. It lies under the tab `stage`, after those of lower `rank`.

    `source` is its class, as "module:name" within the folder that lists it. Unless it
    `takes_area`, it works on a 3-D survey only along a line that the user chooses.
    """

    stage: str
    rank: int
    name: str
    source: str
    tip: str
    needs_line: bool = True
    takes_area: bool = False


class Command(NamedTuple):
    """A command, which --help lists under `heading`. `rank` and `source` are as for a page."""

    heading: str
    rank: int
    name: str
    source: str
    summary: str


class Chapter(NamedTuple):
    """A chapter of the report, which --skip knows by its `key`. `rank` and `source` are as above.

    It is written if the work `holds` what it needs. If not, the report says what that `lacks`.
    `cost` is its share of the progress bar.
    """

    rank: int
    key: str
    title: str
    source: str
    holds: Callable[[Any], object] = bool
    lacks: str = ""
    cost: float = 1
    is_optional: bool = True


_Entry = TypeVar("_Entry", Page, Command, Chapter)


def _folders() -> list[str]:
    names = (one.name for one in iter_modules(import_module("moveout_app.methods").__path__))
    return ["cli", "lessons", "report", *(f"methods.{name}" for name in names)]


def _listed(kind: type[_Entry]) -> Iterator[_Entry]:
    for folder in _folders():
        package = import_module(f"moveout_app.{folder}")
        for entry in getattr(package, "CONTENTS", ()):
            if isinstance(entry, kind):
                yield entry._replace(source=f"{package.__name__}.{entry.source}")


@cache
def pages() -> tuple[Page, ...]:
    """In the order of the work."""
    return tuple(sorted(_listed(Page), key=lambda one: ([*STAGES].index(one.stage), one.rank)))


@cache
def stages() -> dict[str, tuple[Page, ...]]:
    """The pages under each of the window's tabs."""
    return {stage: tuple(one for one in pages() if one.stage == stage) for stage in STAGES}


def page_named(name: str) -> Page:
    """A stage's name gives its first page."""
    return next(page for page in pages() if name in (page.name, page.stage))


@cache
def commands() -> dict[str, Command]:
    """By name, in the order of the work."""
    ordered = sorted(_listed(Command), key=lambda one: (_HEADINGS.index(one.heading), one.rank))
    return {one.name: one for one in ordered}


@cache
def chapters() -> tuple[Chapter, ...]:
    """In the order of the report."""
    return tuple(sorted(_listed(Chapter), key=lambda one: one.rank))
