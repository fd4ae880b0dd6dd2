"""The flags of `model` and `migrate`."""

from typing import Any

import click

from moveout_app.cli.flags import Command, analysis_flags, flag_group, output_flag


def _band(text: str) -> tuple[float, ...]:
    try:
        low_cut, low_pass, high_pass, high_cut = map(float, text.split(","))
    except ValueError:
        raise click.BadParameter("give the four corners in Hz, as in 3,6,60,75.") from None
    return low_cut, low_pass, high_pass, high_cut


_velocity_flag = click.option(
    "--velocity", metavar="MODEL",
    help="A model file, layers, picks or a number; by default the project's, or automatic picks.",
)  # fmt: skip

_imaging_flags = flag_group(
    "Migration (by default the project's, or chosen from the data; lengths in the survey's unit)",
    ("--depth", float, "LENGTH", "The image's depth; by default as far as the record reaches."),
    ("--depth-step", float, "LENGTH", "By default, what the band needs."),
    ("--distance-step", float, "LENGTH", "By default, the CMP spacing."),
    ("--aperture", float, "LENGTH", "How far a trace is spread to either side of its midpoint."),
    ("--dip-limit", float, "DEGREES", "The steepest reflector that is imaged; 60 by default."),
    ("--angle-limit", float, "DEGREES", "The widest angle of incidence; 60 by default."),
    ("--taper", float, "FRACTION", "The tapered share of those three limits; 0.2 by default."),
    ("--anti-alias/--no-anti-alias", bool, None, "Leave out aliased frequencies; on by default."),
    ("--mute-direct/--no-mute-direct", bool, None, "Mute the direct wave; on by default."),
    ("--mute-length", float, "SECONDS", "How long after the direct wave the mute ends."),
    ("--band", _band, "F1,F2,F3,F4", "The corners of the trapezoid band-pass, in Hz."),
    ("--ray-smoothing", float, "LENGTH", "The smoothing of the model that the rays see."),
    ("--table-memory", int, "MB", "For one thread's traveltime tables; 256 by default."),
)


@click.command(cls=Command)
@output_flag(".npz; SEG-Y in depth, .sgy")
@_velocity_flag
@click.option(
    "--shot-at", type=float, metavar="DISTANCE",
    help="Only the shot nearest this distance from the first CMP: its beta and beta1.",
)  # fmt: skip
@click.option(
    "--gather-at", type=float, metavar="DISTANCE",
    help="Only the common-image gather at this distance, and its flatness.",
)  # fmt: skip
@click.option(
    "--gather-by", type=click.Choice(["offset", "shot"]), default="offset",
    help="What each trace of that gather is made from; offset by default.",
)  # fmt: skip
@click.option(
    "--figure-agc", type=float, metavar="LENGTH",
    help="The window of a gain in depth, for a figure only; 0 turns it off.",
)  # fmt: skip
@_imaging_flags
@analysis_flags
def migrate(**flags: Any) -> None:
    """Migrate the shots to depth, with true-amplitude weights."""
    from moveout_app.cli.migration import migrate

    migrate(flags)


@click.command(cls=Command)
@output_flag(".npz; SEG-Y in depth, .sgy")
@_velocity_flag
@analysis_flags
def model(**flags: Any) -> None:
    """Write the velocity in depth that a migration would use."""
    from moveout_app.cli.depth_model import model

    model(flags)


COMMANDS = model, migrate
