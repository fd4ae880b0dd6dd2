"""`model`: the velocity in depth that a migration would use."""

from moveout.base.plots import Figure, range_picture
from moveout.files import write_depth_section
from moveout.methods.depth_model import depth_model_plot
from moveout_app.cli.flags import Flags, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, FIGURES, SEGY, kind_of
from moveout_app.cli.shared_flags import LINE, SETTINGS, VELOCITY, output_flag
from moveout_app.methods.depth_model.model_flag import chosen_model, describe_model


@takes(
    LINE, output_flag(".npz; SEG-Y in depth, .sgy"), VELOCITY, *SETTINGS,
)  # fmt: skip
def model(flags: Flags) -> None:
    output = flags["output"]
    kind = kind_of(output, ARRAYS, SEGY, FIGURES)
    line = Line(flags, [output])
    velocity = chosen_model(line, flags["velocity"])
    if kind is FIGURES:
        # As on the page, the drawn interfaces lie over the project's chosen model.
        layers = line.work.layers.layers if flags["velocity"] is None else ()
        plot = depth_model_plot(range_picture(velocity), layers)
        Figure(line.survey.name, line.unit, [[plot]]).save(output)
    else:
        write_depth_section(output, line.survey, velocity)
    line.remarks.finish(f"Wrote {output}: a velocity of {describe_model(line, velocity)}.")
