"""The flags of `beam`."""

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
    times_flag,
)

KINDS = "gather", "section", "surface", "product", "peaks"
TRAJECTORIES = "slant", "hyperbolic", "parabolic", "exact-parabolic", "rays"

_beam_flags = flag_group(
    "Beams (by default the project's, or chosen from the data; slopes in s/km, or s/kft)",
    ("--ph", float, "SLOPE", "The ray parameter dt/dh, where h is half the offset."),
    ("--py", float, "SLOPE", "The ray parameter dt/dy, along the line."),
    ("--trajectory", click.Choice(TRAJECTORIES), None, "The curve over offset; hyperbolic."),
    ("--length", float, "LENGTH", "The beam's length in full offset."),
    ("--late-length", float, "LENGTH", "What that grows to by the end of the record."),
    ("--midpoint-length", float, "LENGTH", "The beam's length along the line."),
)


@click.command(cls=Command)
@output_flag(".npz")
@click.option(
    "--kind", type=click.Choice(KINDS),
    help="The beam stack of a gather (the default); the slant stack of a common-offset section; "
    "the 2-D stack over a surface, or as a product; or reflections' peaks along the line.",
)  # fmt: skip
@click.option("--cmp", type=cmp_number, metavar="N", help="The CMP; by default the middle one.")
@click.option("--linear", is_flag=True, default=None, help="The linear stack, not semblance.")
@click.option("--offset", type=float, metavar="LENGTH", help="The full offset of a section.")
@times_flag
@click.option("--horizons", type=FILE, metavar="CSV", help="Horizons, in place of --time.")
@picks_flag("Velocities whose curve t(h) is drawn, or with which horizons are tracked.")
@click.option(
    "--velocity", metavar="MODEL",
    help="What rays are traced in: a velocity, picks or a model file; by default the project's.",
)  # fmt: skip
@_beam_flags
@analysis_flags
def beam(**flags: Any) -> None:
    """Stack along short curves of one slope, which measures moveout that is not hyperbolic.

    --offset implies a section, --time or --horizons the peaks, and otherwise --py a surface.
    """
    from moveout_app.cli.beam import beam

    beam(flags)


COMMANDS = (beam,)
