"""`correct` and `statics`: taking delays out of the prestack data."""

import math
from dataclasses import replace
from pathlib import Path

import click
import numpy as np

from moveout import invert
from moveout.base import Quantity, counted, require
from moveout.earth import STATIC_KINDS
from moveout.files import write_statics
from moveout.methods.corrections import CorrectedSurvey, Correction, depth_of, write_corrected
from moveout.methods.inversion import Model, read_anomaly
from moveout.methods.statics import ResidualStatics, require_fold, residual_statics
from moveout_app.cli import values
from moveout_app.cli.flags import Flag, Flags, switch, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, CSV, FIGURES, PROJECT, SEGY, kind_of, write_arrays
from moveout_app.cli.shared_flags import LINE, SCHEDULER, SETTINGS, output_flag, picks_flag
from moveout_app.cli.terminal import progress_bar
from moveout_app.cli.values import FILE
from moveout_app.methods.corrections.command_comparisons import compare
from moveout_app.methods.corrections.figures import draw_statics
from moveout_app.methods.horizons.horizon_flags import chosen_horizons

_DEPTH = Flag("--depth", float, "LENGTH", "Take the model only down to here; by default all of it.")
_MODEL = "An anomaly from invert or tomography: .npz, or SEG-Y in depth."
_GATE = values.numbers(2, "two times in seconds, as in 0.4,1.2")


@takes(
    LINE, output_flag(".sgy; a comparison, .npz"),
    Flag("--model", FILE, "FILE", f"{_MODEL} By default the project's."),
    switch("--static", "Shift whole traces, as for vertical rays."),
    _DEPTH,
    Flag("--above", str, "NAME", "Take only the project's model above this horizon."),
    Flag("--offset", float, "LENGTH", "Compare the sections at this offset."),
    Flag("--analysis", str, "NAME", "Compare the velocity analyses of the project's horizon."),
    Flag("--pool-cmps", click.IntRange(1), "N", "Merge N CMPs for those analyses."),
    picks_flag("Velocities for the stacks that are compared."),
    SCHEDULER, *SETTINGS,
)  # fmt: skip
def correct(flags: Flags) -> None:
    """Residual statics are removed too, but no gain, filter or mute is written. A figure or .npz
    has the stack uncorrected, and after static and dynamic corrections.
    """
    output = flags["output"]
    kind = kind_of(output, SEGY, ARRAYS, FIGURES)
    compared = [name for name in ("offset", "analysis") if flags[name] is not None]
    require(len(compared) < 2, "Give --offset or --analysis, not both.")
    require(not compared or kind is not SEGY, "A comparison goes in a figure or .npz. Write one.")
    require(flags["pool_cmps"] is None or flags["analysis"], "--pool-cmps needs --analysis.")
    require(
        flags["above"] is None or (flags["model"] is None and flags["depth"] is None),
        "--above is for the project's own model. Leave out --model and --depth, or else --above.",
    )
    line = Line(flags, [output])
    survey = line.survey
    model, depth = (_read_model(line), _depth(line)) if flags["model"] else _project_model(line)
    correction = Correction(model, flags["static"], depth)
    if kind is SEGY:
        corrected = CorrectedSurvey(survey, correction, line.processing)
        _write(line, output, corrected)
        what = f"{counted(survey.geometry.traces.size, 'trace')}, {corrected.describe()}"
    else:
        what = compare(line, model, depth, output)
    largest = line.unit.show(2 * np.abs(model.vertical_delay(depth)).max(), Quantity.DELAY)
    line.remarks.finish(f"Wrote {output}: {what}. The largest two-way vertical delay is {largest}.")


@takes(
    LINE, output_flag(".csv, .npz; or, with them removed, .sgy or a project, .moveout"),
    Flag("--gate", _GATE, "START,STOP", "The zero-offset times whose stack is made strongest."),
    Flag("--max-shift", float, "SECONDS", "The reach of the search; by default half a period."),
    switch("--long", "In SEG-Y or a project, remove long wavelengths too."),
    Flag("--model", FILE, "FILE", f"{_MODEL} Its vertical delay is drawn."),
    _DEPTH, picks_flag("Velocities that flatten the gathers."), SCHEDULER, *SETTINGS,
)  # fmt: skip
def statics(flags: Flags) -> None:
    """Wavelengths under a cable length are the ones to remove before picking. Longer ones belong to
    the velocity model.
    """
    output = flags["output"]
    kind = kind_of(output, CSV, ARRAYS, PROJECT, SEGY, FIGURES)
    require(
        not flags["long"] or kind in (SEGY, PROJECT),
        "--long applies to SEG-Y or a project. Other outputs hold every wavelength.",
    )
    require(flags["model"] or flags["depth"] is None, "--depth needs a model (--model).")
    require(
        not flags["model"] or kind in (ARRAYS, FIGURES),
        "The model's delay goes only in a figure or .npz. Write one, or leave --model out.",
    )
    line = Line(flags, [output])
    survey = line.survey
    require_fold(survey)
    vertical = None
    if flags["model"]:
        model = _read_model(line)
        vertical = model.y, model.vertical_delay(_depth(line))
    picks, gate = line.stacking_picks, flags["gate"] or (None, None)
    with progress_bar("Finding the statics") as progress:
        found = residual_statics(
            survey,
            picks,
            line.processing,
            gate=gate,
            max_shift=flags["max_shift"],
            progress=progress,
        )
    line.remarks.warn(found.warnings)
    removed = found.total if flags["long"] else found.short
    if kind is SEGY:
        processing = replace(line.processing, statics=removed)
        _write(line, output, CorrectedSurvey(survey, None, processing))
    elif kind is CSV:
        write_statics(output, survey, found.total, found.short)
    elif kind is ARRAYS:
        delay = dict(zip(("y", "vertical_delay"), vertical, strict=True)) if vertical else {}
        write_arrays(output, **_arrays(found), **delay)
    elif kind is PROJECT:
        with line.working("Picking the horizons again") as session:
            session.set("processing", statics=removed)
            session.update_horizons()
        line.save(output, session.work)
    elif kind is FIGURES:
        draw_statics(output, survey, found, vertical)
    line.remarks.finish(f"{found.summary} Wrote {output}.")


def _read_model(line: Line) -> Model:
    model, notes = read_anomaly(line.flags["model"], line.survey)
    line.note_on(line.flags["model"], notes)
    return model


def _project_model(line: Line) -> tuple[Model, float]:
    """The inversion of the project's horizons, and the depth that is corrected down to."""
    require(
        line.project and line.project.work.horizons,
        "Give a model (--model), or a project that holds horizons.",
    )
    horizons, above, depth = chosen_horizons(line), line.flags["above"], _depth(line)
    with progress_bar("Inverting") as progress:
        result = invert(line.survey, horizons, line.inversion, line.processing, progress=progress)
    names = [fit.name for fit in result.fits]
    require(above in (None, *names), f"Give --above one of the inverted {', '.join(names)}.")
    return Model.of(result), depth if above is None else depth_of(result, above)


def _depth(line: Line) -> float:
    depth = line.flags["depth"]
    require(depth is None or depth > 0, f"--depth must be positive, not {depth}.")
    return math.inf if depth is None else depth * line.unit.metres


def _write(line: Line, path: Path, corrected: CorrectedSurvey) -> None:
    with progress_bar("Writing the traces") as progress:
        write_corrected(path, corrected, (), progress=progress)
    line.remarks.note(f"{path.name} has no gain, filter or mute applied.")


def _arrays(found: ResidualStatics) -> dict[str, object]:
    arrays: dict[str, object] = {"gate": found.gate, "cable": found.cable, "gain": found.gain}
    for k, kind in enumerate(STATIC_KINDS):
        arrays[f"{kind}_y"], arrays[f"{kind}_delay"] = found.total.columns[k]
        arrays[f"{kind}_short"] = found.short.columns[k][1]
        arrays[f"{kind}_long"] = found.long.columns[k][1]
    return arrays
