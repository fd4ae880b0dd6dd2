"""`correct` and `statics`: taking delays out of the prestack data."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from moveout.data.errors import counted, require
from moveout.data.progress import part
from moveout.data.statics import KINDS
from moveout.data.units import Quantity
from moveout.inversion.corrections import CorrectedSurvey, Correction, Model, write_corrected
from moveout.inversion.model_files import read_model
from moveout.inversion.proof import VERSIONS, corrected_stack, version
from moveout.io.statics_files import write_statics
from moveout.picking.horizons import with_statics
from moveout.processing.statics import ResidualStatics, require_fold, residual_statics
from moveout_app.cli import correction_figures
from moveout_app.cli.flags import Flags
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import (
    ARRAYS,
    CSV,
    FIGURES,
    PROJECT,
    SEGY,
    kind_of,
    require_outputs,
    write_arrays,
)
from moveout_app.cli.terminal import progress_bar


def correct(flags: Flags) -> None:
    output = flags["output"]
    kind = kind_of(output, SEGY, FIGURES)
    require_outputs([output], [flags["model"]])
    line = Line(flags, [output])
    survey, model, depth = line.survey, _read_model(line), _depth(line)
    correction = Correction(model, flags["static"], depth)
    if kind is SEGY:
        corrected = CorrectedSurvey(survey, correction, line.processing)
        _write(line, output, corrected)
        what = f"{counted(survey.geometry.traces.size, 'trace')}, {corrected.describe()}"
    else:
        picks, count = line.stacking_picks, len(VERSIONS)
        lines = [version(survey, line.processing, name, model, depth) for name in VERSIONS]
        with progress_bar("Stacking") as progress:
            stacks = [
                corrected_stack(one, picks, part(progress, k / count, (k + 1) / count))
                for k, one in enumerate(lines)
            ]
        correction_figures.draw_versions(output, survey, dict(zip(VERSIONS, stacks, strict=True)))
        what = "the stack before and after corrections"
    largest = line.unit.show(2 * np.abs(model.vertical_delay(depth)).max(), Quantity.DELAY)
    line.remarks.finish(f"Wrote {output}: {what}. The largest two-way vertical delay is {largest}.")


def statics(flags: Flags) -> None:
    output, traces = flags["output"], flags["corrected"]
    kind = kind_of(output, CSV, ARRAYS, PROJECT, SEGY, FIGURES)
    outputs = [output, traces] if traces else [output]
    segy_files = outputs if kind is SEGY else outputs[1:]
    for path in segy_files:
        kind_of(path, SEGY)
    require(
        not flags["long"] or segy_files or kind is PROJECT,
        "--long applies to SEG-Y or a project. Other outputs hold every wavelength.",
    )
    require(flags["model"] or flags["depth"] is None, "--depth needs a model (--model).")
    require(
        not flags["model"] or kind in (ARRAYS, FIGURES),
        "The model's delay goes only in a figure or .npz. Write one, or leave --model out.",
    )
    require_outputs(outputs, [flags["model"]] if flags["model"] else [])
    line = Line(flags, outputs)
    survey = line.survey
    require_fold(survey)
    vertical = None
    if flags["model"]:
        model = _read_model(line)
        vertical = model.y, model.vertical_delay(_depth(line))
    picks, gate = line.stacking_picks, flags["gate"] or (None, None)
    with progress_bar("Finding the statics") as progress:
        found = residual_statics(survey, picks, line.processing, gate, flags["max_shift"], progress)
    line.remarks.warn(found.warnings)
    removed = found.total if flags["long"] else found.short
    for path in segy_files:
        _write(line, path, CorrectedSurvey(survey, None, replace(line.processing, statics=removed)))
    if kind is CSV:
        write_statics(output, survey, found.total, found.short)
    elif kind is ARRAYS:
        delay = dict(zip(("y", "vertical_delay"), vertical, strict=True)) if vertical else {}
        write_arrays(output, **_arrays(found), **delay)
    elif kind is PROJECT:
        work = line.work
        with progress_bar("Picking the horizons again") as progress:
            line.save(output, with_statics(survey, work, removed, progress))
    elif kind is FIGURES:
        correction_figures.draw_statics(output, survey, found, vertical)
    line.remarks.finish(f"{found.summary} Wrote {', '.join(map(str, outputs))}.")


def _read_model(line: Line) -> Model:
    model, notes = read_model(line.flags["model"], line.survey)
    line.note_on(line.flags["model"], notes)
    return model


def _depth(line: Line) -> float:
    depth = line.flags["depth"]
    require(depth is None or depth > 0, f"--depth must be positive, not {depth}.")
    return math.inf if depth is None else depth * line.unit.metres


def _write(line: Line, path: Path, corrected: CorrectedSurvey) -> None:
    with progress_bar("Writing the traces") as progress:
        write_corrected(path, corrected, (), progress)
    line.remarks.note(f"{path.name} has no gain, filter or mute applied.")


def _arrays(found: ResidualStatics) -> dict[str, object]:
    arrays: dict[str, object] = {"gate": found.gate, "cable": found.cable, "gain": found.gain}
    for k, kind in enumerate(KINDS):
        arrays[f"{kind}_y"], arrays[f"{kind}_delay"] = found.total.columns[k]
        arrays[f"{kind}_short"] = found.short.columns[k][1]
        arrays[f"{kind}_long"] = found.long.columns[k][1]
    return arrays
