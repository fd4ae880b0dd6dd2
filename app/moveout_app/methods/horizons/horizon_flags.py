"""The horizons that a command works on: followed now, read from a file, or the project's."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

import moveout
from moveout import Horizon, InversionSettings, Work
from moveout.base import MoveoutError, require
from moveout.methods.horizons.following import brought_up_to_date
from moveout.methods.inversion.problem import require_line
from moveout_app.cli import values
from moveout_app.cli.flags import Flags, repeated
from moveout_app.cli.line import Line
from moveout_app.cli.shared_flags import HORIZONS, TIMES, picks_flag
from moveout_app.cli.terminal import progress_bar

TRACKING_PICKS = picks_flag("Velocities for the stack on which horizons are tracked.")
DIPS = repeated(
    "--dip dips", values.horizon_dip, "NAME=DEGREES",
    "A horizon's dip, positive if it deepens along the line, in place of what its times give.",
)  # fmt: skip
HORIZON_FLAGS = TIMES, HORIZONS, TRACKING_PICKS, DIPS


def chosen_horizons(line: Line) -> tuple[Horizon, ...]:
    flags, takes_file = line.flags, "horizons" in line.flags
    if flags.get("times"):
        found = _follow(line)
    elif flags.get("horizons"):
        found = _read(line, flags["horizons"])
    else:
        found = _from_project(line, ", or a file of horizons (--horizons)" * takes_file)
    return _with_dips(found, flags)


def horizons_to_invert(line: Line) -> tuple[tuple[Horizon, ...], InversionSettings]:
    """The line and the settings are checked before any slow work."""
    require_line(line.survey)
    flags, settings = line.flags, line.inversion
    found = chosen_horizons(line)
    _require_names(flags["omit"], found, "--omit")
    # A project's switches are for its own horizons.
    if flags["omit"] or flags["times"] or flags["horizons"]:
        settings = replace(settings, omitted=flags["omit"])
    return found, settings


def named_horizon(name: str, found: Sequence[Horizon], flag: str) -> Horizon:
    _require_names([name], found, flag)
    return next(one for one in found if one.name == name)


def _with_dips(found: Sequence[Horizon], flags: Flags) -> tuple[Horizon, ...]:
    dips = {name: math.radians(degrees) for name, degrees in flags.get("dips", ())}
    _require_names(dips, found, "--dip")
    return tuple(replace(one, dip=dips.get(one.name, one.dip)) for one in found)


def _require_names(names: Iterable[str], found: Sequence[Horizon], flag: str) -> None:
    known = [horizon.name for horizon in found]
    for name in names:
        require(
            name in known, f"There is no horizon {name}. Give {flag} one of {', '.join(known)}."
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
        found = moveout.follow_horizons(survey, times, work, progress=progress)
    for one in found:
        if one.supergather != work.processing.supergather:
            line.remarks.note(
                f"{one.name} was picked on supergathers of {one.supergather}, because single CMPs "
                "scatter (--no-steady keeps them)."
            )
    return found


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
    return up_to_date(line, replace(saved, processing=line.processing)).horizons


def up_to_date(line: Line, work: Work) -> Work:
    if not work.outdated_horizons:
        return work
    line.remarks.note("The project's horizons were picked again, with the changed processing.")
    with progress_bar("Picking the horizons again") as progress:
        return brought_up_to_date(line.survey, work, progress)
