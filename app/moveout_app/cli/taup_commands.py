"""The flags of `taup`."""

from typing import Any

import click

from moveout_app.cli.flags import (
    Command,
    analysis_flags,
    cmp_number,
    flag_group,
    output_flag,
    picks_flag,
)

velocity_flags = (
    ("--water-velocity", float, "VELOCITY", "The velocity at the surface, where angles are taken."),
    ("--p-velocity", float, "VELOCITY", "The P velocity below, whose inverse is the critical p."),
)
layer_picks_flag = picks_flag("Velocities whose first two picks are the layer's top and base.")


@click.command(cls=Command)
@output_flag(".npz")
@click.option(
    "--cmp", type=cmp_number, metavar="N", help="By default, a well-covered one mid-line."
)
@click.option(
    "--shot", type=float, metavar="N",
    help="A shot in place of a CMP: its number or, if shots have none, its distance.",
)  # fmt: skip
@layer_picks_flag
@flag_group("Angles (by default the project's, or from the data)", *velocity_flags)
@analysis_flags
def taup(**flags: Any) -> None:
    """Slant stack a CMP or a shot, and show what a dip filter keeps and removes.

    With no mute, --dip-method rho or least-squares goes to τ–p and back.
    """
    from moveout_app.cli.taup import taup

    taup(flags)


COMMANDS = (taup,)
