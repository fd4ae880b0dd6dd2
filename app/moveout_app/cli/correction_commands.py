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
@output_flag(".sgy")
@click.option("--model", type=FILE, required=True, metavar="MODEL", help=_MODEL)
@click.option("--static", is_flag=True, help="Shift whole traces, as for vertical rays.")
@_depth_flag
@picks_flag("Velocities for the figure's stacks.")
@analysis_flags
def correct(**flags: Any) -> None:
    """Remove a model's delays from the prestack data.

    Residual statics are removed too, but no gain, filter or mute is written. A figure shows the
    stack uncorrected, and after static and dynamic corrections.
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
