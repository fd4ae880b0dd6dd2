"""`horizons`: reflectors followed along the line, with their stacking slowness."""

from moveout import Horizon
from moveout.base import require
from moveout.base.plots import spectrum_picture
from moveout.methods.field_statics import field_statics, write_line_horizons
from moveout.methods.horizons import horizon_spectrum_plot, horizons_figure, on_stack
from moveout.methods.picking import stacking_picks
from moveout_app.cli.flags import Flag
from moveout_app.cli.horizon_flags import (
    DIPS,
    TIMES,
    TRACKING_PICKS,
    chosen_horizons,
    named_horizon,
)
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.outputs import ARRAYS, CSV, FIGURES, PROJECT, kind_of, output_flag
from moveout_app.cli.shared_flags import SCHEDULER
from moveout_app.cli.table_flags import TIMES_FROM


@line_command(
    output_flag(".csv; a project, .moveout"), TIMES, TRACKING_PICKS, DIPS,
    Flag("--analysis", str, "NAME", "Write this horizon's velocity analysis: .npz, or a figure."),
    TIMES_FROM, SCHEDULER,
)  # fmt: skip
def horizons(line: Line) -> str:
    output, name = line.output, line.flags["analysis"]
    kind = kind_of(output, *((CSV, PROJECT) if name is None else (ARRAYS,)), FIGURES)
    require(
        kind is CSV or not line.flags["times_from"], "--times-from is for a .csv. Leave it out."
    )
    found = chosen_horizons(line)
    line.warn(*(horizon.describe_poor() for horizon in found))
    if name is not None:
        found = (named_horizon(name, found, "--analysis"),)
        _write_analysis(line, found[0], kind is FIGURES)
    elif kind is CSV:
        statics = field_statics(line.survey, line.processing.datum)
        write_line_horizons(output, found, statics, line.flags["times_from"])
    elif kind is PROJECT:
        line.session.picks = line.run("Picking velocities", stacking_picks(line.session))
        line.save(line.work)
    else:
        section = line.run("Stacking", line.session.stack.job())
        line.draw(horizons_figure(section, on_stack(line.session, found), line.unit))
    listed = ", ".join(f"{horizon.name} at {horizon.time:.3f} s" for horizon in found)
    return f"Wrote {output}: {listed}."


def _write_analysis(line: Line, horizon: Horizon, is_figure: bool) -> None:
    panel = line.run("Analysing the horizon", line.session.horizon_spectrum.job(horizon.name))
    if is_figure:
        line.draw(horizon_spectrum_plot(spectrum_picture(panel), horizon), horizon.name)
    else:
        axes = {"cmp": panel.across.values.astype(int), "slowness": panel.down.values}
        line.write(values=panel.values, picked=horizon.slowness, **axes)
