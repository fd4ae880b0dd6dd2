"""The flags of `tomography`."""

from typing import Any

import click

from moveout_app.cli.anomaly_commands import switch_flag
from moveout_app.cli.flags import Command, analysis_flags, output_flag


@click.command(cls=Command)
@output_flag(".npz; velocity in depth, .sgy; a project, .moveout", required=False)
@click.option(
    "--start", "start_model", metavar="MODEL",
    help="A velocity, picks or a model file; or scan, picks, anomaly, or kept to continue.",
)  # fmt: skip
@switch_flag("focus", "Gather smeared anomalies together. Assumes that they are compact.")
@click.option(
    "--damping", type=float, metavar="FRACTION",
    help="A fraction of the largest singular value; by default 0.045, or more on noisy data.",
)  # fmt: skip
@click.option(
    "--length", "beam_length", type=float, metavar="LENGTH",
    help="The beams' length in full offset; by default seven traces, or six wavelengths.",
)  # fmt: skip
@click.option(
    "--knots", "knot_spacing", type=float, metavar="LENGTH",
    help="The distance between the model's knots; by default two wavelengths.",
)  # fmt: skip
@analysis_flags
def tomography(**flags: Any) -> None:
    """Fit a smooth velocity in depth to the beam stacks, with no picking.

    With no output, this only reports the strongest anomaly and the miss in offset.
    """
    from moveout_app.cli.tomography import tomography

    tomography(flags)


COMMANDS = (tomography,)
