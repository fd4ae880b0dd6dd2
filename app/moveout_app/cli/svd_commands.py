"""The flags of `svd`."""

from typing import Any

import click

from moveout_app.cli.anomaly_commands import dips_flag, examine_flag, parse_place, switch_flag
from moveout_app.cli.flags import (
    FILE,
    Command,
    flag_group,
    import_flags,
    output_flag,
    picks_flag,
    processing_flags,
    scan_flags,
    times_flag,
)

_geometry_flags = flag_group(
    "A typed geometry (with no FILE; by default Toldi's example; lengths in --unit, or metres)",
    ("--cable", float, "LENGTH", "The longest offset; 1600 m."),
    ("--near", float, "LENGTH", "The shortest offset; 0."),
    ("--depths", str, "Z,Z...", "The reflectors' depths; 1650 m."),
    ("--line-length length", float, "LENGTH", "The period of the line; 7900 m."),
    ("--midpoints", int, "N", "Picks along each reflector; 64."),
    ("--shortest", float, "LENGTH", "The model's shortest wavelength; 330 m."),
    ("--velocity", float, "VELOCITY", "Of the uniform earth; 2500 m/s."),
    ("--strength", float, "FRACTION", "The test anomaly's change of slowness; 0.05."),
    ("--anomaly-depth", float, "LENGTH", "Its depth; 35 % of the deepest reflector's."),
    ("--anomaly-width", float, "LENGTH", "Its standard deviation; an eighth of the cable."),
    ("--noise", float, "FRACTION", "The picks' error, as a share of the slowness; 0.002."),
)


def _datum(text: str) -> tuple[str, float]:
    name, _, y = text.rpartition(",")
    try:
        return name, float(y)
    except ValueError:
        raise click.BadParameter("give a horizon and a distance, as in H1,4000.") from None


_exhibit_flags = flag_group(
    "What to show (by default the first vector; .npz holds it beside the rest)",
    ("--rank", click.IntRange(1), "N", "This pair of vectors, counting from 1."),
    ("--keep", click.IntRange(0), "N", "The model from the strongest N vectors."),
    ("--spike", parse_place, "Y,Z", "The point spread at this distance and depth."),
    ("--fan", _datum, "HORIZON,Y", "The row of G for the nearest pick."),
    ("--vectors", click.IntRange(0), "N", "How many pairs of vectors an .npz holds; 100."),
)


@click.command(cls=Command)
@click.argument("files", nargs=-1, type=FILE, metavar="[FILE...]")
@output_flag(".npz", required=False)
@times_flag
@click.option("--horizons", type=FILE, metavar="CSV", help="Horizons, in place of --time.")
@picks_flag("Velocities for the stack on which horizons are tracked.")
@click.option("--damping", type=float, metavar="FRACTION", help="As for invert; 0 applies none.")
@click.option("--layers", type=int, metavar="N", help="As for invert; 10 for a typed geometry.")
@click.option("--cutoff", type=float, metavar="LENGTH", help="As for invert.")
@dips_flag
@click.option("--omit", multiple=True, metavar="NAME", help="As for invert.")
@switch_flag("smooth", "As for invert.")
@switch_flag("zero-offset", "As for invert.")
@switch_flag("constant-background", "As for invert.")
@switch_flag("effective-cable", "As for invert.")
@examine_flag
@_exhibit_flags
@_geometry_flags
@scan_flags
@processing_flags
@import_flags
def svd(**flags: Any) -> None:
    """Decompose the inversion of a line, or of a typed geometry.

    With no output, this only reports how much the damping lets through.
    """
    from moveout_app.cli.svd import svd

    svd(flags)


COMMANDS = (svd,)
