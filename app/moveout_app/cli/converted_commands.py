"""The flags of `converted`."""

from typing import Any

import click

from moveout_app.cli.flags import Command, analysis_flags, cmp_number, flag_group, output_flag
from moveout_app.cli.taup_commands import layer_picks_flag, velocity_flags


@click.command(cls=Command)
@output_flag(".npz", required=False)
@layer_picks_flag
@flag_group(
    "Layers (by default the project's, or from the data; in the survey's unit)",
    *velocity_flags,
    ("--water-depth", float, "LENGTH", "The depth of the sea floor."),
    ("--thickness", float, "LENGTH", "The thickness of the layer under it."),
    ("--s-velocity", float, "VELOCITY", "The layer's S velocity; by default half its P velocity."),
    ("--density-ratio", float, "RATIO", "The layer's density over the water's; 1 by default."),
)
@flag_group(
    "Search",
    ("--first-cmp", cmp_number, "N", "Where the search starts; by default at the line's end."),
    ("--last-cmp", cmp_number, "N", "Where it stops."),
    ("--panels", int, "N", "The number of supergathers; 4 by default, of 5 CMPs each."),
    ("--post-critical/--no-post-critical", bool, None, "Keep only slopes past the critical one."),
    ("--trial-velocity", float, "VELOCITY", "That of the stack; by default the candidate's."),
)
@analysis_flags
def converted(**flags: Any) -> None:
    """Search for the PSSP reflection from a layer under water.

    It says whether the semblance of several supergathers peaks on the locus of possible PSSP
    reflections, and whether the offsets are long enough for strong conversion.
    """
    from moveout_app.cli.converted import converted

    converted(flags)


COMMANDS = (converted,)
