"""`horizons`: reflectors followed along the line, with their stacking slowness."""

from dataclasses import replace
from pathlib import Path

import moveout
from moveout import Horizon
from moveout.base.plots import Figure, spectrum_picture
from moveout.methods.horizons import horizon_spectrum_plot, horizons_figure
from moveout_app.cli.flags import Flag, Flags, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, CSV, FIGURES, PROJECT, kind_of, write_arrays
from moveout_app.cli.shared_flags import LINE, SCHEDULER, SETTINGS, TIMES, output_flag
from moveout_app.methods.horizons.horizon_flags import (
    DIPS,
    TRACKING_PICKS,
    chosen_horizons,
    named_horizon,
)


@takes(
    LINE, output_flag(".csv; a project, .moveout"), TIMES, TRACKING_PICKS, DIPS,
    Flag("--analysis", str, "NAME", "Write this horizon's velocity analysis: .npz, or a figure."),
    SCHEDULER, *SETTINGS,
)  # fmt: skip
def horizons(flags: Flags) -> None:
    output = flags["output"]
    name = flags["analysis"]
    kind = kind_of(output, *((CSV, PROJECT) if name is None else (ARRAYS,)), FIGURES)
    line = Line(flags, [output])
    found = chosen_horizons(line)
    line.remarks.warn(horizon.describe_poor() for horizon in found)
    if name is not None:
        found = (named_horizon(name, found, "--analysis"),)
        _write_analysis(line, found[0], output, kind is FIGURES)
    elif kind is CSV:
        moveout.write_horizons(output, found, line.unit)
    elif kind is PROJECT:
        line.save(output, replace(line.work, picks=line.stacking_picks, horizons=found))
    else:
        section = line.run("Stacking", line.session.stack.job())
        horizons_figure(section, found, line.unit, line.survey.name).save(output)
    listed = ", ".join(f"{horizon.name} at {horizon.time:.3f} s" for horizon in found)
    line.remarks.finish(f"Wrote {output}: {listed}.")


def _write_analysis(line: Line, horizon: Horizon, path: Path, is_figure: bool) -> None:
    panel = line.run("Analysing the horizon", line.session.horizon_spectrum.job(horizon.name))
    if is_figure:
        plot = horizon_spectrum_plot(spectrum_picture(panel), horizon)
        Figure(f"{line.survey.name}, {horizon.name}", line.unit, [[plot]]).save(path)
    else:
        axes = {"cmp": panel.across.values.astype(int), "slowness": panel.down.values}
        write_arrays(path, values=panel.values, picked=horizon.slowness, **axes)
