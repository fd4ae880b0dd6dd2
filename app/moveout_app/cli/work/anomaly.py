"""`horizons` and `invert`: from reflectors to the interval-slowness anomaly."""

import math
from dataclasses import replace
from pathlib import Path

import moveout
from moveout import Horizon, Inversion, Unit
from moveout.data.units import Quantity
from moveout.inversion.appraisal.summary import describe_method
from moveout.inversion.model_files import write_anomaly
from moveout_app.cli.commands.base import Flags
from moveout_app.cli.terminal import progress_bar
from moveout_app.cli.work.appraisal import appraise, write_appraised
from moveout_app.cli.work.horizon_choice import chosen_horizons, horizons_to_invert, named_horizon
from moveout_app.cli.work.line import Line
from moveout_app.cli.work.outputs import ARRAYS, CSV, FIGURES, PROJECT, SEGY, kind_of, write_arrays
from moveout_app.figures import line as figures
from moveout_app.figures.inversion import draw_inversion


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
        picks = line.stacking_picks
        with progress_bar("Stacking") as progress:
            section = moveout.stack(line.survey, picks, line.processing, progress=progress)
        figures.draw_horizons(output, line.survey, section, found)
    listed = ", ".join(f"{horizon.name} at {horizon.time:.3f} s" for horizon in found)
    line.remarks.finish(f"Wrote {output}: {listed}.")


def _write_analysis(line: Line, horizon: Horizon, path: Path, is_figure: bool) -> None:
    with progress_bar("Analysing the horizon") as progress:
        panel = moveout.horizon_spectrum(line.survey, horizon, line.processing, progress=progress)
    if is_figure:
        figures.draw_analysis(path, line.survey, panel, horizon)
    else:
        axes = {"cmp": panel.across.values.astype(int), "slowness": panel.down.values}
        write_arrays(path, values=panel.values, picked=horizon.slowness, **axes)


def invert(flags: Flags) -> None:
    output = flags["output"]
    kind = output and kind_of(output, ARRAYS, SEGY, FIGURES)
    line = Line(flags, [output])
    found, settings = horizons_to_invert(line)
    with progress_bar("Inverting") as progress:
        result = moveout.invert(line.survey, found, settings, line.processing, progress=progress)
    for note in (describe_method(result), *settings.assumptions, _describe_dips(result)):
        line.remarks.note(note)
    appraisal = appraise(line, result)
    line.remarks.warn(result.warnings)
    if kind is ARRAYS:
        write_appraised(output, result, appraisal)
    elif kind is SEGY:
        write_anomaly(output, result, survey=line.survey)
    elif kind is FIGURES:
        draw_inversion(output, line.survey, result, appraisal)
    written = f"Wrote {output}." if output else "Give -o to keep the model."
    line.remarks.finish(f"{_summary(result, line.unit)} {written}")


def _describe_dips(result: Inversion) -> str:
    pairs = zip(result.fits, result.problem.illuminations, strict=True)
    dips = (f"{fit.name} {math.degrees(lit.reflector.dip):z.1f}°" for fit, lit in pairs)
    return f"The dips are: {', '.join(dips)}."


def _summary(result: Inversion, unit: Unit) -> str:
    peak, *place = result.strongest
    y, z = (unit.show(length, Quantity.LENGTH) for length in place)
    return (
        f"The strongest anomaly is {peak:+.1%} in slowness, {y} along the "
        f"line and {z} deep. The misfit is {result.misfit:.2f}."
    )
