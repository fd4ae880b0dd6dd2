"""`map`: a survey from above."""

from moveout.methods.base_map import base_map_plot
from moveout_app.cli.flags import Flag
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.outputs import ARRAYS, output_flag
from moveout_app.cli.shared_flags import picks_flag


@line_command(
    output_flag(".npz", ARRAYS),
    picks_flag("The velocities, whose places are marked; by default the project's."),
    Flag("--time", float, "S", "Show the stacking velocity at this time, and not the fold."),
    Flag("--horizon", str, "NAME", "Show the stacking velocity along this horizon of the project."),
)
def base_map(line: Line) -> str:
    task = line.session.base_map.job(line.flags["time"], line.flags["horizon"])
    found = line.run("Mapping", task)
    if line.kind is ARRAYS:
        panel = found.panel
        line.write(east=panel.across.values, north=panel.down.values, values=panel.values)
    else:
        line.draw(base_map_plot(found))
    return f"Wrote {line.output}: {found.panel.name[0].lower()}{found.panel.name[1:]}."
