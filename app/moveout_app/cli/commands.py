"""The commands and their flags. Each imports the module that does its work only when it runs."""

from difflib import get_close_matches
from pathlib import Path
from typing import Any

import click

from moveout_app.cli import (
    amplitude_commands,
    anomaly_commands,
    beam_commands,
    converted_commands,
    correction_commands,
    lmo_commands,
    migration_commands,
    report_commands,
    svd_commands,
    taup_commands,
    tomography_commands,
)
from moveout_app.cli.flags import (
    FILE,
    UNITS,
    Command,
    analysis_flags,
    cmp_number,
    format_flag,
    import_flags,
    line_files,
    output_flag,
    picks_flag,
    time_unit_flag,
)

_HELP = ["-h", "--help"]
_WHOLE_LINE = {
    "pick", "stack", "horizons", "invert", "correct", "statics", "migrate", "beam", "tomography",
    "report",
}  # fmt: skip
_cmp_flag = click.option(
    "--cmp", type=cmp_number, metavar="N", help="By default, a well-covered one mid-line."
)


class _OpensByDefault(click.Group):
    command_class = Command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        names_command = args and args[0] in (*self.commands, *_HELP, "--version")
        return super().parse_args(ctx, args if names_command else ["open", *args])

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(
    cls=_OpensByDefault,
    context_settings={"help_option_names": _HELP, "max_content_width": 100},
    subcommand_metavar="[FILE... | COMMAND ...]",
)
@click.version_option(package_name="moveout", message="Moveout %(version)s")
def commands() -> None:
    """Seismic velocity analysis, from a prestack line to its interval-slowness anomaly.

    With no command, the window opens on FILE: SEG-Y, SU, several files of one line, or a project.
    Only `open` and `demo` need a display.
    """


@commands.command("open")
@click.argument("files", nargs=-1, type=FILE, metavar="[FILE]...")
@import_flags
def open_window(files: tuple[Path, ...], **flags: Any) -> int:
    """Open the window on a line or a project (the default)."""
    for path in files:
        if not path.exists():
            meant = get_close_matches(str(path), commands.commands, 1)
            hint = f"Did you mean the command '{meant[0]}'?" if meant else "Check the name."
            raise click.UsageError(f"{path} does not exist. {hint}")
    from moveout_app.cli.launch import launch

    return launch(files, flags, demo=False)


@commands.command()
def demo() -> int:
    """Open the window on a built-in line."""
    from moveout_app.cli.launch import launch

    return launch((), {}, demo=True)


@commands.command()
@line_files
@click.option("--json", "as_json", is_flag=True, help="Print JSON, in metres and seconds.")
@import_flags
def info(**flags: Any) -> None:
    """Describe a line, and say what was assumed in reading it."""
    from moveout_app.cli.info import info

    info(flags)


@commands.command()
@output_flag(".npz")
@_cmp_flag
@click.option(
    "--moveout", type=click.Choice(["normal", "linear"]),
    help="Correct it with the picks, or at the p0 of the linear velocity spectrum.",
)  # fmt: skip
@picks_flag("The velocities to correct with; by default the project's.")
@analysis_flags
def gather(**flags: Any) -> None:
    """Write the processed traces of one CMP."""
    from moveout_app.cli.gathers import gather

    gather(flags)


@commands.command()
@output_flag(".npz")
@_cmp_flag
@picks_flag("Velocities to draw on the figure, or to scan round with --residual.")
@click.option("--residual", is_flag=True, help="Scan per cent changes of the picked velocities.")
@click.option("--slowness", is_flag=True, help="Scan evenly in slowness.")
@click.option(
    "--stacks", type=click.Choice(["mini", "constant"]),
    help="Trial stacks in place of coherence: round the picks, or at constant velocities.",
)  # fmt: skip
@analysis_flags
def spectrum(**flags: Any) -> None:
    """Compute the velocity spectrum of one CMP."""
    from moveout_app.cli.velocities import spectrum

    spectrum(flags)


@commands.command()
@output_flag("A velocity file, such as .csv; a project, .moveout")
@click.option(
    "--cmp", "cmps", type=cmp_number, multiple=True, metavar="N", help="Pick this CMP. Repeatable."
)
@click.option(
    "--step", type=click.IntRange(min=1), metavar="N",
    help="Pick every Nth CMP. By default, up to 40 are picked along the line.",
)  # fmt: skip
@click.option("--guide", type=FILE, metavar="PICKS", help="Stay close to these velocities.")
@click.option(
    "--corridor", type=float, metavar="FRACTION", help="How close to the guide; 0.1 by default."
)
@format_flag
@analysis_flags
def pick(**flags: Any) -> None:
    """Pick stacking velocities automatically."""
    from moveout_app.cli.velocities import pick

    pick(flags)


@commands.command()
@click.argument("picks", type=FILE)
@output_flag("A velocity file: .csv, .par, .handvel, .velf, .vfunc, .txt")
@click.option("--unit", type=UNITS, help="The output's unit, and the input's if it states none.")
@click.option("--cmp", type=cmp_number, metavar="N", help="The CMP of a function that names none.")
@time_unit_flag
@format_flag
def convert(**flags: Any) -> None:
    """Convert velocity picks to another format or unit."""
    from moveout_app.cli.velocities import convert

    convert(flags)


@commands.command()
@output_flag(".sgy or .npz")
@picks_flag("The stacking velocities. By default the project's, or automatic ones.")
@click.option("--nmo-gathers", type=FILE, metavar="SGY", help="Also write the corrected gathers.")
@click.option(
    "--stacking-velocity", type=FILE, metavar="FILE", help="Also write the velocity section."
)
@click.option(
    "--interval-velocity", type=FILE, metavar="FILE", help="Also write Dix's interval velocities."
)
@analysis_flags
def stack(**flags: Any) -> None:
    """Stack the line; export its NMO gathers and velocity sections."""
    from moveout_app.cli.sections import stack

    stack(flags)


for module in (
    lmo_commands,
    beam_commands,
    anomaly_commands,
    correction_commands,
    svd_commands,
    tomography_commands,
    migration_commands,
    amplitude_commands,
    taup_commands,
    converted_commands,
    report_commands,
):
    for command in module.COMMANDS:
        commands.add_command(command)


def _use_scheduler(ctx: click.Context, _: click.Parameter, address: str | None) -> None:
    if address:
        from moveout import scheduler

        ctx.with_resource(scheduler(address))


for name in _WHOLE_LINE & commands.commands.keys():
    click.option(
        "--scheduler", metavar="ADDRESS", expose_value=False, callback=_use_scheduler,
        help="Work on this Dask cluster, as in tcp://host:8786, and not on local threads.",
    )(commands.commands[name])  # fmt: skip
