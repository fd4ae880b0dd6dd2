"""`model`: the velocity in depth that a migration would use."""

from moveout.base.plots import range_picture
from moveout.files import WellOptions, write_depth_section
from moveout.methods.depth_model import ModelSettings, depth_model_plot
from moveout.methods.wells import wells_on_section
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.model_flags import VELOCITY, chosen_model, describe_model
from moveout_app.cli.outputs import ARRAYS, FIGURES, SEGY, output_flag
from moveout_app.cli.setting_flags import flags_of


@line_command(
    output_flag(".npz; SEG-Y in depth, .sgy", ARRAYS, SEGY),
    VELOCITY,
    *flags_of(ModelSettings, "constrained_dix"),
    *flags_of(WellOptions, "cmp", "reference", "time_zero", "unit"),
)
def model(line: Line) -> str:
    velocity = chosen_model(line, line.flags["velocity"])
    if line.kind is FIGURES:
        # As on the page, the drawn interfaces lie over the project's chosen model.
        layers = line.work.layers.layers if line.flags["velocity"] is None else ()
        wells = wells_on_section(line.session) if line.project else ()
        line.draw(depth_model_plot(range_picture(velocity), layers).adding(*wells))
    else:
        write_depth_section(line.output, line.survey, velocity)
    return f"Wrote {line.output}: a velocity of {describe_model(line, velocity)}."
