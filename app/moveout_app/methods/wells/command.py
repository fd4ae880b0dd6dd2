"""`wells`: wells beside a line, and a model's misties at them."""

from moveout.base import require
from moveout.methods.depth_conversion import Mistie, describe_misties, mistie_table, write_misties
from moveout.methods.depth_model import Velocity
from moveout.methods.wells import boreholes_of, describe_well, wells_figure
from moveout_app.cli.horizon_flags import HORIZONS, TIMES, TRACKING_PICKS, chosen_horizons
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.model_flags import VELOCITY, velocity_given
from moveout_app.cli.outputs import CSV, FIGURES, PROJECT, output_flag
from moveout_app.cli.well_flags import WELL_FLAGS, add_wells


@line_command(
    output_flag("The misties, .csv; a project, .moveout", CSV, PROJECT, required=False),
    VELOCITY, TIMES, HORIZONS, TRACKING_PICKS, *WELL_FLAGS,
)  # fmt: skip
def wells(line: Line) -> str:
    """A mistie is the seismic less the well, so a positive one is too deep, or late."""
    if line.flags["times"] or line.flags["horizons"]:
        chosen_horizons(line)
    add_wells(line)
    session = line.session
    require(session.wells, "There are no wells. Give their files with --well.")
    line.note(*(describe_well(one, line.unit) for one in session.wells))
    if line.kind is PROJECT:
        line.save(session.work)
        return f"Wrote {line.output}."
    velocity = velocity_given(line, line.flags["velocity"])
    misties = list_misties(line, velocity)
    if line.kind is CSV:
        write_misties(line.output, misties, line.unit)
    elif line.kind is FIGURES:
        line.draw(wells_figure(session.depth_model(velocity), boreholes_of(session), line.unit))
    return describe_misties(misties, line.unit) + f" Wrote {line.output}." * bool(line.output)


def list_misties(line: Line, velocity: Velocity) -> tuple[Mistie, ...]:
    """A model's misties, whose table is printed before the notes."""
    misties = line.run("Finding the misties", line.session.misties.job(velocity))
    headings, rows = mistie_table(misties, line.unit)
    widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]
    for row in [headings, *rows] if rows else []:
        sides = zip(row, "<<<>>>", widths, strict=True)
        line.headlines.append("  ".join(f"{cell:{side}{width}}" for cell, side, width in sides))
    return misties
