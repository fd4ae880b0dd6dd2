"""`model`: the velocity in depth that a migration would use."""

from moveout.io.depth_files import write_depth_section
from moveout_app.cli.flags import Flags
from moveout_app.cli.line import Line
from moveout_app.cli.model_choice import chosen_model, describe_model, model_inputs
from moveout_app.cli.outputs import ARRAYS, FIGURES, SEGY, kind_of, require_outputs
from moveout_app.figures.depth import draw_depth


def model(flags: Flags) -> None:
    output = flags["output"]
    kind = kind_of(output, ARRAYS, SEGY, FIGURES)
    require_outputs([output], model_inputs(flags["velocity"]))
    line = Line(flags, [output])
    velocity = chosen_model(line, flags["velocity"])
    if kind is FIGURES:
        draw_depth(output, line.survey.name, line.unit, velocity)
    else:
        write_depth_section(output, line.survey, velocity)
    line.remarks.finish(f"Wrote {output}: a velocity of {describe_model(line, velocity)}.")
