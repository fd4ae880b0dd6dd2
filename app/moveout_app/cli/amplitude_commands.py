"""The flags of `amplitudes`."""

import math
from typing import Any

import click

from moveout_app.cli.flags import Command, analysis_flags, output_flag


def _reflector(text: str) -> tuple[float, ...]:
    try:
        numbers = tuple(map(float, text.split(",")))
    except ValueError:
        numbers = ()
    if not numbers or not all(map(math.isfinite, numbers)) or (numbers[1:] and len(numbers) % 2):
        raise click.BadParameter(
            "give a depth, as in 2700, or distances and depths in turn, as in 0,2700,5000,2900."
        )
    return numbers


@click.command(cls=Command)
@output_flag(".csv, .npz; the model with the layers found, .layers", required=False)
@click.option(
    "--velocity", metavar="MODEL",
    help="A model file, layers, picks or a number; by default the project's, or automatic picks.",
)  # fmt: skip
@click.option(
    "--reflector", "reflectors", type=_reflector, multiple=True, metavar="DEPTH|Y,Z,...",
    help="A depth or a point to follow a reflection from, or a curve's points. Repeatable. By "
    "default the project's, or the first strong one.",
)  # fmt: skip
@click.option(
    "--shot-at", type=float, metavar="DISTANCE",
    help="The shot nearest this distance from the first CMP; by default one over the reflector.",
)  # fmt: skip
@click.option("--shots", type=int, metavar="N", help="Pool this many shots round it; 1 by default.")
@click.option(
    "--density", type=float, metavar="G/CM3",
    help="Above the first reflector; by default the top layer's, or 1.",
)  # fmt: skip
@click.option(
    "--known-velocity", type=float, metavar="VELOCITY",
    help="Below the first reflector. It gives the wavelet, in place of the direct arrival.",
)  # fmt: skip
@click.option("--known-density", type=float, metavar="G/CM3", help="The density that goes with it.")
@analysis_flags
def amplitudes(**flags: Any) -> None:
    """Find velocity and density from a reflector's amplitudes.

    Gains are left out of the processing. With no output, this only reports the layers.
    """
    from moveout_app.cli.amplitudes import amplitudes

    amplitudes(flags)


COMMANDS = (amplitudes,)
