"""Velocity tables: a row for each pick, placed by CMP, by inline and crossline, or on the map."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import permutations
from pathlib import Path

import numpy as np

from moveout.base import Array, NeedsInput, Unit
from moveout.earth import MAX_VELOCITY, MIN_VELOCITY
from moveout.files.seismic.survey import Survey
from moveout.files.tables.datum import DATUM_HEADINGS, datum_in_table
from moveout.files.tables.groups import is_grouped, require_one_group
from moveout.files.tables.headings import Columns
from moveout.files.tables.lines import Doubt, parse_number
from moveout.files.tables.table import (
    CMP_HEADINGS,
    CROSSLINE_HEADINGS,
    LINE_HEADINGS,
    TIME_HEADINGS,
    Table,
    guessed_order,
    read_table,
)
from moveout.files.tables.units import SURELY_SECONDS, TimeUnit, seconds_in
from moveout.files.tables.writing import number_text, place_columns
from moveout.files.velocities.doubts import (
    FASTEST_STACKING,
    SLOWEST_AT_DEPTH,
    are_unlikely,
    is_zigzag,
)
from moveout.files.velocities.in_bins import is_within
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
    "crossline": CROSSLINE_HEADINGS,
    "x": ("x", "easting", "east", "cdp x", "cmp x", "map x", "utm x", "x cdp", "x cmp"),
    "y": ("y", "northing", "north", "cdp y", "cmp y", "map y", "utm y", "y cdp", "y cmp"),
    "automatic": ("automatic",),
    **DATUM_HEADINGS,
}  # fmt: skip
_PLACES = "line", "crossline", "cmp", "x", "y"
_LAYOUTS = ("time", "velocity"), ("cmp", "time", "velocity"), ("x", "y", "time", "velocity")
_BY_BIN = "inline", "crossline", "time", "velocity"


def read_columns(
    path: Path,
    lines: list[str],
    columns: Columns,
    unit: Unit | None,
    time_unit: TimeUnit | None,
    area: Survey | None,
) -> Listing:
    """`unit`, `time_unit` and a 3-D `area` help to judge columns that have no headings."""
    read = partial(read_table, path, VELOCITY_COLUMNS, _LAYOUTS[0], _LAYOUTS, lines, places=_PLACES)
    table = read(columns=columns)
    if table.is_guessed and area and _are_bins(table, area):
        table = read(columns=_BY_BIN)
        table = replace(table, notes=(guessed_order(_BY_BIN), *table.notes))
    if table.is_guessed and (order := _likelier_order(table, unit, time_unit)):
        usual = ", ".join(table.columns)
        doubt = Doubt(f"{guessed_order(order)} As {usual}, the values are unlikely.")
        table = read(columns=order)
        table = replace(table, notes=(doubt, *table.notes))
    count, numbered = len(table), next((one for one in ("cmp", "crossline") if one in table), "")
    if not numbered and "x" not in table:
        require_one_group(table, "CMP")
    etas = table.numbers("eta", blank=0) if "eta" in table else np.zeros(count)
    etas *= table.unit_size("eta", "fraction") or 1
    rows = map(
        Row,
        table.lines,
        table.integers("cmp").tolist() if "cmp" in table else [None] * count,
        table.numbers("time").tolist(),
        table.numbers("velocity").tolist(),
        etas.tolist(),
        table.flags("automatic").tolist(),
        table.texts("line") if "line" in table else [""] * count,
        _points(table) if "x" in table else [None] * count,
        table.breaks().tolist(),
        _crosslines(table) if "crossline" in table else [None] * count,
    )
    listing = Listing(
        list(rows),
        list(table.notes),
        list(table.prose),
        table.seconds_per_unit("time"),
        table.unit_size("velocity", "length/time"),
        table.metres_per_unit("x") if area or not numbered else None,
        columns=tuple(title.name or "" for title in table.heading.titles),
        is_guessed=table.is_guessed,
    )
    listing.datum = datum_in_table(table, unit or Unit.METRE, listing.notes)
    _require_one_set(table, listing.rows)
    if table.is_guessed and "cmp" in table and _are_strewn(table.numbers("cmp")):
        listing.notes.append(
            Doubt("Each CMP has one pick. Check what the columns hold (`columns`).")
        )
    return listing


def _are_bins(table: Table, area: Survey) -> bool:
    """Whether what was guessed to be x and y lies in the grid only as inline and crossline."""
    if "x" not in table:
        return False
    first, second, grid = table.numbers("x"), table.numbers("y"), area.grid
    points = area.unit.metres * (first + 1j * second)
    if not is_within(grid, first, second).any():
        return False
    if grid.is_on_map and is_within(grid, *grid.locate(points)).any():
        raise _question(table, 0, "the first two columns may be x and y, or inline and crossline")
    return True


def _crosslines(table: Table) -> list[float | None]:
    """Beside CMP numbers they need not be sound."""
    if "cmp" in table:
        return [*map(parse_number, table.texts("crossline"))]
    return [*table.integers("crossline").tolist()]


def _require_one_set(table: Table, rows: list[Row]) -> None:
    """Refuse velocities that zig-zag, but rise smoothly once an unknown column parts them."""
    if not table.others:
        return
    places = np.unique(
        [str((row.inline, row.cmp, row.crossline, row.point)) for row in rows], return_inverse=True
    )[1]
    times, velocities = np.array([(row.time, row.velocity) for row in rows]).T

    def steps(functions: Array) -> Array:
        order = np.lexsort((times, functions))
        return np.diff(velocities[order])[np.diff(functions[order]) == 0]

    merged = steps(places)
    if (falls := np.sum(merged < 0)) < max(merged.size / 4, 1):
        return
    for title, cells in table.others.items():
        parted = steps(places * len(rows) + np.unique(cells, return_inverse=True)[1])
        if parted.size >= merged.size / 2 and np.sum(parted < 0) <= falls / 4:
            raise table.question(
                0,
                f"the column {title!r} seems to part several sets of picks. Name it line and "
                "choose one, or skip it to merge them (`columns`).",
            )


def _are_strewn(cmps: Array) -> bool:
    """Whether all differ, and by uneven steps, as depths or times would."""
    return bool(np.unique(cmps).size == cmps.size > 2 and np.ptp(np.diff(cmps)))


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
    for number, text in table.prose:
        if re.search(r"(?i)check.?shot|time.depth|\bVSP\b", text):
            raise _question(table, 0, f"line {number} speaks of check shots, which are no picks")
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
                "If these are check shots, they serve as a well or a model once their columns are "
                "named, as in depth,twt_ms",
            )
        return ()
    are_grouped = [is_grouped(column) for column in values]
    # A file of one pick for each CMP is rarer than one whose CMP is in another column.
    has_lone_picks = any(are_grouped) and np.unique(values[0]).size > len(table) / 2 >= 1
    if faults.mean() <= 1 / 4 and not has_lone_picks:
        return ()
    likely = [
        order
        for order in permutations(usual)
        if order != usual and are_grouped[order.index("cmp")] and not unlikely(order).any()
    ]
    if not likely:
        return ()
    if len(likely) > 1 or faults.mean() <= 1 / 4:
        orders = " or ".join(",".join(order) for order in (usual, *likely))
        raise _question(table, 0, f"it is unclear whether the columns are {orders}")
    return likely[0]


def _question(table: Table, row: int, problem: str) -> NeedsInput:
    cure = "To read the file as picks, give it headings, or name the columns (`columns`)."
    return table.question(row, f"{problem}. {cure}")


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


def _is_time_and_depth(first: Array, second: Array) -> bool:
    """Whether two columns grow in step from small values, as no time and velocity do."""
    first, second = first[first > 0], second[first > 0]
    if first.size < 3 or not 0 < second.min() < min(SLOWEST_AT_DEPTH, second.max() / 3):
        return False
    ratios = second / first
    return bool(ratios.max() < 2 * ratios.min())


def table_rows(functions: Functions, etas: Mapping[int, Sequence[float]]) -> Iterator[list[float]]:
    """The values under `place_columns`, then each pick's time, velocity and any η."""
    places = zip(*place_columns(list(functions)).values(), strict=True)
    for place, (cmp, pairs) in zip(places, functions.items(), strict=True):
        for at, pair in enumerate(pairs):
            yield [*place, *pair, *([etas[cmp][at]] if etas else [])]


def write_columns(functions: Functions, etas: Mapping[int, Sequence[float]]) -> Iterator[str]:
    yield " ".join([*place_columns(list(functions)), "time", "velocity", *["eta"] * bool(etas)])
    for values in table_rows(functions, etas):
        yield " ".join(map(number_text, values))
