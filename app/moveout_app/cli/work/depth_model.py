"""`model`: the velocity in depth that a migration would use."""

from moveout.io.depth_files import write_depth_section
from moveout_app.cli.commands.base import Flags
from moveout_app.cli.work.line import Line
from moveout_app.cli.work.model_choice import chosen_model, describe_model
from moveout_app.cli.work.outputs import ARRAYS, FIGURES, SEGY, kind_of
from moveout_app.figures.depth import draw_depth


def model(flags: Flags) -> None:
    output = flags["output"]
    kind = kind_of(output, ARRAYS, SEGY, FIGURES)
    line = Line(flags, [output])
    velocity = chosen_model(line, flags["velocity"])
    if kind is FIGURES:
        draw_depth(output, line.survey.name, line.unit, velocity)
    else:
        write_depth_section(output, line.survey, velocity)
    line.remarks.finish(f"Wrote {output}: a velocity of {describe_model(line, velocity)}.")
