"""The flags of `lmo`."""

from typing import Any

import click

from moveout_app.cli.flags import (
    FILE,
    Command,
    analysis_flags,
    cmp_number,
    flag_group,
    output_flag,
    picks_flag,
)

METHODS = "phase-shift", "stolt", "15", "15-constant", "15-range"
DISPLAYS = "envelope", "squared", "amplitude"


def _velocity_range(text: str) -> tuple[float, float]:
    try:
        low, high = map(float, text.split(","))
    except ValueError:
        raise click.BadParameter("give two velocities, as in 1400,2400.") from None
    return low, high


_imaging_flags = flag_group(
    "Imaging (by default the project's, or chosen from the picks or the data)",
    ("--p0", float, "SLOWNESS", "The ray parameter dt/dx in s/m (or s/ft), as in 2e-4."),
    ("--method", click.Choice(METHODS), None, "How to image; 15 is the 15° equation in v(τ)."),
    ("--velocity", float, "VELOCITY", "One velocity to image with, in place of the picks."),
    ("--velocity-range", _velocity_range, "LOW,HIGH", "The bounds of v(h, τ), for 15-range."),
    ("--limit-angles/--no-limit-angles", bool, None, "Keep only the rays near p0; on."),
    ("--aperture", float, "FRACTION", "How near, as a share of p0; 0.75, or 0.4 with --compare."),
    ("--filter-stepouts/--no-filter-stepouts", bool, None, "The 15° stepout filter; on."),
    ("--stepout-frequency", float, "HZ", "Its ω₀/2π."),
)


@click.command(cls=Command)
@click.option("--cmp", type=cmp_number, metavar="N", help="The CMP; by default the middle one.")
@output_flag(".npz, the foci as .csv, or a .moveout project that holds them")
@picks_flag("Stacking velocities to image with.")
@click.option("--display", type=click.Choice(DISPLAYS), help="What a figure shows of the image.")
@click.option(
    "--iterate", type=click.IntRange(0, 20), metavar="ROUNDS",
    help="First refine the velocities by deformation and Stolt imaging.",
)  # fmt: skip
@click.option(
    "--compare", type=float, multiple=True, metavar="P0",
    help="Find the foci at this p0 too, and report ε. Repeatable.",
)  # fmt: skip
@click.option("--as-picked", is_flag=True, help="Take the project's foci, and find no others.")
@click.option(
    "--save-picks", type=FILE, metavar="PICKS",
    help="Write the stacking velocities of the foci, or of the iteration.",
)  # fmt: skip
@_imaging_flags
@analysis_flags
def lmo(**flags: Any) -> None:
    """Image a CMP in Snell coordinates: the linear velocity spectrum, with its foci."""
    from moveout_app.cli.lmo import lmo

    lmo(flags)


COMMANDS = (lmo,)
