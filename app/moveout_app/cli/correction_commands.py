"""The flags of `correct` and `statics`."""

from typing import Any

import click

from moveout_app.cli.flags import FILE, Command, analysis_flags, output_flag, picks_flag

_MODEL = "A model from `invert`: .npz, or SEG-Y in depth."
_depth_flag = click.option(
    "--depth", type=float, metavar="LENGTH",
    help="Take only the model above this depth; by default all of it.",
)  # fmt: skip


@click.command(cls=Command)
@output_flag(".sgy; a comparison, .npz")
@click.option("--model", type=FILE, metavar="MODEL", help=f"{_MODEL} By default the project's.")
@click.option("--static", is_flag=True, help="Shift whole traces, as for vertical rays.")
@_depth_flag
@click.option("--above", metavar="NAME", help="Take only the project's model above this horizon.")
@click.option("--offset", type=float, metavar="LENGTH", help="Compare sections at this offset.")
@click.option("--horizon", metavar="NAME", help="Compare this horizon of the project, re-picked.")
@click.option("--pool", type=click.IntRange(1), metavar="N", help="Merge N CMPs to re-pick it.")
@picks_flag("Velocities for the stacks that are compared.")
@analysis_flags
def correct(**flags: Any) -> None:
    """Remove a model's delays from the prestack data.

    Residual statics are removed too, but no gain, filter or mute is written. A figure or .npz has
    the stack uncorrected, and after static and dynamic corrections.
    """
    from moveout_app.cli.corrections import correct

    correct(flags)


@click.command(cls=Command)
@output_flag(".csv, .npz; a project, .moveout; or .sgy")
@click.option(
    "--gate", type=float, nargs=2, metavar="START STOP",
    help="The zero-offset times, in seconds, whose stack is made strongest.",
)  # fmt: skip
@click.option(
    "--max-shift", type=float, metavar="SECONDS",
    help="How far each shot and receiver is searched; by default half a period.",
)  # fmt: skip
@click.option("--corrected", type=FILE, metavar="SEGY", help="Also write the corrected traces.")
@click.option("--long", is_flag=True, help="In SEG-Y or a project, remove long wavelengths too.")
@click.option("--model", type=FILE, metavar="MODEL", help=f"{_MODEL} Its vertical delay is drawn.")
@_depth_flag
@picks_flag("Velocities that flatten the gathers.")
@analysis_flags
def statics(**flags: Any) -> None:
    """Find shot and receiver statics by maximising stack power.

    Wavelengths under a cable length are the ones to remove before picking. Longer ones belong to
    the velocity model.
    """
    from moveout_app.cli.corrections import statics

    statics(flags)


COMMANDS = correct, statics
