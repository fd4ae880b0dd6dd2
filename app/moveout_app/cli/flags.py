"""What a command and a flag are declared with."""

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Self

import click

from moveout.session import scheduler

_UNITS = (
    "A setting with no flag is the project's, or is chosen from the data. Lengths, velocities and "
    "slopes are in the survey's unit and seconds: m, m/s and s/m, or ft, ft/s and s/ft. A DISTANCE "
    "is along the line from its first CMP."
)


class Flag(click.Option):
    """`names` are its spellings, and then its key in `Flags` if that is another word.

    One that is not given is None. One made by `flags_of` sets the `fields` of the class `owner`.
    """

    heading = "Options"
    owner: type | None = None
    fields: tuple[str, ...] = ()

    def __init__(self, names: str, kind: Any, placeholder: str, text: str, **more: Any) -> None:
        super().__init__(names.split(), type=kind, metavar=placeholder or None, help=text, **more)


class Flags(dict[str, Any]):
    """The values of one run by key, and the flags that they were `declared` by."""

    def __init__(self, values: Mapping[str, Any], declared: Iterable[click.Parameter]) -> None:
        super().__init__(values)
        self.declared = {str(one.name): one for one in declared}


def switch(name: str, text: str) -> Flag:
    return Flag(name, bool, "", text, is_flag=True, default=None)


def toggle(name: str, text: str) -> Flag:
    """A setting that is on or off. Its --no- form overrides a project."""
    return Flag(f"{name}/--no-{name.removeprefix('--')}", bool, "", text, default=None)


def choice(names: str, words: Sequence[str], text: str) -> Flag:
    return Flag(names, click.Choice(words, case_sensitive=False), "", text)


def repeated(names: str, kind: Any, placeholder: str, text: str) -> Flag:
    return Flag(names, kind, placeholder, f"{text} Repeatable.", multiple=True)


def section(heading: str, *flags: Flag) -> tuple[Flag, ...]:
    """Flags that --help lists under a heading of their own."""
    for flag in flags:
        flag.heading = heading
    return flags


def takes(*params: click.Parameter) -> Callable[[Callable[[Flags], int | None]], "Runner"]:
    """Make a function a command with these flags. Its docstring follows the summary in --help."""
    return lambda function: Runner(function, params)


class Runner(click.Command):
    def __init__(
        self, function: Callable[[Flags], int | None], params: Sequence[click.Parameter]
    ) -> None:
        spellings = [name for one in params for name in one.opts]
        twice = {name for name in spellings if spellings.count(name) > 1}
        assert not twice, f"{twice} would mean two things. Give one setting another `flag`."
        has_settings = any(one.metavar == "LENGTH" for one in params)
        super().__init__(None, params=list(params), epilog=_UNITS * has_settings)
        self._function = function

    def listed_as(self, name: str, summary: str) -> Self:
        self.name, self.help = name, f"{summary}\n\n{inspect.getdoc(self._function) or ''}"
        return self

    def invoke(self, ctx: click.Context) -> int | None:
        if address := ctx.params.pop("scheduler", None):
            ctx.with_resource(scheduler(address))
        return self._function(Flags(ctx.params, self.params))

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {Flag.heading: []}
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and (record := option.get_help_record(ctx)):
                sections.setdefault(getattr(option, "heading", Flag.heading), []).append(record)
        for heading, records in sections.items():
            with formatter.section(heading):
                formatter.write_dl(records)
