"""Velocity tables: a row for each pick, placed by CMP, by inline and crossline, or on the map."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import permutations
from pathlib import Path

import numpy as np

from moveout.base import Array, NeedsInput, Unit
from moveout.earth import MAX_VELOCITY, MIN_VELOCITY
from moveout.files.tables.datum import DATUM_HEADINGS, datum_in_table
from moveout.files.tables.headings import Columns
from moveout.files.tables.lines import Doubt, parse_number
from moveout.files.tables.table import (
    CMP_HEADINGS,
    LINE_HEADINGS,
    TIME_HEADINGS,
    Table,
    guessed_order,
    read_table,
)
from moveout.files.tables.units import SURELY_SECONDS, TimeUnit, seconds_in
from moveout.files.velocities.doubts import (
    FASTEST_STACKING,
    SLOWEST_AT_DEPTH,
    are_unlikely,
    is_zigzag,
)
from moveout.files.velocities.rows import Functions, Listing, Row

VELOCITY_COLUMNS = {
    "cmp": CMP_HEADINGS,
    "time": (*TIME_HEADINGS, "tnmo"),
    "velocity": (
        "velocity", "vel", "v", "vnmo", "vrms", "vstack", "vstk", "stacking velocity",
        "rms velocity", "nmo velocity",
    ),
    "eta": ("eta", "anellipticity"),
    "line": LINE_HEADINGS,
    "crossline": ("crossline", "cross line", "xline", "x line", "xl"),
    "x": ("x", "easting", "east", "cdp x", "cmp x", "map x", "utm x", "x cdp", "x cmp"),
    "y": ("y", "northing", "north", "cdp y", "cmp y", "map y", "utm y", "y cdp", "y cmp"),
    "automatic": ("automatic",),
    **DATUM_HEADINGS,
}  # fmt: skip
_PLACES = "line", "crossline", "cmp", "x", "y"
_LAYOUTS = ("time", "velocity"), ("cmp", "time", "velocity"), ("x", "y", "time", "velocity")


def read_columns(
    path: Path, lines: list[str], columns: Columns, unit: Unit | None, time_unit: TimeUnit | None
) -> Listing:
    """`unit` and `time_unit` help to judge the order of columns that have no headings."""
    read = partial(read_table, path, VELOCITY_COLUMNS, _LAYOUTS[0], _LAYOUTS, lines, places=_PLACES)
    table = read(columns=columns)
    if table.is_guessed and (order := _likelier_order(table, unit, time_unit)):
        usual = ", ".join(table.columns)
        doubt = Doubt(f"{guessed_order(order)} As {usual}, the values are unlikely.")
        table = read(columns=order)
        table = replace(table, notes=(doubt, *table.notes))
    count, numbered = len(table), next((one for one in ("cmp", "crossline") if one in table), "")
    if not numbered and "x" not in table:
        table.require_one_group("CMP")
    etas = table.numbers("eta", blank=0) if "eta" in table else np.zeros(count)
    rows = map(
        Row,
        table.lines,
        table.integers(numbered).tolist() if numbered else [None] * count,
        table.numbers("time").tolist(),
        table.numbers("velocity").tolist(),
        etas.tolist(),
        table.flags("automatic").tolist(),
        table.texts("line") if "line" in table else [""] * count,
        _points(table) if "x" in table else [None] * count,
        table.breaks().tolist(),
    )
    listing = Listing(
        list(rows),
        list(table.notes),
        list(table.prose),
        table.seconds_per_unit("time"),
        table.unit_size("velocity", "length/time"),
        None if numbered else table.metres_per_unit("x"),
        columns=tuple(title.name or "" for title in table.heading.titles),
        is_guessed=table.is_guessed,
    )
    listing.datum = datum_in_table(table, unit or Unit.METRE, listing.notes)
    if numbered == "crossline":
        if all(parse_number(row.inline) is not None for row in listing.rows):
            listing.number_along_line()
        if listing.rows[0].cmp == table.integers(numbered)[0]:
            listing.notes.append("Crosslines were taken for CMPs.")
    return listing


def _points(table: Table) -> list[complex | None]:
    """Beside CMP numbers, coordinates only tell places apart, and need not be sound."""
    x, y = (table.columns.get(name, ["0"] * len(table)) for name in "xy")
    if "cmp" in table or "crossline" in table:
        return [
            complex(parse_number(a) or 0, parse_number(b) or 0) for a, b in zip(x, y, strict=True)
        ]
    north = table.numbers("y") if "y" in table else np.full(len(table), np.nan)
    return [*map(complex, table.numbers("x").tolist(), north.tolist())]


def _likelier_order(table: Table, unit: Unit | None, time_unit: TimeUnit | None) -> Sequence[str]:
    """Another order of the columns if the usual one gives unlikely picks, or else a question."""
    usual = tuple(str(title.name) for title in table.heading.titles)
    if "x" in table or any(table.units.values()):
        return ()
    values = [table.numbers(name) for name in usual]

    def unlikely(order: Sequence[str]) -> Array:
        return _unlikely_rows(dict(zip(order, values, strict=True)), unit, time_unit)

    faults = unlikely(usual)
    if len(usual) == 2:
        if faults.any() or _is_time_and_depth(*values):
            row = int(faults.argmax())
            raise _question(
                table,
                row,
                f"{values[1][row]:g} is not a velocity that is likely at time {values[0][row]:g}. "
                "If these are check shots, of depth and time, Moveout does not read them",
            )
        return ()
    is_grouped = [_is_grouped(column) for column in values]
    # A file of one pick for each CMP is rarer than one whose CMP is in another column.
    has_lone_picks = any(is_grouped) and np.unique(values[0]).size > len(table) / 2 >= 1
    if faults.mean() <= 1 / 4 and not has_lone_picks:
        return ()
    likely = [
        order
        for order in permutations(usual)
        if order != usual and is_grouped[order.index("cmp")] and not unlikely(order).any()
    ]
    if not likely:
        return ()
    if len(likely) > 1 or faults.mean() <= 1 / 4:
        orders = " or ".join(",".join(order) for order in (usual, *likely))
        raise _question(table, 0, f"it is unclear whether the columns are {orders}")
    return likely[0]


def _question(table: Table, row: int, problem: str) -> NeedsInput:
    cure = "To read the file as picks, give it headings, or name the columns (`columns`)."
    return NeedsInput(str(table.error(row, f"{problem}. {cure}")), "columns")


def _unlikely_rows(
    columns: Mapping[str, Array], unit: Unit | None, time_unit: TimeUnit | None
) -> Array:
    times, velocities = columns["time"], columns["velocity"]
    cmps = columns.get("cmp", 0 * times)
    times = times * seconds_in(time_unit or ("ms" if times.max() > SURELY_SECONDS else "s"))
    velocities = velocities * (unit or unit_by_size(velocities.max())).metres
    is_absurd = (velocities < MIN_VELOCITY) | (velocities > MAX_VELOCITY) | (cmps % 1 != 0)
    is_erratic = "cmp" in columns and is_zigzag(cmps, times, velocities)
    return np.asarray(is_absurd | are_unlikely(times, velocities) | is_erratic)


def unit_by_size(fastest: float) -> Unit:
    """The unit of velocities that state none, on no known line."""
    return Unit.FOOT if fastest > FASTEST_STACKING else Unit.METRE


def _is_grouped(values: Array) -> bool:
    """Whether each value stands in one run of rows, as the CMPs of functions do."""
    runs = 1 + np.count_nonzero(np.diff(values))
    return bool(runs == np.unique(values).size <= values.size / 2)


def _is_time_and_depth(first: Array, second: Array) -> bool:
    """Whether two columns grow in step from small values, as no time and velocity do."""
    first, second = first[first > 0], second[first > 0]
    if first.size < 3 or not 0 < second.min() < min(SLOWEST_AT_DEPTH, second.max() / 3):
        return False
    ratios = second / first
    return bool(ratios.max() < 2 * ratios.min())


def table_rows(functions: Functions, etas: Mapping[int, Sequence[float]]) -> Iterator[list[float]]:
    for cmp, pairs in functions.items():
        for at, pair in enumerate(pairs):
            yield [cmp, *pair, *([etas[cmp][at]] if etas else [])]


def write_columns(functions: Functions, etas: Mapping[int, Sequence[float]]) -> Iterator[str]:
    yield "cmp time velocity" + " eta" * bool(etas)
    for cmp, *values in table_rows(functions, etas):
        yield " ".join([str(cmp), *(f"{value:.10g}" for value in values)])
