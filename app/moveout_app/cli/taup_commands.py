"""The flags of `taup`."""

from contextlib import suppress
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


def _slopes(text: str) -> tuple[float, float, int]:
    with suppress(ValueError):
        low, high, count = text.split(",")
        if -100 <= float(low) < float(high) <= 100 and 2 <= int(count) <= 5000:
            return float(low), float(high), int(count)
    raise click.BadParameter("give two rising slopes and a count of 2 to 5000, as in 0,0.8,301.")


@click.command(cls=Command)
@output_flag(".npz")
@click.option(
    "--cmp", type=cmp_number, metavar="N", help="By default, a well-covered one mid-line."
)
@click.option(
    "--shot", type=float, metavar="N",
    help="A shot in place of a CMP: its number or, if shots have none, its distance.",
)  # fmt: skip
@click.option(
    "--slopes", type=_slopes, metavar="LOW,HIGH,N",
    help="The slopes of the slant stack, in s/km or s/kft; by default those of the gather.",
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
