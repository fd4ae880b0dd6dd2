"""Every command and its flags, in the order of the work. Nothing here imports anything heavy.

A flag means one thing wherever it appears, and its placeholder gives its unit.
"""

from difflib import get_close_matches
from pathlib import Path

import click

from moveout_app.cli.commands import anomaly, imaging, opening, picking

_HELP = ["-h", "--help"]
_STAGES = {
    "Look at a line": opening.COMMANDS,
    "Pick and stack": (picking.spectrum, picking.pick, picking.convert, picking.stack),
    "Find an anomaly, and take it out": (
        anomaly.statics, anomaly.horizons, anomaly.invert, anomaly.correct, anomaly.report,
    ),
    "Work in depth": (imaging.tomography, imaging.model, imaging.migrate, imaging.amplitudes),
    "Look closer": (
        picking.gather, picking.lmo, picking.beam, picking.taup, picking.converted, anomaly.svd,
    ),
}  # fmt: skip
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
        if args and args[0] in (*self.commands, *_HELP, "--version"):
            return super().parse_args(ctx, args)
        meant = get_close_matches(args[0], self.commands, 1) if args else []
        if meant and not (Path(args[0]).suffix or Path(args[0]).exists()):
            ctx.fail(f"{args[0]} does not exist. Did you mean the command '{meant[0]}'?")
        return super().parse_args(ctx, ["open", *args])

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.commands))
        for heading, stage in _STAGES.items():
            rows = [(f"{one.name:{width}}", one.get_short_help_str(100)) for one in stage]
            with formatter.section(heading):
                formatter.write_dl(rows)


commands = _Program(
    "moveout",
    [command for stage in _STAGES.values() for command in stage],
    help=_ABOUT,
    epilog="'moveout COMMAND --help' lists a command's flags.",
    subcommand_metavar="[FILE... | COMMAND ...]",
    context_settings={"help_option_names": _HELP, "max_content_width": 100},
)
click.version_option(package_name="moveout", message="Moveout %(version)s")(commands)
