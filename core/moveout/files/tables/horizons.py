"""Horizons as CSV: one row for each horizon and CMP."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from moveout.base import Array, Unit, one_of
from moveout.earth import (
    DEFAULT_STRETCH,
    STEEPEST_DIP,
    Horizon,
    HorizonTimes,
    TimeDatum,
    longest_offset,
)
from moveout.files.disk import PathLike, write_text
from moveout.files.seismic.survey import Survey
from moveout.files.tables.datum import (
    DATUM_HEADINGS,
    datum_columns,
    datum_in_table,
    datum_in_text,
    datum_notes,
)
from moveout.files.tables.groups import LineName, one_line
from moveout.files.tables.headings import Columns
from moveout.files.tables.lines import Doubt, read_lines
from moveout.files.tables.table import CMP_HEADINGS, LINE_HEADINGS, TIME_HEADINGS, Table, read_table
from moveout.files.tables.units import TimeUnit, seconds_per_unit
from moveout.files.tables.writing import csv_text
from moveout.files.velocities.doubts import question_values

HORIZON_HEADINGS = {
    "horizon": ("horizon", "name"),
    "cmp": CMP_HEADINGS,
    "time": TIME_HEADINGS,
    "slowness": ("slowness", "stacking slowness"),
    "velocity": ("velocity", "stacking velocity", "vnmo", "vrms", "vel", "v", "vstack"),
    "quality": ("quality", "weight"),
    "near": ("near offset", "near"),
    "far": ("far offset", "far"),
    "excluded": ("excluded", "exclude", "omit", "omitted", "reject", "rejected"),
    "redrawn": ("redrawn", "redraw"),
    "supergather": ("supergather",),
    "dip": ("dip",),
    "pinned": ("pinned",),
    "fault": ("fault follows",),
    "x": ("x", "easting", "longitude"),
    "y": ("y", "northing", "latitude"),
    "line": LINE_HEADINGS,
    **DATUM_HEADINGS,
}


class HorizonFile(NamedTuple):
    horizons: tuple[Horizon | HorizonTimes, ...]
    notes: tuple[str, ...]
    datum: TimeDatum | None


def write_horizons(
    path: PathLike,
    horizons: Sequence[Horizon],
    unit: Unit = Unit.METRE,
    inputs: Iterable[PathLike] = (),
    *,
    datum: TimeDatum | None = None,
    survey: Survey | None = None,
) -> None:
    """Write horizons as CSV, a row for each horizon and CMP, in `unit`; never over the `inputs`.

    Further columns state the `datum` that the times count from, and give each CMP's place
    on the map if there is a `survey` with coordinates.

    >>> moveout.write_horizons("horizons.csv", horizons, unit="ft")
    """
    unit = one_of(Unit, unit, "unit")
    stated = datum_columns(datum, unit)
    map_headings, on_map = map_columns(survey, unit)
    unplaced = ("",) * len(map_headings)
    headings = (
        "horizon", "cmp", "time_s", f"slowness_s_{unit}", "quality", f"near_offset_{unit}",
        f"far_offset_{unit}", "supergather", "redrawn", "excluded", "dip_degrees", *stated,
        "pinned", "fault_follows", *map_headings,
    )  # fmt: skip
    rows = (
        (
            one.name, one.cmps[k], one.times[k], one.slowness[k] * unit.metres, one.quality[k],
            one.near[k] / unit.metres, one.far[k] / unit.metres, one.supergather,
            int(one.redrawn[k]), int(one.excluded[k]),
            "" if one.dip is None else np.degrees(one.dip), *stated.values(),
            int(is_pinned), int(one.cmps[k] in one.faults), *on_map.get(one.cmps[k], unplaced),
        )
        for one in horizons
        for k, is_pinned in enumerate(np.isin(one.cmps, one.pinned))
    )  # fmt: skip
    write_text(path, csv_text(headings, rows), inputs)


def map_columns(
    survey: Survey | None, unit: Unit
) -> tuple[tuple[str, ...], dict[int, tuple[float, float]]]:
    """Two headings and each CMP's cells: in degrees if the survey's coordinates are angles."""
    points = survey.points if survey else None
    if survey is None or points is None:
        return (), {}
    if projection := survey.geometry.projection:
        headings, digits = ("longitude_degrees", "latitude_degrees"), 8
        points = projection.arcseconds(points) / 3600
    else:
        headings, digits, points = (f"x_{unit}", f"y_{unit}"), 3, points / unit.metres
    cells = ((round(point.real, digits), round(point.imag, digits)) for point in points.tolist())
    return headings, dict(zip(survey.cmps.tolist(), cells, strict=True))


def read_horizons(
    path: PathLike,
    unit: Unit = Unit.METRE,
    time_unit: TimeUnit | None = None,
    *,
    columns: Columns = None,
    line: LineName = None,
) -> tuple[tuple[Horizon, ...], tuple[str, ...]]:
    """The horizons in a table, in metres and seconds, and notes on what was assumed.

    `unit` and `time_unit` ("s" or "ms") serve where a heading names none. `columns` names the
    columns, as in "cmp,time_ms,velocity", and `line` chooses among several lines.

    >>> moveout.write_horizons("horizons.csv", horizons)
    >>> line.horizons, notes = moveout.read_horizons("horizons.csv")
    """
    unit = one_of(Unit, unit, "unit")
    found = read_horizon_file(Path(path), unit, time_unit, columns, line, needs_picks=True)
    return tuple(one for one in found.horizons if isinstance(one, Horizon)), found.notes


def read_horizon_file(
    path: Path,
    unit: Unit,
    time_unit: TimeUnit | None,
    columns: Columns,
    line: LineName,
    needs_picks: bool = False,
) -> HorizonFile:
    """A table with no slowness or velocity gives `HorizonTimes`, or if `needs_picks` an error."""
    notes: list[str] = []
    lines, places = read_lines(path, notes), ("line", "horizon")
    table = read_table(
        path, HORIZON_HEADINGS, ("cmp", "time"), (), lines, columns=columns, places=places
    )
    table = one_line(table, line)
    notes += table.notes
    cmps, times = table.integers("cmp"), table.numbers("time")
    table.require((times > 0) & (times < 1e6), "the time is not that of a reflection. Correct it.")
    times *= table.seconds_per_unit("time") or seconds_per_unit(path, times.max(), time_unit, notes)
    has_picks = "slowness" in table or "velocity" in table
    if needs_picks and not has_picks:
        raise table.question(
            0,
            "there is no slowness or velocity column. Add or name one (`columns`), or import the "
            "times into a line, with `import_horizons`, which picks the slowness along them.",
        )
    picks = _picks(table, times, unit, notes) if has_picks else {}
    dips = table.numbers("dip", np.nan) if "dip" in table else np.nan * times
    dips *= table.unit_size("dip", "angle") or np.radians(1)
    table.require(~(np.abs(dips) > STEEPEST_DIP), "the dip is at most 60 degrees.")
    names = np.array(table.texts("horizon") if "horizon" in table else ["H1"] * cmps.size)
    table.require(names != "", "the horizon has no name. Fill it in.")
    is_summary = np.isin(np.char.lower(names), ("total", "sum", "mean", "average"))
    table.require(~is_summary | (is_summary.sum() > 1), "this row sums up the others. Remove it.")
    excluded, is_pinned, is_fault = map(table.flags, ("excluded", "pinned", "fault"))

    horizons: list[Horizon | HorizonTimes] = []
    for name in np.unique(names):
        rows = np.flatnonzero(names == name)
        rows = rows[np.argsort(cmps[rows], kind="stable")]
        if (repeated := rows[1:][np.diff(cmps[rows]) == 0]).size:
            raise table.error(
                repeated[0], f"CMP {cmps[repeated[0]]} is listed twice for one horizon. Remove one."
            )
        dip = _one_value(dips[rows], f"dip of {name[:40]}", notes)
        own: dict[str, Any] = {"cmps": cmps[rows], "times": times[rows], "excluded": excluded[rows]}
        own |= {"dip": dip, "faults": tuple(cmps[rows][is_fault[rows]])}
        if not picks:
            horizons.append(HorizonTimes(str(name), **own))
            continue
        own |= {column: values[rows] for column, values in picks.items()}
        width = _one_value(own["supergather"], f"supergather of {name[:40]}", notes)
        own |= {"supergather": int(width or 1), "pinned": tuple(cmps[rows][is_pinned[rows]])}
        horizons.append(Horizon(str(name), **own))
    horizons.sort(key=lambda horizon: horizon.time)
    datum = datum_in_table(table, unit, notes) or datum_in_text(path, table.prose)
    return HorizonFile(tuple(horizons), (*notes, *datum_notes(datum, unit)), datum)


def _picks(table: Table, times: Array, unit: Unit, notes: list[str]) -> dict[str, Array]:
    """The columns that describe the picks of slowness, by their names in a `Horizon`."""
    slowness = _slowness(table, unit, notes)
    notes += question_values(times, 1 / slowness, unit)
    quality = table.numbers("quality") if "quality" in table else np.ones(times.size)
    quality *= table.unit_size("quality", "fraction") or 1
    table.require((quality >= 0) & (quality <= 1), "the quality must lie from 0 to 1.")
    near = table.lengths("near", unit) if "near" in table else np.zeros(times.size)
    if "far" in table:
        far = table.lengths("far", unit)
    else:
        far = longest_offset(times, slowness, DEFAULT_STRETCH)
        notes.append(
            f"The file gives no far offsets, so a stretch mute of {DEFAULT_STRETCH} was assumed."
        )
    widths = table.integers("supergather") if "supergather" in table else np.ones(times.size, int)
    table.require((widths > 0) & (widths % 2 == 1), "a supergather is an odd number of CMPs.")
    return {
        "slowness": slowness, "quality": quality, "near": near, "far": far,
        "redrawn": table.flags("redrawn"), "supergather": widths,
    }  # fmt: skip


def _one_value(values: Array, what: str, notes: list[str]) -> float | None:
    """The value, on any of a horizon's rows, of something that a horizon has only one of."""
    given = np.sort(values[~np.isnan(values)])
    if given.size and given[0] != given[-1]:
        notes.append(Doubt(f"The {what} changes from row to row, so its median was taken."))
    return float(given[given.size // 2]) if given.size else None


def _slowness(table: Table, unit: Unit, notes: list[str]) -> Array:
    name = "slowness" if "slowness" in table else "velocity"
    if name == "slowness" and "velocity" in table:
        notes.append("The velocity column was not read, since there is one of slowness.")
    size = table.unit_size(name, "time/length" if name == "slowness" else "length/time")
    if not size:
        notes.append(f"The {name} column names no unit, so {unit.plural} were assumed.")
        size = 1 / unit.metres if name == "slowness" else unit.metres
    values = size * table.numbers(name)
    table.require(values > 1e-30, f"the {name} must be positive. Correct or remove that line.")
    slowness = values if name == "slowness" else 1 / values
    table.require(
        (slowness > 1e-5) & (slowness < 0.05),
        f"the {name} is far from that of any rock. Name its unit in the heading, as in "
        "slowness_s_km or velocity_ft_s.",
    )
    return slowness
