"""Velocity files: recognised by content, with every assumed unit reported."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

from moveout.base import NeedsInput, Quantity, Unit, one_of, require
from moveout.earth import MAX_VELOCITY, MIN_VELOCITY, Pick, Picks, VelocityFunction
from moveout.files.disk import PathLike, write_text
from moveout.files.tables.lines import line_error, read_lines
from moveout.files.tables.table import CMP_HEADINGS, TIME_HEADINGS, csv_text, is_comment, read_table
from moveout.files.velocities import cards

TimeUnit = Literal["s", "ms"]
_SURELY_SECONDS, _SURELY_MILLISECONDS = 12.0, 40.0
_FASTEST_IN_METRES = 8500.0
_STATED_UNITS = re.compile(r"(?i)times in (s|ms)\W+velocities in (m|ft)/s")
_COLUMNS = {
    "cmp": CMP_HEADINGS,
    "time": (*TIME_HEADINGS, "tnmo"),
    "velocity": (
        "velocity", "vel", "v", "vnmo", "vrms", "vstack", "vstk", "stacking velocity",
        "rms velocity", "nmo velocity",
    ),
    "automatic": ("automatic",),
}  # fmt: skip


def _write_columns(functions: cards.Functions) -> Iterator[str]:
    yield "cmp time velocity"
    for cmp, pairs in functions.items():
        yield from (f"{cmp} {time:.10g} {velocity:.10g}" for time, velocity in pairs)


class Format(NamedTuple):
    title: str
    suffixes: tuple[str, ...]
    time_unit: TimeUnit = "s"
    comment: str = "#"
    write: Callable[[cards.Functions], Iterator[str]] | None = None
    read: Callable[[Path, list[str]], list[cards.Row]] | None = None
    keyword: str = ""


VELOCITY_FORMATS = {
    "csv": Format("CSV", (".csv",)),
    "su": Format(
        "Seismic Unix parameters", (".par", ".p"), "s", "#", cards.write_su, cards.read_su,
        r".*\b[tv]nmo\s*=",
    ),
    "handvel": Format(
        "HANDVEL", (".handvel",), "ms", "*", cards.write_handvel, cards.read_handvel,
        r"HANDVEL[\s,;]*-?\d",
    ),
    "velf": Format(
        "VELF", (".velf",), "ms", "*", cards.write_velf, cards.read_velf, r"VELF[\s,;]*-?\d"
    ),
    "vfunc": Format(
        "VFUNC", (".vfunc",), "ms", "*", cards.write_vfunc, cards.read_vfunc, r"VFUNC[\s,;]*-?\d"
    ),
    "columns": Format("plain columns", (".txt", ".dat"), write=_write_columns),
}  # fmt: skip


@dataclass(frozen=True)
class VelocityFile:
    """A file's `picks`, its `format`, the `unit` it was read in, and `notes` on assumptions."""

    picks: Picks
    format: str
    unit: Unit
    notes: tuple[str, ...]


def read_velocities(
    path: PathLike,
    unit: Unit | None = None,
    time_unit: TimeUnit | None = None,
    cmp: int | None = None,
) -> VelocityFile:
    """A `VelocityFile`, whose `picks` are in m/s, and whose `notes` say what was assumed.

    It reads CSV, plain columns, SU parameters, HANDVEL, VELF and VFUNC. `unit`, `time_unit` ("s" or
    "ms") and `cmp` stand in only for what the file does not state.

    >>> moveout.write_velocities("picks.csv", picks)
    >>> line.picks = moveout.read_velocities("picks.csv").picks
    """
    path, notes = Path(path), list[str]()
    lines, unit = read_lines(path), one_of((None, *Unit), unit, "unit")
    opening = "\n".join(line[:500] for line in lines[:20])
    stated = _STATED_UNITS.search(opening)
    seconds, metres = (
        (seconds_in(stated[1]), Unit(stated[2].lower()).metres) if stated else (None, None)
    )
    found = _recognise(lines)
    if found and found.read:
        rows, automatic = found.read(path, lines), set()
    else:
        layouts = ("time", "velocity"), ("cmp", "time", "velocity")
        table = read_table(path, _COLUMNS, ("time", "velocity"), layouts, lines)
        notes += table.notes
        if "cmp" not in table:
            table.require_one_group("CMP")
        cmps = table.integers("cmp").tolist() if "cmp" in table else [None] * len(table.rows)
        numbers = table.numbers("time").tolist(), table.numbers("velocity").tolist()
        rows = list(map(cards.Row, table.lines, cmps, *numbers))
        automatic = {row for row, flag in zip(rows, table.flags("automatic"), strict=True) if flag}
        seconds = table.seconds_per_unit("time") or seconds
        metres = table.metres_per_unit("velocity") or metres
    require(rows, f"{path.name} holds no picks. Choose another file.")
    if not seconds:
        latest = max(row.time for row in rows)
        seconds = seconds_per_unit(
            path, latest, time_unit, notes, found.time_unit if found else None
        )
    if not metres and (titled := _unit_in_titles(opening)):
        notes.append(f"The file's title mentions {titled}/s, so velocities were read in that.")
        metres = titled.metres
    if not metres:
        metres = _assume_unit(max(row.velocity for row in rows), unit, notes).metres
    if rows[0].cmp is None and cmp is None:
        notes.append("The file names no CMP, so its one function was put at CMP 1 (`cmp`).")
    elif rows[0].cmp is not None and cmp is not None:
        notes.append(f"The file names its own CMPs, so CMP {cmp} was ignored.")
    picks = _collect(path, rows, seconds, metres, 1 if cmp is None else cmp, automatic)
    read_in = Unit.FOOT if metres / Unit.FOOT.metres in (1, 1000) else Unit.METRE
    return VelocityFile(picks, found.title if found else "columns", read_in, tuple(notes))


def _recognise(lines: list[str]) -> Format | None:
    content = "\n".join(line[:500].lstrip(' \t"') for line in lines[:5000] if not is_comment(line))
    keyed = (one for one in VELOCITY_FORMATS.values() if one.keyword)
    return next((one for one in keyed if re.search(f"(?im)^{one.keyword}", content)), None)


def _unit_in_titles(opening: str) -> Unit | None:
    words = re.findall(r"(?i)\b(m|met[er]+s|ft|feet)(?:/| per )s(?:ec|econd)?\b", opening)
    units = {Unit.FOOT if word[0] in "fF" else Unit.METRE for word in words}
    return units.pop() if len(units) == 1 else None


def seconds_in(time_unit: str) -> float:
    return 1e-3 if one_of(("s", "ms"), time_unit.lower(), "unit of time") == "ms" else 1.0


def seconds_per_unit(
    path: Path,
    latest: float,
    given: TimeUnit | None,
    notes: list[str],
    usual: TimeUnit | None = None,
) -> float:
    """1 or 0.001, for times of no stated unit: as `given`, or as their `latest` makes plain."""
    if given:
        return seconds_in(given)
    inferred = (
        "s" if latest <= _SURELY_SECONDS else "ms" if latest >= _SURELY_MILLISECONDS else usual
    )
    if not inferred:
        raise NeedsInput(
            f"{path.name} has times up to {latest:g}, which may be seconds or milliseconds. Say "
            "which (`time_unit`), or name it in the column's heading, as in time_ms.",
            "time_unit",
        )
    name = "seconds" if inferred == "s" else "milliseconds"
    notes.append(f"Times reach {latest:g}, so they were read as {name}.")
    return seconds_in(inferred)


def _assume_unit(fastest: float, given: Unit | None, notes: list[str]) -> Unit:
    is_too_fast = fastest > _FASTEST_IN_METRES
    unit = given or (Unit.FOOT if is_too_fast else Unit.METRE)
    note = f"The file states no unit; velocities up to {fastest:g} were read as {unit}/s"
    doubt = ", which is faster than any rock" * (is_too_fast and unit is Unit.METRE)
    notes.append(f"{note}{doubt}.")
    return unit


def _collect(
    path: Path,
    rows: list[cards.Row],
    seconds: float,
    metres: float,
    default_cmp: int,
    automatic: set[cards.Row],
) -> Picks:
    functions: dict[int, dict[float, Pick]] = {}
    for row in rows:
        cmp = default_cmp if row.cmp is None else row.cmp
        pick = Pick(round(row.time * seconds, 12), row.velocity * metres, row in automatic)
        if cmp != int(cmp) or abs(cmp) >= 2**31:
            raise line_error(path, row.line, f"the CMP, {cmp:g}, must be a whole number.")
        if not 0 <= pick.time < 1000:
            raise line_error(path, row.line, f"{row.time:g} is not a reflection time. Correct it.")
        if not MIN_VELOCITY <= pick.velocity <= MAX_VELOCITY:
            raise line_error(
                path,
                row.line,
                f"{row.velocity:g} is not a velocity. Check the order of the columns, remove any "
                "thousands separator, or name the unit in the heading, as in velocity_km_s.",
            )
        if functions.setdefault(int(cmp), {}).setdefault(pick.time, pick)[:2] != pick[:2]:
            raise line_error(
                path, row.line, f"CMP {cmp:g} has two velocities at time {row.time:g}. Remove one."
            )
    return Picks((cmp, VelocityFunction(picks.values())) for cmp, picks in functions.items())


def write_velocities(
    path: PathLike,
    picks: Picks,
    unit: Unit = Unit.METRE,
    format: str | None = None,
    inputs: Iterable[PathLike] = (),
) -> None:
    """Write picks in `unit`/s, in the format of the file's extension; never over the `inputs`.

    Or name the `format`: "csv", "columns", "su", "handvel", "velf" or "vfunc".

    >>> moveout.write_velocities("picks.handvel", picks, unit="ft")
    """
    suffix, unit = Path(path).suffix.lower(), one_of(Unit, unit, "unit")
    name = format or next(
        (name for name, one in VELOCITY_FORMATS.items() if suffix in one.suffixes), ""
    )
    require(
        name in VELOCITY_FORMATS,
        f"{Path(path).name}: give a format (`format`), or end the name in one of "
        f"{', '.join(suffix for one in VELOCITY_FORMATS.values() for suffix in one.suffixes)}.",
    )
    require(picks, "There are no picks to write. Pick at least one CMP first.")
    chosen, scale = VELOCITY_FORMATS[name], unit.scale(Quantity.VELOCITY)
    functions = {
        cmp: [(pick.time, pick.velocity * scale) for pick in function]
        for cmp, function in picks.items()
    }
    if chosen.write:
        title = f"{chosen.comment} Moveout: times in {chosen.time_unit}, velocities in {unit}/s"
        text = "\n".join([title, *chosen.write(functions), ""])
    else:
        rows = ((cmp, *pair) for cmp, pairs in functions.items() for pair in pairs)
        text = csv_text(("cmp", "time_s", f"velocity_{unit}_s"), rows)
    write_text(path, text, inputs)
