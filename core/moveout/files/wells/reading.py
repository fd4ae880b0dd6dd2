"""A file of wells: LAS, or a table of check-shots, of tops or of the wells' places."""

import re
from contextlib import suppress
from itertools import product
from pathlib import Path

import numpy as np

from moveout.base import Array, MoveoutError, NeedsInput, Unit, require
from moveout.earth import Top
from moveout.files.tables.headings import Columns
from moveout.files.tables.lines import Doubt, read_lines
from moveout.files.tables.sheet import split_sheet
from moveout.files.tables.table import CMP_HEADINGS, Table, read_table
from moveout.files.tables.units import TimeUnit
from moveout.files.wells.check_shots import check_shot_log, two_way_times
from moveout.files.wells.las import is_las, read_las
from moveout.files.wells.record import WellFile, WellRecord

_BELOW_SEA = "ss", "subsea", "sub sea", "msl", "below msl", "below sea level", "tvdss", "tvd ss"
WELL_HEADINGS = {
    "well": ("well", "well name", "wellbore", "borehole", "uwi"),
    "depth": ("depth", "tvd", "z", "true vertical depth", "depth tvd", "tvd kb", "tvdkb"),
    "tvdss": ("tvdss", "subsea", *(f"{a} {b}" for a in ("depth", "tvd") for b in _BELOW_SEA)),
    "elevation": ("elevation", "elev"),
    "md": ("md", "measured depth", "depth md"),
    "twt": ("twt", "twtt", "two way", "two way time", "time twt", "time two way"),
    "owt": ("owt", "owtt", "one way", "one way time", "time owt", "time one way"),
    "time": ("time", "t", "travel time"),
    "top": ("top", "top name", "formation", "marker", "surface", "name"),
    "horizon": ("horizon",),
    "cmp": CMP_HEADINGS,
    "x": ("x", "easting", "east", "map x"),
    "y": ("y", "northing", "north", "map y"),
    "reference": ("reference", "reference elevation", "kb", "ekb", "kb elevation", "kelly bushing"),
}
_DEPTHS, _TIMES = ("depth", "tvdss", "md", "elevation"), ("twt", "owt", "time")
"""Of several in one table, the first is used."""
_CHECK_SHOTS = tuple(product(_DEPTHS, _TIMES))
_OTHER_TABLES = *((name,) for name in _DEPTHS), ("x", "y"), ("cmp",)
_DEPTH_UNIT = re.compile(r"(?i)\b(?:depth|unit)s?\W+(?:(?:are|is|in)\W+)*(m|met\w+|ft|feet)\b(?!/)")
_DEEPEST = 15_000.0


def read_wells(
    path: Path,
    line_unit: Unit,
    unit: Unit | None = None,
    time_unit: TimeUnit | None = None,
    columns: Columns = None,
) -> WellFile:
    """The wells in a file. Depths that name no unit are in `unit`, or else in the `line_unit`."""
    notes: list[str] = []
    lines = read_lines(path, notes)
    if is_las(lines):
        return read_las(path, lines, line_unit, unit)
    table = _well_table(path, lines, columns)
    notes += table.notes
    depth, time = (next((one for one in kind if one in table), "") for kind in (_DEPTHS, _TIMES))
    is_subsea, depths, metres = depth in ("tvdss", "elevation"), np.zeros(len(table)), None
    if depth:
        metres = _metres_per_depth(table, depth, unit, line_unit, notes)
        depths = _depths(table, depth, metres, notes)
    has_tops = bool(depth) and ("top" in table or "horizon" in table)
    times = (
        two_way_times(table, time, time_unit, notes) if depth and time and not has_tops else None
    )
    require(
        has_tops or times is not None or not depth,
        f"{path.name} has depths, but no times and no names of tops. Name a column twt, owt or top "
        "(`columns`).",
    )
    if has_tops and time:
        notes.append("It lists tops, so its times were not read.")
    names = np.array(table.texts("well") if "well" in table else [""] * len(table))
    table.require((names != "") | (names == "").all(), "the well's name is missing.")
    is_summary = np.isin(np.char.lower(names), ("total", "sum", "mean", "average"))
    table.require(~is_summary, "this row sums up the others. Remove it.")
    records = []
    for name in dict.fromkeys(names.tolist()):
        rows = names == name
        own = table.keeping(rows)
        record = _head(own, name, line_unit, metres or (unit or line_unit).metres)
        if times is not None:
            log = check_shot_log(own, depths[rows], times[rows], is_subsea, line_unit, notes)
            record = record._replace(check_shots=log)
        records.append(
            record._replace(tops=_tops(own, depths[rows], is_subsea) if has_tops else ())
        )
    return WellFile(tuple(records), tuple(dict.fromkeys(notes)))


def holds_well(path: Path, columns: Columns = None) -> bool:
    """Whether a text file is LAS or check-shots, and not stacking velocities.

    Two columns with no headings are check-shots only if the second has a 0, as no velocity does.
    A table with a column of velocities is not, unless `columns` skips that.
    """
    with suppress(MoveoutError):
        lines = read_lines(path)
        if is_las(lines):
            return True
        table = _well_table(path, lines, columns, ())
        if table.is_guessed:
            return bool(np.sum(table.numbers("time") == 0) in range(1, len(table) // 2 + 1))
        return not any(re.search(r"(?i)^v|vel", title) for title in table.others)
    return False


def _well_table(
    path: Path,
    lines: list[str],
    columns: Columns,
    others: tuple[tuple[str, ...], ...] = _OTHER_TABLES,
) -> Table:
    """The first kind of table that the headings fit; with none, depth and time."""
    has_pairs = split_sheet(path, lines).first_row() is not None
    for required in (*_CHECK_SHOTS, *others):
        if has_pairs or len(required) == 1:
            with suppress(NeedsInput):
                return read_table(
                    path, WELL_HEADINGS, required, (), lines, columns=columns, places=("well",)
                )
    usual = "depth", "time"
    return read_table(path, WELL_HEADINGS, usual, [usual], lines, columns=columns)


def _metres_per_depth(
    table: Table, name: str, given: Unit | None, line_unit: Unit, notes: list[str]
) -> float:
    if metres := table.metres_per_unit(name) or (given and given.metres):
        return metres
    stated = {found[1][0].lower() for _, text in table.prose if (found := _DEPTH_UNIT.search(text))}
    if len(stated) == 1:
        unit = Unit.FOOT if stated == {"f"} else Unit.METRE
        notes.append(f"Its text gives the depths in {unit.plural}.")
        return unit.metres
    notes.append(
        Doubt(f"The depths name no unit, so {line_unit.plural} were assumed (`WellOptions.unit`).")
    )
    return line_unit.metres


def _depths(table: Table, name: str, metres: float, notes: list[str]) -> Array:
    depths = table.numbers(name) * metres * (-1 if name == "elevation" else 1)
    table.require(np.abs(depths) < _DEEPEST, "no well is so deep. Check the depths' unit.")
    if name != "elevation":
        table.require(
            (depths >= 0) | (name == "tvdss" and depths.max() > 0),
            "the depth is negative. Remove that line if it has no value; if the column counts "
            "upwards from sea level, name it elevation (`columns`).",
        )
    if name == "md":
        notes.append("It has only measured depths, so the well was taken to be vertical.")
    return depths


def _head(table: Table, name: str, line_unit: Unit, metres: float) -> WellRecord:
    """A well's place and reference, which may be on each of its rows or on only one."""

    def value(column: str, scale: float) -> float | None:
        if column not in table:
            return None
        given = table.keeping(np.array(table.texts(column)) != "")
        if not len(given):
            return None
        values = given.numbers(column) * (given.metres_per_unit(column) or scale)
        given.require(
            np.isclose(values, values[0], rtol=0, atol=1),
            f"the {column} differs from that of the well's first row. A well is vertical, and has "
            "one place: give it on one row, or name each well in a column.",
        )
        return float(values[0])

    x, y = value("x", line_unit.metres), value("y", line_unit.metres)
    point = None if x is None or y is None else complex(x, y)
    return WellRecord(name, value("cmp", 1), point, value("reference", metres))


def _tops(table: Table, depths: Array, is_subsea: bool) -> tuple[Top, ...]:
    names = table.texts("top" if "top" in table else "horizon")
    horizons = table.texts("horizon") if "horizon" in table else [""] * len(table)
    table.require(np.array(names) != "", "the top's name is missing.")
    tops: dict[str, Top] = {}
    for row, (name, depth, horizon) in enumerate(
        zip(names, depths.tolist(), horizons, strict=True)
    ):
        if tops.setdefault(name, Top(name, depth, horizon, is_subsea)).depth != depth:
            raise table.error(row, f"{name[:40]} already has another depth. Remove or rename one.")
    return tuple(sorted(tops.values(), key=lambda top: top.depth))
