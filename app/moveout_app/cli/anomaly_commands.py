"""The flags of `horizons` and `invert`."""

from typing import Any

import click

from moveout_app.cli.flags import FILE, Command, analysis_flags, output_flag, picks_flag, times_flag

_tracking_picks = picks_flag("Velocities for the stack on which horizons are tracked.")


@click.command(cls=Command)
@output_flag(".csv; a project, .moveout")
@times_flag
@_tracking_picks
@analysis_flags
def horizons(**flags: Any) -> None:
    """Follow reflectors, and pick their stacking slowness."""
    from moveout_app.cli.anomaly import horizons

    horizons(flags)


@click.command(cls=Command)
@output_flag(".npz", required=False)
@times_flag
@click.option("--horizons", type=FILE, metavar="CSV", help="Horizons, in place of --time.")
@_tracking_picks
@click.option(
    "--damping", type=float, metavar="FRACTION",
    help="A fraction of the largest singular value; 0.07 by default.",
)  # fmt: skip
@click.option("--layers", type=int, metavar="N", help="By default four to a horizon, 10 to 24.")
@click.option(
    "--cutoff", type=float, metavar="LENGTH",
    help="The lateral wavelength below which detail tapers off; by default two Fresnel widths.",
)  # fmt: skip
@analysis_flags
def invert(**flags: Any) -> None:
    """Invert horizons for the interval-slowness anomaly.

    With no output, this only reports the strongest anomaly and the misfit.
    """
    from moveout_app.cli.anomaly import invert

    invert(flags)


COMMANDS = horizons, invert
