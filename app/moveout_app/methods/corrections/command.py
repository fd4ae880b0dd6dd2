"""`correct`: taking an anomaly's delays out of the prestack data."""

import click
import numpy as np

from moveout.base import Quantity, counted, require
from moveout.methods.corrections import (
    CorrectedSurvey,
    Correction,
    anomaly_correction,
    compared_analysis_plots,
    compared_section_plots,
    write_corrected,
)
from moveout.methods.inversion import GriddedAnomaly
from moveout_app.cli.flags import Flag, switch
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.outputs import ARRAYS, FIGURES, SEGY, output_flag
from moveout_app.cli.shared_flags import SCHEDULER, picks_flag
from moveout_app.cli.terminal import progress_bar
from moveout_app.methods.inversion.anomaly_flags import DEPTH, anomaly_flag, given_anomaly


@line_command(
    output_flag(".sgy; a comparison, .npz", SEGY, ARRAYS),
    anomaly_flag("By default the project's."),
    switch("--static", "Shift whole traces, as for vertical rays."),
    DEPTH,
    Flag("--above", str, "NAME", "Take only the project's model above this horizon."),
    Flag("--offset", float, "LENGTH", "Compare the sections at this offset."),
    Flag("--analysis", str, "NAME", "Compare the velocity analyses of the project's horizon."),
    Flag("--pool-cmps", click.IntRange(1), "N", "Merge N CMPs for those analyses."),
    picks_flag("Velocities for the stacks that are compared."),
    SCHEDULER,
)  # fmt: skip
def correct(line: Line) -> str:
    """Residual statics are removed too, but no gain, filter or mute is written. A figure or .npz
    has the stack uncorrected, and after static and dynamic corrections.
    """
    flags, output = line.flags, line.output
    compared = [name for name in ("offset", "analysis") if flags[name] is not None]
    require(len(compared) < 2, "Give --offset or --analysis, not both.")
    require(
        not compared or line.kind is not SEGY, "A comparison goes in a figure or .npz. Write one."
    )
    require(flags["pool_cmps"] is None or flags["analysis"], "--pool-cmps needs --analysis.")
    require(
        flags["above"] is None or (flags["model"] is None and flags["depth"] is None),
        "--above is for the project's own model. Leave out --model and --depth, or else --above.",
    )
    line.survey.require_line()
    model, depth = given_anomaly(line)
    require(
        model or (line.project and line.project.work.horizons),
        "Give a model (--model), or a project that holds horizons.",
    )
    above, static = depth if flags["above"] is None else flags["above"], flags["static"]
    if model:  # It needs no session, and so no velocity scan.
        correction = Correction.of(model, static, depth)
    else:
        correction = line.run("Inverting", anomaly_correction(line.session, above, static=static))
    if line.kind is SEGY:
        corrected = CorrectedSurvey(line.survey, correction, line.processing)
        with progress_bar("Writing the traces") as progress:
            write_corrected(output, corrected, progress=progress)
        line.note(f"{output.name} has no gain, filter or mute applied.")
        what = f"{counted(line.survey.geometry.traces.size, 'trace')}, {corrected.describe()}"
    else:
        compare = _compare_sections if flags["analysis"] is None else _compare_analyses
        what = compare(line, above, model)
    largest = line.unit.show(2 * np.abs(correction.vertical_delay[1]).max(), Quantity.DELAY)
    return f"Wrote {output}: {what}. The largest two-way vertical delay is {largest}."


def _compare_sections(line: Line, above: str | float, model: GriddedAnomaly | None) -> str:
    offset = line.offset
    with line.working("Correcting") as session:
        if offset is None:
            found = session.corrected_stacks(above, model)
        else:
            found = session.corrected_sections(offset, above, model)
    if line.kind is FIGURES:
        line.draw(line.figure(compared_section_plots(found)))
    else:
        cmps, times = found.dynamic.across.values.astype(int), found.dynamic.down.values
        sections = {title.lower(): one.values for title, one in found.by_title.items()}
        line.write(cmp=cmps, time=times, **sections)
    what = "the stack" if found.offset is None else f"the offset {line.length(found.offset)}"
    return f"{what} before and after corrections"


def _compare_analyses(line: Line, above: str | float, model: GriddedAnomaly | None) -> str:
    name, supergather = line.flags["analysis"], line.flags["pool_cmps"] or 0
    with line.working("Correcting") as session:
        found = session.corrected_analyses(name, supergather, above, model)
    if line.kind is FIGURES:
        line.draw(line.figure(compared_analysis_plots(found), size=(15, 5)))
    else:
        first, scatter = found.uncorrected, [one.scatter for one in found]
        picks = {title.lower(): one.horizon.slowness for title, one in found.by_title.items()}
        line.write(cmp=first.horizon.cmps, judged=first.judged, scatter=scatter, **picks)
    return found.summary
