"""A line's picks and horizons in files, which may count time from another datum."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal

import numpy as np

from moveout.base import Unit, counted, require
from moveout.earth import Horizon, HorizonTimes, Picks, TimeDatum
from moveout.files import (
    Columns,
    Doubt,
    LineName,
    PathLike,
    TimeUnit,
    VelocityFile,
    read_horizon_file,
    read_velocities,
    write_horizons,
)
from moveout.methods.field_statics.corrections import FieldStatics
from moveout.methods.field_statics.moving import move_horizon, move_picks

TimesFrom = Literal["floating", "flat"]


def read_line_picks(
    path: Path,
    statics: FieldStatics,
    unit: Unit | None = None,
    time_unit: TimeUnit | None = None,
    cmp: int | None = None,
    *,
    columns: Columns = None,
    line: LineName = None,
) -> VelocityFile:
    """As `read_velocities`, with the picks moved to the datum on which the line is analysed."""
    found = read_velocities(
        path, unit, time_unit, cmp, columns=columns, line=line, survey=statics.survey
    )
    datum, notes = _datum_of(found.datum, statics)
    picks = move_picks(found.picks, statics, datum, statics.floating)
    notes += _left_out(found.picks, picks)
    return replace(found, picks=picks, notes=(*found.notes, *notes), datum=statics.floating)


def read_line_horizons(
    path: Path,
    statics: FieldStatics,
    unit: Unit | None = None,
    time_unit: TimeUnit | None = None,
    *,
    columns: Columns = None,
    line: LineName = None,
) -> tuple[tuple[Horizon | HorizonTimes, ...], tuple[str, ...]]:
    """As `read_horizons`, with the horizons moved to the datum on which the line is analysed.

    Times alone come from an interpreted stack, and so from its flat datum unless another is stated.
    """
    survey = statics.survey
    found = read_horizon_file(path, unit or survey.unit, time_unit, columns, line)
    datum, notes = _datum_of(found.datum, statics)
    if isinstance(found.horizons[0], HorizonTimes):
        if statics and found.datum is None:
            datum, notes = statics.flat, ["It states no datum, so the stack's was assumed."]
        notes.append("It has no slowness or velocity, so the slowness is picked along its times.")
    horizons: list[Horizon | HorizonTimes] = []
    for one in found.horizons:
        require(
            np.isin(one.cmps, survey.cmps).any(),
            f"{path.name}: horizon {one.name} has none of the CMPs of {survey.name}, which "
            f"run from {survey.cmps[0]} to {survey.cmps[-1]}. Check that it is for this line.",
        )
        if isinstance(one, Horizon):
            horizons.append(move_horizon(one, statics, datum, statics.floating))
        else:
            layer = statics.to_datum(datum, one.cmps) if datum.kind == "flat" else 0
            horizons.append(replace(one, times=one.times - layer))
    return tuple(horizons), (*found.notes, *notes)


def _datum_of(stated: TimeDatum | None, statics: FieldStatics) -> tuple[TimeDatum, list[str]]:
    """The datum to move a file's times from, and what to say of it."""
    if not statics:
        unmoved = Doubt(
            f"No field statics are applied to {statics.survey.name}, so the file's times were used "
            "as they stand, and may not match the traces (`field_statics`)."
        )
        return statics.floating, [unmoved] if stated else []
    if stated is None:
        return statics.floating, ["It states no datum, so the line's floating datum was assumed."]
    return stated, ["They were moved to the floating datum."] * (stated.kind == "flat")


def picks_from(
    picks: Picks, statics: FieldStatics, times_from: TimesFrom | None
) -> tuple[Picks, TimeDatum, list[str]]:
    """A line's picks as counted from its floating or flat datum; that datum; and any warning."""
    datum = _chosen(statics, times_from)
    moved = move_picks(picks, statics, statics.floating, datum)
    return moved, datum, _left_out(picks, moved)


def write_line_horizons(
    path: PathLike,
    horizons: Sequence[Horizon],
    statics: FieldStatics,
    times_from: TimesFrom | None = None,
    inputs: Iterable[PathLike] = (),
) -> None:
    """Write a line's horizons in its unit, as counted from its floating or its flat datum."""
    datum = _chosen(statics, times_from)
    moved = [move_horizon(one, statics, statics.floating, datum) for one in horizons]
    write_horizons(path, moved, statics.survey.unit, inputs, datum=datum, survey=statics.survey)


def _chosen(statics: FieldStatics, times_from: TimesFrom | None) -> TimeDatum:
    require(
        statics or times_from != "flat",
        f"No field statics are applied to {statics.survey.name}, so it has no flat datum. Leave "
        "its times as they were recorded (`times_from`).",
    )
    return statics.flat if times_from == "flat" else statics.floating


def _left_out(before: Picks, after: Picks) -> list[str]:
    require(after, "Every pick would lie above the datum. Check its elevation (`Datum.elevation`).")
    lost = sum(map(len, before.values())) - sum(map(len, after.values()))
    return [Doubt(f"{counted(lost, 'pick')} left out, as above the datum.")] if lost else []
