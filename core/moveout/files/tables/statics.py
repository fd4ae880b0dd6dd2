"""Statics as CSV: one row for each shot point and receiver point."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from moveout.base import NeedsInput, Quantity, counted, require
from moveout.earth import STATIC_KINDS, Statics
from moveout.files.disk import PathLike, write_text
from moveout.files.seismic.survey import Survey
from moveout.files.tables.groups import LineName, one_line
from moveout.files.tables.headings import Columns
from moveout.files.tables.table import LINE_HEADINGS, Table, read_table
from moveout.files.tables.units import TimeUnit, seconds_in
from moveout.files.tables.writing import csv_text

STATICS_HEADINGS = {
    "kind": ("kind", "type"),
    "distance": ("distance",),
    "delay": ("delay", "static"),
    "short": ("short", "short delay"),
    "long": ("long", "long delay"),
    "map_x": ("map x",),
    "map_y": ("map y",),
    "line": LINE_HEADINGS,
}
_SPELLINGS = {
    **dict.fromkeys(("shot", "shots", "source", "s"), 0),
    **dict.fromkeys(("receiver", "receivers", "geophone", "r", "g"), 1),
}


def write_statics(
    path: PathLike, survey: Survey, total: Statics, short: Statics, inputs: Iterable[PathLike] = ()
) -> None:
    """Write statics as CSV, in ms: the `total` delays, their `short` wavelengths, and the rest.

    Both are given at the survey's own shot and receiver points, as `residual_statics` gives them.

    >>> found = moveout.residual_statics(survey, picks)
    >>> moveout.write_statics("statics.csv", survey, found.total, found.short)
    """
    unit, rows = survey.unit, []
    sizes = [end.places.size for end in survey.ends]
    require(
        all([len(one.shots), len(one.receivers)] == sizes for one in (total, short)),
        f"These statics are not those of {survey.name}, which has {counted(sizes[0], 'shot')} and "
        f"{counted(sizes[1], 'receiver')}. Find them on this line.",
    )
    for kind, end, (y, delays), (_, shorts) in zip(
        STATIC_KINDS, survey.ends, total.columns, short.columns, strict=True
    ):
        lengths = [y] if end.points is None else [y, end.points.real, end.points.imag]
        distance, *on_map = np.array(lengths) / unit.metres
        times = 1000 * np.array([delays, shorts, delays - shorts])
        # A fourth decimal keeps 1.234 from being taken for a thousand.
        columns = np.round([distance, *times, *on_map], 4) + 0.0
        rows += [(kind, *row) for row in columns.T.tolist()]
    headings = f"kind distance_{unit} delay_ms short_ms long_ms map_x_{unit} map_y_{unit}".split()
    write_text(path, csv_text(headings[: len(rows[0])], rows), (*inputs, *survey.inputs))


def read_statics(
    path: PathLike,
    survey: Survey,
    time_unit: TimeUnit | None = None,
    *,
    columns: Columns = None,
    line: LineName = None,
) -> tuple[Statics, tuple[str, ...]]:
    """The `Statics` to remove from this line, and notes on what was assumed.

    They are the file's short wavelengths if it has that column, and else its delays as they stand.
    `columns` names the columns, as in "kind,distance,delay_ms", and `line` chooses among several.

    >>> with open("statics.csv", "w") as file:
    ...     file.write("kind,distance_m,delay_ms\\nshot,25,4\\nshot,75,-2")
    >>> statics, notes = moveout.read_statics("statics.csv", survey)
    """
    path, unit = Path(path), survey.unit
    required, places = ("kind", "distance", "delay"), ("line", "kind")
    table = one_line(
        read_table(path, STATICS_HEADINGS, required, columns=columns, places=places), line
    )
    column, notes = "short" if "short" in table else "delay", list(table.notes)
    notes.append(
        "The short wavelengths are removed; the long ones stay, for the inversion."
        if column == "short"
        else "No column is named short, so whole delays are removed. A positive one is late."
    )
    if not table.metres_per_unit("distance"):
        notes.append(f"The distances name no unit, so {unit.plural} were assumed.")
    kinds = np.array([_SPELLINGS.get(text.strip().lower(), -1) for text in table.texts("kind")])
    table.require(kinds >= 0, "the kind is 'shot' or 'receiver'.")
    distances = table.lengths("distance", unit)
    table.numbers("delay", blank=0)  # If it is broken, the cells after it may have shifted.
    delays = table.numbers(column) * _seconds_per_unit(table, column, time_unit)
    table.require(
        np.abs(delays) < (survey.time.last - survey.time.first) / 2,
        "the delay is over half of the record. Check its unit.",
    )
    points: tuple[dict[float, float], ...] = {}, {}
    for row, (kind, y, delay) in enumerate(zip(kinds, distances, delays, strict=True)):
        if points[kind].setdefault(float(y), float(delay)) != delay:
            raise table.error(
                row, f"this {STATIC_KINDS[kind]} already has another delay. Remove one."
            )
    statics = Statics(*(tuple(sorted(one.items())) for one in points))
    return statics, (*notes, *_check_fit(path, statics, survey))


def _seconds_per_unit(table: Table, column: str, time_unit: TimeUnit | None) -> float:
    if stated := table.seconds_per_unit(column):
        return stated
    if not time_unit:
        raise NeedsInput(
            f"{table.path.name} does not say whether its delays are seconds or milliseconds. "
            f"Name the column {column}_ms or {column}_s, or give the unit (`time_unit`).",
            "time_unit",
        )
    return seconds_in(time_unit)


def _check_fit(path: Path, statics: Statics, survey: Survey) -> list[str]:
    notes = []
    for kind, (name, end) in enumerate(zip(STATIC_KINDS, survey.ends, strict=True)):
        own = Statics.of(*[(end.places, 0 * end.places)] * 2)
        strays = np.isnan(own.at(kind, statics.columns[kind][0], survey.reach))
        first, last = (survey.unit.show(y, Quantity.LENGTH) for y in end.places[[0, -1]])
        require(
            strays.sum() <= strays.size / 4,
            f"{path.name}: {strays.sum()} of its {name}s stand where {survey.name} has none. The "
            f"line's run from {first} to {last}, measured from its first CMP. Check the unit, and "
            "that the file is for this line.",
        )
        if strays.any():
            notes.append(f"{counted(strays.sum(), name)} of the file matched none of the line's.")
        if missing := np.isnan(statics.at(kind, end.places, survey.reach)).sum():
            notes.append(f"No static was given for {counted(missing, name)} of the line.")
    return notes
