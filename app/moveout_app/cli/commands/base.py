"""What a command and a flag are declared with."""

from collections.abc import Iterable, Mapping, Sequence
from importlib import import_module
from typing import Any

import click

_UNITS = (
    "A setting with no flag is the project's, or is chosen from the data. Lengths, velocities and "
    "slopes are in the survey's unit and seconds: m, m/s and s/m, or ft, ft/s and s/ft. A DISTANCE "
    "is along the line from its first CMP."
)


class Flag(click.Option):
    """`names` are its spellings, and then the field that it sets if that is named otherwise.

    One that is not given is None, which leaves its field to the project or the data.
    """

    heading = "Options"

    def __init__(self, names: str, kind: Any, placeholder: str, text: str, **more: Any) -> None:
        super().__init__(names.split(), type=kind, metavar=placeholder or None, help=text, **more)


class Flags(dict[str, Any]):
    """The values of one run by field, and the flags that they were `declared` by."""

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


class Command(click.Command):
    """`source` is the module in `work` and the function, which are imported only to run it."""

    def __init__(self, name: str, source: str, text: str, *params: click.Parameter) -> None:
        has_settings = any(one.metavar == "LENGTH" for one in params)
        super().__init__(name, params=list(params), help=text, epilog=_UNITS * has_settings)
        self._source = source

    def invoke(self, ctx: click.Context) -> Any:
        if address := ctx.params.pop("scheduler", None):
            ctx.with_resource(import_module("moveout").scheduler(address))
        module, _, function = self._source.partition(":")
        work = getattr(import_module(f"moveout_app.cli.work.{module}"), function)
        return work(Flags(ctx.params, self.params))

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {Flag.heading: []}
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and (record := option.get_help_record(ctx)):
                sections.setdefault(getattr(option, "heading", Flag.heading), []).append(record)
        for heading, records in sections.items():
            with formatter.section(heading):
                formatter.write_dl(records)
