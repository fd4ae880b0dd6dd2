"""The datum that a file's times count from: in three columns of CSV, or else in a comment."""

import re
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from moveout.base import Unit, require
from moveout.earth import HIGHEST_GROUND, LOWEST_GROUND, MAX_VELOCITY, TimeDatum
from moveout.files.tables.table import Table

DATUM_HEADINGS = {
    "floating_datum": ("floating datum",),
    "datum_elevation": ("datum elevation",),
    "replacement_velocity": ("replacement velocity",),
}
_KIND = re.compile(r"times are from the (floating|flat) datum")
_NUMBER = r"(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?) (m|ft)\b"
_ELEVATION = re.compile(rf"datum (?:is at|at|elevation) {_NUMBER}")
_REPLACEMENT = re.compile(rf"replacement velocity {_NUMBER}")


def datum_columns(datum: TimeDatum | None, unit: Unit) -> dict[str, float]:
    """By heading. They are numbers, so that a file of numbers stays one. None for no datum."""
    if datum is None or datum.kind == "recorded":
        return {}
    return {
        "floating_datum": int(datum.kind == "floating"),
        f"datum_elevation_{unit}": datum.elevation / unit.metres,
        f"replacement_velocity_{unit}_s": datum.replacement_velocity / unit.metres,
    }


def datum_sentence(datum: TimeDatum | None, unit: Unit) -> str:
    if datum is None or datum.kind == "recorded":
        return ""
    return (
        f"Times are from the {datum.kind} datum: datum elevation "
        f"{datum.elevation / unit.metres:.10g} {unit}, replacement velocity "
        f"{datum.replacement_velocity / unit.metres:.10g} {unit}/s"
    )


def datum_in_table(table: Table, unit: Unit, notes: list[str]) -> TimeDatum | None:
    """That of the columns, if it has them. `unit` serves where a heading names none."""
    if "floating_datum" not in table:
        if unread := [name for name in DATUM_HEADINGS if name in table]:
            notes.append(f"With no column floating_datum, {' and '.join(unread)} went unread.")
        return None
    table.require(
        np.array(table.texts("floating_datum")) != "",
        "the datum is stated on other rows, and not here. Give every row the same one.",
    )
    is_floating = table.flags("floating_datum")
    require(
        "datum_elevation" in table or is_floating.all(),
        f"{table.path.name} does not say how high its flat datum is. Add a column datum_elevation.",
    )
    values = [is_floating, *np.zeros((2, len(table)))]
    if "datum_elevation" in table:
        values[1] = table.lengths("datum_elevation", unit)
    if (name := "replacement_velocity") in table:
        values[2] = table.numbers(name) * (table.unit_size(name, "length/time") or unit.metres)
    table.require(
        np.all([np.isclose(column, column[0]) for column in values], axis=0),
        "the datum differs from that of the first row. Give every row the same one.",
    )
    return _checked(table.path, *(column[0].item() for column in values))


def datum_in_text(path: Path, prose: Iterable[tuple[int, str]]) -> TimeDatum | None:
    datums = set()
    for _, line in prose:
        text = line[:4000].lower()
        if kind := _KIND.search(text):
            elevation, velocity = (one.search(text) for one in (_ELEVATION, _REPLACEMENT))
            require(
                elevation or kind[1] == "floating",
                f"{path.name} does not say how high its flat datum is. Add: datum elevation 95 m.",
            )
            values = (
                float(one[1]) * Unit(one[2]).metres if one else 0 for one in (elevation, velocity)
            )
            datums.add(_checked(path, kind[1] == "floating", *values))
    require(len(datums) < 2, f"{path.name} states several datums. Keep the part for one of them.")
    return next(iter(datums), None)


def _checked(path: Path, is_floating: bool, elevation: float, velocity: float) -> TimeDatum:
    require(
        LOWEST_GROUND <= elevation <= HIGHEST_GROUND and 0 <= velocity <= MAX_VELOCITY,
        f"{path.name} has a datum at {elevation:g} m, reached at {velocity:g} m/s. Correct it.",
    )
    return TimeDatum("floating" if is_floating else "flat", round(elevation, 5), round(velocity, 5))


def datum_notes(datum: TimeDatum | None, unit: Unit) -> list[str]:
    return [f"Its times are from {datum.describe(unit)}."] if datum else []
