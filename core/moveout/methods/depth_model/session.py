"""A session's velocity in depth, from whichever source."""

import os
from dataclasses import replace
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from moveout.base import (
    Job,
    MoveoutError,
    Noted,
    Panel,
    Quantity,
    bin_lines,
    counted,
    job,
    ready,
    refusal,
    require,
)
from moveout.earth import (
    MAX_VELOCITY,
    MIN_VELOCITY,
    EarthModel,
    Layer,
    Picks,
    PicksVersion,
    constrained_picks,
    isotropy_notes,
    require_velocity,
)
from moveout.files import (
    FAILED_MODEL,
    ModelOptions,
    PathLike,
    Survey,
    WellOptions,
    holds_model,
    holds_well,
    is_within,
    layered_velocity,
    read_depth_model,
    velocity_under_line,
)
from moveout.methods.depth_model.best import contenders, in_best_model
from moveout.methods.depth_model.ground import dix_model, under_ground
from moveout.methods.depth_model.settings import BACKGROUND, ModelSettings, ModelSource
from moveout.methods.depth_model.version import ModelVersion
from moveout.methods.field_statics import FieldStatics, field_statics, read_line_picks
from moveout.methods.inversion import (
    AnyInversion,
    InversionSession,
    IteratedInversion,
    noting_failure,
)
from moveout.methods.part import SessionPart, result
from moveout.methods.picking import stacking_picks
from moveout.methods.wells import model_of_well

if TYPE_CHECKING:
    from moveout.session import Work

Velocity = float | Picks | Panel | EarthModel | AnyInversion | ModelSource | PathLike | None
"""Whatever `Session.depth_model` takes."""

_CABLES_SMOOTHED = 0.25
"""Stacking velocities say little about what is narrower than their cable."""
_SOURCES = {source.value: source for source in ModelSource}


class DepthModelSession(InversionSession, layers=ModelSettings):
    @result
    def depth_model(self, velocity: Velocity = None) -> Job[Panel]:
        """Interval velocity in m/s, `[distance, depth]` in metres, for migration and rays.

        By default it is the model that the work has chosen: at first the best at hand.
        Otherwise `velocity` is:

        - a number in m/s, `Picks`, a depth `Panel`, an `EarthModel`, an inversion or a tomography;
        - "picks", "anomaly" (the inversion), "tomography", "layers" or "file", for the work's own;
        - "best": the kept model with the flattest gathers, else the inversion unless it fails, else
          the kept tomography, else Dix's model from the picks;
        - "background", for the inversion's layers without their anomaly;
        - the name of a model or of picks in the catalogue;
        - the path of a model file, a velocity file, a well's check-shots or log, or a project.

        On a line with a datum, depths count from the panel's `datum`, and it has a `ground`.

        >>> line.depth_model("picks").plot()
        >>> water = line.depth_model(1500)
        """
        if model_named(self, velocity) is ModelSource.BEST:
            return in_best_model(self, self.depth_model.job)
        model = _as_given(self, velocity)
        hung = job(under_ground, model, line_statics(self)).part("value")
        return hung.noting(" ".join(isotropy_notes(self.work.picks)))

    def _work_in(self, path: Path) -> "Work | None":
        """The work that a project holds, or None for any other file. `Session` reads projects."""
        raise NotImplementedError

    def _picks_in(self, path: Path) -> Job[Picks]:
        """Those of a velocity file or a project, moved to this line and its datum."""
        raise NotImplementedError


def earth_model(line: DepthModelSession, velocity: Velocity = None) -> Job[EarthModel]:
    """The earth of which `line.depth_model(velocity)` is a view: what the depth methods take."""
    return job(EarthModel.from_panel, line.depth_model.job(velocity))


def line_statics(line: SessionPart) -> Job[FieldStatics]:
    """The line's datum and ground, in a job that no other processing changes."""
    return job(field_statics, line.survey, line.work.processing.datum)


def _as_given(line: DepthModelSession, velocity: Velocity) -> Job[Panel]:
    if lack := why_no_model(line, velocity):
        return refusal(lack)
    match named := model_named(line, velocity):
        case ModelSource():
            return _of_source(line, named)
        case "background":
            return _background(line)
        case str():
            return _of_version(line, named)
        case Path():
            return _of_path(line, named)
        case Picks():
            return _of_picks(line, named)
        case Panel():
            return job(_checked, named)
        case EarthModel():
            return job(velocity_under_line, named, line.survey)
        case IteratedInversion():
            return noting_failure(ready(named)).part("velocity")
        case _ if hasattr(type(named), "velocity"):
            return job(_checked, ready(named).part("velocity"))
        case Real():
            return job(_constant, line.survey, float(named))
    return refusal(
        "A velocity in depth is a number, picks, a panel, an inversion, a name or a path, not "
        f"{type(velocity).__name__}."
    )


def why_no_model(line: SessionPart, velocity: Velocity = None) -> str:
    """What the user must do before `depth_model(velocity)` has a model; nothing if it is ready."""
    work = line.work
    match model_named(line, velocity):
        case ModelSource.ANOMALY if not work.horizons:
            return "There is no Δwᵢₙ model yet. Follow some reflectors on the Horizons page."
        case ModelSource.TOMOGRAPHY if not work.tomography.kept:
            return "There is no tomographic model yet. Run one on the Invert > Tomography page."
        case ModelSource.FILE if not work.layers.file:
            return "No model file is chosen. Open one on the Image > Velocity page."
        case ModelSource.LAYERS if not work.layers.layers:
            return "There are no layers yet. Draw some on the Image > Velocity page."
        case ModelSource.CATALOGUE if work.layers.version not in work.catalogue:
            return f"The catalogue has no model “{work.layers.version}”. Choose another."
        case "background" if not work.horizons:
            return why_no_model(line)
    return ""


def model_named(line: SessionPart, velocity: Velocity) -> Velocity:
    """Text is a source, the background, a name in the catalogue or a path, in that order.

    The best model is given by its own name, unless only an inversion's verdict can tell it.
    """
    if velocity is None:
        velocity = line.work.layers.source
    elif isinstance(velocity, str):
        if velocity.lower() == BACKGROUND:
            return BACKGROUND
        is_kept = velocity in line.work.catalogue
        velocity = _SOURCES.get(velocity.lower(), velocity if is_kept else Path(velocity))
    if velocity is ModelSource.BEST:
        first, *others = contenders(line.work)
        return velocity if others else first
    return Path(velocity) if isinstance(velocity, os.PathLike) else velocity


def _of_source(line: DepthModelSession, source: ModelSource) -> Job[Panel]:
    work = line.work
    match source:
        case ModelSource.ANOMALY:
            return noting_failure(line.invert.job()).part("velocity")
        case ModelSource.TOMOGRAPHY:
            name = work.catalogue.name_of(work.tomography.kept)
            return _of_version(line, name)
        case ModelSource.CATALOGUE:
            return _of_version(line, work.layers.version)
        case ModelSource.FILE:
            return model_in_file(work.layers.file, line.survey, work.layers.file_options).part(
                "value"
            )
        case ModelSource.LAYERS:
            return job(layered_velocity, work.layers.layers, line.survey)
    dix = _of_picks(line, stacking_picks(line))
    return dix if work.picks else dix.noting("The model is Dix's, from automatic picks.")


def _of_version(line: DepthModelSession, name: str) -> Job[Panel]:
    match version := line.work.catalogue[name]:
        case ModelVersion():
            failure = f"“{name}”: {FAILED_MODEL}" * (version.verdict == "fail")
            velocity = ready(version).noting(failure).part("velocity")
        case PicksVersion():
            velocity = _of_picks(line, version.picks)
        case _:
            return refusal(f"“{name}” holds {version.kind}, not velocities. Choose a model.")
    note = (
        f"“{name}” is out of date: what it was made from has changed. It was used as it was kept."
    )
    return velocity.noting(note * version.origin.is_outdated(line.work))


def _of_path(line: DepthModelSession, path: Path) -> Job[Panel]:
    if not os.path.lexists(path):
        names = ", ".join([*_SOURCES, BACKGROUND, *line.work.catalogue])
        return refusal(f"{path} does not exist. Give a file, or one of {names}.")
    try:
        if work := line._work_in(path):
            other = line.copy()
            other.work = work
            if model_named(other, None) is ModelSource.PICKS:
                return _of_picks(line, line._picks_in(path), work)
            return other.depth_model.job()
        if holds_model(path):
            return model_in_file(str(path), line.survey).part("value")
        if holds_well(path):
            return job(_read_well, path, line_statics(line), _modified(path)).part("value")
    except MoveoutError as error:
        return refusal(str(error))
    return _of_picks(line, picks_in_file(line, path))


def _of_picks(
    line: SessionPart, picks: Picks | Job[Picks], work: "Work | None" = None
) -> Job[Panel]:
    """Dix's model, made as the line's work says, or as the `work` that the picks come from."""
    work = work or line.work
    if work.layers.constrained_dix:
        picks = job(constrained_picks, picks, work.horizons)
    return job(_dix_model, line_statics(line), picks)


def _background(line: DepthModelSession) -> Job[Panel]:
    if line.horizons:
        return line.invert.job().part("background")
    return job(_averaged, line.depth_model.job())


def model_in_file(
    path: str, survey: Survey, options: ModelOptions | None = None
) -> Job[Noted[Panel]]:
    """A model file's velocity, with what was assumed about it. The job changes with the file."""
    return job(_read_model, Path(path), survey, options, _modified(path))


def picks_in_file(line: SessionPart, path: Path) -> Job[Picks]:
    """A velocity file's picks, from the line's floating datum. The job changes with the file."""
    return job(_read_picks, path, line_statics(line), _modified(path)).part("value")


def _modified(path: PathLike) -> int:
    try:
        return Path(path).stat().st_mtime_ns
    except (OSError, ValueError):
        return 0


def _read_model(
    path: Path, survey: Survey, options: ModelOptions | None, _modified: int
) -> Noted[Panel]:
    model, notes = read_depth_model(path, survey, options)
    return Noted(model, tuple(f"{path.name}: {note}" for note in notes))


def _read_well(path: Path, statics: FieldStatics, _modified: int) -> Noted[Panel]:
    return model_of_well(path, statics, WellOptions())


def _read_picks(path: Path, statics: FieldStatics, _modified: int) -> Noted[Picks]:
    found = read_line_picks(path, statics)
    notes = [f"{path.name}: {note}" for note in found.notes]
    stray = describe_stray_picks(path, found.picks, statics.survey)
    return Noted(found.picks, (*notes, stray) if stray else (*notes,))


def describe_stray_picks(path: Path, picks: Picks, survey: Survey) -> str:
    """A warning if a file's picks all lie beyond one end of the line, or any outside a grid."""
    first, last = survey.geometry.cmps[[0, -1]]
    if picks.is_on_area:
        outside = np.sum(~is_within(survey.grid, *bin_lines(np.array(list(picks)))))
        warning = (
            f"{path.name} has {counted(outside, 'function')} outside the grid of {survey.name}."
        )
        return f"{warning} Check that it is for this survey." if outside else ""
    if len(picks) < 2 or (max(picks) >= first and min(picks) <= last):
        return ""
    return (
        f"{path.name} has CMPs {min(picks)} to {max(picks)}, and the line {first} to {last}, so "
        "only its nearest function was used. Check that it is for this line."
    )


def _dix_model(statics: FieldStatics, picks: Picks) -> Panel:
    return dix_model(picks, statics, _CABLES_SMOOTHED * statics.survey.cable)


def _constant(survey: Survey, velocity: float) -> Panel:
    low, high = (
        survey.unit.show(limit, Quantity.VELOCITY) for limit in (MIN_VELOCITY, MAX_VELOCITY)
    )
    require(
        MIN_VELOCITY <= velocity <= MAX_VELOCITY,
        f"Give a velocity from {low} to {high}, or a file.",
    )
    return layered_velocity((Layer(velocity),), survey)


def _checked(velocity: Panel) -> Panel:
    require_velocity(velocity)
    return velocity


def _averaged(velocity: Panel) -> Panel:
    slowness = np.mean(1 / velocity.values, axis=0)
    return replace(velocity, values=np.broadcast_to(1 / slowness, velocity.values.shape))
