"""Gathering files into wells, and standing those beside the line."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from moveout.base import LENGTH, NeedsInput, Noted, Panel, Unit, place_name, require
from moveout.earth import Well
from moveout.files import (
    Columns,
    Doubt,
    Survey,
    TimeUnit,
    WellFile,
    WellOptions,
    WellRecord,
    listed,
    read_wells,
)
from moveout.methods.field_statics import FieldStatics
from moveout.methods.wells.borehole import Borehole
from moveout.methods.wells.standing import nearest_place

_HIGHEST_RIG, _LOWEST_RIG = 60.0, -15.0
"""The heights above the ground between which a well's reference is expected."""
_DATA = "check_shots", "sonic", "tops"
_KIND_OF_FILE = re.compile(r"(?i)(?<=\w)[-_ .]+(td|tops|markers|logs?|sonic|check.?shots?)$")
_BY_CMP = "Give its CMP (`WellOptions.cmp`)"


def read_well_file(
    path: Path,
    survey: Survey,
    options: WellOptions,
    time_unit: TimeUnit | None = None,
    columns: Columns = None,
) -> WellFile:
    """As `read_wells`, for this line."""
    return read_wells(path, survey.unit, options.unit and Unit(options.unit), time_unit, columns)


def with_well_files(
    wells: Sequence[Well],
    files: dict[Path, WellFile],
    statics: FieldStatics,
    options: WellOptions,
    cmp: int | None = None,
) -> Noted[tuple[Well, ...]]:
    """The wells with what these files add to them or replace, and notes on where each stands.

    A new well that nothing places is put at `cmp`, if that is given.
    """
    known, notes = {one.name.casefold(): one for one in wells}, list[str]()
    gathered = _by_well(files, [one.name for one in wells], options.name)
    require(
        len(gathered) == 1 or options == WellOptions(unit=options.unit),
        f"The files hold several wells ({listed(gathered)}), so one place or elevation cannot be "
        "given for them. Add one well at a time, or give those in the columns cmp, x, y and kb.",
    )
    for name, record in gathered.items():
        old = known.get(name.casefold())
        changes = _place(name, record, statics.survey, options, cmp, bool(old), notes)
        changes |= {key: getattr(record, key) for key in _DATA if getattr(record, key)}
        elevations = {"reference": _reference(record, statics, options, notes)}
        elevations["time_zero"] = options.time_zero
        changes |= {key: value for key, value in elevations.items() if value is not None}
        well = known[name.casefold()] = replace(old, **changes) if old else Well(name, **changes)
        notes += [describe_well(well, statics.survey.unit), *well_doubts(Borehole(well, statics))]
    return Noted(tuple(known.values()), tuple(notes))


def _by_well(files: dict[Path, WellFile], known: list[str], given: str) -> dict[str, WellRecord]:
    """A file that names no well belongs to one that its own name holds, or to the others' one."""
    stated = [one.name for file in files.values() for one in file.records if one.name]
    wells: dict[str, WellRecord] = {}
    for path, file in files.items():
        require(
            not given or len(file.records) == 1,
            f"{path.name} holds several wells, which cannot share one name (`WellOptions.name`).",
        )
        for record in file.records:
            inside = [one for one in (*known, *stated) if _is_named_in(one, path)]
            others = list(dict.fromkeys([*stated, *wells]))
            name = given or record.name or max(inside, key=len, default="")
            if not name:
                fits = len(others) == 1 and not _overlap(wells.get(others[0], WellRecord()), record)
                name = others[0] if fits else _KIND_OF_FILE.sub("", path.stem)
            name = next((one for one in wells if one.casefold() == name.casefold()), name)
            old = wells.get(name, WellRecord())
            require(
                not _overlap(old, record),
                f"{path.name} and another file give well {name} the same kind of data. Give one.",
            )
            said = {key: one for key, one in record._asdict().items() if one not in (None, "", ())}
            wells[name] = old._replace(**said)
    return wells


def _is_named_in(name: str, path: Path) -> bool:
    """W1 is named in w1_tops.csv, but not in w12_tops.csv."""
    before, found, after = path.stem.casefold().partition(name.casefold())
    return bool(found) and not (before[-1:].isalnum() or after[:1].isalnum())


def _overlap(one: WellRecord, other: WellRecord) -> bool:
    return any(getattr(one, key) and getattr(other, key) for key in _DATA)


def _place(
    name: str, record: WellRecord, survey: Survey, options: WellOptions, otherwise: int | None,
    is_placed: bool, notes: list[str],
) -> dict[str, Any]:  # fmt: skip
    """A well's `cmp` and `off_line`. The user's word comes before the file's."""
    require(
        (options.x is None) == (options.y is None),
        "Give both of a well's coordinates (`WellOptions.x`, `WellOptions.y`).",
    )
    point, cmp = record.point, record.cmp if options.cmp is None else options.cmp
    if options.x is not None and options.y is not None:
        return _on_map(name, complex(options.x, options.y), survey)
    if cmp is not None:
        require_well_cmp(name, cmp, survey)
        return {"cmp": float(cmp), "off_line": 0.0, "x": None, "y": None}
    try:
        if point is None:
            raise NeedsInput(
                f"Nothing says where well {name} is. {_BY_CMP}, or its coordinates "
                "(`WellOptions.x`, `WellOptions.y`).",
                "cmp",
            )
        return _on_map(name, point, survey)
    except NeedsInput as error:
        if not is_placed and otherwise is None:
            raise
        cause = str(error).partition(_BY_CMP)[0]
        if otherwise is not None and not is_placed:
            place = survey.name_of(otherwise)
            notes.append(Doubt(f"{cause}It was put at {place}: correct that if need be."))
            return {"cmp": otherwise}
        notes += [Doubt(f"{cause}It stays where it was.")] * (point is not None)
        return {}


def require_well_cmp(name: str, cmp: float, survey: Survey) -> None:
    if survey.grid.is_area:
        require(
            cmp in survey.cmps,
            f"{survey.name} is a 3-D survey, which has no {place_name(cmp)} for well {name}. Give "
            "its coordinates (`WellOptions.x`, `WellOptions.y`).",
        )
    first, last = survey.cmps[[0, -1]]
    require(
        first <= cmp <= last,
        f"Well {name} cannot be at CMP {cmp:g}: {survey.name} runs from {first} to {last}.",
    )


def _on_map(name: str, point: complex, survey: Survey) -> dict[str, Any]:
    """At the nearest point of the line through the CMPs, or in its bin of a 3-D survey."""
    points = survey.points
    if points is None or points.size < 2:
        raise NeedsInput(
            f"{survey.name} has no coordinates to place well {name} by. {_BY_CMP}.", "cmp"
        )
    if survey.geometry.projection:
        raise NeedsInput(
            f"{survey.name} is in longitude and latitude, and well {name} in x and y. {_BY_CMP}.",
            "cmp",
        )
    cmp, apart = nearest_place(point, survey)
    if apart > max(np.abs(points - points[0]).max(), survey.cable):
        raise NeedsInput(
            f"Well {name} is {survey.unit.show(apart, LENGTH)} from {survey.name}, so its "
            f"coordinates may be in another system or unit. {_BY_CMP}, or correct them.",
            "cmp",
        )
    return {"cmp": cmp, "off_line": apart, "x": point.real, "y": point.imag}


def _reference(
    record: WellRecord, statics: FieldStatics, options: WellOptions, notes: list[str]
) -> float | None:
    if options.reference is not None:
        return options.reference
    is_level = not (statics and (statics.topography.is_stated or statics.datum))
    if is_level and record.reference is not None and (record.ground or 0) > 0:
        height = record.reference - (record.ground or 0)
        notes.append(
            "No elevations are in use on this line, so the well's ground was put at the line's, "
            f"with its reference {statics.survey.unit.show(height, LENGTH)} above that."
        )
        return height
    return record.reference


def describe_well(well: Well, unit: Unit) -> str:
    off = f", {unit.show(well.off_line, LENGTH)} off the line" * (well.off_line > 0)
    return f"Well {well.name} is at {place_name(well.cmp)}{off}: {well.describe_data()}."


def well_doubts(hole: Borehole) -> Iterator[str]:
    """What is assumed of a well's depths and times, and what is unlikely in them."""
    well, survey = hole.well, hole.statics.survey

    def show(metres: float) -> str:
        return survey.unit.show(metres, LENGTH)

    height = hole.reference - hole.ground
    data = (one for one in (well.check_shots, well.sonic, *well.tops) if one)
    if any(not one.is_subsea for one in data):
        place = f"{show(abs(height))} {'above' if height > 0 else 'below'} the ground"
        if well.reference is None:
            yield Doubt(
                f"Nothing says what the depths of well {well.name} count from, so they were taken "
                f"from {place if height else 'the ground'} (`WellOptions.reference`)."
            )
        elif not _LOWEST_RIG <= height <= _HIGHEST_RIG:
            yield Doubt(
                f"The depths of well {well.name} count from {place}, which is at "
                f"{show(hole.ground)} on this line. Check that (`WellOptions.reference`)."
            )
        else:
            yield f"The depths of well {well.name} count from elevation {show(hole.reference)}."
    if (shots := well.check_shots) and shots.values[0] > 0 and well.time_zero is None:
        yield f"Times in well {well.name} were taken from the ground (`WellOptions.time_zero`)."
    elif shots:
        yield f"The times of well {well.name} count from an elevation of {show(hole.time_zero)}."
    elif well.sonic:
        yield f"The first sonic value of well {well.name} serves up to the ground."
    if well.off_line > survey.cable / 4:
        yield Doubt(
            f"Well {well.name} is {show(well.off_line)} off the line, in other rock perhaps."
        )


def model_of_well(
    path: Path,
    statics: FieldStatics,
    options: WellOptions,
    time_unit: TimeUnit | None = None,
    columns: Columns = None,
) -> Noted[Panel]:
    """The velocity of the one well in a file, all along the line. It need not be placed."""
    file = read_well_file(path, statics.survey, options, time_unit, columns)
    require(
        len(file.records) == 1,
        f"{path.name} holds several wells, and a velocity model takes one. Keep only its rows.",
    )
    middle = statics.survey.middle_cmp
    (well,) = with_well_files((), {path: file}, statics, options, middle).value
    hole = Borehole(well, statics)
    require(hole.has_velocities, f"{path.name} has no check-shots or sonic log. Give those.")
    depth = statics.survey.unit.show(hole.bottom, LENGTH)
    beyond = f"The well's velocity serves the whole line, and its last goes on below {depth}."
    notes = (*file.notes, *well_doubts(hole), beyond)
    return Noted(hole.model(), notes_on(path, notes))


def notes_on(path: Path, notes: Sequence[str]) -> tuple[str, ...]:
    """The notes, each after the file's name. A doubt stays a doubt."""
    return tuple(type(one)(f"{path.name}: {one}") for one in notes)
