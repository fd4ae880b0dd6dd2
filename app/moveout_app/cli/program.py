"""The program `moveout`, which finds each command in the application's contents."""

from difflib import get_close_matches
from itertools import groupby
from pathlib import Path
from pkgutil import resolve_name

import click

from moveout_app import contents

_HELP = ["-h", "--help"]
_ABOUT = """Seismic velocity analysis, from a prestack line to its interval-slowness anomaly.

FILE is SEG-Y, SU, several files of one line, or a project. With no command, the window opens on
it; only that and `demo` need a display. A first line:

\b
  moveout info line.sgy
  moveout pick line.sgy -o picks.csv
  moveout stack line.sgy --picks picks.csv -o stack.png
  moveout invert line.sgy --time 0.5 --time 0.9 -o model.png
"""


class _Program(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and args[0] in (*contents.commands(), *_HELP, "--version"):
            return super().parse_args(ctx, args)
        meant = get_close_matches(args[0], contents.commands(), 1) if args else []
        if meant and not (Path(args[0]).suffix or Path(args[0]).exists()):
            ctx.fail(f"{args[0]} does not exist. Did you mean the command '{meant[0]}'?")
        return super().parse_args(ctx, ["open", *args])

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(contents.commands())

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return command_named(cmd_name) if cmd_name in contents.commands() else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        listed = contents.commands()
        width = max(map(len, listed))
        for heading, own in groupby(listed.values(), lambda one: one.heading):
            with formatter.section(heading):
                formatter.write_dl([(f"{one.name:{width}}", one.summary) for one in own])


def command_named(name: str) -> click.Command:
    listed = contents.commands()[name]
    return resolve_name(listed.source).listed_as(name, listed.summary)


program = _Program(
    "moveout",
    help=_ABOUT,
    epilog="'moveout COMMAND --help' lists a command's flags.",
    subcommand_metavar="[FILE... | COMMAND ...]",
    context_settings={"help_option_names": _HELP, "max_content_width": 100},
)
click.version_option(package_name="moveout", message="Moveout %(version)s")(program)
