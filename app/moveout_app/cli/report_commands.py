"""The flags of `report`."""

from typing import Any

import click

from moveout_app.cli.anomaly_commands import inversion_flags
from moveout_app.cli.flags import FILE, Command, analysis_flags

OPTIONAL_PARTS = (
    "velocities", "foci", "horizons", "model", "trust", "corrections", "tomography", "image",
    "amplitudes", "picks",
)  # fmt: skip


@click.command(cls=Command)
@click.option("-o", "--output", type=FILE, required=True, metavar="FILE", help=".html")
@click.option(
    "--skip", type=click.Choice(OPTIONAL_PARTS), multiple=True, metavar="PART",
    help=f"Leave out one of: {', '.join(OPTIONAL_PARTS)}. Repeatable.",
)  # fmt: skip
@inversion_flags
@analysis_flags
def report(**flags: Any) -> None:
    """Write the figures and every setting used, as one HTML file.

    It covers what the project holds. On a bare line, give --time to invert, correct and image it.
    """
    from moveout_app.cli.report import report

    report(flags)


COMMANDS = (report,)
