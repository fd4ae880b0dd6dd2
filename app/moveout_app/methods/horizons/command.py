"""`horizons`: reflectors followed along the line, with their stacking slowness."""

import shlex

import click

from moveout import Horizon
from moveout.base import require
from moveout.base.plots import spectrum_picture
from moveout.methods.field_statics import field_statics, write_line_horizons
from moveout.methods.horizons import horizon_spectrum_plot, horizons_figure, on_stack
from moveout.methods.picking import stacking_picks
from moveout_app.cli.flags import Flag, switch
from moveout_app.cli.horizon_flags import (
    DIPS,
    HORIZONS,
    TIMES,
    TRACKING_PICKS,
    chosen_horizons,
    named_horizon,
)
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.outputs import ARRAYS, CSV, FIGURES, PROJECT, kind_of, output_flag
from moveout_app.cli.shared_flags import SCHEDULER
from moveout_app.cli.table_flags import TIMES_FROM
from moveout_app.methods.horizons.correction_flags import CORRECTIONS, correct_horizons
from moveout_app.methods.picking.convert import count_picks, velocity_output, write_picks


@line_command(
    output_flag(".csv; a project, .moveout"), TIMES, HORIZONS, TRACKING_PICKS, DIPS,
    Flag("--analysis", str, "NAME", "Write this horizon's velocity analysis: .npz, or a figure."),
    switch("--as-picks", "Write the picks, with the horizons' velocities put into them."),
    Flag("--step", click.IntRange(1), "N", "With --as-picks, pick every Nth CMP."),
    TIMES_FROM, *CORRECTIONS, SCHEDULER,
)  # fmt: skip
def horizons(line: Line) -> str:
    flags, output, name = line.flags, line.output, line.flags["analysis"]
    if flags["as_picks"]:
        require(name is None, "Give --analysis or --as-picks, not both.")
        return _write_as_picks(line)
    require(not flags["step"], "--step is for --as-picks. Give that too, or leave it out.")
    kind = kind_of(output, *((CSV, PROJECT) if name is None else (ARRAYS,)), FIGURES)
    require(kind is CSV or not flags["times_from"], "--times-from is for a .csv. Leave it out.")
    found = _corrected_horizons(line)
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
        line.draw(
            horizons_figure(
                section, on_stack(line.session, found), line.unit, line.session.leg_jumps()
            )
        )
    listed = ", ".join(f"{horizon.name} at {horizon.time:.3f} s" for horizon in found)
    return f"Wrote {output}: {listed}."


def _corrected_horizons(line: Line) -> tuple[Horizon, ...]:
    """The horizons after the flags' corrections, with a warning of what is still amiss."""
    chosen_horizons(line)
    correct_horizons(line)
    line.warn(*(horizon.describe_poor() for horizon in line.session.horizons))
    for jump in line.session.leg_jumps():
        mend = f"--mend {shlex.quote(f'{jump.horizon}={jump.cmp}')}"
        line.warn(f"{jump.describe(line.unit)} Correct it with {mend}, or mark it with --fault.")
    return line.session.horizons


def _write_as_picks(line: Line) -> str:
    kind = velocity_output(line.output, None, PROJECT)
    _corrected_horizons(line)
    with line.working("Making picks from the horizons") as session:
        session.pick_from_horizons(line.flags["step"])
    if kind is PROJECT:
        line.save(line.work)
    else:
        write_picks(line, line.output, session.picks)
    return f"Wrote {line.output}: {count_picks(session.picks)}."


def _write_analysis(line: Line, horizon: Horizon, is_figure: bool) -> None:
    panel = line.run("Analysing the horizon", line.session.horizon_spectrum.job(horizon.name))
    if is_figure:
        line.draw(horizon_spectrum_plot(spectrum_picture(panel), horizon), horizon.name)
    else:
        axes = {"cmp": panel.across.values.astype(int), "slowness": panel.down.values}
        line.write(values=panel.values, picked=horizon.slowness, **axes)
