"""The flags of `horizons` and `invert`."""

from typing import Any

import click

from moveout_app.cli.flags import (
    FILE,
    Command,
    Decorator,
    analysis_flags,
    output_flag,
    picks_flag,
    times_flag,
)

_tracking_picks = picks_flag("Velocities for the stack on which horizons are tracked.")


def _dip(text: str) -> tuple[str, float]:
    name, _, degrees = text.rpartition("=")
    try:
        if name and abs(float(degrees)) <= 60:
            return name, float(degrees)
    except ValueError:
        pass
    raise click.BadParameter("give a horizon and its dip, from -60 to 60 degrees, as in H2=-5.")


def parse_place(text: str) -> tuple[float, float]:
    try:
        distance, depth = map(float, text.split(","))
    except ValueError:
        raise click.BadParameter("give the distance and the depth, as in 3000,200.") from None
    return distance, depth


def switch_flag(name: str, text: str) -> Decorator[Any]:
    return click.option(f"--{name}/--no-{name}", default=None, help=text)


dips_flag = click.option(
    "--dip", "dips", type=_dip, multiple=True, metavar="NAME=DEGREES",
    help="A horizon's dip, positive if it deepens along the line, in place of what its times give.",
)  # fmt: skip

examine_flag = click.option(
    "--examine-at", type=float, metavar="DISTANCE",
    help="The middle of the stretch that is decomposed, on a line too long to decompose whole; by "
    "default, where the picks vary most.",
)  # fmt: skip

_INVERSION_FLAGS = (
    times_flag,
    click.option("--horizons", type=FILE, metavar="CSV", help="Horizons, in place of --time."),
    _tracking_picks,
    click.option(
        "--damping", type=float, metavar="FRACTION",
        help="A fraction of the largest singular value; 0.07 by default.",
    ),
    click.option(
        "--layers",
        type=int,
        metavar="N",
        help="By default four to a horizon, 10 to 24; twice that if focused.",
    ),
    click.option(
        "--cutoff", type=float, metavar="LENGTH",
        help="The lateral wavelength below which detail tapers off; by default two Fresnel widths.",
    ),
    dips_flag,
    click.option(
        "--omit", multiple=True, metavar="NAME", help="Leave this horizon out. Repeatable."
    ),
    switch_flag("focus", "Gather smeared anomalies together. Assumes that they are compact."),
    switch_flag("smooth", "A smoothing prior. Assumes that slowness changes gradually."),
    switch_flag("zero-offset", "Zero-offset times are data too. Assumes plane reflectors."),
    switch_flag("constant-background", "Straight rays, in place of those through Dix's layers."),
    switch_flag("effective-cable", "Toldi's approximation, in place of a ray for each trace."),
    examine_flag,
)  # fmt: skip


def inversion_flags(command: Any) -> Any:
    """The horizons, and how they are inverted."""
    for flag in reversed(_INVERSION_FLAGS):
        command = flag(command)
    return command


@click.command(cls=Command)
@output_flag(".csv; a project, .moveout")
@times_flag
@click.option(
    "--analysis", metavar="NAME", help="Write this horizon's velocity analysis: .npz, or a figure."
)
@dips_flag
@_tracking_picks
@analysis_flags
def horizons(**flags: Any) -> None:
    """Follow reflectors, and pick their stacking slowness."""
    from moveout_app.cli.anomaly import horizons

    horizons(flags)


@click.command(cls=Command)
@output_flag(".npz; velocity in depth, .sgy", required=False)
@inversion_flags
@click.option("--qc", is_flag=True, help="Find the standard error. A figure gains the QC plots.")
@click.option(
    "--checkerboard", type=float, metavar="LENGTH",
    help="Test the geometry on squares of this width; 0 takes the cut-off.",
)  # fmt: skip
@click.option(
    "--spike", type=parse_place, metavar="DISTANCE,DEPTH", help="Test the geometry on a spike here."
)
@analysis_flags
def invert(**flags: Any) -> None:
    """Invert horizons for the interval-slowness anomaly.

    With no output, this only reports the strongest anomaly and the misfit.
    """
    from moveout_app.cli.anomaly import invert

    invert(flags)


COMMANDS = horizons, invert
