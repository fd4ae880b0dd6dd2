"""`horizons` and `invert`: from reflectors to the interval-slowness anomaly."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

import moveout
from moveout import Horizon, Inversion, Unit
from moveout.data.errors import MoveoutError, require
from moveout.data.progress import part
from moveout.data.units import Quantity
from moveout.inversion.model_files import write_model
from moveout.inversion.problem import require_line
from moveout.inversion.summary import describe_method
from moveout.picking.horizons import remeasure
from moveout_app.cli import figures
from moveout_app.cli.appraisal import appraise, write_appraised
from moveout_app.cli.flags import Flags
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, CSV, FIGURES, PROJECT, SEGY, kind_of
from moveout_app.cli.terminal import progress_bar


def horizons(flags: Flags) -> None:
    output = flags["output"]
    kind = kind_of(output, CSV, PROJECT, FIGURES)
    line = Line(flags, [output])
    found = _follow(line) if flags["times"] else _from_project(line, "")
    found = _with_dips(found, flags)
    line.remarks.warn(horizon.describe_poor() for horizon in found)
    if kind is CSV:
        moveout.write_horizons(output, found, line.unit)
    elif kind is PROJECT:
        line.save(output, replace(line.work, picks=line.stacking_picks, horizons=found))
    else:
        picks = line.stacking_picks
        with progress_bar("Stacking") as progress:
            section = moveout.stack(line.survey, picks, line.processing, progress)
        figures.draw_horizons(output, line.survey, section, found)
    listed = ", ".join(f"{horizon.name} at {horizon.time:.3f} s" for horizon in found)
    line.remarks.finish(f"Wrote {output}: {listed}.")


def invert(flags: Flags) -> None:
    output = flags["output"]
    kind = output and kind_of(output, ARRAYS, SEGY, FIGURES)
    require(not (flags["times"] and flags["horizons"]), "Give --time or --horizons, not both.")
    line = Line(flags, [output] if output else [])
    require_line(line.survey)
    settings = line.inversion
    if flags["times"]:
        found = _follow(line)
    elif flags["horizons"]:
        found = _read(line, flags["horizons"])
    else:
        found = _from_project(line, ", or a file of horizons (--horizons)")
    found, processing = _with_dips(found, flags), line.processing
    if flags["omit"]:
        _require_names(flags["omit"], found, "--omit")
        settings = replace(settings, omitted=flags["omit"])
    elif flags["times"] or flags["horizons"]:  # A project's switches are for its own horizons.
        settings = replace(settings, omitted=())
    with progress_bar("Inverting") as progress:
        result = moveout.invert(line.survey, found, settings, processing, progress)
    for note in (describe_method(result), *settings.assumptions, _describe_dips(result)):
        line.remarks.note(note)
    appraisal = appraise(line, result)
    line.remarks.warn(result.warnings)
    if kind is ARRAYS:
        write_appraised(output, result, appraisal)
    elif kind is SEGY:
        write_model(output, result, survey=line.survey)
    elif kind is FIGURES:
        figures.draw_inversion(output, line.survey, result, appraisal)
    written = f"Wrote {output}." if output else "Give -o to keep the model."
    line.remarks.finish(f"{_summary(result, line.unit)} {written}")


def _with_dips(found: Sequence[Horizon], flags: Flags) -> tuple[Horizon, ...]:
    dips = {name: math.radians(degrees) for name, degrees in flags["dips"]}
    _require_names(dips, found, "--dip")
    return tuple(replace(one, dip=dips.get(one.name, one.dip)) for one in found)


def _require_names(names: Iterable[str], found: Sequence[Horizon], flag: str) -> None:
    known = [horizon.name for horizon in found]
    for name in names:
        require(
            name in known, f"There is no horizon {name}. Give {flag} one of {', '.join(known)}."
        )


def _describe_dips(result: Inversion) -> str:
    pairs = zip(result.fits, result.problem.illuminations, strict=True)
    dips = (f"{fit.name} {math.degrees(lit.reflector.dip):z.1f}°" for fit, lit in pairs)
    return f"The dips are: {', '.join(dips)}."


def _summary(result: Inversion, unit: Unit) -> str:
    panel = result.relative
    column, layer = np.unravel_index(np.abs(panel.values).argmax(), panel.values.shape)
    y = unit.show(panel.across.values[column], Quantity.LENGTH)
    z = unit.show(panel.down.values[layer], Quantity.LENGTH)
    return (
        f"The strongest anomaly is {panel.values[column, layer]:+.1%} in slowness, {y} along the "
        f"line and {z} deep. The misfit is {result.misfit:.2f}."
    )


def _follow(line: Line) -> tuple[Horizon, ...]:
    survey, times = line.survey, line.flags["times"]
    record = survey.time
    for time in times:
        require(
            max(record.first, 0) < time <= record.last,
            f"{survey.name} has no reflector at {time:g} s: its record runs from "
            f"{record.first:g} to {record.last:g} s. Give --time inside it, in seconds.",
        )
    work = replace(line.work, picks=line.stacking_picks)
    with progress_bar("Following the horizons") as progress:
        return moveout.follow_horizons(survey, times, work, progress)


def _read(line: Line, path: Path) -> tuple[Horizon, ...]:
    found, notes = moveout.read_horizons(path, line.unit, line.flags["time_unit"])
    line.note_on(path, notes)
    survey = line.survey
    for horizon in found:
        require(
            np.isin(horizon.cmps, survey.cmps).any(),
            f"{path.name}: horizon {horizon.name} has none of the CMPs of {survey.name}, which "
            f"run from {survey.cmps[0]} to {survey.cmps[-1]}. Check that it is for this line.",
        )
    return found


def _from_project(line: Line, other_way: str) -> tuple[Horizon, ...]:
    saved = line.project.work if line.project else None
    if not saved or not saved.horizons:
        raise MoveoutError(
            f"There are no horizons on {line.survey.name} yet. Give each reflector's time in "
            f"seconds (--time){other_way}."
        )
    if line.processing == saved.processing:
        return saved.horizons
    line.remarks.note("The project's horizons were picked again, with the changed processing.")
    count = len(saved.horizons)
    with progress_bar("Picking the horizons again") as progress:
        return tuple(
            remeasure(line.survey, line.processing, one, part(progress, k / count, (k + 1) / count))
            for k, one in enumerate(saved.horizons)
        )
